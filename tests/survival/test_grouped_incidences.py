"""Incidences by group, Gray's test and their difference: against R, and on awkward data."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx, raises, warns

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.survival import (
    by_group,
    cumulative_incidence,
    difference,
    gray_test,
    incidence_by_group,
    kaplan_meier,
    logrank,
)

FROM_R = pd.read_csv(Path(__file__).parents[1] / "reference" / "trials_gray.csv")
SKIN = datasets.load("melanoma")
THICK = pd.cut(SKIN.thickness, [0, 1, 2, 5, np.inf], labels=False)
CASES = {
    "ulcer": (SKIN.days, SKIN.cause, SKIN.ulcer),
    "thickness": (SKIN.days, SKIN.cause, THICK),
    "years": (np.ceil(SKIN.days / 365.25), SKIN.cause, THICK),
    "young": (SKIN.days, SKIN.cause, SKIN.age < 30),
    "dies_out": (
        [1, 2, 2, 3, 4, 2, 3, 5, 5, 6, 7, 8],
        [1, 2, 1, 1, 2, 0, 2, 1, 1, 2, 1, 0],
        [1] * 5 + [2] * 7,
    ),
}
ULCER = incidence_by_group(*CASES["ulcer"], of=1)


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
@pytest.mark.parametrize(
    "theirs", list(FROM_R.itertuples()), ids=lambda row: f"{row.case} {row.cause}"
)
def test_the_curves_and_the_test_are_those_of_cuminc(theirs):
    columns = CASES[theirs.case]
    curves = incidence_by_group(*columns, of=theirs.cause)
    test = gray_test(curves)
    assert [test.statistic, test.pvalue] == approx([theirs.stat, theirs.pv], rel=1e-8, abs=0)
    assert test.df == theirs.df and test.observed.sum() == approx(test.expected.sum())
    assert list(curves.values())[1](np.median(columns[0])) == approx(theirs.second)


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_order_counts_and_scale_do_not_matter(scale):
    rows = pd.DataFrame(dict(zip("tcg", CASES["years"], strict=True))).value_counts().reset_index()
    counted = incidence_by_group(rows.t * scale, rows.c, rows.g, of=1, counts=rows["count"])
    wanted = gray_test(incidence_by_group(*CASES["years"], of=1)).statistic
    assert gray_test(*reversed(list(counted.values()))).statistic == approx(wanted)


def test_the_sides_of_the_test():
    higher = gray_test(ULCER[1], ULCER[0], alternative="greater")
    assert higher.pvalue == approx(gray_test(ULCER).pvalue / 2, rel=1e-9, abs=0)
    assert "a higher incidence in ulcer 1 than in ulcer 0" in repr(higher)
    assert gray_test(ULCER, alternative="greater").pvalue > 0.99


def test_a_group_that_leaves_before_any_failure_is_set_aside():
    early = cumulative_incidence([1, 2], pd.Categorical([0, 0], [0, 1]), of=1)
    with warns(ResamplingWarning, match="never at risk together"):
        test = gray_test(early, *ULCER.values())
    assert test.df == 1 and test.statistic == approx(gray_test(ULCER).statistic)


def test_groups_that_run_out_in_turn_still_get_a_test():
    group = [0] * 10 + [1, 2] * 5
    test = gray_test(incidence_by_group(range(1, 21), [1] * 20, group, of=1, censored=None))
    assert "pooled incidence reaches 1" in test.notes[0] and 0 < test.pvalue < 0.001


def test_what_cannot_be_tested_is_refused_with_its_cause():
    groups = list("aabb")
    with raises(ValueError, match="No group has a failure from cause 1"):
        gray_test(
            incidence_by_group([1, 2, 3, 4], pd.Categorical([0, 2] * 2, [0, 1, 2]), groups, of=1)
        )
    for time, cause in [([1, 2, 3, 4], [0, 2, 1, 1]), ([1] * 4, [1] * 4)]:
        with raises(ValueError, match="no positive variance"):
            gray_test(incidence_by_group(time, cause, groups, of=1))
    with raises(TypeError, match="incidence_by_group"):
        gray_test(by_group([1, 2, 3, 4], None, groups))
    with raises(TypeError, match="use gray_test"):
        logrank(ULCER)
    with raises(ValueError, match="follows cause 1"):
        gray_test(ULCER[0], cumulative_incidence([1, 2], [2, 0], of=2))


@pytest.mark.parametrize("method", ["midp", "beta-product", "plain"])
def test_a_difference_agrees_with_its_pvalue_and_its_mirror_image(method):
    gap = difference(ULCER[1], ULCER[0], at=600, method=method)
    assert gap.estimate == ULCER[1](600) - ULCER[0](600)
    assert gap.confidence_interval(1 - gap.pvalue).low == approx(0, abs=1e-7)
    low, high = difference(ULCER, at=600, method=method).confidence_interval()
    assert tuple(gap.confidence_interval()) == approx((-high, -low))
    assert "incidence of cause 1" in repr(gap) and "ulcer 1 minus ulcer 0" in repr(gap)


def test_in_large_groups_the_default_is_the_usual_interval():
    large = incidence_by_group(*CASES["ulcer"], of=1, counts=np.full(len(SKIN), 10_000))
    ours, usual = (
        difference(large, at=2000, method=m).confidence_interval() for m in ("midp", "plain")
    )
    assert tuple(ours) == approx(tuple(usual), abs=0.01 * (usual.high - usual.low))


def test_before_any_failure_the_gap_is_bounded_and_not_zero():
    gap = difference(ULCER, at=1)
    low, high = gap.confidence_interval()
    assert gap.estimate == 0 and gap.pvalue > 0.5 and -0.05 < low < -0.01 and 0.01 < high < 0.05


def test_late_entry_gives_each_group_its_own_curve():
    entry = SKIN.days.clip(upper=400) * (SKIN.index % 2) / 2
    curves = incidence_by_group(*CASES["ulcer"], of=1, entry=entry)
    own = SKIN.ulcer == 1
    assert curves[1] == cumulative_incidence(
        SKIN.days[own], SKIN.cause[own], of=1, entry=entry[own]
    )
    assert difference(curves, at=2000).confidence_interval().high < 0


def test_a_difference_refuses_or_warns():
    with raises(TypeError, match="tau is for survival curves"):
        difference(ULCER, tau=100)
    with raises(TypeError, match="must be a result of cumulative_incidence"):
        difference(ULCER[0], kaplan_meier([1, 2]), at=1)
    with warns(ResamplingWarning, match="only a lower estimate"):
        difference(ULCER, at=5000)


@pytest.mark.parametrize("sizes", [(1, 1), (2, 2), (3, 7), (1, 20)])
def test_all_against_none_is_the_difference_of_two_survival_curves(sizes):
    columns = [1, 3], [1, 0], ["a", "b"]
    ours = difference(incidence_by_group(*columns, of=1, counts=sizes), at=2)
    survivals = by_group(*columns, counts=sizes)
    mirrored = difference(survivals["b"], survivals["a"], at=2)
    assert ours.pvalue == approx(mirrored.pvalue, rel=1e-3)
    assert tuple(ours.confidence_interval()) == approx(
        tuple(mirrored.confidence_interval()), abs=1e-4
    )
