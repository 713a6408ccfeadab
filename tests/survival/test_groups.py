"""by_group: labels, containers, tables, the figure and bad input."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from scipy import stats

from resampling_lit import ResamplingWarning, datasets, survival
from resampling_lit.survival import by_group, kaplan_meier, logrank

TIME = [3, 5, 5, 8, 2, 9, 4, 7]
EVENT = [1, 0, 1, 1, 1, 0, 1, 1]
ARM = list("babababa")


@pytest.mark.parametrize(
    "group, labels",
    [
        (ARM, ["a", "b"]),
        (np.array(ARM), ["a", "b"]),
        (pd.Series(ARM, dtype="string"), ["a", "b"]),
        (pl.Series(ARM), ["a", "b"]),
        (pd.Categorical(["x", "y"] * 4, ["y", "unused", "x"]), ["y", "x"]),
        (pd.Series(["x", "y"] * 4, dtype=pd.CategoricalDtype(["y", "x"])), ["y", "x"]),
        (pl.Series(["x", "y"] * 4, dtype=pl.Enum(["y", "x"])), ["y", "x"]),
        (np.array([10, 9] * 4), [9, 10]),
        (np.array([2**60 + 1, 2**60] * 4), [2**60, 2**60 + 1]),
        (pd.Series([True, False] * 4), [False, True]),
        (pd.Series([("m", 1), ("f", 1)] * 4), [("f", 1), ("m", 1)]),
    ],
)
def test_any_labels_give_the_same_curves_in_their_own_order(group, labels):
    curves = by_group(TIME, EVENT, group)
    assert list(curves) == curves.summary().index.tolist() == labels
    assert logrank(curves).to_frame().index.tolist() == labels
    assert curves.to_frame(at=4).index.tolist() == [(label, 4) for label in labels]
    assert curves[labels[0]] == kaplan_meier(TIME[1::2], EVENT[1::2])


def test_entry_and_counts_reach_each_curve_and_its_doubts_are_labelled():
    home = datasets.load("channing")
    rows = home.groupby(["sex", "entry", "exit", "event"]).size().reset_index(name="n")
    assert len(rows) < len(home)
    with pytest.warns(ResamplingWarning, match="risk set is empty"):
        curves = by_group(rows.exit, rows.event, rows.sex, entry=rows.entry, counts=rows.n)
        alone = {
            sex: kaplan_meier(part.exit, part.event, entry=part.entry)
            for sex, part in home.groupby("sex")
        }
    assert dict(curves) == alone
    assert curves.summary().n.tolist() == home.groupby("sex").size().tolist()
    men = list(curves)[1]
    assert any(note.startswith(f"{men}: The risk set is empty") for note in curves.notes)


def test_a_group_that_enters_at_zero_has_its_entries_counted_beside_a_late_one():
    curves = by_group(TIME, EVENT, ARM, entry=[0, 0, 0, 4, 0, 1, 0, 1])
    table = curves.to_frame(at=[6, 2])
    assert table.entered.to_dict() == {("a", 6): 1, ("a", 2): 3, ("b", 6): 0, ("b", 2): 4}


def test_the_summary_matches_each_curve_and_says_why_a_median_is_infinite():
    curves = by_group(TIME, [1, 0, 1, 0, 1, 0, 1, 1], ARM)
    summary = curves.summary(0.8)
    assert summary.loc["b", ["low", "high"]].tolist() == list(
        curves["b"].quantile_interval(0.5, 0.8)
    )
    assert summary.loc["a", ["n", "events", "median"]].tolist() == [4, 1, np.inf]
    assert summary.attrs["notes"][0].startswith("a: ")


def test_it_is_a_read_only_mapping_that_pickles():
    curves = by_group(TIME, EVENT, ARM)
    assert "a" in curves and "c" not in curves and curves.get("c") is None
    assert pickle.loads(pickle.dumps(curves)) == curves != by_group(TIME, None, ARM)
    with pytest.raises(KeyError, match=r"The labels are \['a', 'b'\]"):
        curves[0]
    with pytest.raises(TypeError):
        curves["a"] = curves["b"]


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, ""])
@pytest.mark.parametrize("container", [list, pd.Series])
def test_a_missing_label_is_refused_or_omitted(blank, container):
    group = container([*ARM, blank])
    with pytest.raises(ValueError, match=r"group\[8\] is missing: every row needs a label"):
        by_group([*TIME, 1], [*EVENT, 1], group)
    omitted = by_group([*TIME, 1], [*EVENT, 1], group, nan_policy="omit")
    assert omitted == by_group(TIME, EVENT, ARM)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"group": ["a"] * 8}, "single group"),
        ({"counts": [1, 0] * 4}, "label 'b', so there is a single group"),
        ({"group": [None] * 8, "nan_policy": "omit"}, "Too few"),
        ({"group": ARM[1:]}, "group has 7"),
        ({"group": "arm"}, "group is a single value"),
        ({"group": pd.Series([[1], [2]] * 4)}, "one to a row"),
        ({"time": [*TIME[:7], -1]}, r"time\[7\] is -1"),
        ({"entry": [0] * 7 + [7]}, r"entry\[7\] is 7 and time\[7\] is 7"),
        ({"time": stats.CensoredData(TIME), "event": None}, "order of its rows"),
        ({"time": range(1001), "event": None, "group": range(1001)}, "pandas.cut"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        by_group(**{"time": TIME, "event": EVENT, "group": ARM} | changes)


def test_labels_in_another_order_are_noticed():
    with pytest.warns(ResamplingWarning, match="group has the labels of time in another order"):
        by_group(pd.Series(TIME), EVENT, pd.Series(ARM)[::-1])


def test_the_figure_has_each_groups_curve_legend_and_numbers_at_risk():
    names = ["_placebo", r"$5 to $\frac"]
    curves = by_group(pd.Series(TIME, name="days"), EVENT, pd.Categorical(names * 4, names))
    ax = curves.plot(colors=["black"])
    ax.set_xticks([0, 4, 8])
    ax.figure.canvas.draw()
    steps = [line for line in ax.lines if line.get_gid() == "curve"]
    assert [list(line.get_ydata()[1:]) for line in steps] == [
        list(curve.estimate) for curve in curves.values()
    ]
    assert [line.get_linestyle() for line in steps] == ["-", "--"]
    assert [text.get_text().replace(r"\$", "$") for text in ax.get_legend().get_texts()] == names
    counts = [[text.get_text() for text in row.get_xticklabels()] for row in ax.child_axes]
    assert counts == [["4", "2", "0"], ["4", "4", "2"]] and ax.get_xlabel() == "days"
    plt.close("all")


def test_too_many_curves_are_not_drawn():
    with pytest.raises(ValueError, match="at most 20"):
        by_group(range(21), None, range(21)).plot()


@pytest.mark.parametrize("slip", ["T\u00e9moin.", "Te\u0301moin", "\uff34\u00e9moin"])
def test_a_mistyped_label_warns_with_a_remedy_and_reaches_each_comparison(slip):
    group = pd.Series(["T\u00e9moin", "drug"] * 3 + [slip])
    with pytest.warns(ResamplingWarning, match="kept apart") as caught:
        curves = by_group(range(1, 8), None, group)
    (note,) = curves.notes
    assert len(caught) == 1 and survival.logrank(curves).notes == (note,)
    assert survival.hazard_ratio(curves["drug"], curves["T\u00e9moin"]).notes == (note,)
    assert curves.summary().attrs["notes"].count(note) == 1
    mended = eval(note.partition("pass ")[2].removesuffix("."), {"group": group})
    assert len(by_group(range(1, 8), None, mended)) == 2


def test_the_censoring_marks_can_be_left_out():
    time, event = [1, 2, 3, 4], [1, 0, 1, 0]
    for curve in [
        kaplan_meier(time, event),
        survival.nelson_aalen(time, event),
        survival.cumulative_incidence(time, event, of=1),
        by_group(time, event, list("aabb")),
    ]:
        for options, expected in [({}, [2, 4]), ({"censor_marks": False}, [])]:
            lines = curve.plot(Figure().subplots(), **options).lines
            marks = [x for line in lines if line.get_marker() == "|" for x in line.get_xdata()]
            assert marks == expected
