"""What the weighted-sampling functions accept, refuse and hand back."""

import inspect
import pickle
import warnings
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning
from resampling_lit import successive as s

X = [1, 2, 4, 9, 30, 100]
TIMES = [3, 7, 12, 18, 25, 33, 42, 52, 64, 79, 97, 120]
CONTAINERS = {
    "tuple": tuple(X),
    "unsigned": np.array(X, np.uint8),
    "float32": np.array(X, np.float32),
    "strided": np.repeat(np.array(X, float), 2)[::2],
    "big-endian": np.array(X, ">f8"),
    "column": np.array(X)[:, None],
    "objects": np.array(X, object),
    "nullable": pd.Series(X, index=range(50, 44, -1), dtype="Int64"),
    "arrow": pd.Series(X, dtype="float64[pyarrow]"),
    "polars": pl.Series(X),
}


def quiet_fit(times, **options):
    """X is too short a log to fit without a warning."""
    with warnings.catch_warnings(action="ignore", category=ResamplingWarning):
        return s.fit_failures(times, **options)


CALLS = {
    "inclusion": lambda x, **more: s.inclusion_probabilities(x, 2, **more)[:6],
    "joint": lambda x, **more: s.joint_inclusion_probabilities(x, 2, units=[0, 3], **more),
    "sample": lambda x, **more: s.sample(x, 2, rng=1, **more),
    "total": lambda x, **more: s.horvitz_thompson([3, 8], [4, 5], x, **more).standard_error,
    "law": lambda x, **more: s.order_statistic(x, 2, **more).cdf(0.1),
    "remaining": lambda x, **more: s.remaining(x, 0.1, **more).count,
    "fit": lambda x, **more: quiet_fit(x, **more).loglik,
}


@pytest.mark.parametrize("call", CALLS)
def test_any_container_gives_the_same_answer(call):
    for values in CONTAINERS.values():
        assert np.array_equal(CALLS[call](values), CALLS[call](X))


@pytest.mark.parametrize("call", CALLS)
def test_missing_values_can_be_omitted(call):
    assert np.array_equal(CALLS[call]([*X, None], nan_policy="omit"), CALLS[call](X))


@pytest.mark.parametrize("call", CALLS)
def test_the_input_is_left_alone(call):
    values = np.array(X, float)
    CALLS[call](values)
    assert values.tolist() == X and values.flags.writeable


