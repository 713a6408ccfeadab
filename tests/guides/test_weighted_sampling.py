import numpy as np
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import successive

from .templates import run_guide


def assert_the_designs_are_right(guide):
    assert guide.units.probability.sum() == approx(guide.n)
    assert np.allclose(successive.inclusion_probabilities(guide.weights, guide.n), guide.wanted)
    assert set(np.flatnonzero(guide.wanted == 1)) <= set(guide.redrawn)
    assert guide.survey_total.estimate == approx(guide.survey.value @ guide.survey.design_weight)


def test_the_example():
    guide = run_guide("weighted_sampling")
    assert_the_designs_are_right(guide)
    assert (guide.units.guess > 1).sum() == (guide.wanted == 1).sum() == 3
    assert (guide.units.probability / guide.units.guess).max() == approx(1.26, abs=0.005)
    assert guide.values.sum() == 69_605
    assert abs(guide.total.estimate - 69_605) < 2 * guide.total.standard_error
    assert 69_605 in guide.interval and round(guide.values.mean()) == 245
    assert guide.values.mean() in guide.mean and 0.5 in guide.share
    classical = guide.audit.confidence_interval(0.975, alternative="less", bounds=(0, 1)).high
    assert stats.hypergeom(1200, round(classical), 60).pmf(0) == approx(0.05, abs=0.002)
    assert stats.hypergeom(1200, round(guide.faulty.high), 60).pmf(0) == approx(0.1, abs=0.004)


@pytest.mark.parametrize("count, n, scale", [(9, 4, 0.01), (500, 60, 1e6)])
def test_other_data(count, n, scale):
    sizes = (scale * np.random.default_rng(1).lognormal(size=count)).tolist()
    values = [3 * size for size in sizes]
    labels = {"size_name": "area", "quantity": "yield", "unit": "t", "decimals": 2}
    guide = run_guide("weighted_sampling", sizes=sizes, values=values, n=n, **labels)
    assert_the_designs_are_right(guide)
    assert guide.by_size.probability.is_monotonic_increasing
    assert abs(guide.total.estimate - sum(values)) < 4 * guide.total.standard_error
    assert guide.survey_total.estimate == approx(sum(values))  # exact for proportional values
    assert sum(values) in guide.interval and guide.mean.low < guide.mean.high
    assert f"From {n} of {count} units" in guide.printed
