"""The law of the nth arrival, against closed forms, SciPy and the paper's numbers."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from resampling_lit import ResamplingWarning
from resampling_lit.successive import explore, order_statistic


@pytest.mark.parametrize(
    "size, n", [(1, 1), (7, 3), (33, 33), (500, 1), (10**5, 40_000), (10**5, 10**5)]
)
def test_equal_rates_give_a_transformed_beta(size, n):
    law, beta = order_statistic(np.full(size, 3.0), n), stats.beta(size - n + 1, n)
    q = np.array([1e-9, 0.2, 0.9])
    t = -np.log(beta.isf(q)) / 3 if n > 1 else -np.log1p(-q) / (3 * size)
    assert law.ppf(q) == approx(t, rel=1e-7, abs=0)
    assert law.cdf(t) == approx(q, rel=1e-7, abs=0)
    assert law.sf(t) == approx(1 - q, rel=1e-9)
    assert law.pdf(t) == approx(3 * np.exp(-3 * t) * beta.pdf(np.exp(-3 * t)), rel=1e-7, abs=0)
    gaps = 1 / (3 * np.arange(size - n + 1, size + 1))
    assert [law.mean(), law.std()] == approx([gaps.sum(), math.hypot(*gaps)], rel=1e-10, abs=0)


@pytest.mark.parametrize("t", [1e-200, 0.01, 0.45, 1, 3, 50, 1e6])
def test_two_classes_in_any_tail(t):
    """With 150 units of each of two rates, the count is a sum of two binomials."""
    k = np.arange(151)
    ways = special.gammaln(151) - special.gammaln(k + 1) - special.gammaln(151 - k)
    slow, fast = (ways + k * math.log(-math.expm1(-t * y)) - (150 - k) * t * y for y in (1, 1.7))
    logs, count = slow[:, None] + fast, k[:, None] + k
    flow = (150 - k[:, None]) + 1.7 * (150 - k)
    law = order_statistic(np.repeat([1, 1.7], 150), 130)
    assert law.logcdf(t) == approx(special.logsumexp(logs[count >= 130]), rel=1e-12, abs=1e-12)
    assert law.logsf(t) == approx(special.logsumexp(logs[count < 130]), rel=1e-12, abs=1e-12)
    assert law.logpdf(t) == approx(
        special.logsumexp(logs[count == 129], b=flow[count == 129]), rel=1e-12
    )


def test_the_first_and_last_of_many_unequal_rates():
    y = np.random.default_rng(1).lognormal(size=50_000)
    for t in (1e-7, 2.0, 1e4):
        assert order_statistic(y, 1).logsf(t) == approx(-t * y.sum(), rel=1e-12)
    for t in (1e-7, 2.0, 300.0):
        exact = np.log(-np.expm1(-t * y)).sum()
        assert order_statistic(y, y.size).logcdf(t) == approx(exact, rel=1e-11)
    t = 2000 / y.min()
    assert order_statistic(y, y.size).logsf(t) == approx(special.logsumexp(-t * y), rel=1e-12)


def test_the_ends_of_the_axis():
    law = order_statistic([1, 0, 2, 3], 2)
    t = [-np.inf, -1, 0, 1e308, np.inf]
    assert law.cdf(t).tolist() == [0, 0, 0, 1, 1] and law.sf(t).tolist() == [1, 1, 1, 0, 0]
    for method in ("exact", "edgeworth", "saddlepoint"):
        assert law.pdf(t, method=method).tolist() == [0] * 5
    assert order_statistic([1, 2, 3], 1).pdf(0) == approx(6)
    assert law.isf([0, 1]).tolist() == [np.inf, 0]


def test_shapes_follow_the_input():
    law = order_statistic([1, 2, 3], 2)
    for method in (law.pdf, law.logpdf, law.cdf, law.logcdf, law.sf, law.logsf, law.ppf, law.isf):
        assert isinstance(method(0.5), float) and method(np.full((2, 3), 0.5)).shape == (2, 3)
        assert method([]).shape == (0,)
    assert isinstance(law.rvs(rng=1), float) and law.rvs(0).shape == (0,)


@pytest.mark.parametrize("size, draws", [(6, 5000), (5000, 5000)])
def test_random_values_follow_the_law(size, draws):
    values = order_statistic(np.full(size, 1e-3), 3).rvs(draws, rng=8)
    assert stats.kstest(-np.expm1(-1e-3 * values), stats.beta(3, size - 2).cdf).pvalue > 0.001


def test_the_third_saddlepoint_term_gives_stirlings_series():
    """For equal rates the ratio to the exact density is a truncated series for a binomial term."""
    law = order_statistic(np.ones(41), 14)
    first = (1 / 40 - 1 / 13 - 1 / 27) / 12
    one, two, three = (law.pdf(0.4, method="saddlepoint", terms=terms) for terms in (1, 2, 3))
    assert [two / one, three / one] == approx([1 + first, 1 + first + first**2 / 2], rel=1e-12)


def test_the_edgeworth_terms_match_the_binomial_cumulants():
    law, p = order_statistic(np.ones(41), 14), -math.expm1(-0.45)
    mean, variance, skew, kurtosis = stats.binom.stats(40, p, moments="mvsk")
    x = (13 - mean) / math.sqrt(variance)
    h3, h4, h6 = special.eval_hermitenorm([3, 4, 6], x)
    series = np.cumsum([1, skew * h3 / 6, kurtosis * h4 / 24 + skew**2 * h6 / 72])
    exact = 41 * (1 - p) * stats.norm.pdf(13, mean, math.sqrt(variance)) * series
    assert [law.pdf(0.45, method="edgeworth", terms=k) for k in (1, 2, 3)] == approx(
        exact, rel=1e-12
    )


def test_a_negative_expansion_warns():
    with pytest.warns(ResamplingWarning, match="negative"):
        order_statistic(range(1, 7), 2).pdf(np.linspace(0.001, 0.1), method="edgeworth", terms=3)


def test_threads_agree_with_serial_calls():
    y, times = np.arange(1.0, 500), np.linspace(1e-3, 3e-3, 16)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(order_statistic(y, 170).cdf, times))
    assert found == order_statistic(y, 170).cdf(times).tolist()


def test_the_widget_draws_at_its_extremes():
    size, n, terms, _, picture = explore().children
    for control, value in [(n, 200), (size, 3), (terms, 3), (size, 300)]:
        before, control.value = picture.value, value
        assert picture.value != before
