"""`compare_counts`: its agreement with R, with SciPy and with rows of zeros and ones."""

import pickle
from itertools import product
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, bootstrap, datasets
from resampling_lit.bootstrap import compare_counts

R = pd.read_csv(Path(__file__).parents[1] / "reference" / "several_groups.csv").set_index("method")
TABLE_ERROR = 1e-3  # relative: the distributions are tabulated
EFFECTS = ["difference", "ratio"]


def numbers(result):
    return np.ravel([result.estimate, result.low, result.high, result.pvalue])


def test_the_exact_method_equals_r():
    rows = datasets.load("melanoma").assign(died=lambda d: d.cause == 1)
    rows = rows.groupby("ulcer").agg(
        deaths=("died", "sum"), days=("days", "sum"), n=("days", "size")
    )
    options = {"method": "exact", "effect": "ratio"}
    rates = compare_counts(rows.deaths, rows.index, exposure=rows.days, **options)
    assert numbers(rates) == approx(R.loc["Poisson"].iloc[1:].to_numpy(float), rel=5 * TABLE_ERROR)
    shares = compare_counts(rows.deaths, rows.index, trials=rows.n, **options)
    ours = [*shares.summary().loc[1, ["proportion", "low", "high"]], *shares.pvalue]
    assert ours == approx(R.loc["Fisher"].iloc[1:].to_numpy(float), rel=5 * TABLE_ERROR)


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("k, j", [(0, 4), (3, 0), (12, 9), (5, 2), (12, 0)])
def test_mid_p_equals_the_interval_from_rows(effect, k, j):
    rows = getattr(bootstrap, f"{effect}_interval")(np.arange(12) < k, np.arange(9) < j)
    counted = compare_counts([j, k], [0, 1], trials=[9, 12], effect=effect, method="mid-p")
    assert numbers(counted) == approx([rows.estimate, *rows, rows.pvalue], rel=1e-6)


@pytest.mark.parametrize("total, effect", list(product(["trials", "exposure"], EFFECTS)))
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_p_values_agree_with_the_limits(total, effect, alternative):
    data = {"events": [0, 3, 9, 0], "group": list("abcd"), total: [12, 10, 9, 30]}
    data |= {"effect": effect, "alternative": alternative}
    pvalues = compare_counts(**data).pvalue
    beside = np.outer(pvalues, [0.9999, 1.0001]).ravel()
    for alpha in [0.05, *beside[(beside > 1e-6) & (beside < 0.7)]]:
        low, high = compare_counts(**data, confidence_level=1 - alpha)
        assert list(pvalues < alpha) == list(
            (low > (effect == "ratio")) | (high < (effect == "ratio"))
        )


@pytest.mark.parametrize("total", ["trials", "exposure"])
def test_zero_counts_have_finite_limits_where_those_exist(total):
    data = {"events": [0, 0, 4], "group": list("abc"), total: 20}
    assert np.isfinite(numbers(compare_counts(**data))).all()
    ratios = compare_counts(**data, effect="ratio")
    assert list(ratios.high) == [np.inf] * 3 and ratios.low[0] == 0 < ratios.low[1]
    assert "0 to 0 has no estimate" in ratios.notes[0] and ratios.pvalue[0] == 1
    assert np.isfinite(compare_counts(**data, effect="ratio", control="c").high).all()
    assert ratios.plot().has_data()
    plt.close("all")


def test_huge_counts_agree_with_their_limiting_forms():
    large = compare_counts([4e11, 4.00001e11], [0, 1], trials=1e12)
    assert large.high - large.estimate == approx(
        stats.norm.ppf(0.975) * (0.48 / 1e12) ** 0.5, rel=TABLE_ERROR
    )
    rare = numbers(compare_counts([2, 11], [0, 1], trials=1e9))
    assert rare == approx(numbers(compare_counts([2, 11], [0, 1], exposure=1e9)), rel=1e-6, abs=0)
    common = numbers(compare_counts([1e9 - 11, 1e9 - 2], [0, 1], trials=1e9))
    assert common == approx(rare, rel=TABLE_ERROR, abs=0)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_exposure_scales_a_difference(unit):
    plain, scaled = (compare_counts([7, 2], [0, 1], exposure=[3 * u, 5 * u]) for u in (1, unit))
    assert numbers(scaled) * [unit, unit, unit, 1] == approx(numbers(plain))


def test_rows_are_added_and_independent_events_seldom_warn():
    whole = compare_counts([9, 4], ["a", "b"], trials=[30, 20])
    assert compare_counts([4, 4, 5, 0], list("abab"), trials=[15, 20, 15, 0]) == whole
    rng = np.random.default_rng(1)
    with pytest.warns(ResamplingWarning) as caught:
        for rate in [0.05, 0.5, 5] * 40:
            days = rng.exponential(size=30)
            compare_counts(rng.poisson(rate * days), np.arange(30) % 2, exposure=days)
        compare_counts([0, 20, 1, 19], list("aabb"), trials=20)
    assert len(caught) <= 1 + 0.05 * 120 and "vary" in str(caught[-1].message)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"trials": None}, "exactly one of"),
        ({"exposure": 3}, "exactly one of"),
        ({"events": [3, 12]}, r"events\[1\] is 12: there cannot be more events than trials"),
        ({"events": [0.3, 0.5]}, "whole numbers, not rates"),
        ({"events": [-1, 2]}, "at least 0"),
        ({"trials": 1e13}, "at most 1e"),
        ({"events": [0, 2], "trials": [0, 5]}, "Group 'a' has no trials"),
        ({"trials": None, "exposure": [0, 5]}, "its exposure is 0"),
        ({"trials": None, "exposure": [1e-80, 5]}, "rescale"),
        ({"control": "c"}, "'c' is not one of the groups"),
        ({"effect": "standardized"}, "effect must be one of"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        compare_counts(**{"events": [3, 5], "group": ["a", "b"], "trials": 10} | changes)


def test_a_ratio_of_0_to_0_has_no_estimate_as_in_ratio_interval():
    result = compare_counts([0, 0, 4], list("abc"), trials=20, effect="ratio")
    assert bootstrap.ratio_interval([0] * 20, [0] * 20).estimate is None
    assert result.estimate.tolist() == [None, np.inf, np.inf]
    assert pickle.loads(pickle.dumps(result)) == result
    assert f"{result:.0f}".startswith("(0, inf); inf (") and "nan" not in repr(result)
    assert result.to_frame().round(2).estimate.isna().tolist() == [True, False, False]
    assert np.isclose(result.plot().figure.axes[-1].get_xticks(), 0.5).any()
    plt.close("all")


def test_the_figure_gives_each_rate_its_count_and_its_exposure():
    above = compare_counts([7, 0], ["old", "new"], exposure=[310, 280.123], control="old").plot()
    assert [text.get_text() for text in above.get_xticklabels()] == [
        "old\n7 in 310",
        "new\n0 in 280",
    ]
    assert above.lines[0].get_ydata() == approx([7 / 310, 0])
    plt.close("all")