@pytest.mark.parametrize("call", [*CALLS.values(), s.weights_for])
@pytest.mark.parametrize(
    "values, message",
    [
        ([1, None, 1], r"\[1\] is missing.*omit"),
        (np.ma.array([1, 1, 1], mask=[0, 0, 1]), r"\[2\] is missing"),
        ([1, np.inf, 1], "finite"),
        ([1, -1, 1], r"\[1\] is -1"),
        ([], "Too few"),
        (["1,5", "2"], "text"),
        (np.array([1, 2], "timedelta64[D]"), "stated unit"),
        (np.ones((3, 2)), "one column"),
    ],
)
def test_bad_columns_are_refused(call, values, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(values)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: s.inclusion_probabilities([1, 0, 2], 3), "at most 2.*positive weights"),
        (lambda: s.inclusion_probabilities([0, 0], 1), "at most 0"),
        (lambda: s.inclusion_probabilities(X, 1.5), "whole number"),
        (lambda: s.inclusion_probabilities(X, -1), "at least 0"),
        (lambda: s.inclusion_probabilities(X, 2, method="hajek"), "'exact', 'rosen'"),
        (lambda: s.inclusion_probabilities([1e-300, 1e300], 1), "1e400"),
        (lambda: s.joint_inclusion_probabilities(np.ones(10**6), 5), "10,000 rows.*units="),
        (lambda: s.joint_inclusion_probabilities(X, 2, units=[-1]), "from 0 to 5"),
        (lambda: s.joint_inclusion_probabilities(X, 2, units=[0.5]), "from 0 to 5"),
        (
            lambda: s.joint_inclusion_probabilities(X, 2, units=pd.Series([True], dtype="boolean")),
            "mask",
        ),
        (lambda: s.weights_for([0.5, 0.6]), "sum to 1.1"),
        (lambda: s.weights_for([1.5, 0.5]), "between 0 and 1"),
        (lambda: s.sample(X, 2, size=10**12), "batches"),
        (lambda: s.sample(X, 2, rng="seed"), "rng must be"),
        (lambda: s.horvitz_thompson([1, 2, 3], [0, 1], X), "same length"),
        (lambda: s.horvitz_thompson(X, [0, 1], X), "only those of the units drawn"),
        (lambda: s.horvitz_thompson([1, 2], [1, 1], X), "each unit once"),
        (lambda: s.horvitz_thompson([1, 2], [0, 1], [0, 1, 1, 1]), "no weight"),
        (lambda: s.horvitz_thompson([1, 2], [0, 1], [1e-200, 1, 1, 1]), "practically 0"),
        (
            lambda: s.horvitz_thompson(np.ones(12_000), range(12_000), 1.03 ** np.arange(12_001)),
            "cap",
        ),
        (lambda: s.horvitz_thompson([1e308, 1e308], [0, 1], X), "overflow"),
        (lambda: s.order_statistic(X, 0), "at least 1"),
        (lambda: s.order_statistic(X, 2).ppf(95), "between 0 and 1"),
        (lambda: s.order_statistic(X, 2).cdf(np.nan), "missing"),
        (lambda: s.order_statistic(X, 2).rvs(10**12), "batches"),
        (lambda: s.order_statistic(X, 1).pdf(1, method="saddlepoint"), "first or last"),
        (lambda: s.remaining([1, 0, 2], 1), "above 0"),
        (lambda: s.remaining(X, 0), "above 0"),
        (lambda: s.fit_failures(X, end=50), "at least the last failure"),
        (lambda: s.fit_failures([0, 0, 0]), "time 0"),
        (lambda: s.fit_failures([0, 1, 9], model="gamma"), "above 0"),
        (lambda: s.fit_failures(X, model="weibull"), "'equal', 'gamma'"),
        (lambda: s.fit_failures(TIMES).confidence_interval(95), "pass 0.95"),
        (lambda: s.fit_failures(TIMES).reliability(-1), "at least 0"),
    ],
)
def test_bad_options_are_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_a_series_keeps_its_index_and_a_missing_weight_its_place():
    weights = pd.Series([1, None, 2, 1], index=list("wxyz"))
    chances = s.inclusion_probabilities(weights, 1, nan_policy="omit")
    assert chances.to_dict() == approx({"w": 0.25, "x": 0, "y": 0.5, "z": 0.25})
    assert s.weights_for(chances).to_dict() == approx(chances.to_dict())
    joint = s.joint_inclusion_probabilities(weights, 2, units=[3, 0], nan_policy="omit")
    assert list(joint.index) == list(joint.columns) == ["z", "w"]


def test_a_missing_value_is_left_out_of_the_total():
    result = s.horvitz_thompson([6, None], [0, 1], np.ones(6), nan_policy="omit")
    assert result.estimate == approx(18) and "left out" in result.notes[0]


def test_single_precision_probabilities_are_accepted():
    wanted = np.float32([0.1, 0.7, 0.3, 0.9])
    assert s.inclusion_probabilities(s.weights_for(wanted), 2) == approx(wanted, abs=1e-7)


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e9, 1e200])
def test_units_do_not_matter(scale):
    scaled = scale * np.array(X)
    assert s.inclusion_probabilities(scaled, 3) == approx(
        s.inclusion_probabilities(X, 3), rel=1e-12
    )
    law, plain = s.order_statistic(scaled, 3), s.order_statistic(X, 3)
    assert [law.mean() * scale, law.ppf(0.3) * scale] == approx([plain.mean(), plain.ppf(0.3)])
    for method in ("exact", "saddlepoint", "edgeworth"):
        assert law.pdf(0.1 / scale, method=method) / scale == approx(plain.pdf(0.1, method=method))
    assert s.remaining(scaled, 0.1 / scale).rate / scale == approx(s.remaining(X, 0.1).rate)
    assert s.fit_failures(scale * np.array(TIMES)).total == approx(s.fit_failures(TIMES).total)
    total, one = (s.horvitz_thompson(v[:3], [3, 4, 5], X) for v in (scaled, np.array(X)))
    assert total.standard_error / scale == approx(one.standard_error)


@pytest.mark.parametrize(
    "result", [s.order_statistic(X, 2), s.remaining(X, 0.1), s.fit_failures(TIMES)]
)
def test_results_print_pickle_and_cannot_be_changed(result):
    assert len(str(result).splitlines()) < 9 and "<table" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(FrozenInstanceError):
        result.notes = ()


def test_every_public_name_has_a_docstring():
    for item in (getattr(s, name) for name in s.__all__):
        methods = inspect.getmembers(item, inspect.isfunction) if inspect.isclass(item) else []
        assert item.__doc__ and all(f.__doc__ for name, f in methods if name[0] != "_")
