"""The endpoint's estimates and intervals, against enumeration, exact arithmetic and simulation."""

import math
import re
from fractions import Fraction
from itertools import combinations, product

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from resampling_lit import endpoint, published
from resampling_lit.endpoint.numerics.pivot_limit import pivot_quantile

# These tests are about numbers. test_inputs.py checks the warnings.
pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

FIVE = [6.1, 1.2, 8.8, 7.3, 4.4]
X = np.random.default_rng(1).random(200)
TOP = np.sort(X)[::-1]


def test_bias_corrections_match_enumeration():
    resamples = np.array(list(product(FIVE, repeat=5))).max(axis=1)
    subsamples = [max(s) for size in range(1, 6) for s in combinations(FIVE, size)]
    p = endpoint.resampling_probabilities(FIVE, delta=1.7)
    chances = np.array(list(product(p, repeat=5))).prod(axis=1)
    assert endpoint.estimate(FIVE) == approx(17.6 - resamples.mean())
    assert endpoint.estimate(FIVE, method="subsample") == approx(17.6 - np.mean(subsamples))
    assert endpoint.estimate(FIVE, method="generalized", delta=1.7) == approx(
        17.6 - chances @ resamples
    )
    assert chances[resamples < 7].sum() == approx((1 - 0.5**1.7) ** 2)


def test_cooke_estimate_of_a_large_sample_matches_the_full_sum():
    x = np.random.default_rng(2).random(5000)
    cdf = (np.arange(5001) / 5000) ** 5000
    assert endpoint.estimate(x) == approx(2 * x.max() - np.diff(cdf) @ np.sort(x), rel=1e-12)


def test_adaptive_is_generalized_with_de_haans_index():
    delta = math.log(14) / math.log((TOP[2] - TOP[13]) / (TOP[1] - TOP[2]))
    assert endpoint.tail_index(X, m=14) == endpoint.tail_index(X, method="de-haan") == approx(delta)
    assert endpoint.estimate(X, method="adaptive") == approx(
        endpoint.estimate(X, method="generalized", delta=delta), rel=1e-12
    )
    assert tuple(endpoint.confidence_interval(X, method="adaptive")) == tuple(
        endpoint.confidence_interval(X, method="generalized", delta=delta)
    )


def test_linear_method_matches_the_matrix_recipe():
    top, k = TOP[:10], 10
    nu = sum(math.log((top[0] - top[-1]) / (top[0] - value)) for value in top[1:-1]) / (k - 1)
    g = special.gamma
    moments = [
        [
            g(2 * nu + max(i, j)) * g(nu + min(i, j)) / g(nu + max(i, j)) / g(min(i, j))
            for j in range(1, k + 1)
        ]
        for i in range(1, k + 1)
    ]
    weights = np.linalg.solve(moments, np.ones(k))
    assert endpoint.estimate(X, method="linear") == approx(weights @ top / weights.sum(), rel=1e-10)
    limits = [top[0] + np.ptp(top) / ((-math.log(p) / k) ** -nu - 1) for p in (0.975, 0.025)]
    found = endpoint.confidence_interval(X, method="linear", two_sided=True)
    assert list(found) == approx(limits, rel=1e-12)


def test_two_sided_weissman_interval_is_equation_2_6():
    r = [1 / ((1 - (1 - p) ** (1 / 7)) ** -0.4 - 1) for p in (0.05, 0.95)]
    found = endpoint.confidence_interval(X, delta=2.5, k=7, confidence_level=0.9, two_sided=True)
    assert list(found) == approx(TOP[0] + np.array(r) * (TOP[0] - TOP[7]), rel=1e-12)


def exact_pivot_cdf(w, m, k):
    return sum(
        (-1) ** j * math.comb(m, j) * math.prod(i / (i + j * w) for i in range(m + 1, k + 1))
        for j in range(m + 1)
    )


def test_pivot_limits_solve_the_definition():
    found = endpoint.confidence_interval(X, m=6, k=40, confidence_level=0.9, two_sided=True)
    for theta, p in zip(found, (0.95, 0.05), strict=True):
        y = theta - TOP
        w = math.log(y[6] / y[0]) / math.log(y[40] / y[6])
        assert float(exact_pivot_cdf(Fraction(w), 6, 40)) == approx(p, rel=1e-8)


