"""What must hold for any pairs and any rates."""

import numpy as np
import pytest
from common import costly
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from resampling_lit.bivariate import (
    BlockBasu,
    dependence_test,
    fit,
    goodness_of_fit,
    independence_test,
)
from resampling_lit.bivariate.conditional_tests import tail_by_sum
from resampling_lit.bivariate.numerics.censored_likelihood import Likelihood, search
from resampling_lit.bivariate.numerics.censored_resamples import draw_independent, maximize_each
from resampling_lit.bivariate.numerics.compiled_fits import maximize_many
from resampling_lit.bivariate.numerics.conditional_quadrature import tail_by_quadrature
from resampling_lit.bivariate.numerics.global_maximum import maximize
from resampling_lit.bivariate.numerics.scaled_pairs import Pairs
from resampling_lit.bivariate.paired_times import as_pairs
from resampling_lit.bivariate.tests_of_independence import Summary, loglik

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


ordinary = st.integers(0, 9).map(float) | st.floats(0.01, 100)
extreme = ordinary | st.sampled_from([1e-12, 1e-6, 1e6, 1e12])
flags = st.sampled_from([1, 1, 0])


def rows(time):
    def usable(found):
        return any(min(row[:2]) > 0 for row in found) and np.any(found, axis=0).all()

    return st.lists(st.tuples(time, time, flags, flags), min_size=2, max_size=12).filter(usable)


def columns(found):
    return np.array(found, dtype=float).T


@given(st.tuples(extreme, extreme, extreme), st.lists(extreme, min_size=1, max_size=6))
def test_probabilities_are_monotone_and_add_up(rates, points):
    assume(min(rates[:2]) + rates[2] > 0 and sum(rates[:2]) > 0)
    law, t = BlockBasu(*rates), np.array([-np.inf, -1, *sorted(points), 1e308, np.inf])
    sf, cdf = law.sf(t[:, None], t), law.cdf(t[:, None], t)
    assert sf.min() >= 0 and sf.max() <= 1 and cdf.min() >= 0 and cdf.max() <= 1
    for axis in (0, 1):
        assert np.diff(sf, axis=axis).max() < 1e-14 and np.diff(cdf, axis=axis).min() > -1e-14
    margins = law.marginal_cdf(t)[:, None] + law.marginal_cdf(t, component="y")
    assert sf == approx(1 - margins + cdf, abs=1e-13)
    assert law.pdf(t[:, None], t).min() >= 0 and law.marginal_pdf(t).min() >= 0
    assert -1e-15 <= law.correlation() < 0.71


@given(rows(extreme), st.randoms(use_true_random=False))
def test_every_test_ignores_the_order_of_rows_and_of_columns(found, random):
    x, y, *_ = columns(found)
    order = random.sample(range(x.size), x.size)
    tests = [
        lambda x, y: independence_test(x, y, n_resamples=720, rng=1),
        lambda x, y: independence_test(x, y, method="permutation", n_resamples=720, rng=1),
        lambda x, y: independence_test(x, y, method="score"),
        lambda x, y: independence_test(x, y, method="gmm"),
        lambda x, y: independence_test(x, y, method="likelihood-ratio", n_resamples=49, rng=1),
        lambda x, y: dependence_test(x, y, 0.1, alternative="two-sided"),
        lambda x, y: goodness_of_fit(x, y, n_resamples=49, rng=1),
    ]
    for test in tests:
        one, swapped = test(x, y), test(y, x)
        assert one == test(x[order], y[order]) and 0 <= one.pvalue <= 1
        assert swapped.statistic == approx(one.statistic, rel=1e-6, abs=1e-6)
        if one.method != "permutation" or x.size <= 6 or x.sum() != approx(y.sum()):
            assert swapped.pvalue == approx(one.pvalue, abs=1e-5)


@given(rows(extreme))
def test_the_default_test_uses_only_the_order_of_censored_times(found):
    def test(x, y, x_seen, y_seen):
        return independence_test(x, y, x_event=x_seen, y_event=y_seen, n_resamples=199, rng=1)

    x, y, x_seen, y_seen = as_pairs(*columns(found))[:4]
    one = test(x, y, x_seen, y_seen)
    assert 0 < one.pvalue <= 1 and 0 < one.statistic <= 1
    assert one == test(y, x, y_seen, x_seen)
    assert one == test(*stats.rankdata([x, y]).reshape(2, -1) ** 2, x_seen, y_seen)


@costly(0.5)
@given(rows(extreme), st.booleans())
def test_the_test_of_fit_answers_any_censored_pairs(found, rounded):
    x, y, x_seen, y_seen = columns(found)
    options = {"resolution": x.max() / 3 if rounded else None, "n_resamples": 19, "rng": 1}
    test = goodness_of_fit(x, y, x_event=x_seen, y_event=y_seen, **options)
    assert 0 < test.pvalue <= 1 and 0 <= test.statistic < np.inf


