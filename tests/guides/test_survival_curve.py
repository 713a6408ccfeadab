import numpy as np
import pytest
from pytest import approx

from .templates import run_guide
from .trials import made_up_trial


def test_the_example():
    guide = run_guide("survival_curve")
    drug, control = guide.curves["6-MP"], guide.curves["control"]
    found = [drug(20), control(20), guide.gap.estimate, guide.low, guide.high, drug(35)]
    assert np.round(found, 2).tolist() == [0.63, 0.1, 0.53, 0.21, 0.74, 0.45]
    assert guide.at_the_end.high == approx(1 - 0.05 ** (1 / 21)) == approx(0.13, abs=0.005)
    assert guide.medians["median"].tolist() == [23, 8] and guide.medians.high["6-MP"] == np.inf
    assert [round(mean.estimate) for mean in guide.means.values()] == [18, 9]
    assert "pass event == 2" in guide.printed
    assert guide.units.confidence_interval(at=[1000, 1001]).low == approx([0.05 ** (1 / 59), 0])
    assert guide.units.confidence_interval(at=1000).low > 0.95


@pytest.mark.parametrize(
    "treated, control, scale, size", [("treated", "control", 300, 60), (1, 0, 0.02, 25)]
)
def test_other_data(treated, control, scale, size):
    time, event, group = made_up_trial({treated: 5 * scale, control: scale}, size, 2 * scale)
    guide = run_guide(
        "survival_curve",
        time=time,
        event=event,
        group=group,
        treated=treated,
        control=control,
        unit="days",
        state="alive",
        landmark=scale,
        table_times=[scale],
        horizon=23 * scale,
    )
    alive = np.reshape(time, (2, size)) > scale
    assert guide.gap.estimate == approx(alive[0].mean() - alive[1].mean()) and guide.low > 0
    assert f"{alive[0].mean():.0%} in group {treated}" in guide.printed
    assert guide.tau == 2 * scale and "The horizon is cut" in guide.printed
    assert guide.means[treated].estimate == approx(np.mean(time[:size]))
