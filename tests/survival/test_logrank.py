"""The log-rank test and the hazard ratio against their definitions, on awkward data."""

import math
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning
from resampling_lit.survival import by_group, hazard_ratio, kaplan_meier, logrank, nelson_aalen

QUIET = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

# A subject is (entry, length of follow-up, event). Small ranges make every kind of tie.
SUBJECTS = st.lists(
    st.tuples(st.integers(0, 2), st.integers(1, 4), st.booleans()), min_size=1, max_size=6
)
A = kaplan_meier([1, 3, 3, 6, 8, 9], [1, 1, 0, 1, 1, 0])
B = kaplan_meier([2, 3, 7, 10, 11, 12, 12], [1, 1, 0, 1, 1, 1, 0])


def curve_of(subjects):
    entry, length, event = np.array(subjects).T
    return kaplan_meier(entry + length, event, entry=entry)


def enumerated(first, second, ratio):
    """The law of the first group's events, from every set of subjects who could have had them."""
    law = {0: Fraction(1)}
    for t in range(1, 7):
        at_risk = [
            (is_first, event and entry + length == t)
            for is_first, group in [(1, first), (0, second)]
            for entry, length, event in group
            if entry < t <= entry + length
        ]
        chosen = combinations(at_risk, sum(failed for _, failed in at_risk))
        counts = [sum(is_first for is_first, _ in subjects) for subjects in chosen]
        total = sum(Fraction(ratio) ** count for count in counts)
        before, law = law, {}
        for count in set(counts):
            chance = counts.count(count) * Fraction(ratio) ** count / total
            for earlier, earlier_chance in before.items():
                law[earlier + count] = law.get(earlier + count, 0) + chance * earlier_chance
    return law


@QUIET
@given(SUBJECTS, SUBJECTS)
def test_the_pvalue_estimate_and_limits_match_enumeration(first, second):
    curves = curve_of(first), curve_of(second)
    observed = sum(event for *_, event in first)
    null = enumerated(first, second, 1)
    if len(null) == 1:
        with pytest.raises(ValueError, match="never at risk together|No group|everyone at risk"):
            logrank(*curves)
        assume(False)

    def upper_tail(ratio):
        law = enumerated(first, second, ratio)
        if observed == max(null):
            return min(float(law[observed]), 0.5)
        if observed == min(null):
            return max(float(1 - law[observed]), 0.5)
        return float(sum(p for k, p in law.items() if k > observed) + law[observed] / 2)

    assert logrank(*curves, alternative="greater").pvalue == approx(upper_tail(1), rel=1e-9)
    ratio = hazard_ratio(*curves)
    low, high = ratio.confidence_interval(0.9)
    assert ratio.pvalue == approx(logrank(*curves).pvalue, rel=1e-9)
    assert (
        (ratio.estimate == low == 0) if observed == min(null) else upper_tail(low) == approx(0.05)
    )
    if observed == max(null):
        assert ratio.estimate == high == math.inf
    else:
        assert upper_tail(high) == approx(0.95)
        if observed > min(null):
            law = enumerated(first, second, ratio.estimate)
            assert float(sum(k * p for k, p in law.items())) == approx(observed)


@pytest.mark.parametrize("method", ["midp", "wald"])
def test_swapping_the_groups_inverts_the_ratio_and_the_sides(method):
    less = hazard_ratio(B, A, method=method, alternative="less")
    greater = hazard_ratio(A, B, method=method, alternative="greater")
    low, high = hazard_ratio(A, B, method=method).confidence_interval(0.9)
    assert less.estimate == approx(1 / greater.estimate) and less.pvalue == approx(greater.pvalue)
    assert tuple(greater.confidence_interval()) == approx((low, math.inf))
    assert tuple(less.confidence_interval()) == approx((0, 1 / low))
    assert greater.confidence_interval(1 - greater.pvalue).low == approx(1) and low < 1 < high


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_the_sides_are_scipys(alternative):
    x, y = [1, 2, 2, 5, 9], [2, 4, 8, 11, 12, 13]
    ours = logrank(kaplan_meier(x), nelson_aalen(y), method="asymptotic", alternative=alternative)
    assert ours.pvalue == approx(stats.logrank(x, y, alternative=alternative).pvalue)


