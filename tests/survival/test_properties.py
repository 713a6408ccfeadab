"""What must hold for every censored sample."""

import math
import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from common import costly
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from resampling_lit.survival import difference, kaplan_meier, nelson_aalen
from resampling_lit.survival.curves.pointwise import CURVE_METHODS
from resampling_lit.survival.numerics.beta_product_quantiles import hazard_quantile
from resampling_lit.survival.numerics.curve_samplers import merge_deaths
from resampling_lit.survival.weighted_estimators import estimate, standard_error

# Tiny levels and heavily tied censoring are drawn on purpose.
pytestmark = [
    pytest.mark.filterwarnings("ignore:confidence_level=.* asks for"),
    pytest.mark.filterwarnings("ignore:method='beta-product' leaves out"),
]

counts = st.sampled_from([1, 1, 1, 1, 2, 7, 40, 990, 10**5, 10**8])
samples = st.lists(st.tuples(st.integers(0, 12), st.booleans(), counts), min_size=1, max_size=14)
small = st.lists(
    st.tuples(st.integers(0, 12), st.booleans(), st.integers(1, 3)), min_size=1, max_size=10
)
levels = st.sampled_from([1e-6, 0.1, 0.5, 0.9, 0.95, 0.999, 0.999999])
TIMES = np.arange(-1.0, 14)


def fit(rows, estimator=kaplan_meier):
    time, event, count = zip(*rows, strict=True)
    return estimator(time, event, counts=count)


def postponed(rows):
    """The same subjects, with each censoring a quarter of a day later."""
    return [(time + 0.25 * (not event), event, count) for time, event, count in rows]


@pytest.mark.filterwarnings("ignore:These limits are for -log S")
@given(samples, st.sampled_from([kaplan_meier, nelson_aalen]))
def test_whoever_is_censored_at_a_time_has_survived_it(rows, estimator):
    ours = fit(rows, estimator).confidence_interval(at=TIMES)
    later = fit(postponed(rows), estimator).confidence_interval(at=TIMES)
    assert np.array(list(ours)) == approx(np.array(list(later)))


@given(samples)
def test_row_order_and_grouping_do_not_matter(rows):
    rows = [(time, event, min(count, 40)) for time, event, count in rows]
    single = [(time, event, 1) for time, event, count in rows[::-1] for _ in range(count)]
    assert fit(rows) == fit(single)


@given(samples, st.sampled_from([1e-12, 1 / 7, 1e12]), st.sampled_from([0, 3, 1e9]))
def test_a_change_of_units_moves_the_answers_with_it(rows, scale, shift):
    curve, moved = fit(rows), fit([(scale * (time + shift), *rest) for time, *rest in rows])
    assert np.array_equal(list(moved.confidence_interval()), list(curve.confidence_interval()))
    assert np.array_equal(moved(scale * (TIMES + shift)), curve(TIMES))
    expected = scale * (curve.quantile_interval(0.3).high + shift)
    assert moved.quantile_interval(0.3).high == approx(expected, rel=1e-12, abs=0)
    if tau := curve.time[-1]:
        expected = scale * (curve.restricted_mean(tau).estimate + shift)
        found = moved.restricted_mean(scale * (tau + shift)).estimate
        assert found == approx(expected, rel=1e-12, abs=0)


@given(samples, st.booleans(), st.sampled_from([13, 1e9, 1e12, 1e300]))
@example([(0, False, 1), (1, True, 1)], False, 1e12)
def test_one_huge_time_changes_nothing_before_it_or_else_warns(rows, event, huge):
    with warnings.catch_warnings(record=True, action="always") as caught:
        far = fit([*rows, (huge, event, 1)])
    assert all("treated as tied" in str(warning.message) for warning in caught)
    assert caught or np.array_equal(far(TIMES[:-1]), fit([*rows, (13, event, 1)])(TIMES[:-1]))


@given(samples)
def test_the_estimates_equal_their_definitions_in_exact_arithmetic(rows):
    jumps = [
        Fraction(
            sum(count for time, event, count in rows if time == t and event),
            sum(count for time, _, count in rows if time >= t) or 1,
        )
        for t in TIMES
    ]
    assert fit(rows)(TIMES) == approx(np.cumprod([1 - x for x in jumps]).astype(float), abs=1e-14)
    assert fit(rows, nelson_aalen)(TIMES) == approx(np.cumsum(jumps).astype(float), abs=1e-14)