@pytest.mark.parametrize("m, k", [(1, 2), (2, 500), (30, 31), (50, 200)])
@pytest.mark.parametrize("p", [1e-15, 1e-6, 0.05, 0.5, 0.999])
def test_pivot_quantile_matches_exact_arithmetic(m, k, p):
    w = Fraction(pivot_quantile(p, m, k))
    assert float(exact_pivot_cdf(w, m, k)) == approx(p, rel=1e-8, abs=0)


@pytest.mark.parametrize("m, k", [(10_000, 60_000), (50_000, 50_500), (10**6, 6 * 10**6)])
def test_pivot_quantile_at_great_depths_matches_mpmath(m, k):
    w, law = pivot_quantile(0.05, m, k), stats.beta(m + 1.0, k - m + 0.0)

    def integrand(u):
        logs = m * mpmath.log(u - u ** (w + 1)) + (k - m - 1) * mpmath.log1p(-u)
        return mpmath.exp(logs - log_beta)

    with mpmath.workdps(30):
        log_beta = mpmath.log(mpmath.beta(m + 1, k - m))
        found = mpmath.quad(integrand, law.mean() + law.std() * np.linspace(-12, 12, 7))
    assert float(found) == approx(0.05, rel=1e-8)


@pytest.mark.parametrize(
    "options, i, q",
    [
        ({"method": "bootstrap"}, 3, 1 / math.e),
        ({"method": "subsample"}, 5, 0.5),
        ({"method": "subsample", "confidence_level": 0.875}, 3, 0.5),
        ({"method": "generalized", "delta": 3}, 23, 0.875),
    ],
)
def test_resampling_intervals_report_the_next_level_up(options, i, q):
    found = endpoint.confidence_interval(X, **options)
    assert (*found, found.confidence_level) == approx((TOP[0], 2 * TOP[0] - TOP[i], 1 - q**i))


def test_two_sided_resampling_interval_trims_both_ends():
    # With q = 15/16, 1 - q <= 0.1 < 1 - q^2 and q^36 <= 0.1 < q^35.
    found = endpoint.confidence_interval(
        X, method="generalized", delta=4, confidence_level=0.8, two_sided=True
    )
    assert list(found) == approx(2 * TOP[0] - TOP[[1, 36]])
    assert found.confidence_level == approx(15 / 16 - (15 / 16) ** 36)


@pytest.mark.parametrize("delta", [0.5, 3])
@pytest.mark.parametrize("known", [False, True])
def test_default_intervals_miss_equally_on_each_side(delta, known):
    samples = np.random.default_rng(3).random((1000, 40)) ** (1 / delta)
    options = {"delta": delta if known else None, "confidence_level": 0.6, "two_sided": True}
    low, high = np.transpose(
        [tuple(endpoint.confidence_interval(x, side="lower", **options)) for x in samples]
    )
    assert [np.mean(low > 0), np.mean(high < 0)] == approx([0.2, 0.2], abs=4 * 0.4 / 1000**0.5)


def test_tail_index_is_median_unbiased():
    samples = -(np.random.default_rng(4).random((400, 60)) ** (1 / 2))
    assert np.mean([endpoint.tail_index(x) > 2 for x in samples]) == approx(0.5, abs=4 * 0.025)


@pytest.mark.parametrize("delta, step", [(0.5, 0.01), (1, 0.05)])
def test_resolution_restores_the_level_wherever_the_endpoint_is_in_its_cell(delta, step):
    for theta in step * np.array([0, 0.49, 0.55]):
        samples = theta - np.random.default_rng(5).random((200, 100)) ** (1 / delta)
        found = [
            endpoint.confidence_interval(x, delta=delta, resolution=step)
            for x in step * np.round(samples / step)
        ]
        assert np.mean([low <= theta <= high for low, high in found]) > 0.95 - 3 * 0.0155


def test_rounded_values_are_spread_over_their_cells():
    x = [9, 9, 8, 8, 8, 5]  # taken as 9 + 1/6, 9 - 1/6, 8.25, 8, 7.75 and 5
    assert endpoint.estimate(x, method="robson-whitlock", resolution=1) == approx(9.5)
    found = endpoint.confidence_interval(x, delta=1, k=5, confidence_level=31 / 32, resolution=1)
    assert tuple(found) == approx((8.5, 9.5 + (9.5 - 5)))
    # The top three fill only two cells, so the third goes to the far edge of its own.
    found = endpoint.confidence_interval(x, delta=1, k=2, confidence_level=0.75, resolution=1)
    assert tuple(found) == approx((8.5, 9.5 + (9.5 - 7.5)))


