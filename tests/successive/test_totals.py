"""Totals from labelled columns, and from each of the three things that people call a weight."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.successive import (
    horvitz_thompson,
    inclusion_probabilities,
    joint_inclusion_probabilities,
    proportional_probabilities,
    sample,
    weights_for,
)
from resampling_lit.successive.successive_sampling import exact_inclusion

LETTERED = pd.Series([1, 2, 3, 4, 10], index=list("abcde"))
FROM_ONE = pd.Series([5, 1, 8, 2, 9, 4], index=range(1, 7))
SORTED = pd.Series([5, 1, 8, 2, 9, 4]).sort_values()


def by_enumeration(weights, labels):
    """The estimate when each value is ten times its weight."""
    chances = np.diag(exact_inclusion(weights.tolist(), len(labels))).astype(float)
    return (10 * weights / chances).loc[labels].sum()


@pytest.mark.parametrize("units", [[4, 0], [0, 4], ["e", "a"], pd.Index(["e", "a"])])
def test_labels_say_which_value_is_whose(units):
    result = horvitz_thompson((10 * LETTERED)[["a", "e"]], units, LETTERED)
    assert result.estimate == approx(by_enumeration(LETTERED, ["a", "e"]))
    assert result.estimate == approx(204.6, abs=0.05)


@pytest.mark.parametrize("weights", [FROM_ONE, SORTED], ids=["from one", "sorted"])
def test_labels_are_not_read_as_positions(weights):
    labels = [1, 3, 5]
    values, expected = (10 * weights).loc[labels], by_enumeration(weights, labels)
    positions = weights.index.get_indexer(labels)
    for units in (labels, labels[::-1], values.index, positions, positions[::-1]):
        assert horvitz_thompson(values, units, weights).estimate == approx(expected)


def test_units_that_can_be_read_both_ways_stay_positions_and_warn():
    values = 10 * FROM_ONE.to_numpy()[[1, 3, 5]]
    with pytest.warns(ResamplingWarning, match="positions or labels"):
        result = horvitz_thompson(values, [1, 3, 5], FROM_ONE)
    assert result.estimate == approx(by_enumeration(FROM_ONE, [2, 4, 6])) and result.notes
    with pytest.warns(ResamplingWarning, match="positions or labels"):
        joint_inclusion_probabilities(FROM_ONE, 2, units=[1, 3])
    by_label = joint_inclusion_probabilities(FROM_ONE, 2, units=pd.Index([1, 3]))
    assert by_label.loc[1, 3] == approx(float(exact_inclusion(FROM_ONE.tolist(), 2)[0][2]))


def test_filtering_a_frame_by_the_sample_gives_the_same_total():
    towns = datasets.load("mu284")
    drawn = sample(towns.P75, 40, rng=1)
    expected = horvitz_thompson(towns.RMT85.to_numpy()[drawn], drawn, towns.P75)
    filtered = towns.RMT85[towns.index.isin(drawn)]
    assert horvitz_thompson(filtered, drawn, towns.P75).estimate == approx(expected.estimate)
    with pytest.warns(ResamplingWarning, match="index of values"):
        horvitz_thompson(filtered, drawn, towns.P75.to_numpy())


def test_values_of_other_units_warn():
    with pytest.warns(ResamplingWarning, match="index of values"):
        horvitz_thompson(LETTERED[["a", "b"]], [4, 0], LETTERED)
    with pytest.warns(ResamplingWarning, match="index of probabilities"):
        horvitz_thompson(LETTERED[["a", "b"]], probabilities=1 / LETTERED[["c", "d"]])
    with pytest.raises(ValueError, match=r"units\[1\] is 'z'"):
        horvitz_thompson([1, 2], ["a", "z"], LETTERED)


def test_probabilities_are_matched_by_label():
    chances = pd.Series([0.5, 0.5, 0.5, 0.5, 1], index=LETTERED.index)
    values = pd.Series({"e": 500, "a": 10, "b": 10})
    assert horvitz_thompson(values, probabilities=chances).estimate == 540
    assert horvitz_thompson(values, probabilities=chances[["a", "b", "e"]]).estimate == 540
    assert horvitz_thompson([10, 10, 500], [0, 1, 4], probabilities=chances).estimate == 540


def test_a_simple_random_sample_has_an_unbiased_variance():
    values = np.array([3.0, 0, -2, 8, 11, 5])
    results = [
        horvitz_thompson(values[list(units)], probabilities=[0.5] * 3)
        for units in combinations(range(6), 3)
    ]
    errors = np.array([result.estimate for result in results]) - values.sum()
    assert errors.mean() == approx(0, abs=1e-12)
    assert np.mean([result.standard_error**2 for result in results]) == approx(np.mean(errors**2))


def test_certain_units_add_no_error():
    assert horvitz_thompson([4, 9], probabilities=[1, 1]).standard_error == 0
    assert horvitz_thompson([4, 9], probabilities=[1, 0.5]).standard_error == np.inf
    alone = horvitz_thompson([4, 9], probabilities=[0.2, 0.5])
    beside = horvitz_thompson([4, 9, 1e6], probabilities=[0.2, 0.5, 1])
    assert beside.standard_error == alone.standard_error


def test_a_missing_probability_is_left_out():
    result = horvitz_thompson([4, 9, 7], probabilities=[0.5, None, 0.5], nan_policy="omit")
    assert result.estimate == 22 and "probability is missing" in result.notes[0]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: horvitz_thompson([10, 20, 30], [0, 1, 2], [50, 20, 10]), "census.*design weights"),
        (lambda: horvitz_thompson([10, 10, 500], [0, 1, 4], [0.5] * 4 + [1]), "probabilities="),
        (lambda: horvitz_thompson([0, 0], [0, 1], LETTERED), "Every value drawn at random is 0"),
        (lambda: horvitz_thompson([0, 0, 7], probabilities=[0.5, 0.5, 1]), "at random is 0"),
        (lambda: sample([0.2, 0.4, 0.6, 0.8], 2), "weights_for"),
    ],
)
def test_likely_slips_warn(call, message):
    with pytest.warns(ResamplingWarning, match=message):
        call()


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: horvitz_thompson([1, 2]), "either units and weights, or probabilities"),
        (lambda: horvitz_thompson([1], [0], [1, 2], probabilities=[1]), "either"),
        (lambda: horvitz_thompson([1, 2], probabilities=[50, 20]), "1 / weights"),
        (lambda: horvitz_thompson([1, 2], probabilities=[0.5, 0]), r"probabilities\[1\] is 0"),
        (lambda: horvitz_thompson([1, 2], probabilities=[0.5] * 4), "same length"),
        (lambda: horvitz_thompson([1, 2], probabilities=[1e-320, 0.5]), "overflow"),
        (lambda: weights_for(np.array([15, 30, 120, 45]) / 105), "proportional_probabilities"),
        (lambda: weights_for([0.5, 0.6]), "rescale"),
    ],
)
def test_refusals_name_the_remedy(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_rounded_probabilities_are_met_to_within_their_rounding():
    wanted = proportional_probabilities(datasets.load("mu284").P75, 40).round(4)
    with pytest.warns(ResamplingWarning, match="as if rounded"):
        weights = weights_for(wanted)
    assert np.abs(inclusion_probabilities(weights, 40) - wanted).max() < 5e-5


def test_proportional_probabilities_by_hand():
    sizes = pd.Series([15, 30, 120, 45], index=list("wxyz"))
    expected = {"w": Fraction(1, 6), "x": Fraction(1, 3), "y": 1, "z": Fraction(1, 2)}
    assert proportional_probabilities(sizes, 2).to_dict() == approx(expected)


@given(st.lists(st.sampled_from([1e-150, 1e-9, 1, 1, 2, 7, 1e9, 1e150]), min_size=1), st.data())
def test_proportional_probabilities_are_capped_and_otherwise_in_proportion(sizes, data):
    n = data.draw(st.integers(1, len(sizes)))
    chances, sizes = proportional_probabilities(sizes, n), np.array(sizes)
    free = chances < 1
    assert chances.sum() == approx(n) and chances.max() <= 1
    if free.any():
        slopes = chances[free] / sizes[free]
        assert slopes == approx(slopes[0], rel=1e-12, abs=0)
        assert np.all(slopes[0] * sizes[~free] >= 1 - 1e-12)
