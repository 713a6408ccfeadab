"""The guide's own comparison, and every row of its table for SciPy and NumPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import bivariate, bootstrap, datasets, endpoint, successive, survival

from .templates import run_guide
from .trials import made_up_trial

x, y = np.random.default_rng(1).gamma([[4], [2]], size=(2, 40))
table = np.column_stack([x, y])


def same_as_scipy(ours, data, statistic):
    """Each BCa limit has a simulation error of about 0.04 standard errors. We allow four of a gap."""
    theirs = stats.bootstrap((data,), statistic, axis=0, random_state=1)
    gaps = np.abs(np.array(list(ours)) - theirs.confidence_interval)
    return np.all(gaps < 4 * 0.04 * np.sqrt(2) * theirs.standard_error)


def contains(outer, inner):
    return outer.low <= inner.low + 1e-9 and inner.high <= outer.high + 1e-9


def assert_agrees_with_scipy(guide):
    limits = guide.limits
    assert same_as_scipy(limits["mean", "ours, bca"], guide.x, np.mean)
    assert tuple(limits["median", "ours, exact"]) == limits["median", "SciPy"]
    assert contains(limits["x minus y", "our default"], limits["x minus y", "SciPy, Welch"])
    assert guide.shares.ours.tolist() == approx(guide.shares.SciPy.tolist())


def test_the_example():
    assert_agrees_with_scipy(run_guide("from_other_tools"))


@pytest.mark.parametrize("scale, labels", [(1000, ["treated", "control"]), (0.01, [2, 1, 0])])
def test_other_data(scale, labels):
    time, event, group = made_up_trial(dict.fromkeys(labels, scale), 15, 2 * scale)
    samples = {"x": (scale * x).tolist(), "y": (scale * y[:9]).tolist()}
    guide = run_guide(
        "from_other_tools", **samples, time=time, event=event, group=group, landmark=scale
    )
    assert_agrees_with_scipy(guide)
    assert guide.shares.ours[labels[0]] == approx(np.mean(np.array(time[:15]) > scale))


def test_the_bca_limits_agree():
    assert same_as_scipy(bootstrap.mean_interval(x, method="bca", rng=1), x, np.mean)
    assert same_as_scipy(
        bootstrap.mean_interval(table, axis=0, method="bca", rng=1), table, np.mean
    )
    assert same_as_scipy(bootstrap.interval((x,), stats.gmean, method="bca", rng=1), x, stats.gmean)


def test_a_bootstrap_of_the_maximum_stops_where_ours_starts():
    uniform = np.random.default_rng(1).random(100)
    theirs = stats.bootstrap((uniform,), np.max, method="percentile", random_state=1)
    ours = endpoint.confidence_interval(uniform)
    assert theirs.confidence_interval.high == ours.low == uniform.max() and 1 in ours


def test_our_differences_contain_the_t_intervals():
    welch = stats.ttest_ind(x, y, equal_var=False).confidence_interval()
    assert contains(bootstrap.difference_interval(x, y, rng=1), welch)
    assert welch != approx(stats.ttest_ind(x, y).confidence_interval())
    paired = stats.ttest_rel(x, y).confidence_interval()
    assert contains(bootstrap.difference_interval(x, y, paired=True, rng=1), paired)


def test_for_proportions_only_the_estimates_are_scipys():
    exposed, unexposed = np.arange(20) < 7, np.arange(25) < 2
    assert contains(stats.binomtest(7, 20).proportion_ci(), bootstrap.mean_interval(exposed))
    assert list(bootstrap.difference_interval(exposed, unexposed)) == approx([0.028, 0.5], abs=5e-4)

    theirs = stats.contingency.relative_risk(7, 20, 2, 25)
    ours = bootstrap.ratio_interval(exposed, unexposed)
    assert ours.estimate == approx(theirs.relative_risk)
    assert list(ours) == approx([1.15, 27.1], rel=0.005)
    assert theirs.confidence_interval() == approx([1.02, 18.8], rel=0.005)


def test_the_exact_limits_of_a_quantile_are_scipys():
    for q in (0.25, 0.5, 0.9):
        theirs = stats.quantile_test(x, p=q).confidence_interval()
        assert tuple(bootstrap.quantile_interval(x, q, method="exact")) == theirs
        assert contains(theirs, bootstrap.quantile_interval(x, q))

    assert np.isnan(stats.quantile_test(x, p=0.99).confidence_interval().high)
    assert bootstrap.quantile_interval(x, 0.99, method="exact").high == np.inf


def test_the_curve_its_plain_limits_and_the_log_rank_test_are_scipys():
    aml = datasets.load("aml")
    censored = stats.CensoredData.right_censored(aml.weeks, aml.event == 0)
    theirs = stats.ecdf(censored).sf.confidence_interval()
    ours = survival.kaplan_meier(censored).confidence_interval(at=20, method="plain")
    assert list(ours) == approx([float(limit.evaluate(20)) for limit in theirs])

    assert survival.kaplan_meier(censored)(20) == approx(stats.ecdf(censored).sf.evaluate(20))

    groups = datasets.load("gehan").groupby("group")
    arms = [stats.CensoredData.right_censored(arm.weeks, arm.event == 0) for _, arm in groups]
    theirs = stats.logrank(*arms)
    ours = survival.logrank(*map(survival.kaplan_meier, arms), method="asymptotic")
    z = np.sign(ours.observed[0] - ours.expected[0]) * np.sqrt(ours.statistic)
    assert (z, ours.pvalue) == approx((theirs.statistic, theirs.pvalue))


def test_only_kendalls_test_sees_negative_dependence():
    assert stats.kendalltau(x, 1 / x).pvalue < 0.001
    assert bivariate.independence_test(x, 1 / x, rng=1).pvalue > 0.9


def test_the_samplers_include_each_unit_at_the_same_rate():
    rng, p = np.random.default_rng(1), [0.1, 0.2, 0.3, 0.4]
    theirs = [rng.choice(4, 2, replace=False, p=p) for _ in range(4000)]
    for samples in (theirs, successive.sample(p, 2, size=4000, rng=1)):
        rates = np.bincount(np.ravel(samples)) / 4000
        assert rates == approx(
            successive.inclusion_probabilities(p, 2), abs=4 * 0.5 / np.sqrt(4000)
        )

    chances = successive.inclusion_probabilities(np.repeat([3, 1], [5, 15]), 8)
    heavy = np.arange(6)
    assert chances[:5].sum() == approx(heavy @ stats.nchypergeom_wallenius(20, 5, 8, 3).pmf(heavy))


def test_our_figures_in_the_comparisons_with_lifelines_and_r():
    groups = datasets.load("gehan").groupby("group")
    arms = [stats.CensoredData.right_censored(arm.weeks, arm.event == 0) for _, arm in groups]
    seven = survival.kaplan_meier([20, 25, 31, 40, 44, 50, 51])
    assert tuple(seven.quantile_interval(0.25, method="log")) == (0, 51)

    treated = datasets.load("gehan").query("group == '6-MP'")
    curve = survival.kaplan_meier(treated.weeks, treated.event)
    assert curve.confidence_interval(at=32.5, method="beta-product").low == approx(0.067, abs=5e-4)

    assert curve.restricted_mean(20).standard_error ** 2 == approx(1.57, abs=0.005)
    ratio = survival.hazard_ratio(*map(survival.kaplan_meier, arms), method="wald")
    assert ratio.estimate == approx(0.196, abs=5e-4)
    efron = survival.hazard_ratio(*map(survival.kaplan_meier, arms), method="efron")
    assert efron.estimate == approx(0.208, abs=5e-4)
