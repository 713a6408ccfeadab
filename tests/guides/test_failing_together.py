import numpy as np
import pytest
from pytest import approx

from resampling_lit import bivariate

from .templates import run_guide


def test_the_example():
    guide = run_guide("failing_together")
    assert guide.test.pvalue < 0.001 and guide.goodness.pvalue < 0.001 and guide.interval.low > 0
    assert "earlier than constant hazards" in guide.fit.notes[0]
    assert (guide.x_event & guide.y_event).sum() == 38
    assert guide.after / guide.before == approx(2, abs=0.25)
    assert [guide.both, guide.if_independent] == approx([0.19, 0.16], abs=0.005)
    assert guide.planned.estimate[0] < 0.5
    assert guide.planned.estimate[2] == approx(0.8, abs=4 * guide.planned.standard_error[2])
    assert guide.censored.estimate == approx(0.5, abs=4 * guide.censored.standard_error)


@pytest.mark.parametrize("size, scale, is_censored", [(60, 5000, False), (120, 0.01, True)])
def test_other_data(size, scale, is_censored):
    truth = bivariate.BlockBasu(0.3 / scale, 0.1 / scale, 2 / scale)
    lives = truth.rvs(size, rng=1).T
    watch = scale if is_censored else np.inf
    x, y = np.minimum(lives, watch).tolist()
    x_event, y_event = (lives <= watch).astype(int).tolist() if is_censored else (None, None)
    guide = run_guide(
        "failing_together",
        x=x,
        y=y,
        x_event=x_event,
        y_event=y_event,
        x_name="pump",
        y_name="fan",
        unit="hours",
        resolution=None,
        horizon=scale / 2,
        planned_pairs=[40],
        n_trials=20,
    )
    assert guide.interval.low > 0 and guide.after > guide.before
    assert guide.both > guide.if_independent
    assert guide.both == approx(truth.cdf(scale / 2, scale / 2), abs=4 * 0.5 / size**0.5)
    assert set(guide.watches) == {watch}
    assert "the failure of the fan multiplies the hazard of the pump" in guide.printed
