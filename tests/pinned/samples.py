"""Thirteen kinds of data, each as two samples of one size. No random generator makes them."""

import numpy as np
from scipy import stats


def drawn(distribution, n, decimals=3):
    """Two samples of quantiles, at probabilities that an irrational step spreads evenly."""
    steps = np.outer([(5**0.5 - 1) / 2, 2**0.5 - 1], np.arange(1, n + 1))
    return distribution.ppf(steps % 1).round(decimals)


NORMAL = drawn(stats.norm(10, 2), 12)
SAMPLES = {
    "normal": NORMAL,
    "skewed": drawn(stats.lognorm(1.2), 20),
    "large": drawn(stats.gamma(2), 240),
    "triplicates": [[16.2, 14.3, 17.8], [7.4, 7.6, 7.4]],
    "ratings": [[5, 4, 5, 5, 3, 5, 4, 5, 1, 5], [3, 4, 2, 5, 3, 3, 4, 1, 2, 4]],
    "binary": [[1, 0, 1, 1, 0, 1, 1, 1, 0, 1, 0, 1] * 2, [0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0] * 2],
    "rare": [[0] * 11 + [1], [0] * 12],
    "mostly zeros": [[0, 0, 0, 20, 0, 0, 35, 0, 0, 0], [0, 12, 0, 0, 7, 0, 0, 44, 3, 0]],
    "constant": [[4.5] * 6, [2.0] * 6],
    "outlier": [[*NORMAL[0], 900], [*NORMAL[1], 11]],
    "both signs": drawn(stats.norm(0.6, 1), 9),
    "offset": NORMAL + 1e6,
    "tiny unit": NORMAL * 1e-12,
}
SAMPLES = {kind: np.array(pair, float) for kind, pair in SAMPLES.items()}
