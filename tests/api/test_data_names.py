"""A result says what it compares, and its axes carry the data's names."""

import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.text import Text
from pytest import approx

from resampling_lit import bivariate, bootstrap, datasets, endpoint, successive, survival

TRIAL = datasets.load("gehan")
ARM = TRIAL.group.replace({"6-MP": "treated"})  # so that the control arm sorts first
CURVES = survival.by_group(TRIAL.weeks, TRIAL.event, ARM)
HOURS = datasets.load("aircondit").hours
EFFECTS = [
    (survival.hazard_ratio, {}, "over"),
    (survival.hazard_ratio, {"method": "efron"}, "over"),
    (survival.difference, {"at": [10, 20]}, "minus"),
    (survival.difference, {"tau": 20}, "minus"),
]
MEANS = [(bootstrap.difference_interval, "minus"), (bootstrap.ratio_interval, "over")]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def words(ax):
    """All the text of a figure."""
    return " ".join(text.get_text() for text in ax.figure.findobj(Text))


def assert_says(result, contrast):
    result = pickle.loads(pickle.dumps(result))
    assert contrast in repr(result) and contrast in result._repr_html_()
    assert result.to_frame().attrs["comparison"] == contrast
    assert contrast in words(result.plot())


@pytest.mark.parametrize("compare, options, word", EFFECTS)
def test_an_effect_and_its_interval_name_their_groups(compare, options, word):
    for first, second in [("treated", "control"), ("control", "treated")]:
        effect = compare(CURVES[first], CURVES[second], **options)
        assert_says(effect, f"{first} {word} {second}")
        assert_says(effect.confidence_interval(), f"{first} {word} {second}")


@pytest.mark.parametrize("compare, options, word", EFFECTS)
def test_two_grouped_curves_are_compared_in_their_order(compare, options, word):
    effect = compare(CURVES, **options)
    assert effect == compare(CURVES["control"], CURVES["treated"], **options)
    assert f"control {word} treated" in repr(effect)
    renamed = {"drug": CURVES["treated"], "placebo": CURVES["control"]}
    assert f"drug {word} placebo" in repr(compare(renamed, **options))


@pytest.mark.parametrize("compare, options, _", EFFECTS)
def test_one_curve_or_three_are_refused_with_advice(compare, options, _):
    three = survival.by_group(TRIAL.weeks, TRIAL.event, TRIAL.pair % 3)
    with pytest.raises(ValueError, match=r"labels \[0, 1, 2\]. Choose two"):
        compare(three, **options)
    with pytest.raises(TypeError, match="Pass two curves"):
        compare(CURVES["control"], **options)


def test_a_code_is_printed_with_the_name_of_its_column():
    dose = (ARM == "treated").astype(int).rename("dose")
    ratio = survival.hazard_ratio(survival.by_group(TRIAL.weeks, TRIAL.event, dose))
    assert "dose 0 over dose 1" in repr(ratio) and ratio.estimate > 1


def test_curves_cut_from_one_column_are_named_by_place():
    arms = dict(list(TRIAL.groupby(ARM)))
    cut = [survival.kaplan_meier(arm.weeks, arm.event) for arm in arms.values()]
    gap = survival.difference(*cut, tau=20)
    assert_says(gap, "first curve minus second curve")
    assert "(weeks)" in gap.plot().get_xlabel()
    named = [survival.kaplan_meier(arm.weeks.rename(name), arm.event) for name, arm in arms.items()]
    assert_says(survival.hazard_ratio(*named), "control over treated")
    assert named == cut == list(CURVES.values())  # names do not affect equality


def test_the_log_rank_test_names_its_groups_and_its_side():
    test = survival.logrank(CURVES["treated"], CURVES["control"], alternative="less")
    assert "a lower hazard in treated than in control" in repr(test) and test.pvalue < 0.001
    assert [label.get_text() for label in test.plot().get_yticklabels()] == ["treated", "control"]
    assert test.to_frame().index.tolist() == [0, 1]


@pytest.mark.parametrize("compare, word", MEANS)
@pytest.mark.parametrize(
    "series", [lambda v, name: pd.Series(v, name=name), lambda v, name: pl.Series(name, v)]
)
def test_means_name_their_groups(compare, word, series):
    x, y = [5, 9, 14, 30], [2, 3, 7, 8]
    assert_says(compare(series(x, "new"), series(y, "old"), rng=1), f"new {word} old")
    shared = compare(series(x, "grams"), series(y, "grams"), rng=1)
    assert_says(shared, f"x {word} y")
    assert shared.plot().get_ylabel() == "grams"


