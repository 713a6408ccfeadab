import numpy as np
import pytest
from pytest import approx

from .templates import run_guide


def test_the_example():
    guide = run_guide("skewed_mean")
    mean = guide.values.mean()
    assert mean == approx(108, abs=0.5) and list(guide.interval) == approx([48, 290], rel=0.02)
    assert guide.interval.method == "studentized"
    assert (guide.interval.high - mean) / (mean - guide.interval.low) == approx(3, abs=0.1)
    assert guide.thickness.method == guide.columns.method == "saddlepoint"
    assert guide.columns.low["thickness"] == approx(guide.thickness.low)
    assert guide.share.estimate == approx(1 / 3)
    assert guide.share.method == guide.rated.method == "bounded"
    assert 3 < guide.rated.low < guide.rated.high < 5 and guide.replicates.method == "weighted"


@pytest.mark.parametrize(
    "values, bounds",
    [
        ([0.002, 0.003, 0.003, 0.005, 0.008, 0.009, 0.014, 0.031, 0.062], None),
        ([5] * 25 + [4] * 10 + [2] * 5, (1, 5)),
    ],
)
def test_other_data(values, bounds):
    mean = np.mean(values)
    labels = {"quantity": "score", "unit": "points", "decimals": 3}
    guide = run_guide("skewed_mean", values=values, bounds=bounds, threshold=mean, **labels)
    assert guide.interval.low < guide.at_least.low < mean < guide.interval.high
    assert f"The mean score was {mean:.3f} points" in guide.printed
    assert guide.share.estimate == approx(np.mean(values < mean))
    assert guide.ax.get_xlabel() == "score (points)"
