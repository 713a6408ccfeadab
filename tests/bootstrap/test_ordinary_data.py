"""`mean_interval` on tied, 0/1, bounded and tiny samples."""

import math
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats

from resampling_lit import Interval, ResamplingWarning
from resampling_lit.bootstrap import mean_distribution, mean_interval, simulate_tail

HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]
MARKS = [98, 99, 99, 100, 100, 100, 100, 100, 62]
NEAR_TIES = [4.1, 4.11, 4.12, 5.2]
METHODS = ["auto", "studentized", "weighted", "bounded", "percentile", "basic", "bca", "expanded"]
quietly = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

# What release 0.1.0 gave with rng=1.
RELEASED = [
    (HOURS, {}, (47.87113652628369, 288.53538033398746)),
    (HOURS, {"confidence_level": 0.99}, (27.78766201486104, 367.967230458449)),
    (HOURS, {"alternative": "less", "confidence_level": 0.8}, (-math.inf, 171.6446234307181)),
    ([1, 2, 2, 3, 3, 3, 4, 4, 5, 5], {}, (2.2008003202562563, 4.1466626710534)),
    ([4.1, 4.5, 5.2, 5.9], {"method": "studentized"}, (3.6983364585683844, 7.0716611975053265)),
    (np.arange(300) ** 2 % 101, {}, (47.04888412273274, 53.85449683653527)),
    ([1] * 9 + [0], {"method": "studentized"}, (-math.inf, 1.0309307341415954)),
    (HOURS, {"method": "percentile"}, (47.416666666666664, 190.66666666666669)),
    (HOURS, {"method": "basic"}, (25.5, 168.75)),
    (HOURS, {"method": "bca"}, (57.666666666666664, 224.66666666666666)),
    (HOURS, {"method": "expanded"}, (39.333333333333336, 206.0)),
]


@pytest.mark.parametrize("x, options, limits", RELEASED)
def test_seeded_answers_are_those_of_the_first_release(x, options, limits):
    assert tuple(mean_interval(x, rng=1, **options)) == limits


def test_a_generator_is_left_where_the_first_release_left_it():
    rng = np.random.default_rng(1)
    mean_interval(HOURS, rng=rng)
    assert rng.integers(10**9) == 950463696


def test_a_frame_gives_one_interval_for_each_column():
    frame = pd.DataFrame({"hours": HOURS, "passed": [True] * 9 + [False] * 3})
    found = frame.apply(mean_interval, rng=1)
    assert isinstance(found, pd.Series) and list(found.index) == ["hours", "passed"]
    assert isinstance(found["hours"], Interval) and tuple(found["hours"]) == RELEASED[0][2]
    assert frame.apply(mean_interval)["passed"].method == "bounded"
    groups = frame.groupby("passed").hours.apply(mean_interval, rng=1)
    assert groups[True] == mean_interval(HOURS[:9], rng=1)


def test_the_interval_says_what_it_is_for():
    found = mean_interval(HOURS, rng=1)
    assert found.estimate == approx(np.mean(HOURS)) and "for the mean (studentized)" in repr(found)
    assert 100 in found and 300 not in found and found.notes == ()


def test_an_error_rate_given_as_the_level_warns_once():
    with pytest.warns(ResamplingWarning, match="pass 0.95") as caught:
        assert mean_interval(HOURS, confidence_level=0.05, rng=1).confidence_level == 0.05
    assert len(caught) == 1


@pytest.mark.parametrize("ones, n", [(9, 10), (997, 1000), (0, 30), (30, 30), (1, 2), (2, 10**6)])
@pytest.mark.parametrize("level", [0.8, 0.95, 0.999999])
def test_zeros_and_ones_give_the_mid_p_interval(ones, n, level):
    found = mean_interval(np.arange(n) < ones, confidence_level=level)
    miss = (1 - level) / 2
    below, above = stats.binom(n, found.low), stats.binom(n, found.high)
    assert below.sf(ones) + below.pmf(ones) / 2 == approx(miss) if ones else found.low == 0
    assert above.cdf(ones) - above.pmf(ones) / 2 == approx(miss) if ones < n else found.high == 1
    assert found.estimate == approx(ones / n) and len(found.notes) == 1
    assert "taken as 0/1" in found.notes[0]


