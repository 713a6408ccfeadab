"""Delayed entry: against R's survfit, against the definitions, and on bad input."""

import pickle
import warnings
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from common import costly
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, datasets, survival
from resampling_lit.survival import difference, kaplan_meier, nelson_aalen
from resampling_lit.survival.curves.pointwise import CURVE_METHODS

R_VALUES = pd.read_csv(Path(__file__).parents[1] / "reference" / "entry.csv")
R_TOLERANCE = 1e-8
SAMPLES = ["all", "female", "male", "male_from_816"]
REFUSED = ["james", "james-standardized", "gamma", "efron"]
ALLOWED = [method for method in CURVE_METHODS if method not in REFUSED]
thin_start = pytest.mark.filterwarnings("ignore:The risk set is")


def channing(name, estimator=kaplan_meier):
    rows = datasets.load("channing")
    if name != "all":
        rows = rows[rows.sex == name.split("_")[0]]
    start = 816 if name.endswith("816") else 0
    rows = rows[rows.exit > start]
    return estimator(rows.exit, rows.event, entry=np.maximum(rows.entry, start))


def from_r(name, column):
    rows = R_VALUES[(R_VALUES["sample"] == name) & R_VALUES[column].notna()]
    assert len(rows)
    return rows


@thin_start
@pytest.mark.parametrize("name", SAMPLES)
def test_counts_estimates_and_errors_agree_with_r(name):
    r = from_r(name, "at_risk")
    for estimator, column in (kaplan_meier, "survival"), (nelson_aalen, "hazard"):
        ours = channing(name, estimator).to_frame(at=r["at"], method="plain")
        counts = ["at_risk", "events", "censored"]
        assert np.array_equal(ours[counts], r[counts])
        assert ours.estimate.to_numpy() == approx(r[column], abs=R_TOLERANCE)
        errors = r[f"{column}_error"].fillna(0)  # R has none once the curve is 0
        assert ours.standard_error.to_numpy() == approx(errors, abs=R_TOLERANCE)


@thin_start
@pytest.mark.parametrize("scale", ["plain", "log", "log-log"])
@pytest.mark.parametrize("name", SAMPLES)
def test_classical_limits_agree_with_r(name, scale):
    r = from_r(name, "survival").query("0 < survival < 1")
    low, high = channing(name).confidence_interval(at=r["at"], method=scale)
    assert low == approx(r[f"{scale}_low"], abs=R_TOLERANCE)
    assert high == approx(r[f"{scale}_high"], abs=R_TOLERANCE)


@thin_start
@pytest.mark.parametrize("name", SAMPLES)
def test_quartiles_and_restricted_means_agree_with_r(name):
    curve = channing(name)
    r = from_r(name, "quantile")
    assert curve.quantile(r["at"]) == approx(r["quantile"], abs=R_TOLERANCE)
    for _, row in from_r(name, "mean").iterrows():
        mean = curve.restricted_mean(row["at"])
        assert mean.estimate == approx(row["mean"], abs=R_TOLERANCE)
        assert mean.standard_error == approx(row["mean_error"], abs=R_TOLERANCE)


@pytest.mark.parametrize("scale", ["plain", "log", "log-log"])
@pytest.mark.parametrize("name", ["all", "female", "male_from_816"])
def test_limits_for_the_median_agree_with_r(name, scale):
    r = from_r(name, "quantile").set_index("at").loc[0.5]
    found = channing(name).quantile_interval(0.5, method=scale)
    assert list(found) == [r[f"quantile_{scale}_low"], r[f"quantile_{scale}_high"]]


subjects = st.tuples(
    st.integers(0, 6), st.integers(1, 6), st.booleans(), st.sampled_from([1, 1, 1, 2, 40, 10**5])
)
samples = st.lists(subjects, min_size=1, max_size=10).map(np.array)
TIMES = np.arange(0.5, 14, 0.5)


def fit(rows, estimator=kaplan_meier):
    entry, stay, event, counts = rows.T
    return estimator(entry + stay, event, entry=entry, counts=counts)


