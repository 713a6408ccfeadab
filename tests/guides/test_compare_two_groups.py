import numpy as np
import pytest
from pytest import approx

from resampling_lit import bootstrap

from .templates import run_guide


def test_the_example():
    guide = run_guide("compare_two_groups")
    assert (len(guide.x), len(guide.y)) == (12, 19) and guide.x.std() > 2 * guide.y.std()
    assert (guide.difference.estimate, *guide.difference) == approx((2.0, 0.6, 3.8), abs=0.05)
    assert (guide.ratio.estimate, *guide.ratio) == approx((2.7, 1.5, 4.6), abs=0.05)
    counts = guide.young.groupby("sex").ulcer.agg(["sum", "size"])
    assert counts.loc["male"].tolist() == [guide.men.sum(), len(guide.men)] == [6, 12]
    assert counts.loc["female"].tolist() == [guide.women.sum(), len(guide.women)] == [6, 19]
    assert tuple(guide.risk_difference) == approx((-0.17, 0.51), abs=0.005)
    assert 0.001 < guide.difference.pvalue < 0.05
    assert f"; p = {guide.difference.pvalue:.3f})" in guide.report
    tally = {"events": [6, 6], "group": ["men", "women"], "trials": [12, 19], "control": "women"}
    mid_p = np.ravel(list(bootstrap.compare_counts(**tally, method="mid-p")))
    assert mid_p == approx(list(guide.risk_difference), abs=1e-4)
    assert 1 < np.ptp(list(bootstrap.compare_counts(**tally))) / np.ptp(mid_p) < 1.15
    assert (guide.years.women > guide.years.men).mean() > 0.5
    assert guide.gap.estimate == approx(2, abs=0.1) and guide.gap.low > 0


@pytest.mark.parametrize("sizes, scale, paired", [((7, 7), 0.001, True), ((40, 90), 1e5, False)])
def test_other_data(sizes, scale, paired):
    rng = np.random.default_rng(1)
    first = rng.gamma(9, scale, sizes[0]).tolist()
    second = rng.gamma(9, 3 * scale, sizes[1]).tolist()
    guide = run_guide(
        "compare_two_groups",
        first=first,
        second=second,
        first_name="treated",
        second_name="control",
        paired=paired,
        bounds=None,
        quantity="cost",
        unit="EUR",
        decimals=4,
    )
    gap = np.mean(first) - np.mean(second)
    assert guide.difference.estimate == approx(gap) and guide.difference.high < 0
    assert guide.ratio.high < 1 and f"The first minus the second is {gap:,.4f}" in guide.printed
    assert "treated minus control" in repr(guide.difference)
    assert "treated over control" in repr(guide.ratio)
