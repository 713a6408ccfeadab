import numpy as np
import pytest
from pytest import approx

from resampling_lit import survival

from .templates import run_guide
from .trials import made_up_trial


def test_the_example():
    guide = run_guide("competing_risks")
    shares = [guide.incidences[1](10), guide.incidences[2](10), guide.unfailed(10)]
    assert np.round(shares, 3).tolist() == [0.339, 0.106, 0.555] and sum(shares) == approx(1)
    assert [round(curve(5), 2) for curve in guide.curves.values()] == [0.09, 0.39]
    assert "melanoma: Gray's test, p = 3.2e-07" in guide.printed  # R's cuminc
    assert "other causes: Gray's test, p = 0.69" in guide.printed
    assert round(guide.gaps["ulcerated"].estimate, 1) == -2.6
    assert len(guide.young) == 21 and guide.rare.events.sum() == 0
    assert guide.rare.confidence_interval(at=5).high > 0.1

    older = guide.cohort.query("age >= 60")
    right = survival.cumulative_incidence(older.years, older.cause, of=1)(10)
    mistaken = 1 - survival.kaplan_meier(older.years, older.cause == 1)(10)
    assert np.round([right, mistaken], 2).tolist() == [0.44, 0.5]


@pytest.mark.parametrize(
    "codes, censored, scale, has_groups",
    [(["wear", "rust", "crack"], "working", 900, True), ([0, 5], 9, 0.1, False)],
)
def test_other_data(codes, censored, scale, has_groups):
    time, event, group = made_up_trial(
        {"steel": 4 * scale, "iron": scale, "alloy": scale}, 30, 2 * scale
    )
    cause = [codes[row % len(codes)] if failed else censored for row, failed in enumerate(event)]
    guide = run_guide(
        "competing_risks",
        time=time,
        cause=cause,
        group=group if has_groups else None,
        reference="iron",
        names={code: f"mode {code}" for code in codes},
        main_cause=codes[0],
        censored=censored,
        unit="hours",
        table_times=[scale],
        horizon=10 * scale,
    )
    for code in codes:  # nobody is censored before the end, so each incidence is a plain share
        share = cause.count(code) / len(cause)
        assert f"mode {code}, {share:.1%}" in guide.printed
        assert guide.risks[f"mode {code}"]["1 - Kaplan-Meier"] > share
    assert guide.printed.count("Gray's test") == len(codes) * has_groups
    if has_groups:
        gap = (cause[:30].count(codes[0]) - cause[30:60].count(codes[0])) / 30
        assert (
            len(guide.curves) == 3
            and f"steel minus iron at {guide.at:g} hours: {gap:.1%}" in guide.printed
        )
        assert guide.gaps["steel"].estimate == approx(np.mean(time[:30]) - np.mean(time[30:60]))
        assert "steel minus iron" in guide.printed