@pytest.mark.parametrize("scale, shift", [(1e-9, 0), (1e9, 0), (1, 1e9), (0.1, 0)])
def test_only_the_order_of_the_times_matters(scale, shift):
    a = kaplan_meier(np.array([1, 3, 3, 6, 8, 9]) * scale + shift, [1, 1, 0, 1, 1, 0])
    b = kaplan_meier(
        np.array([2, 3, 7, 10, 11, 12, 12]) / (1 / scale) + shift, [1, 1, 0, 1, 1, 1, 0]
    )
    assert hazard_ratio(a, b) == hazard_ratio(A, B)


def test_rounding_does_not_put_a_subject_at_risk_on_entering():
    def late(entry):
        return kaplan_meier([0.5, 0.6, 0.9], entry=[entry] * 3)

    early = kaplan_meier([0.1 + 0.2, 0.55, 0.7])
    assert (
        logrank(early, late(0.3)) == logrank(early, late(0.1 + 0.2)) != logrank(early, late(0.29))
    )


def test_single_precision_times_tie_with_double():
    times = np.array([0.1, 0.7, 1.3])
    other = kaplan_meier(times, [1, 0, 1])
    assert logrank(kaplan_meier(np.float32(times)), other) == logrank(kaplan_meier(times), other)


def test_splitting_follow_up_or_repeating_rows_changes_nothing():
    whole = kaplan_meier([2, 2, 2, 5, 7], [1, 1, 1, 0, 1])
    pieces = kaplan_meier([2, 3, 5, 7], [1, 0, 0, 1], entry=[0, 0, 3, 3], counts=[3, 2, 1, 1])
    assert hazard_ratio(pieces, B) == hazard_ratio(whole, B)


@pytest.mark.parametrize("method", ["midp", "asymptotic"])
def test_the_order_of_three_groups_does_not_matter(method):
    curves = [A, B, kaplan_meier([1, 2, 4])]
    found = [logrank(order, method=method).statistic for order in permutations(curves)]
    assert found == approx([found[0]] * 6)


def test_the_two_methods_meet_in_a_large_sample():
    rng = np.random.default_rng(1)
    group = rng.integers(3, size=30_000)
    time = rng.exponential(1 + 0.02 * group)
    loss = rng.exponential(1 + 2 * group)
    curves = by_group(np.minimum(time, loss), time < loss, group)
    assert logrank(curves).statistic == approx(logrank(curves, method="asymptotic").statistic, 0.01)


@pytest.mark.parametrize(
    "a, b", [((0, 40), (9, 31)), ((3, 10**9), (20, 10**9)), ((850, 150), (150, 850))]
)
def test_one_table_gives_fishers_midp_value(a, b):
    curves = [kaplan_meier([1, 1], [1, 0], counts=row) for row in (a, b)]
    d = a[0] + b[0]
    weights = [math.comb(sum(a), k) * math.comb(sum(b), d - k) for k in range(d + 1)]
    lower = (sum(weights[: a[0]]) + Fraction(weights[a[0]], 2 if a[0] else 1)) / sum(weights)
    assert logrank(*curves).pvalue == approx(float(2 * min(lower, 1 - lower)), rel=1e-9, abs=0)


def test_an_arm_with_no_events_has_one_limit_and_no_wald_interval():
    none = kaplan_meier([12] * 6, [0] * 6)
    ratio = hazard_ratio(A, none)
    low, high = ratio.confidence_interval()
    assert ratio.estimate == high == math.inf and 0 < low < math.inf
    assert "curve_b has no events" in ratio.notes[0]
    assert ratio.confidence_interval(0.999999).low > 0
    with pytest.raises(ValueError, match="no Wald interval"):
        hazard_ratio(A, none, method="wald")


def test_groups_that_do_not_overlap_in_their_events_give_an_infinite_ratio():
    ratio = hazard_ratio(kaplan_meier([1, 2, 3]), kaplan_meier([4, 5, 6]))
    assert ratio.estimate == math.inf and "curve_b has no event that" in ratio.notes[0]
    assert ratio.pvalue == approx(2 / math.comb(6, 3))


def test_two_separate_pairs_of_groups_add_their_statistics():
    later = [kaplan_meier(x, entry=[20] * 3) for x in ([21, 23, 24], [22, 25, 26])]
    with pytest.warns(ResamplingWarning, match=r"\[0, 1\] and \[2, 3\] are never at risk"):
        both = logrank(A, B, *later, method="asymptotic")
    parts = [logrank(pair, method="asymptotic").statistic for pair in ([A, B], later)]
    assert both.df == 2 and both.statistic == approx(sum(parts))


