"""Failure logs as people keep them: grouped, mistaken for one another, and off the model."""

import itertools
import math
import pickle
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from common import costly
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.successive import fit_failure_counts, fit_failures

SYS1 = datasets.load("musa_sys1").query("failure == 1").time.to_numpy(float)
WEEKS = [30, 20, 13, 9]
SLOW = np.round(50 * np.sqrt(-np.log(1 - (np.arange(196) + 0.5) / 200)), 2)


def warned(function, *arguments, **options):
    """The fit, and the text of its warnings, each of which must also be a note."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit = function(*arguments, **options)
    assert all(w.category is ResamplingWarning and w.filename == __file__ for w in caught)
    messages = [str(w.message) for w in caught]
    assert set(messages) <= set(fit.notes)
    return fit, " ".join(messages)


@pytest.mark.parametrize("labels", [[1, 2, 3, 4], [0, 1, 2, 3], [7, 14, 21, 28], [0.5, 1, 4, 9]])
def test_failures_logged_by_week_point_to_the_fit_for_counts(labels):
    _, said = warned(fit_failures, np.repeat(labels, WEEKS))
    assert "fit_failure_counts" in said and "do not fit" not in said


def test_weekly_counts():
    fit = fit_failure_counts(WEEKS)
    interval = fit.confidence_interval()
    assert [round(value) for value in (fit.total, *interval)] == [87, 75, 127]
    assert interval.estimate == fit.total and "number of faults" in str(interval)
    assert "test of fit" in str(fit) and pickle.loads(pickle.dumps(fit)) == fit


def test_a_few_ties_stay_quiet():
    assert not warned(fit_failures, SYS1, model="gamma")[1]
    assert not warned(fit_failures, [10, 20, 20, 45, 60, 80, 110])[1]


@pytest.mark.parametrize(
    "values, end, advice",
    [
        (np.diff(SYS1, prepend=0), None, "cumulative sums"),
        (np.diff(SYS1, prepend=0) / 3600, 91_208 / 3600, "cumulative sums"),
        (WEEKS, None, "fit_failure_counts"),
        ([12, 15, 9, 7, 8, 3, 4, 1, 0, 2], None, "fit_failure_counts"),
        (WEEKS, 35, "fit_failure_counts"),
    ],
)
def test_gaps_or_counts_passed_as_times(values, end, advice):
    assert advice in warned(fit_failures, values, end=end)[1]


def test_shuffled_times_that_cannot_be_gaps_are_quiet():
    shuffled = np.random.default_rng(1).permutation(SYS1) / 3600
    fit = fit_failures(shuffled, end=26, model="gamma")
    assert fit == fit_failures(SYS1 / 3600, end=26, model="gamma")


@pytest.mark.parametrize("model", ["equal", "gamma"])
def test_a_slow_start(model):
    counts = np.histogram(SLOW, 10, (0, 100))[0]
    for fit, said in (
        warned(fit_failures, SLOW, end=100, model=model),
        warned(fit_failure_counts, counts, model=model),
    ):
        assert "rate first rose" in said and "Neither model" in said
        assert "rate first rose" in str(fit.confidence_interval())


def test_gamma_rates_are_recommended_though_a_failure_started_the_clock():
    assert 'model="gamma"' in warned(fit_failures, SYS1 - SYS1[0])[1]
    with pytest.raises(ValueError, match="leave it out"):
        fit_failures(SYS1 - SYS1[0], model="gamma")


def test_a_second_release_fits_neither_model():
    first = stats.expon.ppf(np.arange(0.5, 60) / 60)
    assert "Neither model" in warned(fit_failures, np.append(first, 6 + first / 2), end=14)[1]


def test_a_fit_on_the_boundary():
    for fit, said in (
        warned(fit_failures, [2, 5, 9, 14, 22, 60]),
        warned(fit_failure_counts, [4, 1, 1]),
    ):
        assert fit.remaining == 0 and "boundary" in said
        assert fit.reliability(100) == 1 > fit.reliability_interval(100).low


def test_a_thorough_test_gets_a_note_that_points_to_the_interval():
    fit = fit_failure_counts([50, 25, 12, 6, 3, 2, 1, 0])
    assert fit.remaining == 0 and "boundary" in fit.notes[0]
    assert "reliability_interval" in fit.notes[0] and fit.reliability(1) == 1


@pytest.mark.parametrize("model", ["equal", "gamma"])
def test_seconds_since_1970(model):
    _, said = warned(fit_failures, SYS1 + 1.7e9, model=model)
    assert "no reliability growth" in said and "subtract the start" in said
    assert "do not fit" not in said


def test_edges_may_start_anywhere_and_have_any_unit():
    week = 604_800
    counts = [70, 16, 10, 7, 6, 5]
    plain = fit_failure_counts(counts, model="gamma")
    stamped = fit_failure_counts(counts, edges=1.7e9 + week * np.arange(7), model="gamma")
    assert stamped.rate * week == approx(plain.rate)
    assert stamped.reliability(week / 2) == approx(plain.reliability(0.5))
    assert stamped.end == 1.7e9 + 6 * week


def test_counts_that_do_not_fall():
    assert "no reliability growth" in warned(fit_failure_counts, [5, 5, 5, 5])[1]
    fit, said = warned(fit_failure_counts, np.cumsum(WEEKS))
    assert fit.total == math.inf and "running totals" in said


DAYS = pd.Series(pd.Timestamp("2024-01-01") + pd.to_timedelta(SYS1 / 600, unit="D"))


@pytest.mark.parametrize(
    "counts, advice",
    [
        (DAYS.dt.to_period("W").value_counts(), "sort_index"),
        (DAYS.dt.strftime("%Y-%m").value_counts(), "sort_index"),
        (pd.cut(pd.Series(SYS1), 8).value_counts(), "sort_index"),
        (DAYS.groupby(DAYS.dt.date).size(), "count of 0"),
        (pd.Series(WEEKS, index=[1, 2, 3, 6]), "count of 0"),
    ],
)
def test_an_index_that_is_out_of_order_or_skips_periods(counts, advice):
    assert advice in warned(fit_failure_counts, counts)[1]


@pytest.mark.parametrize(
    "index",
    [
        ["week 8", "week 9", "week 10", "week 11"],
        pd.bdate_range("2024-01-04", periods=4),
        pd.date_range("2024-01-01", periods=4, freq="MS"),
        pd.MultiIndex.from_product([[2023, 2024], [1, 2]]),
    ],
)
def test_an_ordinary_index_is_quiet(index):
    assert fit_failure_counts(pd.Series(WEEKS, index=index)) == fit_failure_counts(WEEKS)


def test_gamma_rates_with_a_lost_count_match_the_plain_likelihood():
    edges = np.array([0, 1, 2, 4, 7, 11, 16, 30])
    counts = np.array([420, 170, np.nan, 80, 45, 25, 28])
    known = ~np.isnan(counts)
    n = counts[known].sum()

    def loss(logs):
        left, alpha, beta = np.exp(logs)
        p = np.diff(stats.lomax.cdf(edges, alpha, scale=beta))[known]
        ways = math.lgamma(n + left + 1) - sum(math.lgamma(k + 1) for k in [left, *counts[known]])
        return -ways - counts[known] @ np.log(p) - left * math.log(1 - p.sum())

    tight = {"xatol": 1e-7, "fatol": 1e-10}
    peak = optimize.minimize(loss, [5, 0, 0], method="Nelder-Mead", options=tight)
    left, alpha, beta = np.exp(peak.x)
    life = stats.lomax(alpha, scale=beta)
    remaining = left * life.sf(30) / (life.sf(30) + life.cdf(4) - life.cdf(2))
    fit = fit_failure_counts(counts, edges=edges, model="gamma", nan_policy="omit")
    assert fit.loglik == approx(-peak.fun, abs=1e-7)
    assert [fit.total, fit.remaining] == approx([n + left, remaining], rel=1e-4)
    assert fit.rate == approx(remaining * life.pdf(30) / life.sf(30), rel=1e-4)
    assert "missing" in fit.notes[-1]
    ax = fit.plot()
    t, mean = ax.lines[1].get_data()
    assert mean == approx(fit.total * life.cdf(t), rel=1e-4)
    plt.close(ax.figure)


def test_exact_coverage_of_eight_faults_in_three_periods():
    """Every log that can be fitted, weighted by its multinomial probability."""
    logs = [k for k in itertools.product(range(9), repeat=3) if 2 <= sum(k) <= 8]
    covers = [8 in warned(fit_failure_counts, k)[0].confidence_interval() for k in logs]
    for found in (0.3, 0.5, 0.7, 0.9, 0.99):
        survives = (1 - found) ** (np.arange(4) / 3)
        p = [*-np.diff(survives), survives[-1]]
        chances = stats.multinomial.pmf([[*k, 8 - sum(k)] for k in logs], 8, p)
        assert np.average(covers, weights=chances) >= 0.93


@pytest.mark.parametrize(
    "counts, options, message",
    [
        ([3.5, 2], {}, "whole numbers"),
        ([1, 0, 0], {}, "Too few failures"),
        ([9], {}, "at least 2"),
        ([10**7, 5], {}, "at most 1,000,000"),
        (WEEKS, {"edges": [1, 2, 3, 4]}, "5 values for 4 counts"),
        (WEEKS, {"edges": [0, 1, 1, 2, 3]}, r"edges\[2\] is 1: edges must increase"),
        (WEEKS, {"edges": [0, 1, None, 2, 3], "nan_policy": "omit"}, r"edges\[2\] is missing"),
    ],
)
def test_bad_counts_and_edges_are_refused(counts, options, message):
    with pytest.raises(ValueError, match=message):
        fit_failure_counts(counts, **options)


PERIOD = st.tuples(st.sampled_from([0, 0, 1, 3, 40, 900]), st.sampled_from([1, 1e-4, 50]))


@pytest.mark.slow
@costly(1 / 2)
@given(st.lists(PERIOD, min_size=3, max_size=7).filter(lambda rows: max(rows)[0] > 1))
def test_any_counts_give_nested_fits_and_intervals(rows):
    counts, lengths = np.array(rows).T
    edges = np.cumsum([0, *lengths])
    equal, gamma = (
        warned(fit_failure_counts, counts, edges=edges, model=model)[0]
        for model in ("equal", "gamma")
    )
    assert gamma.loglik >= equal.loglik - 1e-9
    for fit in (equal, gamma):
        low, high = fit.confidence_interval()
        assert counts.sum() <= low <= fit.total <= high and math.isfinite(fit.rate)


NTDS = np.cumsum(
    [9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3]
    + [3, 6, 1, 11, 33, 7, 91, 2, 1, 87, 47, 12, 9, 135, 258, 16, 35]
)


@pytest.mark.parametrize(
    "function, log", [(fit_failures, NTDS), (fit_failure_counts, [20, 9, 4, 1])]
)
def test_a_fit_near_the_boundary_has_a_note_and_a_wide_interval(function, log):
    fit, said = warned(function, log)
    assert 0 < fit.remaining < 1 and not said
    (note,) = fit.notes
    assert "near its boundary" in note and note in fit.confidence_interval().notes
    assert note in fit.reliability_interval(1).notes and fit.rate_interval().high > 3 * fit.rate


def test_the_warning_does_not_stop_at_the_boundary_itself():
    fits = [warned(fit_failures, [2, 5, 9, 14, 22, last]) for last in np.arange(30, 61, 0.25)]
    nearly_none = [(fit.remaining, said) for fit, said in fits if fit.remaining < 0.05]
    assert {remaining == 0 for remaining, _ in nearly_none} == {True, False}
    assert all("boundary" in said for _, said in nearly_none)
