"""What the survival functions accept, what they refuse, and what their results can do."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning
from resampling_lit.survival import difference, kaplan_meier, nelson_aalen
from resampling_lit.survival.curves.pointwise import CURVE_METHODS

TIME, EVENT = [9, 1, 6, 8, 1, 6, 12, 3], [1, 0, 1, 0, 1, 1, 0, 1]
CURVE, HAZARD = kaplan_meier(TIME, EVENT), nelson_aalen(TIME, EVENT)
CONTAINERS = {
    "tuple": tuple,
    "unsigned": lambda x: np.array(x, np.uint8),
    "float32": lambda x: np.array(x, np.float32),
    "reversed": lambda x: np.array(x)[::-1],
    "column": lambda x: np.array(x)[:, None],
    "objects": lambda x: np.array(x, object),
    "nullable": lambda x: pd.Series(x, index=range(50, 42, -1), dtype="Int64"),
    "arrow": lambda x: pd.Series(x, dtype="float64[pyarrow]"),
    "polars": pl.Series,
}


@pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)
def test_any_container_gives_the_same_curve(make):
    assert kaplan_meier(make(TIME), make(EVENT), counts=make([1] * 8)) == CURVE


def test_booleans_censored_data_and_omitted_rows():
    dead = np.array(EVENT, bool)
    assert kaplan_meier(TIME, dead) == CURVE
    assert nelson_aalen(stats.CensoredData.right_censored(TIME, ~dead)) == HAZARD
    assert kaplan_meier([*TIME, None, 4], [*EVENT, 1, pd.NA], nan_policy="omit") == CURVE


@pytest.mark.parametrize("shift, scale", [(0, 1e-9), (0, 1e9), (1e9, 1), (0, 1e-200), (0, 1e200)])
def test_units_do_not_matter(shift, scale):
    moved = kaplan_meier(shift + scale * np.array(TIME), EVENT)
    assert np.array_equal(list(moved.confidence_interval()), list(CURVE.confidence_interval()))
    assert (moved.quantile(0.5) - shift) / scale == approx(CURVE.quantile(0.5))
    mean, plain = moved.restricted_mean(shift + scale * 10), CURVE.restricted_mean(10)
    assert (mean.estimate - shift) / scale == approx(plain.estimate)
    assert mean.standard_error / scale == approx(plain.standard_error)


@pytest.mark.parametrize("estimator", [kaplan_meier, nelson_aalen])
@pytest.mark.parametrize(
    "time, options, message",
    [
        ([1, None], {}, r"time\[1\] is missing.*omit"),
        ([1, np.inf], {}, "finite"),
        ([], {}, "Too few"),
        ([1, -2], {}, "at least 0"),
        ([3, "12+"], {}, "text"),
        (np.array([1, 2], "timedelta64[D]"), {}, "stated unit"),
        (np.ones((3, 2)), {}, "one column"),
        ([1, 2], {"event": [1]}, "same length"),
        ([1, 2], {"event": [1, 2]}, "event == 2"),
        ([1, 2, 3], {"event": [0, 1, 2]}, "competing risks"),
        (
            np.zeros(2, [("Status", "?"), ("Days", "f8")]),
            {},
            r"time\['Status'\] and time\['Days'\]",
        ),
        ([30, None], {}, "give that subject's follow-up"),
        ([1, 2], {"event": ["dead", "alive"]}, "Recode"),
        ([0, 1], {"event": [35, 12]}, "column of times"),
        ([1, 2], {"counts": [1, 0.5]}, "fractions"),
        ([1, 2], {"counts": [0, 0]}, "at least 1"),
        ([1, 2], {"counts": [1e308, 1e308]}, "at most"),
        (stats.CensoredData(left=[1]), {}, "not supported"),
        (stats.CensoredData([1], right=[2]), {"counts": [1, 2]}, "order of its rows"),
    ],
)
def test_bad_data_are_refused(estimator, time, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        estimator(time, **options)


REFUSALS = [
    (lambda: CURVE(np.nan), "missing"),
    (lambda: CURVE.confidence_interval(95), "pass 0.95"),
    (lambda: CURVE.confidence_interval(20), "pass at=20"),
    (lambda: HAZARD.to_frame(365), "pass at=365"),
    (lambda: CURVE.confidence_interval([5, 10]), r"pass at=\["),
    (lambda: CURVE.confidence_interval(1 - 1e-9), "0.999999"),
    (lambda: CURVE.confidence_interval(method="best"), "must be one of"),
    (lambda: CURVE.confidence_interval(alternative="both"), "must be one of"),
    (lambda: HAZARD.confidence_interval(method="log-log"), "must be one of"),
    (lambda: CURVE.confidence_interval(method="james", n_resamples=20), "at least 39"),
    (lambda: CURVE.resample(10**12), "at most"),
    (lambda: CURVE.resample(10**8), "fewer times"),
    (lambda: CURVE.resample(2.5), "whole number"),
    (lambda: CURVE.resample(weights=[1] * 8), "if not a function"),
    (lambda: CURVE.resample(weights=lambda rng, shape: np.ones(3)), "must return shape"),
    (lambda: CURVE.resample(weights=lambda rng, shape: np.zeros(shape)), "must be positive"),
    (lambda: kaplan_meier([1], counts=[1e9]).resample(weights=np.ones), "named weights"),
    (lambda: nelson_aalen(range(10**4)).resample(10**8, at=9000), "fewer times or resamples"),
    (lambda: kaplan_meier(range(10**5)).confidence_interval(method="likelihood-ratio"), "midp"),
    (lambda: CURVE.quantile(50), "between 0 and 1"),
    (lambda: CURVE.restricted_mean(13), "at most 12"),
    (lambda: kaplan_meier([1, 2]).restricted_mean(1e300), "1e100 times the last"),
    (lambda: CURVE.restricted_mean(0), "above 0"),
    (lambda: CURVE.confidence_band(start=9, end=3), "after its end"),
    (lambda: CURVE.confidence_band(0.4), "For a band"),
    (lambda: CURVE.confidence_band(method="hall-wellner", start=0), "from 1 to 9"),
    (lambda: kaplan_meier([1]).confidence_band(method="hall-wellner"), "bootstrap"),
    (lambda: difference(CURVE, HAZARD, at=3), "result of kaplan_meier"),
    (lambda: difference(CURVE, CURVE, at=0, method="plain"), "both standard errors"),
    (lambda: difference(CURVE, CURVE, at=[]), "at least 1"),
    (lambda: difference(CURVE, CURVE, at=range(2000)), "at most 1,000"),
]


@pytest.mark.parametrize("call, message", REFUSALS, ids=[message for _, message in REFUSALS])
def test_bad_options_are_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize("method", CURVE_METHODS)
def test_shapes_follow_the_times(method):
    options = {"method": method, "n_resamples": 99, "rng": 1}
    assert all(type(limit) is float for limit in CURVE.confidence_interval(at=6, **options))
    assert CURVE.confidence_interval(at=[], **options).low.shape == (0,)
    low = CURVE.confidence_interval(at=[[9, 3], [0, 9]], **options).low
    assert low[0, 0] == approx(low[1, 1]) and low[0, 0] < low[0, 1]
    assert low[1, 0] ** 8 == approx(0.025 if method == "beta-product" else 0.05)


def test_no_times_give_empty_answers():
    assert CURVE.resample(5, at=[]).shape == HAZARD.resample(5, at=[]).shape == (5, 0)


def test_the_ends_of_the_curve_are_explained():
    five = [1, 2, 3, 4, 5]
    high = kaplan_meier(five).confidence_interval(at=5, method="beta-product").high
    assert high == approx(0.5218, abs=5e-5)
    hazard = nelson_aalen(five).confidence_interval(at=5)
    assert hazard.high == np.inf and "no upper limit" in repr(hazard)
    past = CURVE.confidence_interval(at=13, method="bayesian")
    assert past.low == 0 and "mid-p" in repr(past)
    assert "not reached" in repr(kaplan_meier([1, 2], [0, 0]))
    with pytest.warns(ResamplingWarning, match="curve_a ends at time 12"):
        difference(CURVE, kaplan_meier(five), at=20)


def test_hazard_limits_that_ties_move_off_the_estimate_come_with_a_warning():
    tied = nelson_aalen([1, 2, 3], [1, 1, 0], counts=[2, 900, 100])
    for call in tied.confidence_interval, tied.confidence_band, tied.to_frame:
        with pytest.warns(ResamplingWarning, match="so many events are tied"):
            call(rng=1)
    for options in {"at": 1}, {"at": 2, "method": "log"}:
        low, high = tied.confidence_interval(**options)
        assert low < tied(options["at"]) < high


def test_a_one_sided_hazard_plot_is_shaded_to_the_top():
    ax = HAZARD.plot(Figure().subplots(), alternative="greater")
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == ax.get_ylim()[1]


def test_results_pickle_print_and_cannot_be_changed():
    results = [CURVE, HAZARD, CURVE.confidence_band(rng=1), CURVE.restricted_mean(5)]
    for result in [*results, difference(CURVE, CURVE, at=[3, 6])]:
        assert pickle.loads(pickle.dumps(result)) == result
        assert len(repr(result).splitlines()) < 8 and "<table" in result._repr_html_()
        with pytest.raises(AttributeError):
            result.notes = ()
    with pytest.raises(ValueError, match="read-only"):
        CURVE.estimate[0] = 0
    assert results[2].to_frame().index.tolist() == [0, 1, 3, 6, 8, 9, 12]


def test_labels_stay_text_and_the_numbers_at_risk_are_right():
    figure = Figure()
    ax = kaplan_meier([0, 0, 2, 4], [1, 0, 1, 1]).plot(figure.subplots(), label=r"$\bad$ <b>")
    kaplan_meier([3], [0]).plot(ax, label=2, confidence_level=None).set_xticks([0, 2, 3.5])
    figure.draw_without_rendering()
    rows = [[text.get_text() for text in axis.get_xticklabels()] for axis in ax.child_axes]
    assert rows == [["4", "2", "1"], ["1", "1", "0"]]
    assert ax.lines[0].get_ydata() == approx([1, 0.75, 0.375, 0])


def test_a_million_subjects_need_little_memory():
    rng = np.random.default_rng(1)
    time, event = rng.exponential(0.75, 10**6), rng.random(10**6) < 0.75
    tracemalloc.start()
    curve = kaplan_meier(time, event)
    low, high = curve.confidence_interval()
    draws = curve.resample(64, at=1, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 400e6
    row = np.searchsorted(curve.time, 1)
    assert high[row] - low[row] == approx(2 * 1.96 * curve.standard_error[row], rel=1e-3)
    assert draws.mean() == approx(curve(1), abs=4 * curve.standard_error[row] / 8)
