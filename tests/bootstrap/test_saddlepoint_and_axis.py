"""`mean_interval` with no seed, along an axis, and on its way to clusters."""

import math
import pickle
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning
from resampling_lit.bootstrap import BootstrapInterval, mean_interval

SKEWED = stats.gamma(3).ppf((np.arange(60) + 0.5) / 60)
NORMAL = stats.norm.ppf((np.arange(60) + 0.5) / 60)
FAR = {  # the plain saddlepoint is refused for each
    "one": np.append(NORMAL[1::2], 9),
    "one below": np.append(NORMAL[1::2], -9),
    "each side": np.append(NORMAL[1::2], [-9, 10]),
    "three": np.append(SKEWED[1::2], [25, 27, 30]),
    "tied pair": np.append(SKEWED[1::2].round(), [20, 20]),
}
AWKWARD = {
    "few": NORMAL[::6],
    "outlier": np.append(NORMAL[1:], 40),
    "four outliers": np.append(NORMAL[4:], [11, 12, 13, 14]),
    "outlier and two values": np.append(np.tile([1.0, 2], 30), 8),
    "two values": np.tile([1.0, 2], 30),
    "two clumps": np.tile([1.0, 2], 30) + NORMAL / 100,
    "three values": np.tile([1.0, 2, 3], 20),
    "rare buyers": np.append(np.zeros(57), [5, 12, 30]),
}
quietly = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


@pytest.mark.parametrize(
    "x", [SKEWED, -SKEWED, SKEWED.round(), *FAR.values()], ids=["right", "left", "rounded", *FAR]
)
def test_the_limits_are_those_of_a_long_simulation_in_numpy(x):
    resamples = np.random.default_rng(1).choice(x - x.mean(), (200_000, x.size))
    pivots = resamples.mean(axis=1) / resamples.std(axis=1)
    for level in (0.8, 0.95, 0.99):
        found = mean_interval(x, confidence_level=level)
        rate = (1 - level) / 2
        levels = [np.mean(x.mean() - x.std() * pivots < limit) for limit in found]
        assert found.method == "saddlepoint" and found.notes == ()
        assert levels == approx([rate, 1 - rate], abs=math.sqrt(rate * (1 - rate) / 9999))


def test_a_seed_or_a_count_asks_for_simulation():
    seeded = mean_interval(SKEWED, rng=1)
    assert seeded == mean_interval(SKEWED, rng=1, n_resamples=9999, method="studentized")
    assert mean_interval(SKEWED, n_resamples=999).bootstrap_distribution.size == 999
    assert mean_interval(SKEWED, method="studentized").method == "studentized"
    assert mean_interval(SKEWED, method="Saddlepoint", rng=1) == mean_interval(SKEWED)


def test_the_saddlepoint_leaves_the_generator_alone():
    rng = np.random.default_rng(1)
    mean_interval(SKEWED, method="saddlepoint", rng=rng)
    assert rng.random() == np.random.default_rng(1).random()


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_samples_are_simulated(name):
    assert isinstance(mean_interval(AWKWARD[name]), BootstrapInterval)


def test_by_name_it_says_when_it_is_rough_or_impossible():
    assert "less accurate" in mean_interval(AWKWARD["outlier"], method="saddlepoint").notes[0]
    for x in ([1, 2], [1, 2, 4], AWKWARD["rare buyers"]):
        with pytest.raises(ValueError, match="no saddlepoint"):
            mean_interval(x, method="saddlepoint")
    with pytest.warns(ResamplingWarning, match="All the values are equal"):
        assert tuple(mean_interval([7] * 50, method="saddlepoint")) == (7, 7)


def test_values_that_differ_only_by_rounding_are_constant():
    with pytest.warns(ResamplingWarning, match="All the values are equal"):
        mean_interval([0.3, 0.1 + 0.2] * 5000)


@pytest.mark.parametrize(("shift", "scale"), [(0, 1e-250), (0, 1e250), (1e9, 1), (-3, -2)])
@pytest.mark.parametrize("x", [SKEWED, FAR["each side"]], ids=["plain", "far values"])
def test_units_and_order_do_not_matter(x, shift, scale):
    moved = mean_interval(shift + scale * np.random.default_rng(1).permutation(x))
    back = sorted((limit - shift) / scale for limit in moved)
    assert moved.method == "saddlepoint"
    assert back == approx(list(mean_interval(x)), abs=2e-7)  # floats near 1e9 are 1e-7 apart


