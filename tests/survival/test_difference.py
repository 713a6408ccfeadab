"""Differences of restricted means, and differences under late entry."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.survival import difference, kaplan_meier

FROM_R = pd.read_csv(Path(__file__).parents[1] / "reference" / "incidence_means.csv")
METHODS = ["midp", "beta-product", "plain"]


def arms(name):
    data = datasets.load(name)
    if name == "channing":
        groups = data[data.exit > 840].groupby("sex")
        return [kaplan_meier(g.exit, g.event, entry=np.maximum(g.entry, 840)) for _, g in groups]
    time, group = {"gehan": ("weeks", "group"), "lung": ("days", "sex")}[name]
    return [kaplan_meier(g[time], g.event) for _, g in data.groupby(group)]


TREATED, CONTROL = arms("gehan")


@pytest.mark.parametrize("r", list(FROM_R.itertuples()), ids=lambda r: f"{r.data}-{r.tau}")
def test_the_plain_method_matches_r(r):
    ours = difference(*arms(r.data), tau=r.tau, method="plain")
    theirs = stats.norm(r.a - r.b, np.hypot(r.se_a, r.se_b))
    assert (ours.estimate, ours.standard_error) == approx((theirs.mean(), theirs.std()), abs=1e-9)
    assert tuple(ours.confidence_interval()) == approx(theirs.interval(0.95), abs=1e-9)
    assert ours.pvalue == approx(2 * theirs.cdf(0), rel=1e-8, abs=0)


def test_deaths_at_time_zero_alone_give_fishers_exact_test():
    a, b = kaplan_meier([0, 3], counts=[2, 10]), kaplan_meier([0, 3], counts=[9, 6])
    ours = difference(a, b, tau=2, method="beta-product", alternative="greater")
    fisher = stats.fisher_exact([[10, 2], [6, 9]], alternative="greater")
    assert ours.pvalue == approx(fisher.pvalue, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_the_interval_reaches_zero_at_the_pvalue(method, alternative):
    found = difference(TREATED, CONTROL, tau=8, method=method, alternative=alternative)
    assert found.confidence_interval(1 - found.pvalue).low == approx(0, abs=1e-8)


@pytest.mark.parametrize("seed", range(30))
def test_small_awkward_samples_give_mirrored_limits_about_the_estimate(seed):
    rng = np.random.default_rng(seed)

    def arm():
        n = rng.integers(1, 6)
        entry = rng.integers(0, 3, n + 1) * (seed % 2)
        time = np.append(entry[:-1] + rng.integers(seed % 2, 4, n), 6)
        counts = rng.integers(1, 10 ** rng.integers(1, 9), n + 1)
        return kaplan_meier(
            time, rng.random(n + 1) < 0.6, entry=entry if seed % 2 else None, counts=counts
        )

    with warnings.catch_warnings(action="ignore", category=ResamplingWarning):
        a, b = arm(), arm()
        one, other = difference(a, b, tau=5), difference(b, a, tau=5)
    low, high = one.confidence_interval()
    assert -5 <= low < high <= 5 and low - 1e-9 <= one.estimate <= high + 1e-9
    assert tuple(other.confidence_interval()) == approx((-high, -low))
    assert one.pvalue == approx(other.pvalue)


@pytest.mark.parametrize("scale, shift", [(1e-9, 0), (1e9, 0), (1, 1000)])
@pytest.mark.parametrize("question", ["at", "tau"])
def test_the_unit_and_a_common_late_start_change_nothing(scale, shift, question):
    moved = [
        kaplan_meier(g.weeks * scale + shift, g.event, entry=np.full(21, shift))
        for _, g in datasets.load("gehan").groupby("group")
    ]
    found = difference(*moved, **{question: 12 * scale + shift})
    expected = difference(TREATED, CONTROL, **{question: 12})
    limits = np.divide(tuple(found.confidence_interval()), scale if question == "tau" else 1)
    assert limits == approx(tuple(expected.confidence_interval()))
    assert found.pvalue == approx(expected.pvalue)


def test_against_a_known_curve_late_entry_gives_the_one_sample_limits():
    men = arms("channing")[1]
    immortal = kaplan_meier([2000], [0], entry=[840], counts=[10**9])
    at = np.add(tuple(difference(men, immortal, at=1020).confidence_interval()), 1)
    assert at == approx(tuple(men.confidence_interval(at=1020)), abs=1e-3)
    area = np.add(tuple(difference(men, immortal, tau=1020).confidence_interval()), 1020)
    assert area == approx(tuple(men.restricted_mean(1020).confidence_interval()), abs=0.01)


def test_a_tau_past_the_last_death_changes_only_the_conservative_limits():
    a, b = kaplan_meier([1, 2, 3]), kaplan_meier([2, 5, 9])
    at_the_last_death = difference(a, b, tau=9).to_frame().to_numpy()
    for tau in (9.5, 1e6, 1e12, 1e90):
        found = difference(a, b, tau=tau)
        assert found.to_frame().to_numpy() == approx(at_the_last_death)
        assert "0 from time 9" in found.notes[0]
        low, high = difference(a, b, tau=tau, method="beta-product").confidence_interval()
        assert -tau < low < -tau / 10 and tau / 10 < high < tau


DAYS = np.array([31, 33, 34, 36, 37, 38, 40, 41, 43, 45])


@pytest.mark.parametrize("shift", [-24, 0, 1000])
def test_a_quiet_start_gives_about_welchs_interval(shift):
    welch = stats.ttest_ind(np.minimum(DAYS, 39), DAYS - 6, equal_var=False).confidence_interval()
    found = difference(kaplan_meier(DAYS + shift), kaplan_meier(DAYS - 6 + shift), tau=39 + shift)
    slack = 0.1 * (welch.high - welch.low)
    assert tuple(found.confidence_interval()) == approx(tuple(welch), abs=slack)
    assert found.pvalue < 0.05


def test_deaths_after_tau_or_on_one_day_do_not_shorten_the_limits():
    unharmed = kaplan_meier(DAYS).restricted_mean(20).confidence_interval()
    assert tuple(unharmed) == approx((20 * 0.05**0.1, 20))
    one_day = kaplan_meier([19, 20], [1, 0], counts=[6, 4]).restricted_mean(20)
    assert one_day.confidence_interval().low < 18


@pytest.mark.parametrize("question", [{"at": 20}, {"tau": 20}])
def test_a_head_start_gets_a_note_a_warning_or_a_refusal(question):
    def late(start):
        return kaplan_meier([40, 50], entry=[start, start])

    assert (
        "survive to time 0, and curve_b to 5" in difference(TREATED, late(5), **question).notes[0]
    )
    with pytest.warns(ResamplingWarning, match="The 4 events of curve_b in between"):
        difference(late(7), TREATED, **question)
    with pytest.raises(ValueError, match="never at risk together"):
        difference(TREATED, late(35), **question)


@pytest.mark.parametrize(
    "options, message",
    [
        ({}, "exactly one of at"),
        ({"at": 5, "tau": 5}, "exactly one of at"),
        ({"tau": [5, 10]}, "tau must be a number"),
        ({"tau": 0}, "tau must be above 0"),
        ({"tau": np.inf}, "tau must be finite"),
        ({"tau": 36}, "For curve_b, tau must be at most 35"),
        ({"tau": 1, "method": "plain"}, "tau is 1: both standard errors are 0"),
    ],
)
def test_bad_questions_are_refused_with_their_cause(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        difference(CONTROL, TREATED, **options)