@given(rows(extreme))
def test_the_papers_tests_answer_or_refuse(found):
    for method in ("hanagal-kale", "bootstrap", "hanagal-kale-clipped", "bootstrap-clipped"):
        try:
            test = independence_test(*columns(found)[:2], method=method, n_resamples=199, rng=1)
        except ValueError as error:
            assert "never fails" in str(error)
        else:
            assert np.isfinite(test.statistic) and 0 <= test.pvalue <= 1


@costly(0.5)
@given(rows(extreme), st.booleans())
def test_swapping_the_columns_swaps_the_rates(found, censored):
    x, y, x_seen, y_seen = columns(found)
    x_seen, y_seen = (x_seen, y_seen) if censored else (None, None)
    one, other = (
        fit(x, y, x_event=x_seen, y_event=y_seen),
        fit(y, x, x_event=y_seen, y_event=x_seen),
    )
    assert one.loglik == approx(other.loglik, abs=1e-5)
    assert one.rates.min() >= 0 and not np.isnan(one.standard_error).any()
    if not censored:  # a symmetric sample can have two equal peaks, so compare heights
        mirrored = BlockBasu(*other.rates[[1, 0, 2]], p=other.law.p and 1 - other.law.p)
        if other.law.p == 0:
            mirrored = BlockBasu(0, 0, other.rates[2], p=1)
        assert mirrored.logpdf(x, y).sum() == approx(one.law.logpdf(x, y).sum(), abs=1e-5)


@costly(0.1)
@given(rows(extreme), st.sampled_from(["profile", "censored", "exact"]))
def test_intervals_nest_as_the_level_rises(found, kind):
    x, y, x_seen, y_seen = columns(found)
    best = fit(x, y, x_event=x_seen, y_event=y_seen) if kind == "censored" else fit(x, y)
    method = "exact" if kind == "exact" else "profile"
    inner, outer = (best.confidence_interval(level, method=method) for level in (0.5, 0.99))
    assert 0 <= outer.low <= inner.low <= inner.high <= outer.high
    assert method == "exact" or inner.low <= best.rates[2] <= inner.high < np.inf


@given(rows(extreme))
def test_the_general_search_finds_the_peak_of_complete_pairs(found):
    pairs = as_pairs(*columns(found)[:2])
    likelihood, s = Likelihood.of(pairs), Summary.of(pairs.x, pairs.y)
    assert likelihood.at(search(likelihood)) == approx(loglik(s, maximize(s)), abs=1e-5)


@given(rows(ordinary))
def test_the_compiled_search_equals_the_plain_one(found):
    s = Summary.of(*columns(found)[:2]).take([0])
    plain = maximize(s, allow_negative=True)
    assert loglik(s, maximize_many(s)) == approx(loglik(s, plain), abs=1e-7)


@given(st.integers(2, 260), extreme, st.floats(0, 1.5))
def test_both_routes_to_the_score_pvalue_agree(n, gamma, t):
    assert tail_by_quadrature(n, gamma, t) == approx(tail_by_sum(n, gamma, t), rel=1e-7, abs=1e-100)


@costly(0.5)
@given(rows(extreme))
def test_the_compiled_censored_search_equals_the_general_one(found):
    drawn = draw_independent(as_pairs(*columns(found)), 1, np.random.default_rng(len(found)))
    for height, *sample in zip(maximize_each(drawn)[0], *drawn[:4], strict=True):
        likelihood = Likelihood.of(Pairs(*sample, 1, ()))
        assert height == approx(likelihood.at(search(likelihood)), abs=1e-3)


@costly(0.25)
@given(rows(extreme))
def test_the_censored_test_ignores_row_order_and_the_number_of_threads(found):
    def test(rows, workers):
        x, y, x_seen, y_seen = columns(rows)
        options = {"method": "likelihood-ratio", "n_resamples": 49, "rng": 1, "workers": workers}
        return independence_test(x, y, x_event=x_seen, y_event=y_seen, **options)

    one = test(found, 1)
    assert one == test(found[::-1], 2) and 1 / 50 <= one.pvalue <= 1 and one.statistic >= 0


@costly(0.5)
@given(rows(extreme), st.sampled_from([1e-9, 0.3, 7, 1e9]))
def test_a_change_of_unit_changes_only_the_unit(found, scale):
    x, y, *_ = columns(found)
    plain, scaled = fit(x, y), fit(scale * x, scale * y)
    assert scaled.loglik + 2 * x.size * np.log(scale) == approx(plain.loglik, abs=1e-6)
    assert scaled.law.mean().sum() == approx(scale * plain.law.mean().sum(), rel=1e-4, abs=0)
    for method in ("gmm", "likelihood-ratio"):
        one, other = (
            independence_test(unit * x, unit * y, method=method, n_resamples=1, rng=1)
            for unit in (1, scale)
        )
        assert one.statistic == approx(other.statistic, abs=1e-6)
    exact = dependence_test(x, y, 0.1).pvalue
    assert dependence_test(scale * x, scale * y, 0.1 / scale).pvalue == approx(exact, abs=1e-6)
