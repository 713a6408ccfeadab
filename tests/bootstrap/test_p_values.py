"""A comparison's p-value is under alpha exactly when its interval leaves out no effect."""

import pickle

import numpy as np
import pytest
from pinned.samples import SAMPLES
from pytest import approx
from scipy import stats
from store_results import FOLDER, read

from resampling_lit import bootstrap

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

NO_EFFECT = {bootstrap.difference_interval: 0, bootstrap.ratio_interval: 1}
ALTERNATIVES = ["two-sided", "less", "greater"]
each_function = pytest.mark.parametrize("compare", NO_EFFECT)


def assert_agrees(compare, x, y, **options):
    """At usual levels, and just on either side of the p-value itself."""
    pvalue = compare(x, y, **options).pvalue
    assert 0 < pvalue <= 1
    beside = [alpha for alpha in (0.9999 * pvalue, 1.0001 * pvalue) if 0.005 < alpha < 0.999]
    for alpha in [0.01, 0.05, 0.2, *beside]:
        interval = compare(x, y, confidence_level=1 - alpha, **options)
        assert (pvalue < alpha) == (NO_EFFECT[compare] not in interval), (alpha, pvalue, options)


@each_function
@pytest.mark.parametrize("kind", SAMPLES)
def test_every_method_and_side_agrees_with_its_interval(compare, kind):
    x, y = SAMPLES[kind]
    methods = ["auto", "widened", "studentized", "weighted"]
    for turn, method in enumerate(methods):
        for side, alternative in enumerate(ALTERNATIVES):
            paired = (turn + side) % 2 == 1
            options = {"method": method, "alternative": alternative, "paired": paired}
            assert_agrees(compare, x, y if paired else y[:-1], n_resamples=499, rng=1, **options)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("paired", [False, True])
def test_bounded_limits_agree(alternative, paired):
    options = {"alternative": alternative, "paired": paired}
    assert_agrees(bootstrap.difference_interval, *SAMPLES["ratings"], bounds=(1, 5), **options)
    for compare in NO_EFFECT:
        assert_agrees(compare, *SAMPLES["binary"], method="bounded", **options)


@each_function
@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_listed_resamples_and_the_formula_agree(compare, alternative):
    x, y = np.random.default_rng(1).gamma(4, size=(2, 1000))
    assert_agrees(compare, x + 0.2, y, alternative=alternative)
    assert_agrees(compare, x[:4] + 2, y[:3], alternative=alternative)


@each_function
def test_a_sample_that_borrows_its_spread_agrees(compare):
    large = np.random.default_rng(1).exponential(size=40) * (np.arange(40) % 3 == 0)
    for small in ([0] * 7 + [0.1], [0] * 8):
        assert_agrees(compare, small, large, n_resamples=999, rng=1)


@each_function
def test_without_a_seed_it_belongs_to_the_resamples_that_were_drawn(compare):
    x, y = SAMPLES["skewed"]
    options = {"method": "studentized", "n_resamples": 199}
    borderline = compare(2 * x, y, rng=1, **options).pvalue
    for _ in range(20):  # fresh resamples put the limit on either side of no effect
        result = compare(2 * x, y, confidence_level=1 - borderline, **options)
        assert (result.pvalue < 1 - result.confidence_level) == (NO_EFFECT[compare] not in result)


@each_function
def test_the_level_a_pickle_and_later_draws_change_nothing(compare):
    x, y = SAMPLES["skewed"]
    rng = np.random.default_rng(1)
    result = compare(2 * x, y, rng=rng)
    stored = pickle.dumps(result)
    rng.random(5)
    assert result.pvalue == pickle.loads(stored).pvalue and result == pickle.loads(stored)
    assert result.pvalue == approx(compare(2 * x, y, rng=1, confidence_level=0.6).pvalue, rel=1e-8)


def test_it_is_never_under_welchs_and_is_mid_p_mcnemar_for_pairs():
    for x, y in np.random.default_rng(1).lognormal(size=(10, 2, 9)):
        welch = stats.ttest_ind(x, y, equal_var=False).pvalue
        assert bootstrap.difference_interval(x, y, n_resamples=999, rng=1).pvalue > welch - 1e-9
    before, after = [1] * 7 + [0] * 2 + [1] * 5, [0] * 7 + [1] * 2 + [1] * 5
    mid_p = 2 * stats.binom.cdf(2, 9, 0.5) - stats.binom.pmf(2, 9, 0.5)
    assert bootstrap.difference_interval(before, after, paired=True).pvalue == approx(mid_p)


def test_the_least_p_value_is_set_by_the_resamples():
    x, y = SAMPLES["normal"]
    assert bootstrap.difference_interval(x + 50, y, rng=1).pvalue == approx(2e-4)
    assert bootstrap.difference_interval([2, 2], [2, 2]).pvalue == 1
    assert bootstrap.ratio_interval([0, 0], [0, 0]).pvalue == 1


@pytest.mark.parametrize("version", ["0.2.0", "0.3.0"])
def test_a_result_stored_without_its_options_has_none(version):
    stored = [result for result, _ in read(FOLDER / f"{version}.pickle")]
    comparisons = [result for result in stored if isinstance(result, bootstrap.Comparison)]
    assert comparisons and all(result.pvalue is None for result in comparisons)