@given(samples, st.lists(st.integers(-1, 13), max_size=4), st.booleans())
def test_merged_blocks_give_the_same_estimates_and_errors(rows, at, hazard):
    table = fit(rows)._table
    wanted = table.rows_at(np.array(at, float))
    sizes, blocks = merge_deaths(table, wanted, hazard)
    for f in estimate, standard_error:
        plain = f(table.at_risk, table.survivors, hazard)[wanted]
        assert f(sizes[::2], sizes[1::2], hazard)[blocks] == approx(plain, rel=1e-9, abs=1e-14)


def chance_below(limit, rates):
    """P(W < limit), by partial fractions, for a product of Beta(k, 1) variables."""
    if 0 in rates:
        return 1
    with mpmath.workdps(60):
        weights = [math.prod(mpmath.mpf(j) / (j - k) for j in rates if j != k) for k in rates]
        return float(mpmath.fdot(weights, [mpmath.mpf(limit) ** k for k in rates]))


@given(small, st.integers(0, 12), st.sampled_from([0.5, 0.95, 0.9999]))
def test_default_limits_are_quantiles_of_the_exact_mixture(rows, at, level):
    subjects = sorted((time, not event) for time, event, count in rows for _ in range(count))
    rates = [
        len(subjects) - i for i, (time, lost) in enumerate(subjects) if time <= at and not lost
    ]
    left = sum(time > at or (time == at and lost) for time, lost in subjects)
    low, high = fit(rows).confidence_interval(level, at=at)
    assert (low == 0) == (left == 0) and (high == 1) == (not rates)
    for limit, p in (low, (1 - level) / 2), (high, (1 + level) / 2):
        if 0 < limit < 1:
            mixture = (chance_below(limit, rates) + chance_below(limit, [*rates, left])) / 2
            assert mixture == approx(p, abs=1e-8)


@costly(1 / 2)
@given(
    st.sampled_from([150, 1100, 2500]),
    st.sampled_from([0, 0.002, 0.1, 0.9]),
    levels,
    st.integers(0, 999),
)
@example(150, 0.002, 0.999999, 221)
def test_long_curves_are_monotone_and_equal_their_rows_taken_alone(n, rate, level, seed):
    """These cross every switch between the series, the closed form, inversion and interpolation."""
    rng = np.random.default_rng(seed)
    curve, rows = kaplan_meier(np.arange(n), rng.random(n) < rate), rng.integers(n, size=20)
    limits = np.array(list(curve.confidence_interval(level, at=curve.time + 0.5)))
    assert (np.diff(limits) <= 1e-4).all()
    direct = hazard_quantile(curve._table, rows + 1, 0.5, [(1 + level) / 2, (1 - level) / 2])
    assert limits[:, rows] == approx(np.exp(-direct), abs=1e-4)
    alone = np.array(list(curve.confidence_interval(level, at=rows + 0.5)))
    assert alone == approx(limits[:, rows], abs=1e-10 / (1 - level))  # the inversion's rounding


@given(samples, levels)
@example([(0, True, 1)], 0.95)
@example([(0, False, 10**5), (0, True, 1030), (1, True, 1), (2, False, 4)], 0.999)
def test_default_limits_fall_with_time_and_lie_within_the_conservative_ones(rows, level):
    curve = fit(rows)
    low, high = curve.confidence_interval(level, at=TIMES)
    wide = fit(postponed(rows)).confidence_interval(level, at=TIMES, method="beta-product")
    assert (np.diff([low, high, *wide]) <= 1e-4).all()
    assert (wide.low <= low + 1e-4).all() and (high <= wide.high + 1e-4).all()
    if level >= 0.9:
        assert (low < high).all() and (low <= curve(TIMES)).all() and (curve(TIMES) <= high).all()


@pytest.mark.filterwarnings("ignore:These limits are for -log S")
@given(samples, st.sampled_from(CURVE_METHODS), st.booleans())
def test_intervals_nest_and_are_in_range(rows, method, hazard):
    hazard &= method != "log-log"
    curve = fit(rows, nelson_aalen if hazard else kaplan_meier)
    options = {"at": TIMES, "method": method, "n_resamples": 399, "rng": 1}
    inner, outer = (curve.confidence_interval(level, **options) for level in (0.5, 0.99))
    assert (outer.low >= 0).all() and (hazard or (outer.high <= 1).all())
    assert (outer.low <= inner.low).all() and (inner.high <= outer.high).all()


