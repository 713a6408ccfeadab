"""Every comparison has a table and a figure, and both say what the result says."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx
from store_results import FOLDER, read

from resampling_lit import survival
from resampling_lit.survival import difference, hazard_ratio, kaplan_meier, logrank

A = kaplan_meier([4, 7, 9, 12, 15, 16], [1, 1, 0, 1, 1, 0])
B = kaplan_meier([1, 2, 3, 5, 8, 13])
UNHARMED = kaplan_meier([20], [0], counts=[6])
COMPARISONS = {
    "one time": lambda **side: difference(A, B, at=6, **side),
    "a matrix of times": lambda **side: difference(A, B, at=[[10, 4], [6, 6]], **side),
    "normal limits": lambda **side: difference(A, B, at=[6, 10], method="plain", **side),
    "areas": lambda **side: difference(A, B, tau=12, **side),
    "ratio": lambda **side: hazard_ratio(A, B, **side),
    "wald": lambda **side: hazard_ratio(A, B, method="wald", **side),
    "ratio of 0": lambda **side: hazard_ratio(UNHARMED, B, **side),
    "infinite ratio": lambda **side: hazard_ratio(B, UNHARMED, **side),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("name", COMPARISONS)
def test_the_table_and_the_figure_hold_the_result(name, alternative):
    result = COMPARISONS[name](alternative=alternative)
    low, high = result.confidence_interval(0.9)
    frame = result.to_frame(0.9)
    assert list(frame) == ["estimate", "low", "high", "pvalue"]
    expected = np.reshape([result.estimate, low, high, result.pvalue], (4, -1))
    assert np.array_equal(frame.to_numpy().T, expected) and frame.attrs["notes"] == result.notes

    no_effect = isinstance(result, survival.HazardRatio)
    assert ((frame.low > no_effect) | (frame.high < no_effect)).equals(frame.pvalue < 0.1)

    ax = plt.subplots()[1]
    assert result.plot(ax, confidence_level=0.9) is ax and "90%" in ax.get_xlabel()
    ax.figure.draw_without_rendering()
    left, right = ax.get_xlim()
    assert -np.inf < left < no_effect < right < np.inf
    ends = np.array(ax.collections[0].get_segments())[:, :, 0]
    limits = frame[["low", "high"]].to_numpy()
    is_bounded = np.isfinite(limits) & ~(no_effect & (limits == 0))
    assert ends[is_bounded] == approx(limits[is_bounded])
    assert ((left <= ends) & (ends <= right)).all()
    marks = {line.get_marker(): len(line.get_xdata()) for line in ax.lines}
    assert (marks["<"], marks[">"]) == (no_effect and low == 0, np.isinf(high).sum())


def test_times_keep_their_order_and_many_are_not_all_labelled():
    result = difference(A, B, at=[10, 4])
    assert result.to_frame().index.tolist() == [10, 4]
    assert [text.get_text() for text in result.plot().get_yticklabels()] == ["time 10", "time 4"]
    many = difference(A, B, at=np.linspace(4, 12, 200), method="plain").plot()
    assert 10 <= len(many.get_yticks()) <= 20


@pytest.mark.parametrize("events", [10_001, 10_300, 20_000, 60_000, 10**6])
def test_a_ratio_near_1_or_far_from_it_has_a_readable_axis(events):
    a, b = (kaplan_meier([1, 2], [1, 0], counts=[d, 10**9]) for d in (events, 10_000))
    ax = hazard_ratio(a, b).plot()
    left, right = ax.get_xlim()
    assert 3 <= sum(left <= tick <= right for tick in ax.get_xticks()) <= 10


def test_a_second_ratio_on_the_same_axes_does_not_hide_the_first():
    ax = hazard_ratio(A, B).plot()
    left, _ = ax.get_xlim()
    assert hazard_ratio(B, A).plot(ax).get_xlim()[0] <= left


def test_the_log_rank_figure_shows_each_group():
    result = logrank({"$5 or $6": A, "b": B, "c": UNHARMED})
    ax = result.plot()
    assert [bar.get_width() for bar in ax.patches] == approx([*result.observed, *result.expected])
    assert [text.get_text() for text in ax.get_yticklabels()] == [r"\$5 or \$6", "b", "c"]


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.pickle")), ids=lambda file: file.stem)
def test_stored_results_have_a_table_and_a_figure(file):
    kinds = (
        survival.Difference | survival.HazardRatio | survival.LogRankTest | survival.IncidenceCurve
    )
    results = [result for result, _ in read(file) if isinstance(result, kinds)]
    assert results
    for result in results:
        assert len(result.to_frame()) and result.plot().has_data()
