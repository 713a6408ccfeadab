"""Clustered means, differences and ratios, against R, SciPy and enumeration."""

import itertools
import math
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import datasets
from resampling_lit.bootstrap import difference_interval, mean_interval, ratio_interval

# Made by two_samples.R, beside it.
R = pd.read_csv(Path(__file__).parents[1] / "reference" / "two_samples.csv", index_col=0)
R_RESAMPLES = 49_999
OUR_RESAMPLES = 199_999

AIRCRAFT = datasets.load("aircondit").hours, datasets.load("aircondit7").hours
SWEDEN = datasets.load("mu284")
SURVEY = SWEDEN[SWEDEN.CL.isin([2, 8, 22, 24, 36, 46])]
# R's `sleep`: hours of sleep gained by ten patients under two drugs.
SLEEP = (
    [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4],
    [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0],
)
# `city` in R's boot: ten American cities' populations in 1930 and in 1920, in thousands.
CITY = [143, 104, 69, 260, 75, 63, 50, 48, 111, 50], [138, 93, 61, 179, 48, 37, 29, 23, 30, 2]
CASES = {
    "aircraft_difference": partial(difference_interval, *AIRCRAFT),
    "aircraft_ratio": partial(ratio_interval, *AIRCRAFT),
    "sleep_difference": partial(difference_interval, *SLEEP, paired=True),
    "city_ratio": partial(ratio_interval, *CITY, paired=True),
    "regions_mean": partial(mean_interval, SWEDEN.SS82, cluster=SWEDEN.REG),
    "survey_mean": partial(mean_interval, SURVEY.SS82, cluster=SURVEY.CL),
}


def assert_same_quantiles(interval, limits, other_resamples=math.inf):
    """`limits` lie between ours at miss rates four standard errors either side of 2.5%."""
    error = math.sqrt(0.025 * 0.975 * (1 / OUR_RESAMPLES + 1 / other_resamples))
    inner, outer = (
        interval(method="studentized", confidence_level=level, n_resamples=OUR_RESAMPLES, rng=1)
        for level in (0.95 - 8 * error, 0.95 + 8 * error)
    )
    rounding = 1e-9 * (outer.high - outer.low)
    assert outer.low - rounding <= limits[0] <= inner.low + rounding
    assert inner.high - rounding <= limits[1] <= outer.high + rounding


@pytest.mark.parametrize("name", [name for name in R.index if not name.endswith("_t")])
def test_the_studentized_interval_is_that_of_r_boot(name):
    assert_same_quantiles(CASES[name], R.loc[name].to_numpy(), R_RESAMPLES)


@pytest.mark.parametrize("name", ["aircraft_difference", "sleep_difference", "survey_mean"])
def test_the_default_reaches_to_the_t_interval_of_r_and_no_further_than_it_must(name):
    studentized = CASES[name](method="studentized", rng=1)
    low, high = R.loc[f"{name}_t"]
    assert low < studentized.low or high > studentized.high
    expected = min(low, studentized.low), max(high, studentized.high)
    assert tuple(CASES[name](rng=1)) == approx(expected)


@pytest.mark.parametrize(
    "ours, data, statistic, paired",
    [
        (difference_interval, AIRCRAFT, np.subtract, False),
        (ratio_interval, AIRCRAFT, np.divide, False),
        (difference_interval, SLEEP, np.subtract, True),
        (ratio_interval, CITY, np.divide, True),
    ],
)
def test_the_resampled_estimates_are_those_of_scipy(ours, data, statistic, paired):
    theirs = stats.bootstrap(
        data,
        lambda x, y, axis: statistic(x.mean(axis), y.mean(axis)),
        paired=paired,
        method="percentile",
        random_state=np.random.default_rng(1),
    )
    found = ours(*data, paired=paired, rng=1)
    both = found.bootstrap_distribution.round(9), theirs.bootstrap_distribution.round(9)
    assert stats.ks_2samp(*both).pvalue > 0.001
    # Each standard error is itself uncertain by about 1%.
    assert found.standard_error == approx(theirs.standard_error, rel=0.06)


def every_resample(n):
    return np.array(list(itertools.product(range(n), repeat=n)))


def test_a_signed_numerator_against_every_resample():
    x = np.array([-3.0, 5, 1, 8, -1, 4])
    y = np.array([2.0, 7, 3, 4, 9, 6])

    def ratio_and_error(x, y):
        ratio = x.mean(-1) / y.mean(-1)
        return ratio, stats.sem(x - ratio[..., None] * y, axis=-1) / y.mean(-1)

    ratio, error = ratio_and_error(x, y)
    ratios, errors = ratio_and_error(x[every_resample(6)], y[every_resample(6)])
    with np.errstate(divide="ignore"):
        critical = np.quantile((ratios - ratio) / errors, [0.975, 0.025], method="inverted_cdf")
    assert_same_quantiles(partial(ratio_interval, x, y, paired=True), ratio - error * critical)


@pytest.mark.parametrize("paired", [False, True])
def test_fiellers_limits_are_where_scipys_t_test_meets_the_resampled_quantiles(paired):
    rng = np.random.default_rng(1)
    y = np.append(rng.normal(2, 1, 19), -0.5)
    x = y + rng.normal(1, 1, 20)
    test = stats.ttest_rel if paired else partial(stats.ttest_ind, equal_var=False)
    found = ratio_interval(x, y, paired=paired, method="studentized", n_resamples=99_999, rng=1)
    rows = rng.integers(20, size=(2, 20_000, 20))
    pivots = test(x[rows[0]], found.estimate * y[rows[0 if paired else 1]], axis=1).statistic
    above = np.mean(pivots > test(x, found.low * y).statistic)
    below = np.mean(pivots < test(x, found.high * y).statistic)
    error = math.sqrt(0.025 * 0.975 * (1 / 20_000 + 1 / 99_999))
    assert (above, below) == approx((0.025, 0.025), abs=4 * error)


def test_large_proportions_approach_the_intervals_of_wald_and_katz():
    n = 20_000
    x = np.arange(n) < 6000
    y = np.arange(n) < 5000
    half_width = stats.norm.ppf(0.975) * math.sqrt((0.3 * 0.7 + 0.25 * 0.75) / n)
    # The unseen value moves each mean by at most 1 / n.
    assert tuple(difference_interval(x, y)) == approx(
        (0.05 - half_width, 0.05 + half_width), abs=2 / n
    )
    katz = stats.contingency.relative_risk(6000, n, 5000, n).confidence_interval()
    assert tuple(ratio_interval(x, y)) == approx((katz.low, katz.high), rel=2 / 5000)


@pytest.mark.parametrize("both, only_x, only_y", [(3, 7, 1), (3, 6, 1), (0, 5, 0), (9, 4, 0)])
def test_paired_proportions_differ_just_when_mcnemars_mid_p_test_says_so(both, only_x, only_y):
    x = [1] * (both + only_x) + [0] * (only_y + 4)
    y = [1] * both + [0] * only_x + [1] * only_y + [0] * 4
    discordant = stats.binom(only_x + only_y, 0.5)
    mid_p = discordant.sf(only_x) + discordant.pmf(only_x) / 2
    options = {"paired": True, "alternative": "greater", "confidence_level": 1 - mid_p}
    assert difference_interval(x, y, **options).low == approx(0, abs=1e-9)
    assert ratio_interval(x, y, **options).low == approx(1)
