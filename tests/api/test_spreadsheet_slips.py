"""The slips of someone with a spreadsheet and SciPy's habits each get a message that names them."""

import numpy as np
import pandas as pd
import pytest
from calls import X

from resampling_lit import ResamplingWarning, bootstrap, survival

MESSY = ["drug", "Drug ", "placebo"] * 4
FRAME = pd.DataFrame({"cost": X, "arm": ["a", "b"] * 6, "bought": ["Yes", "No", None] * 4})


@pytest.mark.parametrize(
    "call",
    [
        lambda: survival.by_group(X, None, MESSY),
        lambda: survival.cumulative_incidence(X, MESSY, of="drug", censored="placebo"),
        lambda: bootstrap.mean_interval(X, cluster=MESSY, rng=1),
        lambda: bootstrap.interval(X, np.mean, cluster=MESSY, rng=1),
    ],
)
def test_labels_that_differ_by_spaces_or_case_draw_a_warning(call):
    with pytest.warns(ResamplingWarning, match="'Drug ' and 'drug', which were kept apart"):
        assert any("kept apart" in note for note in call().notes)


@pytest.mark.parametrize(
    "x, message",
    [
        (FRAME, "whole data frame"),
        (FRAME.groupby("arm").cost, "groupby"),
        ("cost", r"frame\['cost'\]"),
        (FRAME.bought, r"map\(\{'No': \.\.\., 'Yes': \.\.\.\}\)"),
        (FRAME.arm, "split another column"),
    ],
)
def test_what_is_not_a_column_of_numbers_is_named(x, message):
    with pytest.raises(TypeError, match=message):
        bootstrap.mean_interval(x)


def test_successes_and_trials_are_not_silently_two_values():
    assert "k successes" in bootstrap.difference_interval([12, 200], [25, 210], rng=1).notes[0]
    notes = bootstrap.difference_interval([12.5, 200], [25, 210], rng=1).notes
    assert not any("k successes" in note for note in notes)


@pytest.mark.parametrize(
    "name, hint", [("standard_error", "bootstrap.interval"), ("confidence_interval", "Use .low")]
)
def test_a_missing_attribute_says_what_to_use(name, hint):
    with pytest.raises(AttributeError, match=hint):
        getattr(bootstrap.quantile_interval(range(40)), name)
