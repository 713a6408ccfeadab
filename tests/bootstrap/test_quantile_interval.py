"""`quantile_interval` against SciPy, enumeration and a published formula."""

import itertools
import math

import numpy as np
import pytest
from common import containers
from pytest import approx
from scipy import stats

from resampling_lit.bootstrap import quantile_interval

HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 250]


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_exact_method_is_scipys(alternative):
    for n, q in itertools.product([1, 6, 13, 40, 1001], [0.1, 0.5, 0.75]):
        x = np.random.default_rng(n).normal(size=n)
        ours = quantile_interval(x, q, method="exact", alternative=alternative)
        low, high = stats.quantile_test(x, p=q, alternative=alternative).confidence_interval()
        assert ours.low == (-math.inf if np.isnan(low) else low)
        assert ours.high == (math.inf if np.isnan(high) else high)


@pytest.mark.parametrize("n, d", [(10, 2), (13, 3), (25, 8)])
def test_a_median_has_hettmansperger_and_sheathers_weight(n, d):
    outer, inner = 1 - 2 * stats.binom(n, 0.5).cdf([d - 1, d])
    share = (outer - 0.95) / (outer - inner)
    weight = (n - d) * share / (d + (n - 2 * d) * share)
    assert tuple(quantile_interval(range(1, n + 1))) == approx((d + weight, n + 1 - d - weight))


@pytest.mark.parametrize("chances", [(0.51, 0.48, 0.01), (0.49, 0.02, 0.49), (0.2, 0.31, 0.49)])
def test_each_tail_holds_on_three_values_by_enumeration(chances):
    median = np.searchsorted(np.cumsum(chances), 0.5)
    misses = np.zeros(2)
    for counts in [(a, b, 13 - a - b) for a in range(14) for b in range(14 - a)]:
        low, high = quantile_interval(np.repeat([0, 1, 2], counts))
        misses += stats.multinomial.pmf(counts, 13, chances) * np.array(
            [low > median, high < median]
        )
    assert 0 < misses.max() <= 0.025


def test_a_tie_moves_only_the_limit_that_it_is_next_to():
    untied = quantile_interval([1, 2, 3, 4, 4.001, 6, 7, 100])
    assert tuple(quantile_interval([1, 2, 3, 4, 4, 6, 7, 100])) == tuple(untied)
    low_tie = quantile_interval([1, 2, 2, 4, 5, 6, 7, 100])
    assert tuple(low_tie) == (1, untied.high) and "next to tied values" in low_tie.notes[0]


@pytest.mark.parametrize("n", [6, 8, 11])
@pytest.mark.parametrize("middle", [0.02, 0.1, 0.2])
def test_the_level_holds_when_the_values_at_the_median_are_seldom_tied(n, middle):
    # The hardest case for the lower limit: the median is 1, and barely half are at or below it.
    chances = [0.501 - middle, middle, middle, 0.499 - middle]
    miss = 0.0
    for start in itertools.product(range(n + 1), repeat=3):
        if sum(start) <= n:
            counts = [*start, n - sum(start)]
            is_missed = 1 not in quantile_interval(np.repeat(range(4), counts))
            miss += is_missed and stats.multinomial.pmf(counts, n, chances)
    assert 0 < miss <= 0.05


@pytest.mark.parametrize("q, needed", [(0.5, 6), (0.9, 36), (0.01, 368)])
def test_the_note_gives_the_first_size_with_finite_limits(q, needed):
    assert f"needs {needed} values" in quantile_interval(range(needed - 1), q).notes[0]
    enough = quantile_interval(range(needed), q)
    assert np.isfinite(tuple(enough)).all() and not enough.notes


def test_a_level_that_the_range_meets_exactly():
    assert tuple(quantile_interval([1, 2, 3, 4, 5], confidence_level=0.9375)) == approx((1, 5))


def test_a_quantile_next_to_zero():
    assert tuple(quantile_interval(HOURS, 1e-300)) == (-math.inf, 3)


def test_several_quantiles_at_once():
    frame = quantile_interval(HOURS, [0.4, 0.5]).to_frame()
    assert tuple(frame.loc[0.4]) == tuple(quantile_interval(HOURS, 0.4))


def test_containers_and_scales_change_nothing():
    expected = quantile_interval(HOURS)
    assert all(quantile_interval(x) == expected for x in containers(HOURS).values())
    for scale in (1e-300, 1e300):
        scaled = quantile_interval(np.multiply(HOURS, scale))
        assert tuple(scaled) == approx(np.multiply(tuple(expected), scale), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    "q, message", [(0, "endpoint"), (90, "between 0 and 1"), (None, "missing")]
)
def test_a_bad_quantile_is_refused(q, message):
    with pytest.raises(ValueError, match=message):
        quantile_interval(HOURS, q)
