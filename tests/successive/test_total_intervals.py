"""The interval for a Horvitz-Thompson total."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import Estimate, ResamplingWarning, bootstrap
from resampling_lit.successive import horvitz_thompson, inclusion_probabilities, sample

RNG = np.random.default_rng(26)
SIZES = RNG.lognormal(size=200)
VALUES = SIZES * RNG.gamma(2, size=200)
UNITS = sample(SIZES, 12, rng=1)
PI = inclusion_probabilities(SIZES, 12)


def limits(values, probabilities, **options):
    total = horvitz_thompson(values, probabilities=probabilities)
    return np.array(list(total.confidence_interval(rng=1, **options)))


def test_every_way_of_calling_gives_the_same_critical_values():
    labelled = pd.Series(SIZES, [f"unit {k}" for k in range(200)])
    totals = [
        horvitz_thompson(VALUES[UNITS], UNITS, SIZES),
        horvitz_thompson(VALUES[UNITS], labelled.index[UNITS], labelled),
        horvitz_thompson(VALUES[UNITS], UNITS, probabilities=PI),
        horvitz_thompson(VALUES[UNITS][::-1], probabilities=PI[UNITS][::-1]),
        horvitz_thompson(pd.Series(VALUES).iloc[UNITS], probabilities=pd.Series(PI)),
    ]
    found = [
        (list(t.confidence_interval(rng=1)) - np.array(t.estimate)) / t.standard_error
        for t in totals
    ]
    assert np.allclose(found, found[0])
    assert np.all(abs(found[0]) >= stats.t.ppf(0.975, 11) - 1e-9)


def test_the_result_is_still_an_estimate():
    total = horvitz_thompson(VALUES[UNITS], UNITS, SIZES)
    plain = Estimate(total.estimate, total.standard_error)
    assert total == plain and plain == total and repr(total) == repr(plain)
    copy = pickle.loads(pickle.dumps(total))
    assert copy.confidence_interval(rng=1) == total.confidence_interval(rng=1)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_a_census_has_no_error(alternative):
    for total in (
        horvitz_thompson([3, -1, 5], probabilities=[1, 1, 1]),
        horvitz_thompson([3, -1, 5], [0, 1, 3], [1, 1, 0, 1]),
    ):
        assert list(total.confidence_interval(alternative=alternative)) == [7, 7]


def test_what_the_sample_proves():
    values, pi = np.array([0.5, 1, 2, 90]), [0.5] * 4
    assert limits(values, pi)[0] == limits(values, pi, alternative="less")[0] == 93.5
    assert limits(values, pi, bounds=(None, None))[0] < 93.5
    assert limits(-values, pi)[1] == -93.5
    assert list(limits([4], [0.1])) == [4, math.inf]
    flags = horvitz_thompson([1] * 7 + [0], range(8), np.ones(10)).confidence_interval()
    assert 7 <= flags.low < flags.high <= 9


def test_certain_units_only_shift_the_limits():
    found = limits([*VALUES[UNITS], 1e4], [*PI[UNITS], 1])
    assert found == approx(limits(VALUES[UNITS], PI[UNITS]) + 1e4)


@pytest.mark.parametrize("scale", [1e-9, 1e9, 1e200])
def test_units_do_not_matter(scale):
    assert limits(scale * VALUES[UNITS], PI[UNITS]) / scale == approx(
        limits(VALUES[UNITS], PI[UNITS])
    )


@pytest.mark.parametrize("errors", [1, 5, 40])
def test_flags_from_a_huge_population_get_the_binomial_interval(errors):
    flags = np.arange(40) < errors
    assert limits(flags, [1e-9] * 40) / 40e9 == approx(list(bootstrap.mean_interval(flags)))


def test_an_audit_with_no_errors():
    with pytest.warns(ResamplingWarning, match="standard error is 0"):
        total = horvitz_thompson(np.zeros(12), UNITS, SIZES)
    with pytest.warns(ResamplingWarning, match="counts the units"):
        count = total.confidence_interval()
    assert count.low == 0 and 200 * (1 - 0.05 ** (1 / 12)) / 2 < count.high <= 188
    assert total.confidence_interval(bounds=(0, 30)).high == approx(30 * count.high)
    assert total.confidence_interval(bounds=(-5, 5)).low < 0


def test_proportional_values_warn_and_values_outside_the_bounds_are_refused():
    with pytest.warns(ResamplingWarning, match="same proportion"):
        assert limits(3 * PI[UNITS], PI[UNITS]) == approx([36, 36])
    with pytest.raises(ValueError, match="within bounds"):
        limits(VALUES[UNITS], PI[UNITS], bounds=(0, 0.1))


def test_a_large_sample_needs_no_resampling():
    total = horvitz_thompson(
        np.random.default_rng(1).normal(9, 1, 5000), probabilities=[0.4] * 5000
    )
    found = total.confidence_interval()
    assert found.method == "cornish-fisher"
    assert found.high - found.low == approx(2 * 1.96 * total.standard_error, rel=0.01)


def test_a_clean_audit_beside_a_certain_amount_adds_no_count_to_it():
    with pytest.warns(ResamplingWarning, match="standard error is 0"):
        clean = horvitz_thompson([0] * 30, probabilities=[0.1] * 30)
        audit = horvitz_thompson([0] * 30 + [900], probabilities=[0.1] * 30 + [1])
    with pytest.warns(ResamplingWarning, match="no finite limit"):
        assert tuple(audit.confidence_interval()) == (900, np.inf)
    shifted = np.add(tuple(clean.confidence_interval(bounds=(0, 50))), 900)
    assert tuple(audit.confidence_interval(bounds=(0, 50))) == pytest.approx(tuple(shifted))
