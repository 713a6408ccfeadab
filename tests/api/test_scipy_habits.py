"""What a SciPy user types out of habit works here too."""

import inspect
import sys
from typing import Literal, get_args, get_origin

import numpy as np
import pytest
from calls import CALLS, call, function, options, plain, taking
from public_api import functions
from scipy import stats
from store_results import results

from resampling_lit import Interval, bivariate, successive

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

OPTIONS = [
    "method",
    "alternative",
    "side",
    "nan_policy",
    "model",
    "pivot",
    "tail",
    "scale",
    "component",
]


def choices(callable_, option):
    """The values that an editor offers for an option."""
    annotation = inspect.signature(callable_).parameters[option].annotation
    hint = eval(annotation, vars(sys.modules[callable_.__module__]))
    assert get_origin(hint) is Literal, f"{option} is typed as {hint}"
    return get_args(hint)


def outcome(name, **changes):
    """The answer, or the reason why this choice does not suit the other arguments."""
    if "rng" in options(name):
        changes["rng"] = 1
    try:
        return plain(call(name, **changes))
    except ValueError as refusal:
        return str(refusal)


@pytest.mark.parametrize("name, callable_", functions().items(), ids=list(functions()))
def test_each_choice_is_a_literal_whose_values_are_documented(name, callable_):
    for option in set(OPTIONS) & set(inspect.signature(callable_).parameters):
        for value in choices(callable_, option):
            assert f'"{value.lower()}"' in inspect.getdoc(callable_).lower()


@pytest.mark.parametrize("name, option", taking(*OPTIONS))
def test_each_choice_is_accepted_in_any_letter_case(name, option):
    accepted = 0
    for value in choices(function(name), option):
        expected = outcome(name, **{option: value})
        assert outcome(name, **{option: value.upper()}) == expected
        accepted += "must be one of" not in str(expected)
    # A hazard shares its methods with survival, but has no log-log scale.
    assert accepted >= len(choices(function(name), option)) - ("HazardCurve" in name)


@pytest.mark.parametrize("name", [name for name, _ in taking("rng") if "rng" in CALLS[name]])
def test_rng_takes_all_that_default_rng_does(name):
    expected = plain(call(name, rng=5))
    for rng in [[5], np.array([5]), np.random.SeedSequence(5), np.random.PCG64(5)]:
        assert plain(call(name, rng=rng)) == expected
    first, second = (plain(call(name, rng=np.random.RandomState(5))) for _ in range(2))
    assert first == second


def test_an_order_statistic_is_a_null_for_monte_carlo_test():
    law = successive.order_statistic([1, 2, 3], 2)
    rng = np.random.default_rng(1)
    data = [0.1, 0.2, 0.9]
    result = stats.monte_carlo_test(
        data, lambda size: law.rvs(size, rng=rng), np.max, alternative="less"
    )
    exact = law.cdf(max(data)) ** len(data)
    assert result.pvalue == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 9999))
    assert stats.monte_carlo_test(data, law.rvs, np.max).null_distribution.shape == (9999,)


def test_block_basu_is_a_null_for_monte_carlo_test():
    law = bivariate.BlockBasu(1, 3, 2)
    rng = np.random.default_rng(1)

    def x_first(pairs, axis):
        return np.sum(pairs[..., 0, :] < pairs[..., 1, :], axis=axis)

    data = np.array([[1, 1, 1, 3, 3, 3], [2, 2, 2, 2, 2, 2]])
    result = stats.monte_carlo_test(
        data,
        lambda size: law.rvs(size, rng=rng).swapaxes(-1, -2),
        x_first,
        axis=-1,
        alternative="greater",
    )
    exact = stats.binom.sf(2, 6, 1 / 4)  # X fails first with odds 1 : 3
    assert result.pvalue == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 9999))


@pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")
def test_the_details_of_every_interval_are_its_estimate_level_and_method():
    intervals = [result for result in results() if isinstance(result, Interval)]
    assert len({type(interval) for interval in intervals}) >= 8
    for interval in intervals:
        plain_table, table = interval.to_frame(), interval.to_frame(details=True)
        assert table[plain_table.columns].equals(plain_table)
        assert table.estimate.tolist() == np.ravel(interval.estimate).tolist()
        assert set(table.confidence_level) == {interval.confidence_level}
        assert {"method", "notes"} <= set(table.columns)
