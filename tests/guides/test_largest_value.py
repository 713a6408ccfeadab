import math

import numpy as np
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning, endpoint

from .templates import run_guide

LABELS = {"quantity": "load", "unit": "kg", "decimals": 3}


def test_the_example():
    guide = run_guide("largest_value")
    assert tuple(guide.interval) == approx((94.5, 106), abs=0.05) and guide.interval.k == 9
    assert (guide.interval.method, guide.free.method) == ("weissman", "pivot")
    assert "miss 8.3% of the time" in guide.interval.notes[0]
    depths, limits = guide.right.lines[0].get_data()
    assert np.all((limits[depths >= 5] > 102) & (limits[depths >= 5] < 110))
    assert guide.best == guide.interval.estimate and 95 < guide.best < 101
    assert guide.free.high == math.inf and round(guide.index) == 3
    assert tuple(guide.shortest) == (0, 41)

    with pytest.warns(ResamplingWarning, match="no finite endpoint"):
        endpoint.confidence_interval(guide.ages, resolution=0.01)
    with pytest.warns(ResamplingWarning, match="ties"):
        endpoint.confidence_interval(guide.values, delta=3)
    assert 1 < guide.ages[33:].mean() - guide.ages[:33].mean() < 2
    assert abs(guide.values[40:].mean() - guide.values[:40].mean()) == approx(0.25)


def test_a_ceiling_with_no_assumed_tail():
    values = np.random.default_rng(1).uniform(0, 5000, 600).tolist()
    options = {"side": "upper", "resolution": None, "delta": None, "bounds": None}
    guide = run_guide("largest_value", values=values, **options, **LABELS)
    assert guide.interval.low == max(values) and 5000 < guide.interval.high < math.inf
    assert f"largest possible load is between {max(values):.3f}" in guide.printed
    assert "If the tail index" not in guide.printed


def test_a_floor_from_a_small_sample():
    values = np.random.default_rng(1).uniform(0.2, 0.3, 15).tolist()
    options = {"side": "lower", "resolution": None, "delta": 1, "bounds": None}
    guide = run_guide("largest_value", values=values, **options, **LABELS)
    assert guide.interval.low < 0.2 < guide.interval.high == min(values)
    assert f"smallest possible load is at most {min(values):.3f} kg" in guide.printed
