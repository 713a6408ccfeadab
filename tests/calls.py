"""One valid call of every public function, for the tests that run across the whole API."""

import inspect
from functools import cache
from operator import attrgetter

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from resampling_lit import (
    bivariate,
    bootstrap,
    datasets,
    endpoint,
    published,
    study,
    successive,
    survival,
)
from resampling_lit.core.results import Result

X = [12, 3, 25, 7, 18, 43, 61, 9, 30, 52, 15, 38]
Y = [14, 5, 21, 16, 11, 49, 70, 2, 44, 35, 27, 33]
EVENT = [1, 1, 0, 1, 1, 0, 1, 1, 1, 0, 1, 1]
CAUSE = [1, 2, 0] * 4
FAILURES = [3, 7, 12, 18, 25, 33, 42, 52, 64, 79, 97, 120]
PAIRS, SEEDED, AT = {"x": X, "y": Y}, {"n_resamples": 99, "rng": 1}, [10, 30]

FUNCTIONS = {
    "bootstrap.true_tail": {"a": [0, 1], "m": 5},
    "bootstrap.expected_tail": {"a": [0, 1], "m": 3, "n": 3},
    "bootstrap.simulate_tail": {"a": [0, 1], "m": 3, "n": 3, "n_datasets": 5, **SEEDED},
    "bootstrap.mean_distribution": {"x": X, "m": 4},
    "bootstrap.mean_interval": {"x": X, **SEEDED},
    "bootstrap.difference_interval": {**PAIRS, "paired": True, **SEEDED},
    "bootstrap.ratio_interval": {**PAIRS, "paired": True, **SEEDED},
    "bootstrap.compare": {"values": X, "group": tuple("abc" * 4), **SEEDED},
    "bootstrap.compare_counts": {
        "events": [7, 0, 12],
        "group": tuple("abc"),
        "trials": [30, 28, 25],
    },
    "bootstrap.coefficient_intervals": {"y": Y, "X": X},
    "bootstrap.quantile_interval": {"x": X},
    "bootstrap.std_interval": {"x": X, **SEEDED},
    "bootstrap.interval": {"data": X, "statistic": np.std, **SEEDED},
    "endpoint.asymptotic_bias": {"method": "max", "delta": 1},
    "endpoint.asymptotic_mse": {"method": "max", "delta": 1},
    "endpoint.confidence_interval": {"x": X, "delta": 1},
    "endpoint.estimate": {"x": X},
    "endpoint.plot": {"x": X, "delta": 1},
    "endpoint.resample_extreme": {"x": X, "delta": 1, **SEEDED},
    "endpoint.resampling_probabilities": {"x": X, "delta": 1},
    "endpoint.tail_index": {"x": X},
    "survival.kaplan_meier": {"time": X, "event": EVENT, "counts": Y},
    "survival.nelson_aalen": {"time": X, "event": EVENT},
    "survival.cumulative_incidence": {"time": X, "cause": [1, 2, 0] * 4, "of": 1, "counts": Y},
    "survival.difference": {
        "curve_a": survival.kaplan_meier(X),
        "curve_b": survival.kaplan_meier(Y),
        "at": AT,
    },
    "survival.by_group": {"time": X, "event": EVENT, "group": tuple("ab" * 6), "counts": Y},
    "survival.incidence_by_group": {"time": X, "cause": CAUSE, "group": tuple("ab" * 6), "of": 1},
    "survival.gray_test": {
        "curves": tuple(survival.cumulative_incidence(time, CAUSE, of=1) for time in (X, Y))
    },
    "survival.logrank": {"curves": (survival.kaplan_meier(X), survival.kaplan_meier(Y))},
    "survival.hazard_ratio": {
        "curve_a": survival.kaplan_meier(X),
        "curve_b": survival.kaplan_meier(Y),
    },
    "successive.inclusion_probabilities": {"weights": X, "n": 3},
    "successive.joint_inclusion_probabilities": {"weights": X, "n": 3},
    "successive.proportional_probabilities": {"sizes": X, "n": 3},
    "successive.weights_for": {"probabilities": [0.25, 0.5, 0.5, 0.75]},
    "successive.sample": {"weights": X, "n": 3, "size": 4, "rng": 1},
    "successive.horvitz_thompson": {"values": [4, 9, 5], "units": [2, 6, 9], "weights": X},
    "successive.order_statistic": {"rates": X, "n": 3},
    "successive.remaining": {"rates": X, "time": 0.05},
    "successive.fit_failures": {"times": FAILURES},
    "successive.fit_failure_counts": {"counts": [30, 20, 13, 9]},
    "bivariate.fit": {**PAIRS, "x_event": EVENT, "y_event": EVENT[::-1]},
    "bivariate.independence_test": {**PAIRS, "x_event": EVENT, "y_event": EVENT[::-1], **SEEDED},
    "bivariate.dependence_test": {**PAIRS, "lambda3": 0.01},
    "bivariate.goodness_of_fit": {**PAIRS, "x_event": EVENT, "y_event": EVENT[::-1], **SEEDED},
    "bivariate.power": {"rates": (1, 1, 1), "n": 8, "n_trials": 10, **SEEDED},
    "study.run": {"trial": lambda rng: rng.random(), "n_trials": 5, "rng": 1},
    "datasets.load": {"name": "aml"},
    "datasets.describe": {"name": "aml"},
    "published.printed": {"name": "loh_3_1"},
    "published.table": {"name": "loh_3_1"},
}

