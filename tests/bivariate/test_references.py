"""`bivariate` against references that share none of its formulas."""

import itertools
import math
import warnings
from decimal import Decimal, localcontext
from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from resampling_lit import ResamplingWarning
from resampling_lit.bivariate import (
    BlockBasu,
    dependence_test,
    fit,
    goodness_of_fit,
    independence_test,
    power,
)
from resampling_lit.bivariate.distribution import Rates
from resampling_lit.bivariate.numerics.global_maximum import maximize
from resampling_lit.bivariate.tests_of_independence import Summary, loglik, studentize

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


def printed_sf(rates, x, y):
    """Equation (1.1), in the arithmetic of its arguments."""
    (l1, l2, l3), z = rates, max(x, y)
    total = l1 + l2 + l3
    return (total * (-l1 * x - l2 * y - l3 * z).exp() - l3 * (-total * z).exp()) / (l1 + l2)


@pytest.mark.parametrize("rates", [(1, 3, 2), (1e-12, 3e-12, 1), (1e6, 1, 0.5), (2, 1, -0.75)])
def test_probabilities_match_the_printed_formula_in_100_digits(rates):
    law, exact = BlockBasu(*rates, allow_negative=True), [Decimal(rate) for rate in rates]
    with localcontext(prec=100):
        for point in itertools.product([1e-9, 0.3, 2, 40], repeat=2):
            x, y = map(Decimal, point)
            sf = printed_sf(exact, x, y)
            cdf = 1 - printed_sf(exact, x, 0) - printed_sf(exact, 0, y) + sf
            assert law.sf(*point) == approx(float(sf), rel=1e-11, abs=1e-300)
            assert law.cdf(*point) == approx(float(cdf), rel=1e-11, abs=0)


def test_moments_match_integrals_of_the_survival_function():
    law = BlockBasu(1, 3, 2)
    mean = [integrate.quad(lambda t, c=c: law.marginal_sf(t, component=c), 0, 30)[0] for c in "xy"]
    square = integrate.quad(lambda t: 2 * t * law.marginal_sf(t), 0, 30)[0]
    t = np.linspace(0, 8, 801)
    product = integrate.simpson(integrate.simpson(law.sf(t[:, None], t), x=t), x=t)
    assert law.mean() == approx(mean)
    assert law.covariance()[0] == approx([square - mean[0] ** 2, product - np.prod(mean)], rel=1e-5)


def depth(t, n, n1, totals):
    """Minus the log of the paper's (2.4), in (lambda1 + lambda2, p, lambda3), and its gradient."""
    own, p, l3 = t.tolist()
    (sx, sy, m), q, n2 = totals, 1 - p, n - n1
    a, b = own * q + l3, own * p + l3
    value = n * math.log(own + l3) + n1 * math.log(p * a) + n2 * math.log(q * b)
    gradient = [
        n / (own + l3) + q * (n1 / a - sy) + p * (n2 / b - sx),
        n1 / p - n2 / q + own * (n2 / b - sx - n1 / a + sy),
        n / (own + l3) + n1 / a + n2 / b - m,
    ]
    return own * (p * sx + q * sy) + l3 * m - value, -np.array(gradient)


@pytest.mark.parametrize("n_samples", [400, pytest.param(4000, marks=pytest.mark.slow)])
def test_fit_agrees_with_a_general_optimiser(n_samples):
    rng, gaps, boundaries = np.random.default_rng(1), [], set()
    bounds = [(1e-9, None), (1e-9, 1 - 1e-9), (0, None)]
    for _ in range(n_samples):
        n, rates = rng.choice([2, 3, 5, 10, 40]), (1, rng.choice([1, 3, 10]), rng.choice([0, 2, 9]))
        x, y = BlockBasu(*rates).rvs(n, rng=rng).T
        n1, totals = int(np.sum(x < y)), (x.sum(), y.sum(), np.maximum(x, y).sum())
        scale = 2 * n / totals[2]
        starts = [(scale, totals[1] / (x + y).sum(), 0), (0.1 * scale, (n1 + 0.5) / (n + 1), scale)]
        theirs = min(
            optimize.minimize(depth, t, (n, n1, totals), jac=True, bounds=bounds, tol=1e-11).fun
            for t in starts
        )
        found = fit(x, y)
        gaps.append(found.loglik + theirs)
        boundaries.add(found.boundary)
    assert min(gaps) > -1e-9, "the optimiser found a higher point"
    assert np.mean(np.array(gaps) < 1e-6) > 0.99 and len(boundaries) == 5