def test_stated_bounds_overrule_the_guess_of_zeros_and_ones():
    assert mean_interval([0] * 30, bounds=(0, 1)).notes == ()
    assert mean_interval([0] * 30, bounds=(0, 100)).high == approx(100 * (1 - 0.05 ** (1 / 30)))
    assert mean_interval([0, 1, 1], bounds=(0, 5)).high > 1
    assert mean_interval([0, 1, 1], bounds=(0, math.inf), rng=1).method == "weighted"


def test_three_values_give_limits_near_students():
    student = stats.ttest_1samp([4.1, 4.5, 5.2], 0).confidence_interval()
    found = mean_interval([4.1, 4.5, 5.2], rng=1)
    assert tuple(found) == approx(tuple(student), abs=0.05)
    assert "kept near Student's" in found.notes[-1]


def test_marks_stay_on_their_scale_or_say_that_one_value_sets_the_limit():
    found = mean_interval(MARKS, bounds=(0, 100))
    assert 0 < found.low < found.estimate < found.high < 100 and found.notes == ()
    assert "One value, 62," in repr(mean_interval(MARKS, rng=1))


def test_near_ties_warn_and_do_not_run_away_by_default():
    with pytest.warns(ResamplingWarning, match="One value, 5.2,") as caught:
        assert mean_interval(NEAR_TIES, rng=1).high < 10
    assert len(caught) == 1 and caught[0].filename == __file__
    with pytest.warns(ResamplingWarning, match="One value, 5.2,"):
        named = mean_interval(NEAR_TIES, method="studentized", rng=1)
    assert named.high == 34.90592488428424 and "very far out" in repr(named)


def test_equal_ratings_need_bounds():
    with pytest.warns(ResamplingWarning, match="pass them as bounds"):
        assert tuple(mean_interval([5] * 8)) == (5, 5)
    assert tuple(mean_interval([5] * 8, bounds=(1, 5))) == approx((1 + 4 * 0.05 ** (1 / 8), 5))


def test_a_limit_that_is_infinite_only_at_a_high_level_is_mended():
    x = [1, 1, 1, 1, 1, 1, 2, 3, 4, 5]  # 0.6% of resamples are all ones
    assert mean_interval(x, method="studentized", confidence_level=0.999, rng=1).high == math.inf
    highs = [mean_interval(x, confidence_level=c, rng=1).high for c in (0.95, 0.98, 0.995, 0.999)]
    assert highs == sorted(highs) and highs[-1] < math.inf


def test_the_open_side_of_a_one_sided_interval_is_the_bound():
    for method in METHODS:
        options = {"method": method, "bounds": (0, 500), "rng": 1}
        low, high = mean_interval(HOURS, confidence_level=0.9, **options)
        assert tuple(mean_interval(HOURS, alternative="less", **options)) == approx((0, high))
        assert tuple(mean_interval(HOURS, alternative="greater", **options)) == approx((low, 500))