@thin_start
@costly(0.25)
@given(samples)
def test_the_table_and_curve_are_those_of_the_definition(rows):
    entry, stay, event, counts = rows.T
    times = TIMES[:, None]
    at_risk = ((entry < times) & (times <= entry + stay)) @ counts
    deaths = (times == entry + stay) @ (event * counts)
    frame = fit(rows).to_frame(at=TIMES)
    assert np.array_equal(frame.at_risk, at_risk)
    if entry.any():
        assert np.array_equal(frame.entered.cumsum(), (entry <= times) @ counts)
    assert frame.estimate.to_numpy() == approx(np.cumprod(1 - deaths / np.maximum(at_risk, 1)))


@thin_start
@pytest.mark.filterwarnings("ignore:These limits are for -log S", "ignore:method='beta-product'")
@costly(0.25)
@given(samples, st.sampled_from([kaplan_meier, nelson_aalen]))
def test_every_method_answers_any_sample(rows, estimator):
    curve = fit(rows, estimator)
    options = {"n_resamples": 99, "rng": 1}
    ceiling = 1 if estimator is kaplan_meier else np.inf
    methods = [name for name in ALLOWED if name != "log-log" or ceiling == 1]
    found = [curve.confidence_interval(at=TIMES, method=name, **options) for name in methods]
    found.append(curve.confidence_band(**options))
    for low, high in found:
        assert ((low >= 0) & (low <= high) & (high <= ceiling)).all()
    draws = curve.resample(5, at=TIMES, weights="gamma", rng=1)
    assert (np.diff(draws) * (-1 if ceiling == 1 else 1) >= 0).all()
    if estimator is kaplan_meier:
        low, high = curve.quantile_interval([0.2, 0.5])
        assert (low <= high).all()
        low, high = curve.restricted_mean(curve.time[-1]).confidence_interval()
        assert rows[:, 0].min() <= low < high <= curve.time[-1]