CURVE = {
    "__call__": {"t": AT},
    "confidence_interval": {"at": AT},
    "confidence_band": {"n_resamples": 999, "rng": 1},
    "resample": {"at": AT, **SEEDED},
    "to_frame": {},
    "plot": {},
}
INTERVAL = {"confidence_interval": {}}
DETAILS = {"to_frame": {"details": True}}
COMPARISON = INTERVAL | {"to_frame": {}, "plot": {}}
# For each class: how to get one, and the arguments of its methods.
METHODS = {
    "bootstrap.MeanDistribution": (
        lambda: bootstrap.mean_distribution(X),
        {"cdf": {"v": AT}, "sf": {"v": AT}, "ppf": {"q": [0.25, 0.5]}},
    ),
    "Interval": (lambda: survival.kaplan_meier(X).confidence_interval(at=AT), DETAILS),
    "bootstrap.BootstrapInterval": (lambda: call("bootstrap.mean_interval"), DETAILS),
    "bootstrap.Comparison": (lambda: call("bootstrap.difference_interval"), DETAILS),
    "bootstrap.MeanIntervals": (
        lambda: call("bootstrap.mean_interval", x=np.c_[X, Y], axis=0),
        DETAILS,
    ),
    "endpoint.EndpointInterval": (lambda: call("endpoint.confidence_interval"), DETAILS),
    "survival.Band": (lambda: call("survival.SurvivalCurve.confidence_band"), DETAILS),
    "ComparisonTable": (lambda: call("survival.by_group").compare(), {"to_frame": {}}),
    "bootstrap.GroupComparisons": (lambda: call("bootstrap.compare"), {"to_frame": {}}),
    "bootstrap.Coefficients": (lambda: bootstrap.coefficient_intervals(Y, X), {"to_frame": {}}),
    "survival.HazardCurve": (lambda: survival.nelson_aalen(X, EVENT), CURVE),
    "survival.SurvivalCurve": (
        lambda: survival.kaplan_meier(X, EVENT),
        CURVE
        | {
            "quantile": {"q": [0.25, 0.5]},
            "quantile_interval": {"q": [0.25, 0.5]},
            "restricted_mean": {"tau": 40},
        },
    ),
    "survival.RestrictedMean": (lambda: survival.kaplan_meier(X).restricted_mean(40), INTERVAL),
    "survival.IncidenceCurve": (
        lambda: call("survival.cumulative_incidence"),
        {name: CURVE[name] for name in ["__call__", "confidence_interval", "to_frame", "plot"]},
    ),
    "survival.Difference": (lambda: call("survival.difference"), COMPARISON),
    "survival.GroupedCurves": (
        lambda: call("survival.by_group"),
        {"summary": {}, "compare": {}, "to_frame": {}, "plot": {}},
    ),
    "survival.GroupedIncidences": (
        lambda: call("survival.incidence_by_group"),
        {"to_frame": {}, "plot": {}},
    ),
    "survival.HazardRatio": (lambda: call("survival.hazard_ratio"), COMPARISON),
    "successive.OrderStatistic": (
        lambda: successive.order_statistic(np.divide(X, 1000), 3),
        {name: {"t": AT} for name in ["pdf", "cdf", "sf", "logpdf", "logcdf", "logsf"]}
        | {"ppf": {"q": [0.25, 0.5]}, "isf": {"q": [0.25, 0.5]}, "rvs": {"size": 3, "rng": 1}},
    ),
    "successive.FailureFit": (
        lambda: successive.fit_failures(FAILURES),
        INTERVAL
        | {"reliability": {"t": AT}, "rate_interval": {}, "reliability_interval": {"t": AT}},
    ),
    "successive.Total": (
        lambda: successive.horvitz_thompson(X, probabilities=np.divide(Y, 100)),
        {"confidence_interval": SEEDED},
    ),
    "bivariate.BlockBasu": (
        lambda: bivariate.BlockBasu(0.01, 0.02, 0.03),
        {name: {"x": AT, "y": [20, 5]} for name in ["pdf", "logpdf", "cdf", "sf"]}
        | {f"marginal_{name}": {"t": AT} for name in ["pdf", "cdf", "sf"]}
        | {"rvs": {"size": 3, "rng": 1}},
    ),
    "bivariate.Fit": (lambda: bivariate.fit(X, Y), INTERVAL),
}
CALLS = FUNCTIONS | {
    f"{owner}.{name}": arguments
    for owner, (_, methods) in METHODS.items()
    for name, arguments in methods.items()
}
PACKAGES = {
    p.__name__.split(".")[1]: p
    for p in (bivariate, bootstrap, datasets, endpoint, published, study, successive, survival)
}


@cache
def function(name):
    owner, _, last = name.rpartition(".")
    return attrgetter(last)(METHODS[owner][0]() if owner in METHODS else PACKAGES[owner])


def call(name, /, **changes):
    arguments = CALLS[name] | changes
    return function(name)(*arguments.pop("curves", ()), **arguments)  # logrank takes *curves


def options(name):
    return inspect.signature(function(name)).parameters


def taking(*keys):
    return [(name, key) for name in CALLS for key in keys if key in options(name)]


def plain(result):
    """What a result says, in a form that can be compared."""
    if isinstance(np.ravel(result)[0], plt.Axes):
        lines = [line.get_xydata().tobytes() for ax in np.ravel(result) for line in ax.lines]
        plt.close("all")
        return lines
    if isinstance(result, Result):
        rows = [value for key, value in vars(result).items() if key[0] != "_"]
        numbers = [np.asarray(v).tolist() for v in rows if isinstance(v, float | np.ndarray)]
        assert not any(np.isnan(v).any() for v in numbers)
        return [repr(result).partition("\n  Note")[0], numbers]
    assert not pd.isna(np.asarray(result)).any()
    return np.asarray(result).tolist()
