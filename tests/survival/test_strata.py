"""Strata, the test for trend and the table of several arms: against R, and on awkward data."""

import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx, raises, warns
from scipy import stats

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.survival import by_group, difference, hazard_ratio, kaplan_meier, logrank

FROM_R = pd.read_csv(Path(__file__).parents[1] / "reference" / "trials_strata.csv", index_col=0)
GLIOMA, RATS, GEHAN, HOME, SKIN = map(
    datasets.load, ["glioma", "rats", "gehan", "channing", "melanoma"]
)
THICK = pd.cut(SKIN.thickness, [0, 1, 2, 5, np.inf], labels=False)
YEARS = np.ceil(SKIN.days / 365.25)
CASES = {  # time, event, group, strata, entry
    "glioma": (GLIOMA.months, GLIOMA.event, GLIOMA.group, GLIOMA.histology, None),
    "rats": (RATS.time, RATS.event, RATS.treated, RATS.litter, None),
    "gehan": (GEHAN.weeks, GEHAN.event, GEHAN.group, GEHAN.pair, None),
    "melanoma": (SKIN.days, SKIN.cause == 1, THICK, SKIN.ulcer, None),
    "melanoma_years": (YEARS, SKIN.cause > 0, THICK, SKIN.sex, None),
    "channing": (HOME.exit, HOME.event, HOME.sex, HOME.entry // 60, HOME.entry),
    "melanoma_ages": (SKIN.age + YEARS, SKIN.cause > 0, THICK, SKIN.sex, SKIN.age),
}
quietly = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


def fitted(case):
    *columns, strata, entry = CASES[case]
    return by_group(*columns, strata=strata, entry=entry)


@quietly
@pytest.mark.parametrize("case", CASES)
def test_the_asymptotic_forms_are_those_of_r(case):
    curves, theirs = fitted(case), FROM_R.loc[case]
    test = logrank(curves, method="asymptotic")
    assert test.statistic == approx(theirs.chisq, rel=1e-9)
    trend = logrank(curves, scores=[0, 1, 3, 10][: len(curves)], method="asymptotic")
    assert trend.statistic == approx(theirs.trend, rel=1e-9) and trend.df == 1
    first, second, *_ = curves.values()
    for method, ties in [("wald", "exact"), ("efron", "efron")]:
        ratio = hazard_ratio(first, second, method=method)
        wanted = theirs[[ties, f"{ties}_low", f"{ties}_high"]].tolist()
        assert [ratio.estimate, *ratio.confidence_interval()] == approx(wanted, rel=1e-7)
    if CASES[case][-1] is None:
        assert test.expected[0] == approx(theirs.expected)
        assert second.median_follow_up() == np.nan_to_num(theirs.follow_up, nan=np.inf)


@quietly
def test_one_stratum_changes_nothing():
    columns = CASES["melanoma"][:3]
    plain, one = by_group(*columns), by_group(*columns, strata=np.zeros(len(SKIN)))
    for scores in (None, [1, 2, 4, 8]):
        assert logrank(one, scores=scores).pvalue == logrank(plain, scores=scores).pvalue
    assert np.array_equal(one.compare().low, plain.compare().low)


def test_every_way_of_passing_the_curves_keeps_the_strata():
    curves = fitted("glioma")
    treated, control = (pickle.loads(pickle.dumps(curves[x])) for x in ("RIT", "Control"))
    results = [
        logrank(treated, control),
        logrank({"b": treated, "a": control}),
        hazard_ratio(treated, control),
        hazard_ratio(curves),
        curves.compare(),
    ]
    for result in results:
        assert np.ravel(result.pvalue)[0] == approx(logrank(curves).pvalue, rel=1e-9, abs=0)
        assert "2, by histology" in repr(result)
    assert "stratified" in repr(results[2].confidence_interval())
    assert "not stratified" in difference(treated, control, at=12).notes[0]


@pytest.mark.parametrize("function", [logrank, hazard_ratio, lambda *x: difference(*x, at=12)])
def test_curves_with_different_strata_are_refused(function):
    treated = fitted("glioma")["RIT"]
    others = by_group(*CASES["glioma"][:3], strata=GLIOMA.index % 2)["Control"]
    for other in (others, kaplan_meier([3, 20, 40])):
        for pair in [(treated, other), (other, treated)]:
            with raises(ValueError, match="do not share their strata"):
                function(*pair)


@pytest.mark.parametrize("scale, shift", [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e9)])
def test_order_counts_and_scale_do_not_matter(scale, shift):
    rows = RATS.value_counts().reset_index().sample(frac=1, random_state=1)
    rows.loc[len(rows)] = [999, 1, 5, 1, "f", 0]  # a litter with no subjects
    curves = by_group(
        rows.time * scale + shift,
        rows.event,
        rows.treated,
        strata=rows.litter,
        counts=rows["count"],
    )
    assert logrank(curves) == logrank(fitted("rats"))
    assert "100, by litter" in repr(logrank(curves))


