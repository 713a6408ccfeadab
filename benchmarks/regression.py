"""`coefficient_intervals` on 100,000 rows and 10 columns, beside statsmodels' HC2."""

import tracemalloc
from functools import partial
from typing import Any

import numpy as np
from statsmodels.api import OLS, add_constant

from benchmarks.timing import Job
from resampling_lit import bootstrap
from resampling_lit.core.inputs import Floats, Ints

ROWS = 100_000
CLUSTERS = [None, 20_000, 2_000, 10]


def data(clusters: int | None) -> tuple[Floats, Floats, Ints | None]:
    rng = np.random.default_rng(1)
    X = rng.normal(size=(ROWS, 10))
    y = X.sum(axis=1) + (1 + abs(X[:, 0])) * rng.normal(size=ROWS)
    return y, X, rng.integers(clusters, size=ROWS) if clusters else None


def hc2(y: Floats, X: Floats) -> Any:
    fit = OLS(y, add_constant(X)).fit(cov_type="HC2")
    fit.conf_int()
    return fit


def regression(clusters: int | None) -> Job:
    y, X, cluster = data(clusters)

    def agree(ours: bootstrap.Coefficients, theirs: Any) -> bool:
        """statsmodels has no CR2, so with clusters only the estimates are the same."""
        same_errors = bool(clusters) or np.allclose(ours.standard_error, theirs.bse, rtol=1e-9)
        return same_errors and np.allclose(ours.estimate, theirs.params, rtol=1e-9)

    grouping = f", in {clusters:,} clusters" if clusters else ""
    return Job(
        f"`coefficient_intervals`, {ROWS:,} rows on 10 columns{grouping}",
        "statsmodels' `OLS`, HC2",
        partial(bootstrap.coefficient_intervals, y, X, cluster=cluster),
        [partial(hc2, y, X)],
        agree,
        target=1,
    )


def memory() -> None:
    print("\n| Clusters | Peak memory of `coefficient_intervals`, in copies of X |\n|--:|--:|")
    for clusters in CLUSTERS:
        y, X, cluster = data(clusters)
        tracemalloc.start()
        bootstrap.coefficient_intervals(y, X, cluster=cluster)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"| {clusters or 'none'} | {peak / X.nbytes:.1f} |")


JOBS = [partial(regression, clusters) for clusters in CLUSTERS]
REPORTS = [memory]
