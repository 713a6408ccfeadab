"""A function returns one class, with a standard error and a plot, whatever the data or the seed."""

import pickle
import pickletools
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from pinned.samples import SAMPLES

from resampling_lit import bootstrap

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

ONE = bootstrap.BootstrapInterval
CALLS = {
    "mean": (ONE, lambda x, y, **seed: bootstrap.mean_interval(x, **seed)),
    "clusters": (
        ONE,
        lambda x, y, **seed: bootstrap.mean_interval(x, cluster=np.arange(x.size) % 7, **seed),
    ),
    "columns": (
        bootstrap.MeanIntervals,
        lambda x, y, **seed: bootstrap.mean_interval([x, y], axis=1, **seed),
    ),
    "std": (ONE, lambda x, y, **seed: bootstrap.std_interval(x, **seed)),
    "median": (ONE, lambda x, y, **seed: bootstrap.interval(x, np.median, **seed)),
    "own difference": (
        ONE,
        lambda x, y, **seed: bootstrap.interval((x, y), lambda x, y: x.mean() - y.mean(), **seed),
    ),
    "difference": (bootstrap.Comparison, bootstrap.difference_interval),
    "ratio": (bootstrap.Comparison, bootstrap.ratio_interval),
}


@pytest.mark.parametrize("name", CALLS)
def test_one_class_with_a_standard_error_a_table_and_a_plot(name):
    kind, call = CALLS[name]
    ax = plt.figure().subplots()
    for (x, y), seed in product(SAMPLES.values(), [{}, {"rng": 1}]):
        result = call(x, y, **seed)
        assert type(result) is kind and np.all(result.standard_error >= 0)
        assert np.array_equal(result.to_frame().low, np.ravel(result.low))
        assert pickle.loads(pickle.dumps(result)) == result
        ax.clear()
        assert result.plot(ax).lines
    plt.close("all")


def every_resample(n):
    return np.array(list(product(range(n), repeat=n)))


def test_a_standard_error_without_resamples_is_that_over_all_of_them():
    x, y = np.array([1.0, 5, 2, 2, 4]), np.array([3.0, 1, 5, 5, 4])
    picks = every_resample(5)
    x_means, y_means = x[picks].mean(axis=1), y[picks].mean(axis=1)
    found_and_listed = [
        (bootstrap.mean_interval(x, bounds=(1, 5)), x_means.std()),
        (bootstrap.mean_interval(x, cluster=range(5), bounds=(1, 5)), x_means.std()),
        (bootstrap.mean_interval(x, method="saddlepoint", confidence_level=0.6), x_means.std()),
        (
            bootstrap.difference_interval(x, y, bounds=(1, 5)),
            np.hypot(x_means.std(), y_means.std()),
        ),
        (
            bootstrap.difference_interval(x, y, bounds=(1, 5), paired=True),
            np.std(x_means - y_means),
        ),
        (bootstrap.interval(x, np.median), np.median(x[picks], axis=1).std()),
    ]
    for found, listed in found_and_listed:
        assert found.bootstrap_distribution.size == 0
        assert found.standard_error == pytest.approx(listed)


def test_a_relative_risk_has_the_textbook_standard_error():
    found = bootstrap.ratio_interval(np.arange(200) < 30, np.arange(150) < 12)
    katz = np.sqrt(1 / 30 - 1 / 200 + 1 / 12 - 1 / 150)  # of the logarithm
    assert found.standard_error == pytest.approx(found.estimate * katz)


def test_each_column_has_its_standard_error_by_any_route():
    table = np.c_[SAMPLES["large"][0], np.arange(240) % 2, np.arange(240) ** 2 % 3]
    for seed in (None, 1):
        found = bootstrap.mean_interval(table, axis=0, rng=seed)
        assert found.standard_error == pytest.approx(table.std(axis=0) / 240**0.5)


@pytest.mark.parametrize(
    "labels",
    [
        pd.Index(["dose", "weight"], name="measure"),
        pd.RangeIndex(2),
        pd.Index([("a", 1), "b"], tupleize_cols=False),
        pd.MultiIndex.from_tuples([("a", 1), ("b", 2)], names=["arm", "week"]),
    ],
    ids=["text", "numbers", "mixed", "two levels"],
)
def test_the_means_of_a_frame_are_stored_as_arrays_and_labels(labels):
    result = bootstrap.mean_interval(pd.DataFrame(SAMPLES["large"].T, columns=labels), axis=0)
    stored = pickle.dumps(result)
    words = {str(argument).partition(".")[0] for _, argument, _ in pickletools.genops(stored)}
    assert "numpy" in words and not words & {"pandas", "pyarrow"}
    for name in ["estimate", "low", "high", "standard_error"]:
        pd.testing.assert_series_equal(getattr(pickle.loads(stored), name), getattr(result, name))


@pytest.mark.parametrize("kind", SAMPLES)
def test_std_interval_is_what_interval_gives_numpys_std(kind):
    x = SAMPLES[kind][0]
    options = {"confidence_level": 0.9, "alternative": "less", "n_resamples": 199, "rng": 2}
    ours = bootstrap.std_interval(x, **options)
    recognised = bootstrap.interval(x, np.std, **options)
    assert (*ours, ours.method, ours.notes) == (*recognised, recognised.method, recognised.notes)
    assert ours.estimate == np.std(x)


def test_std_interval_takes_values_whose_squares_overflow():
    x = SAMPLES["skewed"][0]
    plain, huge = (bootstrap.std_interval(unit * x, rng=1) for unit in (1, 1e250))
    assert [*huge, huge.estimate] == pytest.approx(1e250 * np.array([*plain, plain.estimate]))