def test_strata_that_allow_no_comparison_say_so():
    columns = CASES["glioma"][:3]
    for strata in (GLIOMA.group, GLIOMA.index):
        for function in (logrank, hazard_ratio):
            with raises(ValueError, match="No stratum has two of the groups at risk"):
                function(by_group(*columns, strata=strata))
    with warns(ResamplingWarning, match="hold only one group.*fewer, larger strata"):
        logrank(by_group([1, 2, 3, 4, 5], None, list("abaab"), strata=[0, 0, 1, 2, 3]))


def test_a_missing_stratum_is_refused_or_dropped():
    columns = [1, 2, 3, 4, 5], None, list("ababa")
    strata = ["x", "x", "y", "y", None]
    with raises(ValueError, match=r"strata\[4\] is missing"):
        by_group(*columns, strata=strata)
    kept = by_group([1, 2, 3, 4], None, list("abab"), strata=strata[:4])
    assert by_group(*columns, strata=strata, nan_policy="omit") == kept


def test_many_pairs_give_the_sign_test_in_little_memory():
    n = 50_000
    time = np.random.default_rng(1).exponential(size=2 * n)
    arm, pair = np.tile([0, 1], n), np.repeat(np.arange(n), 2)
    logrank(by_group(time[:8], None, arm[:8], strata=pair[:8]))  # imports are not counted
    tracemalloc.start()
    test = logrank(by_group(time, None, arm, strata=pair), alternative="greater")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    first = np.sum(time[::2] < time[1::2])
    signs = stats.binom(n, 0.5)
    assert test.pvalue == approx(signs.sf(first) + signs.pmf(first) / 2, rel=1e-8)
    assert peak < 500 * time.size  # bytes


def test_a_ratio_that_changes_with_time_is_found_across_strata():
    unit = stats.expon.ppf((np.arange(120) + 0.5) / 120)
    time = np.r_[unit**1.5, 1.1 * unit**0.4]
    with warns(ResamplingWarning, match="falls with time"):
        hazard_ratio(by_group(time, None, np.repeat([0, 1], 120), strata=np.arange(240) % 12))


def test_scores_are_read_in_order_or_by_label_on_any_scale():
    curves = fitted("melanoma")
    doses = np.array([0, 1, 3, 10])
    rising = logrank(curves, scores=doses, alternative="greater")
    assert rising.pvalue == approx(logrank(curves, scores=doses).pvalue / 2)
    assert "rises with the score" in repr(rising)
    by_label = dict(reversed(list(enumerate(doses))))
    for scores in (by_label, pd.Series(by_label), doses * 1e-9, doses + 1e9):
        assert logrank(curves, scores=scores, alternative="greater").pvalue == approx(rising.pvalue)
    falling = logrank(curves, scores=-doses, alternative="less")
    assert falling.pvalue == approx(rising.pvalue) and "falls with the score" in repr(falling)