@thin_start
@costly(0.25)
@given(samples)
def test_splitting_a_stay_in_two_changes_no_estimate(rows):
    rows = rows * [2, 2, 1, 1]
    first = np.column_stack([rows[:, 0], rows[:, 1] // 2, 0 * rows[:, 2], rows[:, 3]])
    second = np.column_stack([rows[:, 0] + rows[:, 1] // 2, rows[:, 1] // 2, rows[:, 2:]])
    whole, split = fit(rows), fit(np.vstack([first, second]))
    assert split(2 * TIMES) == approx(whole(2 * TIMES))
    ours, theirs = (c.confidence_interval(at=2 * TIMES, method="log") for c in (whole, split))
    regular = (whole(2 * TIMES) > 0) & (whole(2 * TIMES) < 1) & (whole.time[-1] >= 2 * TIMES)
    assert ours.low[regular] == approx(theirs.low[regular])


def test_the_default_limits_are_quantiles_of_the_simulated_beta_product():
    curve = kaplan_meier([3, 4, 4, 6, 7], [1, 1, 1, 0, 0], entry=[0, 1, 1, 2, 2])
    rng = np.random.default_rng(1)
    count = 200_000
    upper = rng.beta(5, 1, count) * rng.beta(3, 2, count)
    for at, product, m in [(3.5, rng.beta(5, 1, count), 3 / (1 + 1 / 3 + 1 / 5)), (5, upper, 2)]:
        mixture = product * np.where(rng.random(count) < 0.5, rng.beta(m, 1, count), 1)
        below = [np.mean(mixture < limit) for limit in curve.confidence_interval(at=at)]
        assert below == approx([0.025, 0.975], abs=4 * (0.025 * 0.975 / count) ** 0.5)


@pytest.mark.filterwarnings("ignore:method='beta-product'")
@pytest.mark.parametrize("method", CURVE_METHODS)
def test_a_common_entry_time_only_moves_the_clock(method):
    arm = datasets.load("gehan").query("group == '6-MP'")
    plain = kaplan_meier(arm.weeks, arm.event)
    assert kaplan_meier(arm.weeks, arm.event, entry=0 * arm.weeks) == plain
    moved = kaplan_meier(arm.weeks + 100, arm.event, entry=0 * arm.weeks + 100)
    options = {"method": method, "n_resamples": 99, "rng": 1}
    ours, theirs = (curve.confidence_interval(**options) for curve in (moved, plain))
    assert np.array_equal(list(ours), list(theirs))
    assert "survive to time 100" in ours.notes[-1]


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (1e9, 0), (1, 1e9)])
def test_the_unit_and_origin_of_time_do_not_matter(scale, shift):
    rows = datasets.load("channing").query("sex == 'female'")
    plain = channing("female")
    moved = kaplan_meier(rows.exit * scale + shift, rows.event, entry=rows.entry * scale + shift)
    # Interpolation may cut the table elsewhere, and its error is about 1e-6.
    assert moved.confidence_interval().low == approx(plain.confidence_interval().low, abs=1e-5)
    limits = moved.restricted_mean(1100 * scale + shift).confidence_interval()
    expected = list(plain.restricted_mean(1100).confidence_interval())
    assert (np.array(list(limits)) - shift) / scale == approx(expected)


@pytest.mark.parametrize("estimator", [kaplan_meier, nelson_aalen])
def test_replicates_have_the_mean_and_spread_of_the_estimate(estimator):
    curve = channing("female", estimator)
    row = curve.to_frame(at=[1000], method="plain").iloc[0]
    for weights, variation in ("bayesian", 1), ("gamma", 0.5):
        draws = curve.resample(4000, at=1000, weights=weights, rng=1)
        assert draws.mean() == approx(row.estimate, abs=4 * stats.sem(draws))
        # Four standard errors of a spread, and 2% for risk sets as small as 20.
        assert draws.std() == approx(variation * row.standard_error, rel=0.065)


def test_the_difference_melds_the_limits_of_each_curve():
    women = channing("female")
    certain = kaplan_meier([2000], [0], counts=[10**9])
    found = difference(women, certain, at=900).confidence_interval()
    assert np.array(list(found)) + 1 == approx(list(women.confidence_interval(at=900)), abs=1e-3)


def test_the_plot_starts_at_the_first_entry_and_counts_who_is_at_risk():
    rows = datasets.load("channing").query("sex == 'male'")
    ax = channing("male_from_816").plot()
    ax.set_xticks([816, 900, 1000])
    ax.figure.draw_without_rendering()
    shown = [int(text.get_text()) for text in ax.child_axes[0].get_xticklabels()]
    assert shown == [((rows.entry < t) & (t <= rows.exit)).sum() for t in (816.5, 900, 1000)]
    assert ax.get_xlim()[0] == 816
    plt.close(ax.figure)


def test_a_curve_rebuilds_its_table_from_its_fields():
    curve = channing("female")
    copy = pickle.loads(pickle.dumps(curve))
    del vars(copy)["_table"]
    assert copy == curve and np.array_equal(copy._table, curve._table)


@pytest.mark.parametrize("method", REFUSED)
def test_methods_for_nested_risk_sets_are_refused(method):
    curve = channing("female")
    for ask in curve.confidence_interval, curve.to_frame, curve.plot:
        with pytest.raises(ValueError, match="delayed entry"):
            ask(method=method.upper())
    with pytest.raises(ValueError, match="delayed entry"):
        curve.quantile_interval(0.5, method=method)


def test_other_requests_that_have_no_answer_are_refused():
    curve = channing("female")
    for weights in "efron", lambda rng, shape: rng.random(shape):
        with pytest.raises(ValueError, match="whole subjects"):
            curve.resample(weights=weights)
    with pytest.raises(ValueError, match="after the first entry, at 733"):
        curve.restricted_mean(700)
    with pytest.raises(ValueError, match="before the first entry"):
        curve.confidence_band(start=0, end=700)


@pytest.mark.parametrize(
    ("time", "entry", "message"),
    [
        ([5, 6], [1, 6], r"entry\[1\] is 6 and time\[1\] is 6"),
        ([5, 6], [7, 1], r"entry\[0\] is 7 and time\[0\] is 5"),
        ([0, 6], [0, 0], r"entry\[0\] is 0 and time\[0\] is 0"),
        ([0.1 + 0.2, 1], [0.3, 0], "by more than rounding"),
        ([5, 6], [-1, 1], "at least 0"),
        ([5, 6], [1, None], r"entry\[1\] is missing"),
        ([5, 6], [1], "entry has 1"),
        ([5, 6], 1, "entry is a single value"),
        (stats.CensoredData([5], right=[6]), [1, 2], "with entry, pass time and event"),
    ],
)
def test_a_bad_entry_is_refused_with_the_cause(time, entry, message):
    with pytest.raises(ValueError, match=message):
        kaplan_meier(time, entry=entry)


def test_entry_is_a_column_like_the_others():
    time = pd.Series([5, 6, 7])
    assert kaplan_meier(time, entry=[1, None, 2], nan_policy="omit") == kaplan_meier(
        [5, 7], entry=[1, 2]
    )
    with pytest.warns(ResamplingWarning, match="index of entry"):
        kaplan_meier(time, entry=(time - 4)[::-1])


def test_an_empty_risk_set_warns_and_leaves_no_lower_limit():
    with pytest.warns(ResamplingWarning, match="empty at time 2"):
        curve = kaplan_meier([2, 9], [0, 0], entry=[0, 3], counts=[50, 50])
    assert curve.confidence_interval(at=2).low > 0.9 and curve.confidence_interval(at=5).low == 0
    with pytest.warns(ResamplingWarning, match="empty at time 781"):
        assert "781" in channing("male").notes[0]
    with warnings.catch_warnings(action="error"):
        channing("female")


def drawn_limits(ax):
    """The lower and upper edges of the shading, midway along each step."""
    outline = ax.collections[0].get_paths()[0].vertices
    start, end = outline[:-1], outline[1:]
    forwards = end[:, 0] > start[:, 0]
    backwards = end[:, 0] < start[:, 0]
    return start[forwards, 1], start[backwards, 1][::-1]


@pytest.mark.parametrize("kind", ["survival", "hazard", "incidence"])
def test_the_drawn_limits_move_only_with_the_curve(kind):
    women = datasets.load("channing").query("sex == 'female'")
    fit = {
        "survival": kaplan_meier,
        "hazard": nelson_aalen,
        "incidence": partial(survival.cumulative_incidence, of=1),
    }[kind]
    curve = fit(women.exit, women.event, entry=women.entry)
    sign = -1 if kind == "survival" else 1
    pointwise = np.array(tuple(curve.confidence_interval()))[:, :-1]
    assert (sign * np.diff(pointwise) < -0.01).any()
    low, high = drawn_limits(curve.plot(Figure().subplots()))
    assert (sign * np.diff([low, high]) >= 0).all()
    assert (low[1:] <= curve.estimate[:-1]).all() and (curve.estimate[:-1] <= high[1:]).all()


def test_results_carry_the_notes_of_their_curves_without_warning_again():
    with pytest.warns(ResamplingWarning, match="risk set is empty"):
        curves = survival.by_group(
            [2, 5, 6, 9, 1, 4, 7, 9],
            [0, 1, 1, 0, 1, 1, 1, 0],
            list("aaaabbbb"),
            entry=[0, 3, 3, 3, 0, 0, 0, 0],
        )
    broken, sound = curves.values()
    (note,) = broken.notes
    with warnings.catch_warnings(action="error"):
        results = [
            broken.confidence_interval(at=5),
            broken.confidence_band(n_resamples=199, rng=1),
            broken.quantile_interval(0.5),
            broken.restricted_mean(8),
            broken.restricted_mean(8).confidence_interval(),
            survival.difference(sound, broken, at=5),
            survival.difference(broken, sound, tau=8).confidence_interval(),
            survival.hazard_ratio(broken, sound).confidence_interval(),
            survival.hazard_ratio(broken, sound, method="efron"),
            survival.logrank(curves),
        ]
        tables = [broken.to_frame(), curves.to_frame(), curves.summary()]
    for notes in [result.notes for result in results] + [table.attrs["notes"] for table in tables]:
        assert sum(note in text for text in notes) == 1
    assert not sound.confidence_interval(at=5).notes
