"""Every public function gives the answers that were pinned, but for rounding between processors.

This shows that an answer has not changed. The other tests show that it is right.
"""

import json
from functools import cache

import numpy as np
import pytest

from .answers import FOLDER, GROUPS, calls, outcome

ROUNDING = 1e-6  # relative: an optimiser finds a flat peak to only about half of the digits
FLOOR = 1e-9  # of the largest number beside it: what cancellation leaves of a zero


@cache
def pinned(family):
    return json.loads((FOLDER / f"{family}.json").read_text())


def agrees(found, expected):
    """A result may gain a field, but those that were pinned stay."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return all(name in found and agrees(found[name], expected[name]) for name in expected)
    if isinstance(expected, list) and isinstance(found, list) and len(found) == len(expected):
        sizes = np.abs(expected[:-1] if len(expected) > 1 else expected)  # the last may be a count
        floor = FLOOR * sizes.max(where=np.isfinite(sizes), initial=0)
        return np.allclose(found, expected, rtol=ROUNDING, atol=floor, equal_nan=True)
    return found == expected


@pytest.mark.parametrize(("family", "kind"), GROUPS)
def test_answers_are_as_pinned(family, kind):
    now = calls(family, kind)
    expected = {label: one for label, one in pinned(family).items() if label.startswith(f"{kind}:")}
    assert expected and expected.keys() <= now.keys()
    found = {label: outcome(now[label]) for label in expected}
    changed = [label for label in expected if not agrees(found[label], expected[label])]
    assert not [f"{label}: {expected[label]} is now {found[label]}" for label in changed]


def test_a_changed_digit_or_a_lost_field_is_noticed():
    expected = {"low": [1.0], "method": "bca"}
    assert agrees({"low": [1 + 1e-12], "method": "bca", "new": 1}, expected)
    assert not agrees({"low": [1.00001], "method": "bca"}, expected)
    assert not agrees({"low": [1.0]}, expected)
