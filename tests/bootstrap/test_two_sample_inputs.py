"""Clustered means, differences and ratios on awkward data."""

import math
import pickle
import warnings
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning
from resampling_lit.bootstrap import difference_interval, mean_interval, ratio_interval

X = np.array([12.0, 3, 25, 7, 18, 43, 61, 9, 30, 52, 15, 38])
Y = np.array([14.0, 5, 21, 16, 11, 49, 70, 2, 44, 35, 27, 33])
CLUSTER = np.array(list("aabbbcddeeef"))
SEEDED = {"n_resamples": 999, "rng": 1}
COMPARISONS = {
    f"{function.__name__}-{paired}": partial(function, paired=paired, **SEEDED)
    for function in (difference_interval, ratio_interval)
    for paired in (False, True)
}
comparisons = pytest.mark.parametrize("compare", COMPARISONS.values(), ids=COMPARISONS)
paired_or_not = pytest.mark.parametrize("paired", [False, True])


@comparisons
def test_the_order_of_the_rows_does_not_matter(compare):
    assert compare(X[::-1], Y[::-1]) == compare(X, Y)


def test_nor_do_the_names_of_the_clusters():
    expected = mean_interval(X, cluster=CLUSTER, **SEEDED)
    for labels in ([-ord(c) for c in CLUSTER], pd.Categorical(CLUSTER, list("fedcbaz"))):
        assert mean_interval(X[::-1], cluster=labels[::-1], **SEEDED) == expected


@paired_or_not
@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e9, 1e200])
def test_the_limits_follow_the_unit(scale, paired):
    difference = partial(difference_interval, paired=paired, **SEEDED)
    ratio = partial(ratio_interval, paired=paired, **SEEDED)
    clustered = partial(mean_interval, cluster=CLUSTER, **SEEDED)
    for found, expected in [
        (difference(scale * X, scale * Y), difference(X, Y)),
        (ratio(scale * X, Y), ratio(X, Y)),
        (ratio(X, (Y - 3) / scale), ratio(X, Y - 3)),
        (clustered(scale * X), clustered(X)),
    ]:
        assert np.divide(list(found), scale) == approx(list(expected))


@paired_or_not
def test_a_large_shift_costs_only_the_datas_own_rounding(paired):
    shifted = difference_interval(X + 1e9, Y + 1e9, paired=paired, **SEEDED)
    assert list(shifted) == approx(list(difference_interval(X, Y, paired=paired, **SEEDED)))
    ratio = ratio_interval(X + 1e9, Y + 1e9, paired=paired, n_resamples=99_999, rng=1)
    plain = difference_interval(X, Y, paired=paired, n_resamples=99_999, rng=2)
    length = plain.high - plain.low  # and each limit is simulated to about 0.3% of that
    assert 1e9 * (np.array(list(ratio)) - 1) == approx(list(plain), abs=0.02 * length)


@comparisons
@pytest.mark.parametrize("x, y", [(X, Y), (-X, Y), (X - 20, Y), (X, Y - 3), (X > 20, Y > 30)])
def test_one_sided_limits_are_those_of_the_two_sided_interval(compare, x, y):
    both = compare(x, y, confidence_level=0.9)
    greater = compare(x, y, alternative="greater")
    less = compare(x, y, alternative="less")
    assert (greater.low, less.high) == approx(tuple(both))
    assert less.low < both.low < both.estimate < both.high < greater.high


@comparisons
def test_threads_change_nothing(compare):
    many = {"n_resamples": 200_000}  # several pieces
    assert compare(X, Y, **many, workers=2) == compare(X, Y, **many)


@comparisons
@pytest.mark.parametrize(
    "x, y",
    [
        ([4.1, 5.2], [3.0, 3.3]),
        ([4.1, 4.5, 5.2], [3.0, 3.9, 3.3]),
        ([5, 5, 5, 5, 4, 5], [5, 4, 5, 5, 5, 5]),
        ([0] * 18 + [20, 35], [0] * 17 + [8, 0, 3]),
    ],
)
def test_tiny_and_tied_samples_get_finite_nested_limits(compare, x, y):
    narrow, wide = (compare(x, y, confidence_level=level) for level in (0.95, 0.99))
    assert -math.inf < wide.low <= narrow.low < narrow.estimate < narrow.high <= wide.high
    assert wide.high < math.inf


