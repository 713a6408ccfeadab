"""Resampling for small samples, where the ordinary bootstrap is biased, invalid or slow.

Each name in `__all__` loads when it is first used. This file is written by hand;
every other module is exported from a notebook in `nbs/`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import bivariate, bootstrap, datasets, endpoint, published, study, successive, survival
    from .core.comparison_tables import ComparisonTable
    from .core.results import Estimate, HypothesisTest, Interval
    from .core.warnings import ResamplingWarning

__all__ = [
    "Interval",
    "Estimate",
    "HypothesisTest",
    "ComparisonTable",
    "ResamplingWarning",
    "bootstrap",
    "endpoint",
    "survival",
    "successive",
    "bivariate",
    "datasets",
    "published",
    "study",
]


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name == "ResamplingWarning":
        return import_module(".core.warnings", __name__).ResamplingWarning
    if name == "ComparisonTable":
        return import_module(".core.comparison_tables", __name__).ComparisonTable
    if name in ("Interval", "Estimate", "HypothesisTest"):
        return getattr(import_module(".core.results", __name__), name)
    if name in __all__:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
