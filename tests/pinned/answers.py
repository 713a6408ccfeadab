"""What is kept of an answer. `python -m pinned.answers`, run in tests, pins the answers anew."""

import inspect
import json
import warnings
from dataclasses import fields, is_dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from resampling_lit import ResamplingWarning

from .cases import FAMILIES, examples
from .samples import SAMPLES

FOLDER = Path(__file__).parent
GROUPS = [("examples", "")] + [(family.__name__, kind) for family in FAMILIES for kind in SAMPLES]
MOST_KEPT = 6  # values of an array; a longer one is summarised
UNPINNED = {"confidence_level", "quantity", "alternative"}  # they only repeat the question


def numbers(values):
    """The values of a short array, or some of a long one's, with its size and its mean."""
    values = np.ravel(values).astype(float)
    if values.size > MOST_KEPT:
        places = np.linspace(0, values.size - 1, MOST_KEPT - 2).astype(int)
        mean = np.mean(abs(values), where=np.isfinite(values)) if np.isfinite(values).any() else 0
        values = [*values[places], mean, values.size]
    return [float(f"{value:.12g}") for value in values]


def kept(answer):
    """The numbers and labels of an answer. Notes are counted, so that their words may change."""
    if is_dataclass(answer):
        names = [field.name for field in fields(answer) if field.name[0] != "_"]
        parts = {name: getattr(answer, name) for name in names if name not in UNPINNED}
        parts["notes"] = len(parts.get("notes", ()))
        return {name: kept(part) for name, part in parts.items() if part is not None}
    if isinstance(answer, pd.DataFrame):
        return {name: numbers(column) for name, column in answer.select_dtypes("number").items()}
    if isinstance(answer, list):
        return {str(place): kept(part) for place, part in enumerate(answer)}
    if isinstance(answer, np.ndarray) and answer.dtype == object and None in answer:
        return numbers(answer)  # a row with no estimate is pinned as NaN
    if isinstance(answer, str | int) or np.asarray(answer).dtype.kind not in "biuf":
        return answer if isinstance(answer, str | int) else str(answer)
    return numbers(answer)


def outcome(call, keep=kept):
    """The answer or the refusal, the number of warnings, and how far the stream was advanced."""
    rng = np.random.default_rng(1)
    seeded = {"rng": rng} if "rng" in inspect.signature(call).parameters else {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = keep(call(**seeded))
        except (ValueError, TypeError) as error:
            return type(error).__name__
    warned = sum(warning.category is ResamplingWarning for warning in caught)
    return {"answer": answer, "warned": warned, "next": int(rng.integers(1000))}


def calls(family, kind):
    """The calls of one family on one kind of data, by label."""
    makers = {maker.__name__: maker for maker in FAMILIES}
    with warnings.catch_warnings(action="ignore"):
        found = list(makers[family](*SAMPLES[kind]) if kind else examples())
    assert len(dict(found)) == len(found), "two calls share a label"
    return {" ".join(f"{kind}: {label}".split()): call for label, call in found}


def pin(family):
    """Write a family's answers, one to a line, so that a change to them can be reviewed."""
    lines = [
        f"{json.dumps(label)}:{json.dumps(outcome(call), separators=',:')}"
        for name, kind in GROUPS
        if name == family
        for label, call in calls(family, kind).items()
    ]
    (FOLDER / f"{family}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    for family in dict(GROUPS):
        pin(family)