def test_ordinary_resamples_of_two_values_set_no_limit_and_say_so():
    found = difference_interval([1, 2], [3, 7], method="studentized", rng=1)
    assert tuple(found) == (-math.inf, math.inf) and "no spread" in found.notes[0]


@pytest.mark.parametrize("k, j", [(0, 0), (0, 10), (10, 0), (10, 10)])
@paired_or_not
def test_no_successes_or_all(k, j, paired):
    x = np.arange(10) < k
    y = np.arange(10) < j
    difference = difference_interval(x, y, paired=paired)
    assert -1 <= difference.low <= (k - j) / 10 <= difference.high <= 1
    assert 0.2 < difference.high - difference.low < 0.6
    ratio = ratio_interval(x, y, paired=paired)
    assert (ratio.low == 0, ratio.high == math.inf) == (k == 0, j == 0)
    assert ratio.estimate == (k / j if j else math.inf if k else None)


def test_paired_differences_of_zero_and_one_are_not_taken_for_a_proportion():
    found = difference_interval([3, 5, 4, 7], [3, 4, 4, 6], paired=True, rng=1)
    assert found.method == "widened" and found.low < 0 and found.high > 1


def test_bounds():
    x, y = [5, 5, 5], [1, 1, 2]
    assert difference_interval(x, y, bounds=(1, 5)).high < 4
    assert difference_interval(x, y, bounds=(1, 5), method="widened", rng=1).high == 4
    counts = difference_interval([0, 1, 1], [0, 0, 1], bounds=(0, None), rng=1)
    assert counts.method == "widened" and counts.high > 1
    assert mean_interval([1, 2, 30], cluster=list("abc"), bounds=(0, None), rng=1).low == 0


@pytest.mark.parametrize(
    "x, y, limits, message",
    [
        ([1, 2, 3], [0, 0, 0], (0, math.inf), "mean of y, is zero"),
        ([1, 2, 3], [0.1, 0.2, -0.3], (-math.inf, math.inf), "mean of y, is zero"),
        ([1, 2, 3], [4, -3, 1], (-math.inf, math.inf), "denominator is near zero"),
        ([0, 0, 0], [1, 2, 3], (0, math.inf), "x are all zero"),
        ([0.3, 0.3, 0.3], [0.1, 0.1, 0.1], (3, 3), "no uncertainty"),
    ],
)
@paired_or_not
def test_a_ratio_that_the_data_cannot_give_names_the_cause(x, y, limits, message, paired):
    with pytest.warns(ResamplingWarning, match=message) as caught:
        found = ratio_interval(x, y, paired=paired, method="widened", rng=1)
    assert tuple(found) == approx(limits) and len(caught) == 1
    assert str(caught[0].message) in found.notes


def test_data_with_no_spread_warn():
    with pytest.warns(ResamplingWarning, match="Neither sample varies"):
        assert tuple(difference_interval([7, 7, 7], [2, 2])) == (5, 5)
    with pytest.warns(ResamplingWarning, match="same ratio"):
        assert tuple(ratio_interval(0.7 * X, X, paired=True)) == approx((0.7, 0.7))
    with pytest.warns(ResamplingWarning, match="same mean"):
        found = mean_interval([0.1, 0.5, 0.2, 0.4, 0.3], cluster=list("aabbc"))
    assert tuple(found) == approx((0.3, 0.3))


def test_a_slip_in_either_sample_is_named():
    for x, y in [(np.append(X, 99_999), Y), (X, np.append(Y, 99_999))]:
        with pytest.warns(ResamplingWarning, match="One value, 99999,"):
            difference_interval(x, y, **SEEDED)


