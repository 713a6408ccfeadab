"""`mean_interval` with sampling weights."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.bootstrap import mean_interval

R = pd.read_csv(Path(__file__).parents[1] / "reference" / "surveys.csv")
RNG = np.random.default_rng(26)
X = RNG.exponential(size=24)
W = RNG.uniform(1, 5, 24)
CLUSTERS = [None, np.arange(24) // 3]


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
@pytest.mark.parametrize("row", list(R.itertuples()), ids=lambda row: str(row.Index))
def test_the_estimate_and_its_error_are_those_of_svymean(row):
    towns = datasets.load("mu284").iloc[:: row.step]
    towns = towns.assign(large=towns.S82 > 50)
    cluster = towns.REG if row.clustered else None
    found = mean_interval(towns[row.column], weights=1 / towns.P75, cluster=cluster, rng=1)
    assert [found.estimate, found.standard_error] == approx([row.mean, row.error], rel=1e-11)
    assert found.low < found.estimate < found.high


@pytest.mark.parametrize("cluster", CLUSTERS)
@pytest.mark.parametrize("x", [X, X > 1, np.round(X), np.zeros(24)])
def test_equal_weights_give_the_unweighted_limits(x, cluster):
    plain = mean_interval(x, cluster=cluster, rng=1)
    found = mean_interval(x, weights=np.full(24, 0.3), cluster=cluster, rng=1)
    assert [*found, found.estimate] == approx([*plain, plain.estimate], rel=1e-12)
    assert (found.method, found.notes) == (plain.method, plain.notes)


def test_nearly_equal_weights_give_nearly_the_binomial_interval():
    found = mean_interval(X > 1, weights=1 + 1e-9 * W)
    assert list(found) == approx(list(mean_interval(X > 1)), rel=1e-6)


@pytest.mark.parametrize("cluster", CLUSTERS)
def test_rows_and_whole_clusters_of_weight_zero_are_left_out(cluster):
    kept = np.arange(24) > 3
    rest = None if cluster is None else cluster[kept]
    found = mean_interval(np.where(kept, X, 1e12), weights=W * kept, cluster=cluster, rng=1)
    assert found == mean_interval(X[kept], weights=W[kept], cluster=rest, rng=1)


@pytest.mark.parametrize("cluster", CLUSTERS)
@pytest.mark.parametrize("scale, shift", [(1e-9, 0), (1e9, 0), (1, 1e9)])
def test_units_and_the_order_of_rows_do_not_matter(cluster, scale, shift):
    plain = mean_interval(X, weights=W, cluster=cluster, rng=1)
    backward = None if cluster is None else cluster[::-1]
    found = mean_interval(shift + scale * X[::-1], weights=W[::-1] / scale, cluster=backward, rng=1)
    assert (np.array(list(found)) - shift) / scale == approx(list(plain), rel=1e-5)


@pytest.mark.parametrize("cluster", CLUSTERS)
def test_no_errors_give_a_positive_upper_limit_that_uneven_weights_raise(cluster):
    found = mean_interval(np.zeros(24), weights=W, cluster=cluster)
    assert found.low == found.estimate == 0
    assert mean_interval(np.zeros(24), cluster=cluster).high < found.high < 0.5
    amounts = mean_interval(np.zeros(24), weights=W, cluster=cluster, bounds=(0, 50))
    assert amounts.high == approx(50 * found.high)


def test_the_expansion_agrees_with_resampling():
    rng = np.random.default_rng(1)
    w = rng.uniform(1, 6, 1000)
    x = rng.gamma(4, size=1000) + w
    expanded = mean_interval(x, weights=w)
    resampled = mean_interval(x, weights=w, n_resamples=99_999, rng=1)
    assert expanded.method == "cornish-fisher"
    assert list(expanded) == approx(list(resampled), abs=0.04 * expanded.standard_error)


def test_one_limit_three_values_and_missing_rows():
    assert mean_interval(X, weights=W, alternative="less").low == -math.inf
    assert np.isfinite(list(mean_interval([1, 2, 4], weights=[1, 2, 2]))).all()
    gaps = mean_interval([*X, 5, np.nan], weights=[*W, np.nan, 1], nan_policy="omit", rng=1)
    assert gaps == mean_interval(X, weights=W, rng=1)


@pytest.mark.parametrize(
    "x, weights, words",
    [
        ([7, 7, 7], [1, 2, 2], "All the values are equal"),
        (X, [1000, *W[1:]], "of the weight"),
        ([1, 2, 3, 4], [1e-90, 1e-11, 1, 1e-10], "of the weight"),
        (pd.Series(X), pd.Series(W)[::-1], "index"),
    ],
)
def test_warnings(x, weights, words):
    with pytest.warns(ResamplingWarning, match=words):
        mean_interval(x, weights=weights, rng=1)


@pytest.mark.parametrize(
    "options, words",
    [
        ({"weights": -W}, "weights"),
        ({"weights": W[1:]}, "same length"),
        ({"weights": [np.nan, *W[1:]]}, "omit"),
        ({"weights": [np.inf, *W[1:]]}, "weights"),
        ({"weights": 0 * W}, "above 0 for at least 2 values"),
        ({"weights": CLUSTERS[1] == 0, "cluster": CLUSTERS[1]}, "at least 2 clusters"),
        ({"weights": W, "axis": 0}, "axis"),
        ({"weights": W, "method": "bca"}, "With weights, method"),
        ({"weights": W, "method": "bounded"}, "two finite bounds"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(ValueError, match=words):
        mean_interval(X, **options)