@pytest.mark.parametrize("shift, scale", [(0, 1e-9), (0, 1e9), (1e9, 1), (0, 1e200), (0, 1e-200)])
@pytest.mark.parametrize("copies", [1, 100])
def test_the_bounded_interval_follows_the_units(shift, scale, copies):
    x = np.tile(MARKS, copies)
    moved = mean_interval(shift + scale * x, bounds=(shift, shift + 100 * scale))
    expected = list(mean_interval(x, bounds=(0, 100)))
    assert (np.array(list(moved)) - shift) / scale == approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    "x, options, message",
    [
        ([np.nan, 3, 101], {"bounds": (0, 100), "nan_policy": "omit"}, r"x\[2\] is 101"),
        (MARKS, {"bounds": (100, 0)}, "in that order"),
        (MARKS, {"bounds": 100}, "pair of numbers"),
        (MARKS, {"bounds": (-1e308, 1e308)}, "at most 1e"),
        (MARKS, {"method": "bounded"}, "needs bounds"),
    ],
)
def test_bad_bounds_are_refused_with_the_cause(x, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mean_interval(x, **options)


values = st.integers(0, 3).map(float) | st.floats(0, 100) | st.sampled_from([1e12, 1e-12])
samples = st.lists(values, min_size=2, max_size=12).map(np.array)
levels = st.floats(0.01, 0.999)


@quietly
@given(samples, levels)
def test_the_default_is_finite(x, level):
    found = mean_interval(x, confidence_level=level, n_resamples=1999, rng=1)
    assert math.isfinite(found.low) and math.isfinite(found.high)


@quietly
@given(samples, st.sampled_from(METHODS), st.sampled_from([0, 1, 1e250, math.inf]), levels)
def test_every_method_stays_within_the_bounds(x, method, room, level):
    greatest = max(x.max(), 1) + room
    options = {"method": method, "confidence_level": level, "n_resamples": 1999, "rng": 1}
    low, high = mean_interval(x, bounds=(0, greatest), **options)
    assert 0 <= low <= high <= greatest


@given(samples, st.sampled_from([1, 300]), st.sampled_from([0, 1, 1e15, 1e250]))
@example(np.array([0, 5e-324, 1]), 300, 1e250)
def test_the_bounded_interval_holds_the_mean_and_mirrors(x, copies, room):
    x = np.tile(x, copies)
    greatest = max(x.max(), 1) + room
    found = mean_interval(x, bounds=(0, greatest))
    assert found.low <= found.estimate <= found.high
    assert tuple(mean_interval(-x, bounds=(-greatest, 0))) == (-found.high, -found.low)


SHARES = [0.05, 0.05, 0.1, 0.25, 0.55]
# How to draw a sample, its true mean, and the least coverage of a 95% interval.
TARGETS = {
    "three normal values": (lambda rng: rng.normal(size=3), 0, 0.92),
    "ratings": (lambda rng: 1 + rng.choice(5, 10, p=SHARES), np.dot(SHARES, range(1, 6)), 0.91),
    "counts": (lambda rng: rng.poisson(0.3, 10), 0.3, 0.91),
    "2% buy": (lambda rng: (rng.random(200) < 0.02) * rng.exponential(50, 200), 1, 0.91),
}


@quietly
@pytest.mark.parametrize("family", TARGETS)
@pytest.mark.parametrize("n_trials", [400, pytest.param(10_000, marks=pytest.mark.slow)])
def test_the_default_covers_awkward_means(family, n_trials):
    draw, mean, target = TARGETS[family]
    rng = np.random.default_rng(1990)
    found = [mean_interval(draw(rng), n_resamples=999, rng=rng) for _ in range(n_trials)]
    covered = [mean in interval for interval in found]
    allowance = 2 * stats.sem(covered) if n_trials < 10_000 else 0
    assert np.mean(covered) >= target - allowance
    assert np.isfinite([list(interval) for interval in found]).all()


def test_a_simulated_tail_that_no_resample_reaches_warns():
    law = mean_distribution(HOURS, method="simulation", n_resamples=19, rng=1)
    for call in (lambda: law.sf(400), lambda: law.cdf([3, 100]), lambda: law.ppf(0.999)):
        with pytest.warns(ResamplingWarning, match="below 1 in 19"):
            call()
    assert law.sf(487) == law.cdf(2.9) == 0 and law.ppf([0, 1]).tolist() == [3, 487]
    assert law == law and repr(law) and law.plot(Figure().subplots())  # none of these warns
    with pytest.warns(ResamplingWarning, match="No resample passed a=9"):
        simulate_tail([0, 9], 3, 3, n_datasets=5, n_resamples=50, rng=1)


@pytest.mark.parametrize(
    ("a", "n", "parent", "pivot", "tail"),
    [
        ([3, 4, 1e308], 3, "exponential", "ratio", "right"),
        ([0, -1, -1e308], 3, "exponential", "ratio", "left"),
        ([3], 3, stats.gamma(2, loc=1), "ratio", "right"),
        ([0.7], 3, stats.uniform(), "difference", "right"),
        ([0, 1], 1, "normal", "difference", "right"),
    ],
)
def test_a_tail_that_no_resample_can_pass_is_zero_without_a_warning(a, n, parent, pivot, tail):
    question = {"parent": parent, "pivot": pivot, "tail": tail}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = simulate_tail(a, 4, n, **question, n_datasets=5, n_resamples=50, rng=1)
    assert not result.values.any()


@pytest.mark.parametrize(
    ("a", "parent", "pivot"),
    [([3, 2.999], "exponential", "ratio"), ([0.7, 0.666], stats.uniform(), "difference")],
)
def test_the_warning_names_the_threshold_that_a_resample_could_pass(a, parent, pivot):
    with pytest.warns(ResamplingWarning, match=f"No resample passed a={a[1]}"):
        simulate_tail(a, 4, 3, parent=parent, pivot=pivot, n_datasets=5, n_resamples=50, rng=1)
