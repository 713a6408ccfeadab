import math

import numpy as np
import pytest
from pytest import approx

from .templates import run_guide


def test_the_example():
    guide = run_guide("remaining_faults")
    equal, gamma = guide.equal, guide.gamma
    assert equal.remaining == approx(5, abs=0.05) and gamma.remaining == math.inf
    assert 'Use model="gamma"' in equal.notes[0] and "do not fit" not in str(gamma)
    assert gamma.loglik - equal.loglik == approx(4.8, abs=0.05)
    assert 23 < guide.table.loc["at least", "gamma rates"] < 24 and guide.fit is gamma
    assert [equal.reliability(1000), gamma.reliability(1000)] == approx([0.84, 0.64], abs=0.005)
    assert guide.quiet_run.low < 0.64 < guide.quiet_run.high
    assert guide.quiet_run.low < guide.table.loc["probability, at least", "equal rates"]
    assert "first rose" in guide.by_week.notes[0] and round(guide.by_week.remaining) == 51
    assert guide.by_hours.notes == guide.at_full_pace.notes == ()
    assert [guide.by_hours.remaining, guide.at_full_pace.remaining] == approx([11, 11], abs=0.5)


@pytest.mark.parametrize("faults, scale, has_end", [(30, 0.5, False), (400, 1e6, True)])
def test_other_data(faults, scale, has_end):
    lives = np.sort(np.random.default_rng(1).exponential(scale, faults))
    times = lives[lives < 2 * scale].tolist()
    end = 2 * scale if has_end else None
    guide = run_guide("remaining_faults", times=times, end=end, unit="days", horizon=scale / 100)
    assert guide.fit.model == "equal" and guide.low <= faults - len(times) <= guide.high
    assert math.exp(-(faults - len(times)) / 100) in guide.quiet_run  # the true reliability
    assert f"After {len(times)} failures" in guide.printed and guide.ax.get_xlabel() == "days"