def censored_loglik(rates, times, seen):
    """From (1.1) and its derivatives, written out for x <= y."""
    total = 0
    for (x, y), (x_seen, y_seen) in zip(times.T.tolist(), seen.T.tolist(), strict=True):
        l1, l2, l3 = rates
        if x > y or (x == y and y_seen):
            x, y, x_seen, y_seen, l1, l2 = y, x, y_seen, x_seen, l2, l1
        every = l1 + l2 + l3
        first = every * l1**x_seen * (l2 + l3) ** y_seen * np.exp(-l1 * x - (l2 + l3) * y)
        second = 0 if x_seen else l3 * every**y_seen * np.exp(-every * y)
        total = total + np.log(np.maximum(first - second, 1e-300) / (l1 + l2))
    return total


@pytest.mark.parametrize("watches", [1, 2])
def test_censored_fits_are_not_beaten_by_a_random_search(watches):
    rng, gaps = np.random.default_rng(watches), []
    for _ in range(40):
        lives = BlockBasu(1, rng.choice([1, 5]), rng.choice([0, 4])).rvs(7, rng=rng).T
        watch = rng.exponential(1.5 * lives.mean(), (watches, 7))
        times, seen = np.minimum(lives, watch), lives <= watch
        if not seen.any(axis=1).all():
            continue

        def fall(logs, times=times, seen=seen):
            return -censored_loglik(np.exp(np.maximum(logs, -14)), times, seen)

        cloud = rng.normal(0, 3, (3, 3000))
        theirs = optimize.minimize(fall, cloud[:, fall(cloud).argmin()], method="Nelder-Mead")
        gaps.append(fit(*times, x_event=seen[0], y_event=seen[1]).loglik + theirs.fun)
    assert min(gaps) > -1e-6 and np.median(gaps) < 1e-3 and len(gaps) > 30


def test_censored_standard_errors_and_limits_match_the_plain_likelihood():
    lives, watch = BlockBasu(1, 2, 3).rvs(150, rng=1).T, np.random.default_rng(2).random((2, 150))
    times, seen = np.minimum(lives, watch), lives <= watch
    found = fit(*times, x_event=seen[0], y_event=seen[1])

    def height(rates):
        return censored_loglik(rates, times, seen)

    at, steps = found.rates, 1e-3 * np.eye(3)
    hessian = [
        [
            height(at + h + k) - height(at + h - k) - height(at - h + k) + height(at - h - k)
            for h in steps
        ]
        for k in steps
    ]
    assert found.loglik == approx(height(at))
    assert found.standard_error**2 == approx(np.linalg.inv(hessian).diagonal() * -4e-6, rel=1e-3)
    for limit in found.confidence_interval(0.8):
        best = optimize.minimize(lambda t, l3=limit: -height([*np.exp(t), l3]), [0, 0])
        assert 2 * (found.loglik + best.fun) == approx(stats.chi2.ppf(0.8, 1), abs=1e-4)

    rates = seen.sum(axis=1) / times.sum(axis=1)
    statistic = 2 * (found.loglik - seen.sum(axis=1) @ (np.log(rates) - 1))
    test = independence_test(
        *times, x_event=seen[0], y_event=seen[1], method="likelihood-ratio", n_resamples=9, rng=1
    )
    assert test.statistic == approx(statistic)


def test_the_likelihood_ratio_of_complete_pairs_matches_samples_with_the_same_totals():
    x, y = np.array([[2.0, 3, 5, 6, 9, 11, 24], [4, 1, 9, 13, 12, 16, 19]])
    xs, ys = np.random.default_rng(1).dirichlet(np.ones(7), (2, 20_000))
    rescaled = Summary.of(xs * x.sum(), ys * y.sum())
    simulated = np.mean(loglik(rescaled, maximize(rescaled)) >= fit(x, y).loglik - 1e-9)
    test = independence_test(x, y, method="likelihood-ratio", n_resamples=20_000, rng=1)
    assert 0 < simulated < 0.5
    assert test.pvalue == approx(simulated, abs=4 * math.sqrt(2 * simulated / 20_000))


