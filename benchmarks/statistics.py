"""`interval` with a function of the user's own, beside SciPy's BCa."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.timing import Job
from resampling_lit import bootstrap
from resampling_lit.core.inputs import Floats


def geometric_mean(x: Floats, axis: int) -> Any:
    return np.exp(np.log(x).mean(axis))


def correlation(x: Floats, y: Floats, axis: int) -> Any:
    x = x - x.mean(axis, keepdims=True)
    y = y - y.mean(axis, keepdims=True)
    return np.sum(x * y, axis) / np.sqrt(np.sum(x * x, axis) * np.sum(y * y, axis))


def variation(x: Floats) -> Any:
    return x.std() / x.mean()


def root_mean_square(x: Floats) -> float:
    return math.sqrt(sum(value * value for value in x.tolist()) / len(x))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "a vectorized geometric mean": geometric_mean,
    "a vectorized correlation": correlation,
    "sd / mean, one resample at a time": variation,
    "a root mean square in plain Python": root_mean_square,
}


def similar_limits(ours: bootstrap.BootstrapInterval, theirs: Any) -> bool:
    """The methods differ in a small sample, so each limit need only be within a third of the length."""
    margin = (ours.high - ours.low) / 3
    return np.allclose(list(ours), theirs.confidence_interval, rtol=0, atol=margin)


def own_function(name: str, n: int) -> Job:
    function = FUNCTIONS[name]
    u, v = np.random.default_rng(1).normal(size=(2, n))
    paired = function is correlation
    data = (u, 0.6 * u + 0.8 * v) if paired else (10 + u,)
    peer = partial(stats.bootstrap, data, function, paired=paired, random_state=1)
    return Job(
        f"`interval` for {name}, n = {n:,}",
        "`scipy.stats.bootstrap`, BCa",
        partial(bootstrap.interval, data, function, paired=paired, rng=1),
        [partial(peer, batch=values // n) for values in (2**14, 2**16, 2**18)],
        similar_limits,
        target=0.4,
    )


JOBS = [partial(own_function, name, n) for name in FUNCTIONS for n in (15, 100, 1000)]
