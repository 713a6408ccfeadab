"""The engine's promises to an estimand, on one that no public function has."""

import numpy as np
import pytest
from scipy import stats

from resampling_lit.intervals.choice import choose_scale
from resampling_lit.intervals.numerics.resampled_moments import column_moments, mean_variance
from resampling_lit.intervals.requests import Caution, check_request, constant_limits
from resampling_lit.intervals.studentized import Estimand, studentize, studentized_limits


def total(values, population=40):
    """The total of a population, from a sample drawn with replacement."""
    scaled = population * np.array(values, float)
    error = mean_variance(scaled) ** 0.5

    def resample(request):
        shifts, variances = column_moments(scaled, request)
        return scaled.mean() + shifts, studentize(shifts, variances, error)

    return Estimand(scaled.mean(), error, len(values) - 1, resample, (len(values),))


@pytest.mark.parametrize("values", [[1, 2], [4.1, 4.5, 5.2], [0] * 8 + [3, 9], range(30)])
def test_widened_limits_are_finite_nested_and_hold_students(values):
    last = (np.inf, -np.inf)
    for level in [0.5, 0.9, 0.95, 0.99, 0.999]:
        low, high = studentized_limits(total(values), check_request("widened", level, rng=1))[:2]
        student = stats.ttest_1samp(40.0 * np.array(values), 0).confidence_interval(level)
        assert -np.inf < low <= student.low + 1e-9 and student.high - 1e-9 <= high < np.inf
        assert low <= last[0] and high >= last[1]
        last = low, high


def test_one_sided_limits_are_the_ends_of_a_two_sided_interval():
    def limits(level, alternative):
        request = check_request("auto", level, alternative, rng=1)
        return studentized_limits(total([3, 5, 7, 18, 43, 85]), request)[:2]

    low, high = limits(0.9, "two-sided")
    assert limits(0.95, "less") == pytest.approx((-np.inf, high))
    assert limits(0.95, "greater") == pytest.approx((low, np.inf))


def test_the_engine_marks_a_caution_and_raises_no_warning():
    (note,) = constant_limits(3.0, check_request(), "No spread.").notes
    assert isinstance(note, Caution)


@pytest.mark.parametrize(
    ("values", "method", "bounds", "expected"),
    [
        ([2, 5], "auto", None, ("mine", False)),
        ([2, 5], "auto", (0, 10), ("bounded", False)),
        ([2, 5], "weighted", (0, 10), ("weighted", False)),
        ([0, 1], "auto", None, ("bounded", True)),
        ([0, 1], "auto", (0, np.inf), ("mine", False)),
        ([0, 0], "auto", (0, np.inf), ("bounded", True)),
    ],
)
def test_the_choice_of_scale(values, method, bounds, expected):
    asked = check_request(method, bounds=bounds)
    request, is_binary = choose_scale(np.array(values, float), asked, default="mine", refusal="")
    assert (request.method, is_binary) == expected
