"""What must hold of the endpoint's answers for any data."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from resampling_lit import endpoint
from resampling_lit.endpoint.default_depths import adverse_miss
from resampling_lit.endpoint.numerics.top_gaps import largest

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

whole = st.lists(st.integers(-20, 20) | st.integers(-(10**6), 10**6), min_size=4, max_size=40)
wild = st.lists(
    st.floats(-1e250, 1e250) | st.floats(0, 1) | st.sampled_from([0.0, 1.0, 1e12, 1e-300]),
    min_size=4,
    max_size=40,
)
deltas = st.floats(0.02, 100) | st.sampled_from([0.5, 1, 3])
levels = st.floats(0, 1, exclude_min=True, exclude_max=True) | st.sampled_from([0.5, 0.95])
resolutions = st.sampled_from([None, 1])


def methods(free, with_delta):
    return st.fixed_dictionaries({"method": st.sampled_from(free)}) | st.fixed_dictionaries(
        {"method": st.sampled_from(with_delta), "delta": deltas}
    )


SHARED = ["bootstrap", "subsample", "adaptive", "linear"]
estimates = methods(["jackknife", "robson-whitlock", *SHARED], ["generalized", "linear"])
intervals = methods(["pivot", *SHARED], ["weissman", "generalized", "linear"])


@given(wild | whole, estimates)
def test_an_estimate_is_never_inside_the_data(x, options):
    assert endpoint.estimate(x, **options) >= max(x)


@given(wild | whole, intervals, levels, levels, st.booleans())
def test_intervals_lie_beyond_the_data_and_nest(x, options, first, second, two_sided):
    inner, outer = (
        endpoint.confidence_interval(x, confidence_level=level, two_sided=two_sided, **options)
        for level in sorted([first, second])
    )
    assert outer.confidence_level >= max(first, second) - 1e-8
    assert max(x) <= outer.low and (outer.low <= inner.low or outer.low == approx(inner.low))
    if not any("tied" in note for note in inner.notes):  # a deeper gap can escape the ties
        assert inner.high <= outer.high or inner.high == approx(outer.high)
    assert outer.high < math.inf or outer.notes


@given(wild | whole, st.sampled_from(["ratio", "de-haan"]))
def test_the_tail_index_is_never_negative_or_missing(x, method):
    assert endpoint.tail_index(x, method=method) >= 0


@given(whole, estimates, intervals, resolutions, st.booleans(), st.randoms())
def test_the_lower_side_mirrors_the_upper_in_any_row_order(x, point, options, step, both, random):
    mirror = [-value for value in random.sample(x, len(x))]
    point, options = point | {"resolution": step}, options | {"resolution": step, "two_sided": both}
    assert endpoint.estimate(mirror, side="lower", **point) == -endpoint.estimate(x, **point)
    low, high = endpoint.confidence_interval(x, **options)
    assert tuple(endpoint.confidence_interval(mirror, side="lower", **options)) == (-high, -low)


@given(whole, estimates, intervals, resolutions, st.integers(-(10**9), 10**9), st.integers(-99, 99))
def test_answers_follow_a_shift_and_a_change_of_units(x, point, options, step, shift, power):
    def answers(x, step):
        interval = endpoint.confidence_interval(x, resolution=step, **options)
        return np.array([endpoint.estimate(x, resolution=step, **point), *interval])

    scale = 2.0**power  # exact, so that ties stay ties
    moved = answers((np.array(x) + shift) * scale, step and step * scale)
    assert moved / scale - shift == approx(answers(x, step), rel=1e-9, abs=1e-5)


@given(wild | whole, deltas)
def test_resampling_probabilities_sum_to_one_in_any_row_order(x, delta):
    p = endpoint.resampling_probabilities(x, delta=delta)
    assert p.min() >= 0 and p.sum() == approx(1)
    assert np.array_equal(endpoint.resampling_probabilities(x[::-1], delta=delta), p[::-1])


@given(st.lists(st.floats(-9, 9), min_size=1, max_size=128), st.integers(1, 300), st.booleans())
def test_selection_equals_sorting(pattern, count, upper):
    x, sign = np.resize(pattern, 30_000) + np.linspace(0, pattern[0], 30_000), 1 if upper else -1
    assert np.array_equal(largest(x, count, sign), np.sort(sign * x)[::-1][:count])


@given(
    st.lists(st.floats(-1e12, 1e12) | st.sampled_from([0.0, 1.0]), min_size=1, max_size=3),
    estimates,
    intervals,
    resolutions,
)
def test_a_tiny_sample_is_answered_or_refused_as_too_small(x, point, options, step):
    for function, chosen in [
        (endpoint.estimate, point),
        (lambda x, **given: endpoint.confidence_interval(x, **given).high, options),
    ]:
        try:
            found = function(x, resolution=step, **chosen)
        except ValueError as error:
            assert "Too few values" in str(error)
        else:
            assert len(x) > 1 and found >= max(x) - (step or 0) / 2


@given(
    st.lists(st.floats(-0.49, 1.49), min_size=3, max_size=60, unique=True),
    st.sampled_from(["weissman", "generalized", "linear"]),
    deltas,
    levels,
)
def test_rounding_to_two_cells_never_shortens_an_interval(x, method, delta, level):
    options = {"method": method, "delta": delta, "confidence_level": level}
    exact = endpoint.confidence_interval(x, **options)
    rounded = endpoint.confidence_interval(np.round(x), resolution=1, **options)
    assert rounded.low <= exact.low
    # One gap between two cells is spread as usual, and a tie in `x` sets no limit.
    if exact.k and exact.k > 1 + (method == "linear") and exact.high < math.inf:
        assert rounded.high >= exact.high


@given(levels, st.integers(1, 10**4), deltas, st.integers(1, 10**9))
def test_the_adverse_parent_never_misses_less_than_a_power_tail(miss, k, delta, more):
    assert miss * (1 - 1e-6) - 1e-15 <= adverse_miss(miss, k, delta, k + more) <= 1