def test_one_sided_limits_rise_with_the_level():
    levels = np.linspace(0.3, 0.99, 70)
    options = {"method": "saddlepoint", "alternative": "less"}
    found = np.array([list(mean_interval(SKEWED, confidence_level=p, **options)) for p in levels])
    assert np.all(found[:, 0] == -math.inf) and np.all(np.diff(found[:, 1]) > 0)
    assert found[-1, 1] == approx(mean_interval(SKEWED, confidence_level=0.98).high)


@pytest.mark.parametrize("name", FAR)
def test_with_far_values_one_sided_limits_rise_and_match_two_sided(name):
    x = FAR[name].copy()
    levels = np.linspace(0.76, 0.99, 47)
    upper = [mean_interval(x, confidence_level=p, alternative="less") for p in levels]
    lower = [mean_interval(x, confidence_level=p, alternative="greater") for p in levels]
    assert {found.method for found in upper + lower} == {"saddlepoint"}
    assert upper[0].low == -math.inf and np.all(np.diff([found.high for found in upper]) > 0)
    assert lower[0].high == math.inf and np.all(np.diff([found.low for found in lower]) < 0)
    assert [lower[-1].low, upper[-1].high] == approx(list(mean_interval(x, confidence_level=0.98)))
    assert np.array_equal(x, FAR[name])


def test_skewed_columns_are_seldom_simulated_and_get_what_they_would_alone():
    table = np.random.default_rng(1).lognormal(size=(50, 200))
    frame = mean_interval(table, axis=0).to_frame()
    exact = frame[frame.method == "saddlepoint"]
    assert len(exact) >= 170
    for row in exact.itertuples():
        assert [row.low, row.high] == approx(list(mean_interval(table[:, row.Index])), rel=1e-9)


def test_a_value_that_makes_the_spread_still_gets_its_note():
    assert "One value, 100," in mean_interval(np.append(NORMAL, 100)).notes[0]


def test_bounds_and_zeros_and_ones_still_come_first():
    assert mean_interval(SKEWED, bounds=(0, 20)).method == "bounded"
    assert mean_interval(SKEWED, bounds=(0, math.inf)).method == "saddlepoint"
    binary = np.tile([0, 1], (2, 5000))
    assert mean_interval(binary[0]).method == mean_interval(binary, axis=1).method == "bounded"


@pytest.mark.parametrize("method", ["auto", "weighted", "percentile", "bca"])
def test_a_simulated_interval_keeps_the_resampled_means(method):
    found = mean_interval(100 + SKEWED, method=method, rng=1)
    means = found.bootstrap_distribution
    assert means.mean() == approx(found.estimate, abs=4 * means.std() / 100)
    assert found.standard_error == approx(SKEWED.std() / 60**0.5, rel=0.03)  # 4 standard errors
    if method == "percentile":
        assert np.sort(means)[[249, -250]] == approx(list(found))


@quietly
@pytest.mark.parametrize(
    "options",
    [
        {"rng": 1},
        {"rng": 1, "method": "bca", "alternative": "greater", "workers": 2},
        {"rng": 1, "bounds": (-50, 50)},
        {"rng": 1, "bounds": (-3, math.inf), "confidence_level": 0.99},
    ],
)
def test_a_column_gets_what_it_would_get_alone(options):
    table = np.c_[SKEWED, AWKWARD["outlier"], AWKWARD["rare buyers"], NORMAL > 1, np.full(60, 3)]
    frame = mean_interval(table, axis=0, **options).to_frame()
    for column, row in zip(table.T, frame.itertuples(index=False), strict=True):
        alone = mean_interval(column, **options)
        assert tuple(row) == (alone.estimate, *alone, alone.method, " ".join(alone.notes))


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
def test_any_axis_of_any_array(axis):
    cube = np.moveaxis(np.arange(1, 7).reshape(2, 3, 1) * SKEWED, -1, axis)
    found = mean_interval(cube, axis=axis)
    expected = np.multiply.outer(list(mean_interval(SKEWED)), np.arange(1, 7).reshape(2, 3))
    assert np.array(list(found)) == approx(expected)
    assert found.to_frame().loc[(1, 0), "low"] == approx(expected[0, 1, 0])
    assert "each mean" in repr(found)


