"""Block-Basu bootstrap fits, beside SciPy's general optimiser."""

import math
from functools import partial

import numpy as np
from scipy import optimize

from benchmarks.timing import Job
from resampling_lit.bivariate.distribution import Rates
from resampling_lit.bivariate.numerics.bootstrap_pivots import draw_many
from resampling_lit.bivariate.numerics.compiled_fits import maximize_many
from resampling_lit.bivariate.tests_of_independence import Summary
from resampling_lit.core.inputs import Floats

RATES, N, REPLICATES = Rates.of(1.0, 1.0, 1.0), 20, 2000


def replicates() -> Summary:
    """Both sides draw the sufficient statistics directly, inside the timing."""
    return draw_many(RATES, N, REPLICATES, np.random.default_rng(1))


def depth(rates: Floats, n1: float, v: float, d1: float, d2: float) -> tuple[float, Floats]:
    """Minus the mean log likelihood and its exact gradient, in plain floats for speed."""
    l1, l2, l3 = rates.tolist()
    total, own, a, b, n2 = l1 + l2 + l3, l1 + l2, l2 + l3, l1 + l3, N - n1
    events = N * math.log(total / own) + n1 * math.log(l1 * a) + n2 * math.log(l2 * b)
    first, after_x, after_y = N / total - v, n1 / a - d1, n2 / b - d2
    gradient = [
        first + after_y + n1 / l1 - N / own,
        first + after_x + n2 / l2 - N / own,
        first + after_x + after_y,
    ]
    return (total * v + a * d1 + b * d2 - events) / N, np.array(gradient) / -N


def scipy_fits(method: str) -> Floats:
    """One local search a replicate, started at the true rates."""
    solve = partial(
        optimize.minimize, depth, RATES[:3], jac=True, method=method, bounds=[(1e-6, None)] * 3
    )
    return np.array([solve(args=tuple(row)).x for row in np.transpose(replicates()[1:]).tolist()])


def same_fits(ours: Rates, theirs: Floats) -> bool:
    """Where the maximum is inside the peer's box, the estimates of lambda3 agree."""
    inside = np.min(ours[:3], axis=0) > 0.01
    gaps = abs(ours.lambda3 - theirs[:, 2])[inside]
    return inside.mean() > 0.5 and np.quantile(gaps, 0.9) < 0.02


def fits() -> Job:
    return Job(
        "2,000 Block-Basu bootstrap fits, clipped to the model, n = 20",
        "`scipy.optimize.minimize`, exact gradient",
        lambda: maximize_many(replicates()),
        [partial(scipy_fits, method) for method in ("L-BFGS-B", "SLSQP", "TNC")],
        same_fits,
        target=1000,
    )


JOBS = [fits]