def test_the_censored_likelihood_ratio_matches_a_bootstrap_with_the_known_watch():
    rng = np.random.default_rng(1)

    def test(lives, n_resamples):
        flags = {"x_event": lives[0] <= 1, "y_event": lives[1] <= 1}
        options = {"method": "likelihood-ratio", "n_resamples": n_resamples, "rng": rng}
        return independence_test(*np.minimum(lives, 1), **flags, **options)

    lives = (
        np.array([[2, 3, 5, 6, 9, 11, 20, 30, 8, 17], [4, 1, 9, 18, 16, 24, 4, 19, 7, 21]]) / 17.5
    )
    found, means = test(lives, 4000), np.minimum(lives, 1).sum(1) / (lives <= 1).sum(1)
    drawn = [lives.T for lives in rng.exponential(means, (300, 10, 2))]
    plain = [test(lives, 1).statistic for lives in drawn if (lives <= 1).any(axis=1).all()]
    simulated = np.mean(np.array(plain) >= found.statistic)
    assert 0 < simulated < 0.5
    assert found.pvalue == approx(simulated, abs=4 * math.sqrt(simulated * (1 / 300 + 1 / 4000)))


def plain_score(x, y):
    """The paper's (2.7) at the independent fit."""
    l1, l2, n1 = 1 / x.mean(-1), 1 / y.mean(-1), ((x < y) + 0.5 * (x == y)).sum(-1)
    n = x.shape[-1]
    return -np.maximum(x, y).sum(-1) + n / (l1 + l2) + n1 / l2 + (n - n1) / l1


@pytest.mark.parametrize("n, rates", [(4, (1, 1, 1)), (12, (1, 3, 3)), (201, (2, 1, 0.3))])
def test_the_exact_score_test_matches_samples_with_the_same_totals(n, rates):
    x, y = BlockBasu(*rates).rvs(n, rng=n).T
    size = 2_000_000 // max(n, 20)
    xs, ys = np.random.default_rng(1).dirichlet(np.ones(n), (2, size))
    simulated = np.mean(plain_score(xs * x.sum(), ys * y.sum()) >= plain_score(x, y) - 1e-12)
    exact = independence_test(x, y, method="score").pvalue
    assert simulated == approx(exact, abs=4 * math.sqrt(exact * (1 - exact) / size))


def test_the_permutation_test_matches_enumeration_with_ties():
    x, y = (
        np.array([0.1, 0.2, 0.2, 0.5, 0.7, 0.3, 1.1]),
        np.array([0.2, 0.1, 0.2, 0.7, 0.3, 0.3, 0.5]),
    )
    every = np.array(list(itertools.permutations(y)))
    exact = np.mean(plain_score(np.tile(x, (5040, 1)), every) >= plain_score(x, y) - 1e-12)
    test = partial(independence_test, x, y, method="permutation")
    assert test().pvalue == approx(exact)
    shuffled = [test(n_resamples=5000, rng=seed).pvalue for seed in range(40)]
    assert np.mean(shuffled) == approx(exact, abs=4 * math.sqrt(exact / 200_000) + 1 / 5000)


@pytest.mark.parametrize("n1", [0.5, 1, 2.5, 7])
@pytest.mark.parametrize("lambda3", [0, 0.3, 20])
def test_the_exact_dependence_test_matches_quadrature(n1, lambda3):
    x, y = np.arange(1.0, 10), np.arange(1.0, 10) * 0.6
    y[: int(n1)] *= 3
    y[-1] = x[-1] if n1 % 1 else y[-1]

    def density(v):
        powers = v**8 * (y.sum() - v) ** (n1 - 1) * (x.sum() - v) ** (8 - n1)
        return powers * math.exp(lambda3 * (v - observed))

    observed, end = np.minimum(x, y).sum(), min(x.sum(), y.sum())
    less, greater = (dependence_test(x, y, lambda3, alternative=s) for s in ("less", "greater"))
    if n1 < 1:  # a tie, but y never outlives x
        assert less.pvalue == greater.pvalue == 1
        return
    below, above = (
        integrate.quad(density, *ends, epsabs=0)[0] for ends in [(0, observed), (observed, end)]
    )
    assert less.statistic == approx(observed)
    assert less.pvalue == approx(below / (below + above), rel=1e-6, abs=0)
    assert greater.pvalue == approx(above / (below + above), rel=1e-6, abs=0)


