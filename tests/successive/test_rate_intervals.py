"""Intervals for the present failure rate and the reliability."""

import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx
from store_results import FOLDER, read

from resampling_lit.successive import FailureFit, fit_failure_counts, fit_failures

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

TIMES = np.sort(np.random.default_rng(26).exponential(size=60))[:40]
MODELS = ["equal", "gamma"]
AWKWARD = [
    (fit_failures, [5, 5]),
    (fit_failures, [2, 5, 9, 14, 22, 60]),
    (fit_failures, [1e-90, 1e-50, 1e-9, 1]),
    (fit_failures, np.arange(1, 31)),
    (fit_failures, 1e9 + TIMES),
    (fit_failure_counts, [10, 0, 0, 0]),
    (fit_failure_counts, [0, 0, 0, 10]),
    (fit_failure_counts, [40_000, 20_000, 10_000, 5000]),
]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("function, log", AWKWARD)
def test_awkward_logs_get_finite_nested_limits_that_hold_the_estimate(function, log, model):
    fit = function(log, model=model)
    narrow, wide = fit.rate_interval(0.8), fit.rate_interval(0.999999)
    assert 0 <= wide.low <= narrow.low <= fit.rate <= narrow.high < wide.high < math.inf
    found = fit.reliability_interval([0, 1 / narrow.high, 1e4 / narrow.high, math.inf], 0.8)
    assert found.low == approx([1, math.exp(-1), 0, 0]) and found.estimate in found


@pytest.mark.parametrize("model", MODELS)
def test_one_sided_limits_match_the_two_sided_ones(model):
    fit = fit_failures(TIMES, model=model)
    low, high = fit.rate_interval(0.9)
    assert list(fit.rate_interval(alternative="less")) == approx([0, high])
    assert list(fit.rate_interval(alternative="greater")) == approx([low, math.inf])
    at_least = fit.reliability_interval(0.1, alternative="greater")
    assert list(at_least) == approx([math.exp(-0.1 * high), 1]) and type(at_least.low) is float
    assert list(fit.reliability_interval(0.1, alternative="less")) == approx(
        [0, math.exp(-0.1 * low)]
    )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(model, scale):
    scaled = fit_failures(scale * TIMES, model=model).rate_interval()
    assert np.array(list(scaled)) * scale == approx(
        list(fit_failures(TIMES, model=model).rate_interval())
    )


@pytest.mark.parametrize("model", MODELS)
def test_fine_counts_give_the_limits_of_the_times(model):
    counts, edges = np.histogram(TIMES, 2000, (0, 1.5))
    grouped = fit_failure_counts(counts, edges=100 + edges, model=model).rate_interval()
    exact = fit_failures(TIMES, end=1.5, model=model).rate_interval()
    assert list(grouped) == approx(list(exact), rel=0.02)


def test_a_lost_count_is_not_a_zero():
    counts = [32_000, 16_000, np.nan, 4000, 2000]  # halving, so the rate is 2000 log 2 at the end
    found = fit_failure_counts(counts, nan_policy="omit").rate_interval()
    assert 2000 * math.log(2) in found and found.high < 1.2 * found.low


def test_the_plot_draws_both_intervals():
    fit = fit_failures(TIMES)
    ax = fit.plot()
    corners = ax.collections[0].get_paths()[0].vertices
    ahead = corners[corners[:, 0] > fit.end]
    slopes = (ahead[:, 1] - 40) / (ahead[:, 0] - fit.end)
    assert [slopes.min(), slopes.max()] == approx(list(fit.rate_interval()))
    (inset,) = ax.child_axes
    band = inset.collections[0].get_paths()[0].vertices
    t = band[:, 0].max()
    edge = band[band[:, 0] == t, 1]
    assert [edge.min(), edge.max()] == approx(list(fit.reliability_interval(t)))
    plt.close("all")


@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.pickle")), ids=lambda file: file.stem)
def test_stored_fits_give_the_test_of_fit_and_the_limits(file):
    fits = [fit for fit, _ in read(file) if isinstance(fit, FailureFit) and fit._counts is None]
    assert fits
    for fit in fits:
        fresh = fit_failures(fit._t * fit.end, end=fit.end, model=fit.model)
        assert fit.pvalue == approx(fresh.pvalue, rel=1e-4)
        assert list(fit.rate_interval()) == approx(list(fresh.rate_interval()), rel=1e-4)
