"""Every public function, against every kind of input that applies to it."""

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from calls import CALLS, FUNCTIONS, call, options, plain, taking
from public_api import public

from resampling_lit import survival
from resampling_lit.core.results import Result

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

ARRAYS = [
    (name, key) for name in CALLS for key, value in CALLS[name].items() if isinstance(value, list)
]
COLUMNS = [(name, key) for name, key in ARRAYS if name in FUNCTIONS and key not in {"a", "at"}]
POINTS = [pair for pair in ARRAYS if pair not in COLUMNS]


def test_every_public_function_is_in_the_table():
    def takes_input(value):
        return inspect.isfunction(value) and set(inspect.signature(value).parameters) - {
            "self",
            "ax",
        }

    assert {name for name, value in public().items() if takes_input(value)} == set(CALLS)


def read_only(values):
    array = np.array(values, float)
    array.flags.writeable = False
    return array


CONTAINERS = [
    tuple,
    read_only,
    lambda v: np.array(v, np.uint8 if isinstance(v[0], int) else float),
    lambda v: np.array(v, np.float32),
    lambda v: np.repeat(np.array(v, float), 2)[::2],
    lambda v: np.array(v, object),
    lambda v: pd.Series(v, index=range(50, 50 - len(v), -1)),
    lambda v: pd.Series(v).convert_dtypes(),
    lambda v: pd.Series(v, dtype="float64[pyarrow]"),
    pl.Series,
]


@pytest.mark.parametrize("name, key", ARRAYS)
def test_any_container_gives_the_same_answer(name, key):
    expected, values = plain(call(name)), CALLS[name][key]
    columns = [lambda v: np.array(v)[:, None]] if (name, key) in COLUMNS else []
    for container in CONTAINERS[: 2 if name.endswith("plot") else None] + columns:
        assert plain(call(name, **{key: container(values)})) == expected


@pytest.mark.parametrize("name, key", ARRAYS)
def test_bad_values_are_refused_by_name(name, key):
    good = CALLS[name][key]
    bad = [
        ([good[0], np.nan, *good[2:]], r"\[1\] is missing"),
        ([good[0], None, *good[2:]], r"\[1\] is missing"),
        (pd.Series([good[0], pd.NA, *good[2:]], dtype="Float64"), r"\[1\] is missing"),
        (np.ma.array(good, mask=np.arange(len(good)) == 1), r"\[1\] is missing"),
        ([good[0], "12+", *good[2:]], "text|Recode"),
        (pd.to_timedelta(good, unit="D"), "stated unit|Recode"),
    ]
    if (name, key) in COLUMNS:
        bad += [([np.inf, *good[1:]], "finite"), ([], "Too few|same length")]
        if name != "bootstrap.interval":  # which takes a table of rows
            bad.append((np.c_[good, good], "one column"))
    for values, message in bad:
        with pytest.raises((ValueError, TypeError), match=message) as refusal:
            call(name, **{key: values})
        assert key in str(refusal.value)


@pytest.mark.parametrize("name, key", POINTS)
def test_a_scalar_gives_a_scalar(name, key):
    result = call(
        name, **{k: value[0] for k, value in CALLS[name].items() if isinstance(value, list)}
    )
    value = getattr(result, "low", getattr(result, "estimate", result))
    assert isinstance(value, float) or name.endswith("resample")


ROWS = sorted({name for name, _ in COLUMNS} - {"successive.horvitz_thompson"})


@pytest.mark.parametrize("name", ROWS)
def test_omit_drops_whole_rows(name):
    keys = [key for owner, key in COLUMNS if owner == name]
    longer = {key: [*CALLS[name][key], np.nan if key == keys[0] else 1] for key in keys}
    if "group" in CALLS[name]:  # labels, which are not tried as numbers
        longer["group"] = [*CALLS[name]["group"], "a"]
    ours, expected = call(name, **longer, nan_policy="omit"), call(name)
    if isinstance(expected, np.ndarray):  # per-unit results may keep a place for the gap
        ours = ours[tuple(map(slice, expected.shape))]
    assert plain(ours) == plain(expected)


@pytest.mark.parametrize("name", [name for name in ROWS if sum(n == name for n, _ in COLUMNS) > 1])
def test_columns_of_unequal_length_are_refused(name):
    key = next(key for owner, key in COLUMNS if owner == name)
    with pytest.raises(ValueError, match="same length"):
        call(name, **{key: CALLS[name][key][1:]})


@pytest.mark.parametrize(
    "name, key", [(n, k) for n, k in COLUMNS if not n.startswith(("boot", "end")) and k != "values"]
)
def test_negative_times_and_weights_are_refused(name, key):
    with pytest.raises(ValueError, match=rf"{key}\[0\] is -1"):
        call(name, **{key: [-1, *CALLS[name][key][1:]]})


@pytest.mark.parametrize("name, key", [pair for pair in COLUMNS if pair[1].endswith("event")])
def test_other_event_codes_are_refused(name, key):
    with pytest.raises(ValueError, match=f"1/2 coding, pass {key} == 2"):
        call(name, **{key: np.add(CALLS[name][key], 1)})


# The endpoint methods that use `m`.
USES_M = {
    "endpoint.confidence_interval": {"delta": None},
    "endpoint.plot": {"delta": None},
    "endpoint.estimate": {"method": "adaptive"},
    "endpoint.tail_index": {"method": "de-haan"},
}
BAD_OPTIONS = {
    "confidence_level": (95, "0.95"),
    "alpha": (5, "0.05"),
    "n": (4.5, "whole number"),
    "m": (4.5, "whole number"),
    "n_resamples": (10**12, "at most|limit"),
    "workers": (0, "at least 1"),
    "rng": ("seed", "Generator"),
} | dict.fromkeys(
    ["method", "alternative", "nan_policy", "side", "model", "name", "pivot", "tail"],
    ("best", "one of"),
)


@pytest.mark.parametrize("name, key", taking(*BAD_OPTIONS))
def test_bad_options_are_refused_by_name(name, key):
    value, message = BAD_OPTIONS[key]
    with pytest.raises((ValueError, TypeError), match=message) as refusal:
        call(name, **{key: value} | (USES_M.get(name, {}) if key == "m" else {}))
    plt.close("all")
    assert key in str(refusal.value)


@pytest.mark.parametrize("name", [name for name in CALLS if not name.endswith("plot")])
def test_threads_and_pickles_change_nothing(name):
    result = call(name)
    with ThreadPoolExecutor(3) as pool:
        copies = list(pool.map(call, [name] * 3))
    copies.append(pickle.loads(pickle.dumps(result)))
    if "workers" in options(name):
        copies.append(call(name, workers=2))
    assert all(plain(copy) == plain(result) for copy in copies)


def test_labels_stay_text():
    label = r"<b>$5 to $\frac"
    ax = survival.kaplan_meier([1, 2, 3]).plot(label=label)
    ax.figure.canvas.draw()  # a formula that does not parse would raise here
    assert label in [text.get_text().replace(r"\$", "$") for text in ax.figure.findobj(plt.Text)]
    plt.close("all")
    assert "<b>" not in Result(notes=(label,))._repr_html_()


def test_column_names_stay_text():
    name = r"<b>$5 to $\frac"
    x = pd.Series(CALLS["endpoint.plot"]["x"], name=name)
    for ax in (call("endpoint.plot", x=x)[0], call("bivariate.fit", x=x).plot()):
        ax.figure.canvas.draw()
        assert name in [text.replace(r"\$", "$") for text in (ax.get_xlabel(), ax.get_ylabel())]
    plt.close("all")