@pytest.mark.parametrize("delta", [None, 3])
def test_coarse_rounding_covers_an_endpoint_whose_own_cell_is_empty(delta):
    samples = 0.37 - np.random.default_rng(6).random((50, 1000)) ** (1 / 3)
    rounded = 0.6 * np.round(samples / 0.6)
    assert np.mean(rounded.max(axis=1) == 0) > 0.5
    for x in rounded:
        assert endpoint.confidence_interval(x, delta=delta, resolution=0.6).high > 0.37


@pytest.mark.parametrize("method", ["weissman", "generalized", "linear"])
def test_the_note_on_an_adverse_parent_matches_simulation(method):
    x = np.arange(30.0)  # every gap is its own number, so the limit shows its multiplier
    found = endpoint.confidence_interval(x, method=method, delta=2)
    depth, quoted = found.k - (method == "linear"), re.search(r"miss ([\d.]+)%", str(found.notes))
    y = np.sort(np.random.default_rng(7).beta(2, 0.5, (40_000, 30)))
    missed = y[:, 0] > (found.high - 29) / depth * (y[:, depth] - y[:, 0])
    rounding = 0.5 if missed.mean() > 0.1 else 0.05
    assert float(quoted[1]) == approx(100 * missed.mean(), abs=400 * stats.sem(missed) + rounding)


@pytest.mark.parametrize(
    "options, law",
    [
        ({"method": "bootstrap"}, (np.arange(6) / 5) ** 5),
        ({"method": "subsample"}, (2.0 ** np.arange(6) - 1) / 31),
        ({"delta": 2}, [0, *0.75 ** np.arange(4, -1, -1)]),
    ],
)
def test_resampled_extremes_follow_their_law(options, law):
    maxima = endpoint.resample_extreme(FIVE, n_resamples=50_000, rng=1, **options)
    counts = [np.sum(maxima == value) for value in sorted(FIVE)]
    assert stats.chisquare(counts, 50_000 * np.diff(law)).pvalue > 0.001
    minima = endpoint.resample_extreme(
        -np.array(FIVE), side="lower", n_resamples=50_000, rng=1, **options
    )
    assert np.array_equal(minima, -maxima)


@pytest.mark.parametrize("delta", [0.4, 2.5])
def test_limiting_bias_and_error_match_the_moments_of_the_order_statistics(delta):
    nu, i = 1 / delta, np.arange(1, 301)
    means = special.poch(i, nu)
    moments = special.poch(nu + np.maximum.outer(i, i), nu) * np.minimum.outer(means, means)
    subtracted = {"max": i == 1, "robson-whitlock": i == 2, "jackknife": i == 2}
    for method, q in {"bootstrap": 1 / math.e, "subsample": 0.5}.items():
        subtracted[method] = (1 - q) * q ** (i - 1)
    subtracted["generalized"] = 0.5**delta * (1 - 0.5**delta) ** (i - 1)
    for method, weights in subtracted.items():
        a = 2 * (i == 1) - weights
        assert endpoint.asymptotic_bias(method, delta) == approx(a @ means, abs=1e-10)
        assert endpoint.asymptotic_mse(method, delta) == approx(a @ moments @ a, rel=1e-10)


def test_limiting_error_keeps_its_digits_at_the_largest_index():
    with mpmath.workdps(60):
        nu, c = mpmath.mpf(1) / 100, mpmath.mpf(2) ** -100
        first, second = (
            mpmath.betainc(nu, nu, 0, x, regularized=True) for x in ((1 - c) / (2 - c), 1 - c)
        )
        braces = (first / c**nu - 2 * second) / ((1 - c) * c) ** nu
        exact = 2 * mpmath.gamma(2 * nu + 1) + 2 * mpmath.gamma(nu + 1) ** 2 * braces
    assert endpoint.asymptotic_mse("generalized", 100) == approx(float(exact), rel=1e-9)


def test_cooke_and_robson_whitlock_cross_where_the_errata_say():
    def lead(delta):
        mse = endpoint.asymptotic_mse
        return mse("bootstrap", delta) - mse("robson-whitlock", delta)

    assert optimize.brentq(lead, 1, 3) == approx(1.692, abs=5e-4)


@pytest.mark.parametrize("name, cells", [("loh_3_1", 24), ("loh_4_1", 6)])
def test_every_printed_cell_is_reproduced(name, cells):
    assert list(published.table(name).verdict) == ["reproduced"] * cells
