"""Inclusion probabilities, their inverse, samples and totals, against independent references."""

import math
import tracemalloc
from collections import defaultdict
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning
from resampling_lit.successive import (
    horvitz_thompson,
    inclusion_probabilities,
    joint_inclusion_probabilities,
    sample,
    weights_for,
)
from resampling_lit.successive.inclusion_recursion import inclusion_by_recursion
from resampling_lit.successive.numerics.population import Population, bracket
from resampling_lit.successive.successive_sampling import exact_inclusion, sample_probabilities

RNG = np.random.default_rng(3)
POPULATIONS = {
    "twelve decades": 10 ** RNG.uniform(-12, 0, 150),
    "one crowded octave": RNG.uniform(1, 2, 120),
    "barely crowded": np.append(np.full(33, 1.999), [1e-3, 50]),
    "a gap of 1e12": np.append(RNG.uniform(1, 2, 40), RNG.uniform(1e-12, 2e-12, 40)),
}


def test_the_worked_example():
    exact = [197 / 840, 139 / 315, 73 / 120, 451 / 630]
    assert inclusion_probabilities([1, 2, 3, 4], 2) == approx(exact, abs=1e-14)


@pytest.mark.parametrize("name", POPULATIONS)
def test_tiny_probabilities_keep_their_digits(name):
    y = POPULATIONS[name]
    for n in (1, y.size // 2, y.size // 2 + 1, y.size - 1):
        exact = inclusion_by_recursion(y, n)
        assert inclusion_probabilities(y, n) == approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("size, heavy, n, odds", [(60, 25, 30, 0.2), (2000, 700, 900, 6.0)])
def test_two_classes_match_wallenius(size, heavy, n, odds):
    k = np.arange(heavy + 1)
    law = stats.nchypergeom_wallenius.pmf(k, size, heavy, n, odds)
    weights = np.repeat([odds, 1], [heavy, size - heavy])
    found = joint_inclusion_probabilities(weights, n, units=[0, 1, size - 1])
    assert found[0, 0] == approx(law @ k / heavy, rel=1e-7)
    assert found[0, 1] == approx(law @ (k * (k - 1)) / (heavy * (heavy - 1)), rel=1e-7)
    assert found[0, 2] == approx(law @ (k * (n - k)) / (heavy * (size - heavy)), rel=1e-7)


@pytest.mark.parametrize("n", [1, 3_333_333, 9_999_999])
def test_ten_million_units_match_a_closed_form(n):
    size, c = 10**7, 1e-12 if n == 1 else 0.37
    weights = np.ones(size)
    weights[0] = c
    odd = -math.expm1(-np.log1p(c / (size - np.arange(1, n + 1))).sum())
    found = inclusion_probabilities(weights, n)
    assert found[:2] == approx([odd, (n - odd) / (size - 1)], rel=1e-11, abs=0)


def test_ten_million_weights_over_twelve_decades_need_linear_memory():
    weights = 10 ** np.random.default_rng(1).uniform(-12, 0, 10**7)
    tracemalloc.start()
    found = inclusion_probabilities(weights, 4_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.sum() == approx(4_000_000, rel=1e-13)
    assert peak < 3 * weights.nbytes


def test_two_draws_from_a_million_match_a_closed_form():
    y = 10 ** np.random.default_rng(2).uniform(-12, 0, 10**6)
    share = y / y.sum()
    odds = share / (1 - share)
    assert (
        np.abs(inclusion_probabilities(y, 2) / (share * (1 + odds.sum() - odds)) - 1).max() < 1e-12
    )
    k, m = np.argsort(y)[[-1, 500_000]]
    pair = joint_inclusion_probabilities(y, 2, units=[k, m])[0, 1]
    assert pair == approx(odds[k] * share[m] + odds[m] * share[k], rel=1e-10, abs=0)


def test_softmax_weights_down_to_the_smallest_float():
    y = [1.0, 1e-150, 3e-310, 1e-310, 5e-324]
    for n in range(1, 5):
        exact = np.array(exact_inclusion(y, n), float)
        assert inclusion_probabilities(y, n) == approx(np.diag(exact), rel=1e-11, abs=1e-300)
        assert joint_inclusion_probabilities(y, n) == approx(exact, abs=1e-13)


@pytest.mark.parametrize("method", ["exact", "rosen"])
@pytest.mark.parametrize("n", [0, 1, 49, 50])
def test_equal_and_zero_weights(method, n):
    found = inclusion_probabilities([0, *[2.5] * 50], n, method=method)
    assert found[0] == 0 and found[1:] == approx(n / 50, abs=1e-14)


def test_rosen_has_one_time_for_all_units():
    y = POPULATIONS["one crowded octave"]
    found = inclusion_probabilities(y, 50, method="rosen")
    assert found.sum() == approx(50, rel=1e-13) and np.ptp(np.log1p(-found) / y) < 1e-14


@pytest.mark.parametrize("name", POPULATIONS)
def test_rows_of_the_joint_matrix(name):
    y = POPULATIONS[name]
    for n in (2, y.size // 2, y.size - 1):
        matrix = joint_inclusion_probabilities(y, n)
        assert np.array_equal(matrix, matrix.T)
        assert matrix.sum(axis=1) == approx(n * inclusion_probabilities(y, n), abs=1e-11)


def test_chosen_units_may_repeat_or_have_no_weight():
    y, units = [1, 0, 2, 3, 4], [4, 1, 0, 4]
    exact = np.array(exact_inclusion(y, 2), float)[np.ix_(units, units)]
    assert joint_inclusion_probabilities(y, 2, units=units) == approx(exact, abs=1e-14)
    assert joint_inclusion_probabilities(y, 2, units=[]).shape == (0, 0)


@pytest.mark.parametrize(
    "wanted",
    [
        [1],
        [1, 1, 0],
        [0.3, 0.7],
        [1 - 1e-12, 1e-12],
        [1, 0.5, 0.25, 0.25, 0],
        [0.999999, 0.999999, 2e-6],
        [1e-200, 0.4, 0.6],
        [0.99] * 4 + [0.04],
    ],
)
def test_weights_give_the_probabilities_by_enumeration(wanted):
    weights = weights_for(wanted)
    found = np.diag(exact_inclusion(weights, round(sum(wanted)))).astype(float)
    assert weights.sum() == approx(1) and found == approx(wanted, rel=1e-9, abs=0)


@pytest.mark.parametrize("size, n", [(12, 5), (3000, 4)])
def test_samples_have_the_exact_frequencies(size, n):
    y = np.append(0, np.arange(1.0, size) ** -1.0)
    samples = sample(y, n, size=20_000, rng=5)
    assert samples.min() > 0 and np.all(np.diff(np.sort(samples)) > 0)
    for drawn in (1, 2, n):  # the first few of a sample are a smaller sample
        seen = np.bincount(samples[:, :drawn].ravel())[1:12] / 20_000
        exact = inclusion_probabilities(y, drawn)[1:12]
        assert np.all(np.abs(seen - exact) < 4 * np.sqrt(exact * (1 - exact) / 20_000))


def test_the_shapes_of_samples():
    assert sample([1, 2, 3], 2, rng=1).shape == (2,)
    assert sample([1, 2, 3], 0, size=4).shape == (4, 0)
    assert sample([1, 2, 3], 2, size=0).shape == (0, 2)
    assert np.array_equal(sample(range(99), 9, rng=1), sample(range(99), 9, rng=1))


def test_the_total_and_its_variance_are_unbiased():
    y, values = [1, 1, 2, 4, 9], np.array([3.0, 0, -2, 8, 11])
    law = sample_probabilities(y, 2)
    results = [horvitz_thompson(values[list(units)], list(units), y) for units in law]
    chance = np.array(list(law.values()), float)
    errors = np.array([result.estimate for result in results]) - values.sum()
    assert chance @ errors == approx(0, abs=1e-12)
    assert chance @ [result.standard_error**2 for result in results] == approx(chance @ errors**2)


def test_equal_weights_give_the_textbook_total():
    size, n = 200_000, 50_000
    values = np.random.default_rng(6).normal(1e3, 1, n)
    result = horvitz_thompson(values, np.arange(n), np.ones(size))
    assert result.estimate == approx(size * values.mean(), rel=1e-13)
    assert result.standard_error == approx(size * stats.sem(values) * math.sqrt(1 - n / size))


def test_a_census_has_no_error_and_one_unit_has_no_variance():
    census = horvitz_thompson([5, 7], [2, 0], [1, 0, 3])
    assert (census.estimate, census.standard_error) == (12, 0)
    single = horvitz_thompson([5], [0], [1, 3])
    assert "One unit" in single.notes[0]
    assert single.estimate == approx(20) and single.standard_error == math.inf


def class_counts(weights, sizes, n):
    """The law of how many are drawn from each class, in the arithmetic of the `weights`."""
    law = {(0,) * len(sizes): 1}
    for _ in range(n):
        after = defaultdict(int)
        for drawn, chance in law.items():
            left = [w * (size - k) for w, size, k in zip(weights, sizes, drawn, strict=True)]
            for j in (j for j, weight in enumerate(left) if weight):
                after[*drawn[:j], drawn[j] + 1, *drawn[j + 1 :]] += chance * left[j] / sum(left)
        law = after
    return law


def test_a_negative_variance_is_replaced_with_a_warning():
    weights, sizes = [10_000, 1000, 1], [1, 9, 1000]
    law = class_counts([Fraction(weight) for weight in weights], sizes, 10).items()
    heavy = sum(chance * k[0] for k, chance in law)
    middle = sum(chance * k[1] for k, chance in law) / 9
    both = sum(chance * k[0] * k[1] for k, chance in law) / 9
    assert both > heavy * middle  # exactly; and only these pairs enter the variance below
    with pytest.warns(ResamplingWarning, match="negative"):
        result = horvitz_thompson([7] + [0] * 9, range(10), np.repeat(weights, sizes))
    expanded = [float(7 / heavy)] + [0] * 9
    assert result.estimate == approx(sum(expanded), rel=1e-13) and "negative" in result.notes[0]
    assert result.standard_error == approx(10 * stats.sem(expanded), rel=1e-13)


def test_pairs_across_a_huge_gap_match_the_draws_one_by_one():
    weights, sizes = [1e12, 18639.55, 0.2225], [400, 1, 1]
    matrix = joint_inclusion_probabilities(np.repeat(weights, sizes), 401)
    assert matrix.sum(axis=1) == approx(401 * np.diag(matrix), abs=1e-11)
    with mpmath.workdps(40):  # one unit is left out, so a pair is in unless it holds that one
        law = class_counts([mpmath.mpf(weight) for weight in weights], sizes, 401)
    out = np.repeat([float(law[k]) for k in [(399, 1, 1), (400, 0, 1), (400, 1, 0)]], sizes)
    out[:400] /= 400
    assert np.abs(matrix - (1 - np.add.outer(out, out) + np.diag(out))).max() < 1e-13


@pytest.mark.parametrize("c", [1e-6, 2e-8, 1e-10])
def test_two_light_units_after_a_million_match_a_closed_form(c):
    """One unit is left out. It is the lightest if that one outlasts all the others."""
    size, d = 10**6, 1e-5 * c

    def outlasts_the_million(rate):
        return math.exp(-np.log1p(rate / np.arange(1, size + 1)).sum())

    out = outlasts_the_million(d) - d / (c + d) * outlasts_the_million(c + d)
    found = inclusion_probabilities(np.append([d, c], np.ones(size)), size + 1)
    assert found[0] == approx(1 - out, abs=1e-15)
    out = outlasts_the_million(c) - c / (c + d) * outlasts_the_million(c + d)
    assert found[1] == approx(1 - out, abs=1e-13)


def test_ten_million_tied_weights_gather_no_rounding_error():
    found = inclusion_probabilities(np.full(10**7, 1.7), 10**6)
    assert found[0] == approx(0.1, rel=2e-14, abs=0)


def test_labels_are_not_taken_for_positions():
    towns = pd.DataFrame({"people": [9, 1, 4, 2], "tax": [8, 2, 5, 1]}).sort_values("people")
    rows = towns.loc[[0, 2]]
    positions = towns.index.get_indexer(rows.index)
    result = horvitz_thompson(rows.tax, positions, towns.people)
    assert horvitz_thompson(rows.tax, rows.index, towns.people).estimate == approx(result.estimate)
    by_label = joint_inclusion_probabilities(towns.people, 2, units=rows.index)
    by_position = joint_inclusion_probabilities(towns.people.to_numpy(), 2, units=positions)
    assert by_label.to_numpy() == approx(by_position)
    in_order = horvitz_thompson(rows.tax, rows.index, towns.people.sort_index())
    assert result.estimate == approx(in_order.estimate)


def test_a_gap_just_before_the_nth_unit_needs_little_memory():
    """The bracket must stop near the last of the million, or the circles grow enormous."""
    weights = np.append(1e-12, np.ones(10**6))
    centre, low, _ = bracket(Population(weights), weights.size)
    assert 38 < 10**6 * math.exp(-centre * math.exp(low)) < 200  # units still to arrive