@given(samples, st.sampled_from(["midp", "beta-product", "likelihood-ratio", "log"]), levels)
@example([(0, False, 10**8), (0, True, 1), (1, False, 1)], "midp", 1e-6)
def test_one_sided_limits_are_ends_of_two_sided_intervals(rows, method, level):
    curve, level = fit(rows), min(level, 0.999)
    both = curve.confidence_interval(level, method=method)
    less, greater = (
        curve.confidence_interval((1 + level) / 2, method=method, alternative=side)
        for side in ("less", "greater")
    )
    assert (less.low == 0).all() and (greater.high == 1).all()
    assert less.high == approx(both.high, abs=1e-7) and greater.low == approx(both.low, abs=1e-7)


@costly(1 / 2)
@given(samples, st.sampled_from([0.5, 0.95, 0.9999]))
@example([(0, False, 990), (0, True, 990), (1, True, 1)], 0.9999)
def test_the_band_holds_the_pointwise_limits(rows, level):
    curve = fit(rows)
    band = curve.confidence_band(level, rng=1)
    times = np.arange(0, band.end + 0.25, 0.5)
    steps = np.searchsorted(band.time, times, side="right") - 1
    low, high = fit(postponed(rows)).confidence_interval(level, at=times, method="beta-product")
    assert (band.low[steps] <= low + 1e-7).all() and (high <= band.high[steps] + 1e-7).all()
    if ((curve.estimate > 0) & (curve.estimate < 1)).any():
        for method in ("hall-wellner", "equal-precision"):
            band = curve.confidence_band(level, method=method)
            low, high = curve.confidence_interval(level, at=band.time, method="log-log")
            assert (band.low <= low + 1e-6).all() and (high <= band.high + 1e-6).all()


@given(samples, st.sampled_from([0.01, 0.5, 1]))
def test_summaries_lie_within_their_intervals(rows, share):
    curve = fit(rows)
    low, high = curve.quantile_interval(share / 2)
    assert 0 <= low <= high
    if curve.estimate[-1] < 1 - share / 2 - 1e-9:
        assert low <= curve.quantile(share / 2) <= high
    if tau := share * curve.time[-1]:
        mean = curve.restricted_mean(tau)
        low, high = mean.confidence_interval()
        assert 0 <= low <= mean.estimate <= high <= tau and low < high


@costly(1 / 2)
@given(samples, samples, st.sampled_from(["midp", "beta-product"]))
@example([(1, False, 1)], [(0, False, 10**5), (0, True, 990), (1, True, 1)], "midp")
def test_swapping_groups_mirrors_the_difference_and_the_test_agrees(first, second, method):
    a, b = fit(first), fit(second)
    at = min(a.time[-1], b.time[-1], 6)
    one = difference(a, b, at=at, method=method)
    other = difference(b, a, at=at, method=method)
    low, high = one.confidence_interval()
    assert tuple(other.confidence_interval()) == approx((-high, -low), abs=1e-9)
    assert one.pvalue == approx(other.pvalue) and low - 1e-9 <= one.estimate <= high + 1e-9
    assert (low < 1e-12 and high > -1e-12) if one.pvalue > 0.05 else (low > -1e-12 or high < 1e-12)


@costly(1 / 2)
@given(samples, st.sampled_from(["james", "bayesian", "efron"]))
def test_simulated_limits_do_not_depend_on_workers(rows, method):
    options = {"at": [2, 9], "method": method, "n_resamples": 19_999, "rng": 1}
    curve = fit(rows)
    assert curve.confidence_interval(**options) == curve.confidence_interval(workers=3, **options)


@pytest.mark.parametrize("weights", ["bayesian", "efron", "gamma", np.random.Generator.random])
def test_one_seed_gives_one_result_for_any_workers(weights):
    curve = kaplan_meier(np.arange(300), np.arange(300) % 3 > 0)
    options = {"at": [250, -1, 40, 250], "weights": weights, "rng": 5}
    draws = curve.resample(5000, **options)
    assert np.array_equal(draws, curve.resample(5000, workers=3, **options))
    assert (draws[:, 1] == 1).all() and (draws[:, 0] == draws[:, 3]).all()
    assert draws[:, 0].mean() == approx(curve(250), abs=4 * stats.sem(draws[:, 0]))
