import io

import numpy as np
import pytest
from pytest import approx

from resampling_lit import datasets, survival

from .templates import run_guide
from .trials import made_up_trial

LABELS = {"unit": "days", "outcome": "death", "decimals": 1, "strata": None}


def test_the_example():
    guide = run_guide("two_arm_trial")
    assert guide.medians.n.tolist() == [11, 12] and guide.medians["median"].tolist() == [31, 23]
    assert guide.test.observed.tolist() == [7, 11] and round(guide.test.expected[0], 1) == 10.7
    assert "Maintained over Nonmaintained, was 0.40 (0.13 to 1.09)" in guide.printed
    assert guide.curves.summary(method="log").high["Nonmaintained"] == 45
    assert sorted(guide.time)[-2:] == [48, 161] and guide.follow_up == 161
    file = io.BytesIO()
    guide.ax.figure.savefig(file, format="svg")
    assert b"<svg" in file.getvalue()


@pytest.mark.parametrize(
    "means, control, size, follow_up",
    [({"treated": 1500, "control": 300}, "control", 50, 672), ({2: 2, 0: 8, 1: 32}, 0, 40, 18)],
)
def test_other_trials(means, control, size, follow_up):
    time, event, arm = made_up_trial(means, size, follow_up)
    times = {"table_times": [follow_up / 2, 2 * follow_up], "horizon": 2 * follow_up}
    guide = run_guide(
        "two_arm_trial", time=time, event=event, arm=arm, control=control, **times, **LABELS
    )
    lived = dict(zip(means, np.reshape(time, (-1, size)).mean(axis=1), strict=True))
    assert set(guide.table) == set(means) and guide.test.df == len(means) - 1
    assert guide.tau == follow_up <= guide.ax.get_xlim()[1]
    assert guide.table.loc[f"No death at {2 * follow_up} days", control] == "not followed"
    for label in set(means) - {control}:
        ratio = survival.hazard_ratio(guide.curves[label], guide.curves[control])
        truth = means[control] / means[label]
        assert truth in ratio.confidence_interval(0.999) and 1 not in ratio.confidence_interval()
        assert guide.gains[label].estimate == approx(lived[label] - lived[control])
        assert f"{label} over {control}, was {ratio.estimate:.2f}" in guide.printed
        assert f"{label} over {control}: {ratio.estimate:.2f}" in guide.ax.get_title("left")


def test_a_stratified_trial():
    trial = datasets.load("glioma")
    data = {"time": trial.months, "event": trial.event, "arm": trial.group, "control": "Control"}
    options = LABELS | {"strata": trial.histology, "table_times": [12], "horizon": 36}
    guide = run_guide("two_arm_trial", **data, **options)
    assert round(guide.usual.statistic, 3) == 18.587  # R's survdiff
    assert "stratified log-rank" in guide.printed and "RIT over Control, was 0.11" in guide.printed
    assert guide.results.n.tolist() == [18, 19] and not guide.warned


def test_an_arm_with_no_events():
    data = {
        "time": [9, 9, 9, 9, 1, 2, 4, 9],
        "event": [0, 0, 0, 0, 1, 1, 1, 0],
        "arm": list("bbbbaaaa"),
    }
    guide = run_guide("two_arm_trial", **data, control="a", table_times=[5], horizon=9, **LABELS)
    assert "b over a, was 0.00 (0.00 to" in guide.printed and "b has no events" in guide.printed