@pytest.mark.parametrize(
    "make",
    [
        bootstrap.mean_interval,
        bootstrap.std_interval,
        bootstrap.quantile_interval,
        bootstrap.mean_distribution,
        lambda x: bootstrap.mean_interval(x, cluster=np.arange(12) % 6),
        lambda x: bootstrap.interval((x,), np.median),
        survival.kaplan_meier,
        survival.nelson_aalen,
        lambda x: survival.kaplan_meier(x).confidence_band(n_resamples=999, rng=1),
        lambda x: survival.kaplan_meier(x).quantile_interval(0.5),
        lambda x: survival.kaplan_meier(x).restricted_mean(100).confidence_interval(),
        lambda x: survival.cumulative_incidence(x, [1, 2] * 6, of=1),
    ],
)
def test_an_axis_carries_the_name_of_the_data(make):
    result = pickle.loads(pickle.dumps(make(HOURS.rename("$ per $"))))
    assert r"\$ per \$" in result.plot().get_xlabel()


def test_the_other_packages_name_their_axes():
    weeks = pd.Series(-np.log1p(-np.arange(1, 41) / 50), name="weeks")  # 40 of 50 faults
    assert successive.fit_failures(weeks).plot().get_xlabel() == "weeks"
    counted = successive.fit_failure_counts(
        [30, 20, 13, 9], edges=pd.Series(range(5), name="weeks")
    )
    assert counted.plot().get_xlabel() == "weeks"
    assert endpoint.plot(weeks, side="lower", delta=1)[0].get_ylabel() == "weeks"
    pairs = datasets.load("kidney_pairs")
    ax = bivariate.fit(pairs.time1, pairs.time2, x_event=pairs.event1, y_event=pairs.event2).plot()
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("time1", "time2")


@pytest.mark.parametrize(
    "statistic, contrast",
    [
        (lambda a, b: a.mean() - b.mean(), "new minus old"),
        (lambda a, b: b.mean() - a.mean(), "old minus new"),
        (lambda a, b: a.mean() / b.mean(), "new over old"),
        (lambda a, b: b.mean() / a.mean(), "old over new"),
    ],
)
@pytest.mark.parametrize("paired", [False, True])
def test_a_comparison_written_as_a_function_names_its_groups(statistic, contrast, paired):
    data = pd.Series([5, 9, 14, 30], name="new"), pd.Series([2, 3, 7, 8], name="old")
    assert_says(bootstrap.interval(data, statistic, paired=paired, rng=1), contrast)


def test_a_time_axis_keeps_the_users_label_and_takes_no_side():
    left, right = (survival.kaplan_meier(HOURS.rename(name)) for name in ("left", "right"))
    assert right.plot(left.plot()).get_xlabel() == "time"
    ax = left.plot()
    ax.set_xlabel("months")
    assert right.plot(ax).get_xlabel() == "months"


@pytest.mark.parametrize("options", [{}, {"rng": 1}])
def test_a_share_is_drawn_without_resamples_or_a_false_unit(options):
    share = bootstrap.mean_interval(HOURS < 24, **options)
    ax = share.plot()
    assert ax.collections[0].get_segments()[0][:, 0] == approx(tuple(share))
    assert ax.get_xlabel() == "The mean"


def test_any_interval_is_drawn_with_a_row_for_each_point():
    limits = CURVES["treated"].confidence_interval(at=[10, 20])
    bars = np.array(limits.plot().collections[0].get_segments())
    assert approx(np.array(list(limits))) == bars[:, :, 0].T


@pytest.mark.parametrize(
    "text, advice",
    [
        ("12, 15, 9", r"a list of numbers.*\[12, 15, 9\]"),
        ("12 15 9 4", r"\[12, 15, 9, \.\.\.\]"),
        ("mydata.csv", r"read_csv\('mydata.csv'\)"),
        ("hours", r"frame\['hours'\]"),
    ],
)
@pytest.mark.parametrize(
    "call",
    [
        bootstrap.mean_interval,
        survival.kaplan_meier,
        CURVES["control"],
        lambda text: bootstrap.mean_interval(text, axis=0),
        lambda text: bootstrap.interval(text, np.mean),
    ],
)
def test_one_string_gets_the_advice_that_suits_it(call, text, advice):
    with pytest.raises(TypeError, match=advice):
        call(text)


@pytest.mark.parametrize("call", [datasets.load, datasets.describe])
def test_a_file_is_not_a_data_set(call):
    with pytest.raises(ValueError, match=r"pandas.read_csv\('mydata.csv'\)"):
        call("mydata.csv")
    with pytest.raises(ValueError, match="pandas.read_excel"):
        call(Path("mydata.xlsx"))