@pytest.mark.parametrize(
    "scores, message",
    [
        ([1, 2], "one number for each of the 4 groups"),
        ([2, 2, 2, 2], "all 2"),
        ([1, 2, np.nan, 4], r"scores\[2\] is missing"),
        ({0: 1, 1: 2, 2: 3}, "no entry for the group 3"),
    ],
)
def test_bad_scores_are_refused(scores, message):
    with raises(ValueError, match=message):
        logrank(fitted("melanoma"), scores=scores)


def test_a_trend_leaves_out_a_group_that_is_never_at_risk():
    curves = [kaplan_meier([2, 4, 7]), kaplan_meier([3, 8, 9]), kaplan_meier([1], [0])]
    with warns(ResamplingWarning, match="never at risk together"):
        assert logrank(curves, scores=[1, 2, 3]).pvalue == approx(logrank(curves[:2]).pvalue)
        with raises(ValueError, match="no trend to test"):
            logrank(curves, scores=[1, 1, 3])


@quietly
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("method", ["midp", "wald", "efron"])
def test_each_row_is_a_hazard_ratio_at_a_stricter_level(method, alternative):
    curves = fitted("melanoma")
    options = {"method": method, "alternative": alternative}
    table = curves.compare(confidence_level=0.8, **options).to_frame()
    assert len(table) == 6
    for row in table.itertuples():
        alone = hazard_ratio(curves[row.group], curves[row.reference], **options)
        narrow, bonferroni = alone.confidence_interval(0.8), alone.confidence_interval(1 - 0.2 / 6)
        assert row.estimate == approx(alone.estimate)
        assert (
            bonferroni.low <= row.low <= narrow.low and narrow.high <= row.high <= bonferroni.high
        )
        assert alone.pvalue <= row.pvalue <= min(6 * alone.pvalue, 1)
        assert (row.pvalue < 0.2) == (not row.low <= 1 <= row.high)


def test_arms_with_no_events_keep_their_rows():
    time = [9] * 12 + [1, 2, 3, 4, 5, 9]
    curves = by_group(time, np.less(time, 9), np.repeat(["a", "b", "c"], 6))
    table = curves.compare()
    assert table.estimate[0] is None and table.estimate[1] == np.inf
    assert (table.low[0], table.high[0], table.pvalue[0]) == (0, np.inf, 1)
    assert "b over a: There is no estimate, since neither has an event." in table.notes
    assert table.plot().get_xscale() == "log"
    with raises(ValueError, match="a has no events, so there is no Wald interval"):
        curves.compare("c", method="efron")


def test_a_warning_names_its_row():
    with warns(ResamplingWarning, match=r"^group \d over group \d: The hazard ratio falls"):
        by_group(SKIN.days, SKIN.cause == 1, THICK.to_numpy()).compare()


def test_a_bad_table_is_refused():
    with raises(ValueError, match="Did you mean 'Control'"):
        fitted("glioma").compare("control")
    with raises(ValueError, match="number of comparisons.*Name a control"):
        by_group(range(1, 43), None, np.arange(42) % 21).compare()


def test_a_series_of_scores_with_the_wrong_labels_is_not_read_by_position():
    curves = by_group(range(1, 7), None, ["none", "low", "high"] * 2)
    doses = pd.Series({"none": 0, "low": 1, "high": 5})
    assert logrank(curves, scores=doses).scores.tolist() == [5, 1, 0]
    assert logrank(curves, scores=pd.Series([5, 1, 0])).scores.tolist() == [5, 1, 0]
    with raises(ValueError, match="no entry for the group 'none'"):
        logrank(curves, scores=doses.rename({"none": "None"}))


def test_the_advice_for_several_columns_of_strata_works():
    frame = pd.DataFrame({"centre": list("xxxxyyyy"), "stage": [1, 1, 2, 2] * 2})
    columns = [1, 2, 4, 3, 5, 6, 7, 8], None, list("ab") * 4
    with raises(ValueError, match=r"frame.groupby\(\['centre', 'stage'\]\).ngroup\(\)"):
        by_group(*columns, strata=frame)
    curves = by_group(*columns, strata=frame.groupby(["centre", "stage"]).ngroup())
    assert logrank(curves, method="asymptotic").statistic == approx((3 - 1) ** 2 / 4)  # McNemar's