def test_one_sample_with_an_axis_is_one_interval():
    assert mean_interval(pd.Series(SKEWED), axis=0) == mean_interval(SKEWED)


def test_a_frame_keeps_its_labels():
    frame = pd.DataFrame({"b": SKEWED, "a": pd.array(NORMAL, "Float64")}).rename_axis(
        columns="item"
    )
    for found in (mean_interval(frame, axis=0), mean_interval(frame.T, axis=1)):
        assert found.to_frame().index.equals(frame.columns) and found.low.index.name == "item"
        assert found.high["b"] == approx(mean_interval(SKEWED).high)
        assert pickle.loads(pickle.dumps(found)).low.equals(found.low)
        assert frame.mean() in found
    with pytest.warns(ResamplingWarning, match="another order"):
        assert frame.mean().sort_index() not in found


def test_a_missing_value_is_dropped_from_its_own_column():
    frame = pd.DataFrame({"a": SKEWED, "b": [None, *SKEWED[1:]]})
    found = mean_interval(frame, axis=0, nan_policy="omit")
    expected = [mean_interval(SKEWED).low, mean_interval(SKEWED[1:]).low]
    assert found.low.tolist() == approx(expected)
    with pytest.raises(ValueError, match=r"x\['b'\]\[0\] is missing"):
        mean_interval(frame, axis=0)


def test_many_doubts_make_one_warning():
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = mean_interval(np.ones((5, 200)) * 3, axis=0, workers=2)
    assert len(caught) == len(found.notes) == 1 and caught[0].filename == __file__
    assert "x[:, 2] and 197 more: All the values are equal" in found.notes[0]


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.c_[SKEWED, SKEWED], {"axis": 2}, "no axis 2"),
        (np.c_[SKEWED, SKEWED], {"axis": "index"}, "whole number"),
        (np.ones((1, 5)), {"axis": 0}, "at least 2"),
        (np.ones((5, 0)), {"axis": 0}, "Too few values"),
        (np.c_[SKEWED, [*SKEWED[1:], np.inf]], {"axis": 0}, r"x\[:, 1\]\[59\] is inf"),
        (np.c_[SKEWED, NORMAL], {"axis": 0, "bounds": (0, None)}, r"x\[:, 1\]\[0\].*within bounds"),
        (np.c_[SKEWED, SKEWED * np.nan], {"axis": 0, "nan_policy": "omit"}, r"x\[:, 1\]: 0 usable"),
        (
            np.c_[SKEWED, AWKWARD["rare buyers"]],
            {"axis": 0, "method": "saddlepoint"},
            r"1\]: There",
        ),
        (np.c_[SKEWED, SKEWED], {"axis": 0, "cluster": np.arange(60)}, "combined with axis"),
        (SKEWED, {"method": "widened"}, "pass cluster"),
        (SKEWED, {"method": "saddlepoint", "cluster": np.arange(60)}, "With cluster"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mean_interval(x, **options)


def test_cluster_passes_every_option_on():
    x = np.append(SKEWED, np.nan)
    labels = np.arange(61) % 7
    options = {"method": "studentized", "bounds": (0, math.inf), "confidence_level": 0.9}
    options |= {"alternative": "less", "n_resamples": 499, "rng": 3, "nan_policy": "omit"}
    found = mean_interval(x, cluster=labels, **options)
    assert (found.method, found.low, found.confidence_level) == ("studentized", 0, 0.9)
    assert found.bootstrap_distribution.size == 499
    assert found == mean_interval(x[:-1], cluster=labels[:-1], **options)


@pytest.mark.parametrize("shape", [(200_000,), (100, 2000)])
def test_memory_is_a_few_copies_of_the_data(shape):
    x = np.random.default_rng(1).normal(size=shape)
    mean_interval(x, axis=0)
    tracemalloc.start()
    mean_interval(x, axis=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * x.nbytes