def test_missing_values_and_labels():
    gap = [*X, None]
    assert difference_interval(gap, Y, nan_policy="omit", **SEEDED) == difference_interval(
        X, Y, **SEEDED
    )
    longer = [*X, 5], [*CLUSTER, None]
    with pytest.raises(ValueError, match=r"cluster\[12\] is missing"):
        mean_interval(longer[0], cluster=longer[1])
    expected = mean_interval(X, cluster=CLUSTER, **SEEDED)
    assert mean_interval(longer[0], cluster=longer[1], nan_policy="omit", **SEEDED) == expected
    with pytest.warns(ResamplingWarning, match="another order"):
        mean_interval(pd.Series(X), cluster=pd.Series(CLUSTER)[::-1], **SEEDED)
    assert not ratio_interval(pd.Series(X), pd.Series(Y)[::-1], **SEEDED).notes


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: difference_interval(X, [1]), "Too few values in y"),
        (lambda: difference_interval(X, Y, paired="no"), "True or False"),
        (lambda: difference_interval(X, Y, bounds=(0, 65)), r"y\[6\] is 70"),
        (lambda: difference_interval(X, Y, bounds=(0, None), method="bounded"), "two finite"),
        (lambda: difference_interval(X, Y, n_resamples=9), "at least 39"),
        (lambda: difference_interval([1e308, 0], Y), "rescale"),
        (lambda: ratio_interval(X * 1e200, Y / 1e200), "rescale"),
        (lambda: ratio_interval(X, Y, method="bounded"), "zeros and ones"),
        (lambda: mean_interval(X, cluster=CLUSTER[1:]), "same length"),
        (lambda: mean_interval(X, cluster=CLUSTER, method="bca"), "With cluster, method"),
        (lambda: mean_interval(X, cluster=CLUSTER, method="bounded"), "two finite"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_random_awkward_samples_give_no_nan_and_no_numpy_warning():
    rng = np.random.default_rng(1)
    pools = [[0, 1], [0, 0, 2], [-1, 0, 1], [0.1, 0.2, -0.3], [1e-30, 1, 1e30], [-2, -2, 0]]
    for _ in range(100):
        n = rng.integers(2, 7)
        x, y = (rng.choice(pools[rng.integers(len(pools))], n) for _ in range(2))
        options = {
            "method": str(rng.choice(["auto", "studentized", "weighted"])),
            "alternative": str(rng.choice(["two-sided", "less", "greater"])),
            "confidence_level": rng.choice([0.3, 0.95, 0.99]),
            "n_resamples": 199,
        }
        with warnings.catch_warnings(action="error"):
            warnings.simplefilter("ignore", ResamplingWarning)
            results = [compare(x, y, **options) for compare in COMPARISONS.values()]
            results.append(mean_interval(x, cluster=np.arange(n) % 3, rng=1, **options))
            for result in results:
                assert not np.isnan([*result, getattr(result, "standard_error", 0)]).any()


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
@pytest.mark.parametrize(
    "compare, x, y",
    [
        (difference_interval, pd.Series(X, name=r"$5 to $\frac"), pd.Series(Y, name="y")),
        (difference_interval, [7, 7], [7, 7]),
        (partial(difference_interval, alternative="less"), X > 20, Y > 20),
        (ratio_interval, X, -Y),
        (ratio_interval, X, Y - 25),
        (ratio_interval, [1, 0], [0, 0]),
        (partial(ratio_interval, paired=True), np.arange(600), np.arange(600) + 9),
    ],
)
def test_any_result_can_be_pickled_and_drawn(compare, x, y):
    result = compare(x, y, **SEEDED)
    copy = pickle.loads(pickle.dumps(result))
    ax = copy.plot()
    ax.figure.canvas.draw()
    drawn = [line.get_ydata() for line in ax.lines if line.get_alpha() == 0.6]
    plt.close("all")
    assert copy == result
    assert [(v.min(), v.max()) for v in drawn] == [(min(x), max(x)), (min(y), max(y))]