def test_the_papers_names_use_a_root_with_negative_rates_and_the_clipped_names_do_not():
    x, y = np.array([[2.0, 3, 5, 6, 9, 11, 14, 21], [4, 1, 9, 13, 12, 16, 4, 13]])

    def equations(rates):  # (2.5) to (2.7), with five pairs in one order and three in the other
        l1, l2, l3 = rates
        shared = 8 / (l1 + l2 + l3) - 8 / (l1 + l2)
        return [
            shared + 5 / l1 + 3 / (l1 + l3) - x.sum(),
            shared + 3 / l2 + 5 / (l2 + l3) - y.sum(),
            8 / (l1 + l2 + l3) + 5 / (l2 + l3) + 3 / (l1 + l3) - np.maximum(x, y).sum(),
        ]

    root = optimize.fsolve(equations, [-0.06, -0.035, 0.25])
    expected = {"": Rates.of(*root), "-clipped": Rates(0, 0, 16 / 92, 5 / 8, 3 / 8)}
    for suffix, rates in expected.items():
        for name in ("hanagal-kale", "bootstrap"):
            test = independence_test(x, y, method=name + suffix, n_resamples=99, rng=1)
            assert test.statistic == approx(studentize(rates, 8))


def test_the_papers_tests_match_their_definitions():
    x, y = BlockBasu(1, 1.5, 2).rvs(60, rng=1).T
    r = abs(x - y).sum() / (x + y).sum()
    test = independence_test(x, y, method="gmm")
    assert (test.statistic, test.pvalue) == approx(
        (r * (1 - r), 2 * stats.beta(60, 60).cdf(min(r, 1 - r)))
    )

    found, rng = fit(x, y, allow_negative=True), np.random.default_rng(1)
    z = found.rates[2] / math.sqrt(np.linalg.inv(60 * found.law.information())[2, 2])
    test = independence_test(x, y, method="hanagal-kale")
    assert (test.statistic, test.pvalue) == approx((z, stats.norm.sf(z)))

    refits = [fit(*found.law.rvs(60, rng=rng).T, allow_negative=True) for _ in range(500)]
    pivots = np.array([(f.rates[2] - found.rates[2]) / f.standard_error[2] for f in refits])
    for distance in (-1, 0.5):
        null = found.rates[2] - distance * found.standard_error[2]
        test = dependence_test(x, y, null, method="bootstrap", rng=1)
        assert test.pvalue == approx(np.mean(pivots >= distance), abs=4 * math.sqrt(0.25 / 500))
    zero = dependence_test(x, y, 0, method="bootstrap", rng=1)
    assert zero == independence_test(x, y, method="bootstrap", rng=1)


@pytest.mark.parametrize("method", ["likelihood-ratio", "gmm", "hanagal-kale", "bootstrap"])
def test_power_matches_the_public_test_on_whole_pairs(method):
    law, rng = BlockBasu(1, 2, 3), np.random.default_rng(1)
    options = {"method": method, "n_resamples": 99, "rng": rng}
    rejected = [
        independence_test(*law.rvs(20, rng=rng).T, **options).pvalue <= 0.1 for _ in range(300)
    ]
    planned = power(law, 20, alpha=0.1, **options)
    error = math.hypot(stats.sem(rejected), planned.standard_error)
    assert planned.estimate == approx(np.mean(rejected), abs=3.5 * error)


@pytest.mark.parametrize("method", ["permutation", "score", "likelihood-ratio"])
def test_the_valid_tests_hold_their_size(method):
    with warnings.catch_warnings(action="error", category=ResamplingWarning):
        for ratio in (1, 10):
            size = power(
                (ratio, 1, 0), [5, 15, 50], method=method, n_trials=1000, n_resamples=199, rng=1
            )
            assert size.estimate.max() < 0.05 + 3 * math.sqrt(0.05 * 0.95 / 1000)
    assert size.estimate[-1] > 0.05 - 3 * math.sqrt(0.05 * 0.95 / 1000)


def test_goodness_of_fit_has_uniform_pvalues_under_the_model():
    rng = np.random.default_rng(1)
    samples = BlockBasu(1, 4, 2).rvs(12 * 400, rng=rng).reshape(400, 12, 2)
    pvalues = [goodness_of_fit(*sample.T, n_resamples=199, rng=rng).pvalue for sample in samples]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.001
