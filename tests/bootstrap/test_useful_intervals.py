"""Everyday data on which an interval could be falsely confident, or too long to use."""

import math
from itertools import product

import numpy as np
import pytest
from scipy import stats

from resampling_lit import ResamplingWarning
from resampling_lit.bootstrap import difference_interval, mean_interval, ratio_interval

SEEDS = [None, 1, 2, 3]
REVENUE = [0, 0, 0, 0, 20, 0, 0, 0, 0, 35] * 5


def welch(x, y):
    return stats.ttest_ind(x, y, equal_var=False).confidence_interval()


@pytest.mark.parametrize("seed", SEEDS)
def test_ten_customers_who_buy_nothing_show_no_difference(seed):
    for few in ([0] * 10, [0] * 9 + [3]):
        assert 0 in difference_interval(few, REVENUE, rng=seed)
        assert 0 in difference_interval(REVENUE, few, rng=seed)
    assert 1 in ratio_interval([0] * 10, REVENUE, rng=seed)


def test_five_top_ratings_show_no_difference_but_five_low_ones_do():
    many = np.repeat([1, 3, 4, 5], [1, 3, 8, 18])
    assert 0 in difference_interval([5] * 5, many, rng=1)
    assert 1 in ratio_interval([5] * 5, many, rng=1)
    assert difference_interval([2] * 5, many, rng=1).high < 0


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_a_one_sided_limit_borrows_only_on_its_own_side(alternative):
    both = difference_interval([0] * 10, REVENUE, confidence_level=0.9, rng=1)
    one = difference_interval([0] * 10, REVENUE, alternative=alternative, rng=1)
    expected = (-math.inf, both.high) if alternative == "less" else (both.low, math.inf)
    assert tuple(one) == pytest.approx(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_triplicates_get_nearly_welchs_interval_whatever_the_seed(seed):
    x, y = [16.2, 14.3, 17.8], [7.4, 7.6, 7.4]
    assert tuple(difference_interval(x, y, rng=seed)) == pytest.approx(welch(x, y), abs=0.15)

    x, y = [2.1, 2.7, 6.7], [2.0, 2.1, 1.9]
    on_logs = welch(np.log(x), np.log(y))
    assert np.ptp(np.log(list(ratio_interval(x, y, rng=seed)))) < 1.2 * np.ptp(on_logs)


@pytest.mark.parametrize("seed", SEEDS)
def test_five_values_get_at_most_twice_students_length(seed):
    x = [12.5, 12.2, 12.3, 10.0, 8.4]
    student = stats.ttest_1samp(x, 0).confidence_interval()
    assert np.ptp(list(mean_interval(x, rng=seed))) < 2 * np.ptp(student)


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
def test_power_grows_with_the_number_of_pairs():
    rng = np.random.default_rng(1)
    powers = []
    for n in (3, 4, 5):
        gains = rng.normal(2, 1, (400, n))
        found = [difference_interval(gain, [0] * n, paired=True).low for gain in gains]
        powers.append(np.mean(np.array(found) > 0))
    assert np.all(np.diff(powers) > 0)


TINY = [3.1, 4.7, 5.2, 9.9, 6.0, 4.4, 7.3, 5.5]


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
@pytest.mark.parametrize("n", [2, 3, 5, 8])
def test_a_tiny_sample_needs_no_seed(n):
    x, y = TINY[:n], TINY[::-1][:n]
    calls = [
        lambda: mean_interval(x),
        lambda: mean_interval([0] * (n - 1) + [7]),
        lambda: mean_interval(np.c_[x, y], axis=0),
        lambda: mean_interval(x + y, cluster=[*range(n)] * 2),
        lambda: difference_interval(x, y, paired=True),
        lambda: ratio_interval(x, y, paired=True),
        lambda: difference_interval(x[:5], y[:5]),
        lambda: ratio_interval(x[:5], y[:5]),
    ]
    assert all(call() == call() for call in calls)


def test_listed_limits_for_clusters_are_those_of_every_resample():
    sizes = np.array([3, 4, 3, 5, 4, 4])
    totals = sizes * np.array([1.0, 2.1, 2.9, 4.4, 5.2, 7.3])
    found = mean_interval(np.repeat(totals / sizes, sizes), cluster=np.repeat(range(6), sizes))

    def mean_and_error(totals, sizes):
        mean = totals.sum(-1) / sizes.sum(-1)
        return mean, np.std(totals - mean[..., None] * sizes, -1, ddof=1) / sizes.mean(-1) / 6**0.5

    picks = np.array(list(product(range(6), repeat=6)))
    mean, error = mean_and_error(totals, sizes)
    means, errors = mean_and_error(totals[picks], sizes[picks])
    with np.errstate(divide="ignore"):
        high, low = np.quantile((means - mean) / errors, [0.975, 0.025], method="inverted_cdf")
    student = stats.t(5).ppf(0.975)
    expected = mean - error * max(high, student), mean + error * max(-low, student)
    assert tuple(found) == pytest.approx(expected)
    assert found.standard_error == pytest.approx(means.std(), rel=0.002)


@pytest.mark.parametrize("compare", [difference_interval, ratio_interval])
@pytest.mark.parametrize("options", [{}, {"paired": True}, {"alternative": "less"}])
def test_large_samples_get_the_resampled_limits_without_resampling(compare, options):
    x, y = np.random.default_rng(1).exponential(size=(2, 400)) * [[3], [-1]]
    found = compare(x, y, **options)
    reference = compare(x, y, n_resamples=99_999, rng=1, **options)
    assert found.method == "cornish-fisher" and reference.method == "widened"
    assert found.standard_error == pytest.approx(reference.standard_error, rel=0.02)
    # A limit from 99,999 resamples has a standard error of 0.0085 of the estimate's.
    assert tuple(found) == pytest.approx(tuple(reference), abs=4 * 0.0085 * found.standard_error)


def test_a_large_sample_with_one_dominant_value_is_still_resampled():
    x, y = np.random.default_rng(1).normal(size=(2, 1000))
    assert difference_interval(np.append(x, 60), y).method == "widened"


def test_no_events_in_one_arm_give_a_finite_limit():
    events = [1] * 11 + [2] + [0] * 28
    exact_poisson = 0.025 ** (-1 / 13) - 1
    found = ratio_interval([0] * 40, events)
    assert tuple(found) == pytest.approx((0, exact_poisson), rel=0.1)
    with pytest.warns(ResamplingWarning, match="denominator"):
        assert ratio_interval(events, [0] * 40).low == pytest.approx(1 / found.high)
    assert ratio_interval([0] * 40, events, alternative="greater").high == math.inf


@pytest.mark.parametrize(("sizes", "warns"), [([5] * 10 + [50], True), ([5, 6], False)])
def test_a_cluster_with_half_of_the_values_is_warned_of_unless_that_is_its_due(
    sizes, warns, recwarn
):
    labels = np.repeat(range(len(sizes)), sizes)
    mean_interval(np.sin(np.arange(labels.size)), cluster=labels, rng=1)
    assert ["One cluster holds" in str(warning.message) for warning in recwarn] == [True] * warns


@pytest.mark.parametrize(
    "call",
    [
        lambda: mean_interval([1] * 6, bounds=(0, math.inf)),
        lambda: mean_interval([1] * 6, cluster=[0, 0, 1, 1, 2, 2], bounds=(0, math.inf)),
        lambda: difference_interval([1] * 6, [1] * 4, bounds=(0, math.inf)),
    ],
)
def test_ones_are_not_taken_as_binary_against_the_stated_bounds(call):
    with pytest.warns(ResamplingWarning, match="no uncertainty"):
        low, high = call()
    assert low == high


def test_far_bounds_keep_their_guarantee_and_say_what_it_costs():
    x, y = [88, 91, 90, 87, 92], [61, 58, 60, 63, 59]
    found = difference_interval(x, y, bounds=(0, 100))
    factor = np.ptp(list(found)) / np.ptp(welch(x, y))
    assert found.method == "bounded" and f"about {factor:.0f} times" in found.notes[0]
    assert "without bounds" in found.notes[0]
    assert "bounds" not in " ".join(difference_interval(x, y).notes)
    assert "without bounds" in mean_interval(x, cluster=range(5), bounds=(0, 100)).notes[0]


@pytest.mark.parametrize("compare", [difference_interval, ratio_interval])
@pytest.mark.parametrize("first_code", [0, 1])
def test_a_column_of_group_codes_is_warned_of(compare, first_code):
    outcome = [21.0, 22.8, 21.4, 18.7, 18.1, 14.3, 24.4, 19.2]
    group = first_code + np.array([1, 1, 1, 0, 0, 0, 0, 1])
    with pytest.warns(ResamplingWarning, match="y looks like group labels"):
        compare(outcome, group, rng=1)
    with pytest.warns(ResamplingWarning, match="x looks like group labels"):
        compare(group, outcome, rng=1)


def test_an_interval_takes_a_format():
    found = mean_interval([3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487], rng=1)
    assert f"{found:.2f}" == f"{found.estimate:.2f} ({found.low:.2f}, {found.high:.2f})"
    assert f"{found}" == str(found)