@pytest.mark.parametrize("function", [logrank, hazard_ratio])
def test_groups_never_at_risk_together_are_refused(function):
    with pytest.raises(ValueError, match="never at risk together.* from 9 to 15"):
        function(A, kaplan_meier([10, 15], entry=[9, 9]))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: logrank(), "got none"),
        (lambda: logrank(A), "single group"),
        (lambda: logrank({"a": A}), "single group"),
        (lambda: logrank([1, 2], [3, 4]), "by_group"),
        (lambda: logrank(*by_group([1, 2], None, ["a", "b"])), r"got str.*curves\[label\]"),
        (lambda: logrank(A, B, A, alternative="less"), "needs two groups"),
        (lambda: hazard_ratio(A, [1, 2]), "curve_b must be"),
    ],
)
def test_other_arguments_are_refused_with_the_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_a_vast_table_is_refused_at_once_and_the_advice_works():
    curves = [kaplan_meier([1, 1], [1, 0], counts=[d, 10**9]) for d in (10**8, 10**8 + 10**4)]
    with pytest.raises(ValueError, match="method='asymptotic'"):
        logrank(*curves)
    assert 0.1 < logrank(*curves, method="asymptotic").pvalue < 0.9


def test_both_warnings_reach_the_user_and_the_notes():
    unit = stats.expon.ppf((np.arange(60) + 0.5) / 60)
    with pytest.warns(ResamplingWarning, match="rises with time"):
        assert hazard_ratio(kaplan_meier(unit**0.4), kaplan_meier(unit**1.5)).notes
    yes_or_no = [kaplan_meier([1, 1], [1, 0], counts=row) for row in ([75, 25], [50, 50])]
    with pytest.warns(ResamplingWarning, match="ratio of the odds"):
        assert hazard_ratio(*yes_or_no).confidence_interval().notes


@pytest.mark.parametrize("m, n", [(1, 9), (2, 5), (3, 3), (4, 3), (4, 4), (1, 39), (2, 14)])
def test_complete_separation_has_the_permutation_pvalue_and_limits_that_agree(m, n):
    early, late = kaplan_meier(np.arange(1, m + 1)), kaplan_meier(m + np.arange(1, n + 1))
    exact = Fraction(2, math.comb(m + n, m))
    for curves in [(early, late), (late, early)]:
        ratio = hazard_ratio(*curves)
        assert ratio.pvalue == logrank(*curves).pvalue == approx(float(exact))
        for alpha in (Fraction(1, 10), Fraction(1, 20)):
            excluded = 1 not in ratio.confidence_interval(float(1 - alpha))
            assert excluded == (ratio.pvalue < float(alpha)) == (exact < alpha)


def test_one_likely_event_is_no_evidence():
    many, one = kaplan_meier([1, 2], [1, 0], counts=[1, 98]), kaplan_meier([2], [0])
    assert logrank(many, one).pvalue == 1


def test_three_uncensored_arms_of_three_hold_their_level_over_every_arrangement():
    times = set(range(1, 10))
    curves = {arm: kaplan_meier(arm) for arm in combinations(sorted(times), 3)}
    trials = [arms for arms in combinations(curves, 3) if set().union(*arms) == times]
    pvalues = np.array([logrank([curves[arm] for arm in arms]).pvalue for arms in trials])
    assert len(trials) == 280 and 0 < np.mean(pvalues < 0.05) <= 0.05


def test_heavy_ties_in_a_small_trial_warn_and_name_efrons_method():
    tied = kaplan_meier([1, 1, 1, 2, 2, 3]), kaplan_meier([2, 3, 3, 3, 4, 4])
    for curves in (tied, tied[::-1]):
        with pytest.warns(ResamplingWarning, match='odds ratio.*method="efron"'):
            hazard_ratio(*curves)
        assert not hazard_ratio(*curves, method="efron").notes


def test_efrons_method_is_walds_without_ties_and_refuses_what_it_cannot_fit():
    untied = kaplan_meier([1, 3, 4, 8]), kaplan_meier([2, 5, 6, 7, 9])
    efron, wald = (hazard_ratio(*untied, method=m, alternative="less") for m in ("efron", "wald"))
    assert efron.to_frame().to_numpy() == approx(wald.to_frame().to_numpy())
    with pytest.raises(ValueError, match="curve_b has no events, so there is no Wald interval"):
        hazard_ratio(A, kaplan_meier([12] * 6, [0] * 6), method="efron")
    vast = [kaplan_meier([1, 1], [1, 0], counts=[d, 10**9]) for d in (10**8, 10)]
    with pytest.raises(ValueError, match="method='wald'"):
        hazard_ratio(*vast, method="efron")
