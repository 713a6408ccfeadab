"""The bootstrap of a mean, beside SciPy and NumPy."""

import tempfile
import time
import timeit
import tracemalloc
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from benchmarks.scaling import run
from benchmarks.timing import Job
from resampling_lit import Interval, bootstrap, published
from resampling_lit.core.inputs import Floats


def scipy_percentile(x: Floats, batch: int) -> Floats:
    result = stats.bootstrap((x,), np.mean, method="percentile", batch=batch, random_state=1)
    return np.array(result.confidence_interval)


def same_limits(x: Floats, ours: ArrayLike, theirs: Floats) -> bool:
    """A limit from 9,999 resamples has a standard error of 0.027 of the mean's."""
    return np.allclose(list(ours), theirs, rtol=0, atol=4 * 0.027 * 2**0.5 * stats.sem(x))


def interval() -> Job:
    x = np.random.default_rng(1).normal(size=1000)
    return Job(
        "Studentized interval for a mean, n = 1,000",
        "`scipy.stats.bootstrap`, percentile",
        partial(bootstrap.mean_interval, x, rng=1),
        [partial(scipy_percentile, x, batch) for batch in (16, 32, 64, 128, 256, 1024)],
        partial(same_limits, x),
        target=8,
    )


def unseeded(n: int, batches: tuple[int, ...], target: float) -> Job:
    x = np.random.default_rng(1).normal(size=n)
    return Job(
        f"Default interval for a mean, no seed, n = {n:,}",
        "`scipy.stats.bootstrap`, percentile",
        partial(bootstrap.mean_interval, x),
        [partial(scipy_percentile, x, batch) for batch in batches],
        partial(same_limits, x),
        target=target,
    )


def same_columns(table: Floats, ours: Interval[Floats], theirs: Floats) -> bool:
    """At n = 50 the two methods differ a little, by about one skewness term."""
    return bool(np.median(abs(np.array(list(ours)) - theirs) / stats.sem(table)) < 0.4)


def columns(parent: str, target: float | None) -> Job:
    """Skewed columns are harder: far values are set aside, and a few columns are simulated."""
    table = getattr(np.random.default_rng(1), parent)(size=(50, 1000))
    return Job(
        f"Default intervals for 1,000 {parent} columns of 50",
        "`scipy.stats.bootstrap`, percentile",
        partial(bootstrap.mean_interval, table, axis=0),
        [partial(scipy_percentile, table, batch) for batch in (1, 4, 16)],
        partial(same_columns, table),
        target=target,
    )


def scipy_two_means(x: Floats, y: Floats, combine: np.ufunc, batch: int) -> Floats:
    def statistic(x: Floats, y: Floats, axis: int) -> Floats:
        return combine(x.mean(axis), y.mean(axis))

    result = stats.bootstrap((x, y), statistic, method="percentile", batch=batch, random_state=1)
    return np.array(result.confidence_interval)


def two_means(kind: str, n: int, batches: tuple[int, ...], target: float) -> Job:
    x, y = np.random.default_rng(1).gamma(4, size=(2, n))
    is_ratio = kind == "ratio"
    return Job(
        f"Default interval for a {kind}, no seed, {n:,} a side",
        "`scipy.stats.bootstrap`, percentile",
        partial(bootstrap.ratio_interval if is_ratio else bootstrap.difference_interval, x, y),
        [
            partial(scipy_two_means, x, y, np.divide if is_ratio else np.subtract, b)
            for b in batches
        ],
        lambda ours, theirs: np.allclose(list(ours), theirs, 0, 4 * 0.027 * ours.standard_error),
        target=target,
    )


def several_groups() -> Job:
    """The methods differ, so their limits agree only roughly."""
    samples = np.random.default_rng(1).normal(size=(4, 10))
    control, *treated = samples
    return Job(
        "Three groups against a control, 10 each",
        "`scipy.stats.dunnett`, with its intervals",
        partial(bootstrap.compare, samples.ravel(), np.repeat(range(4), 10), control=0, rng=1),
        [lambda: stats.dunnett(*treated, control=control, random_state=1).confidence_interval()],
        lambda ours, theirs: np.allclose(list(ours), theirs, rtol=0, atol=0.5),
        target=5,
    )


def counts() -> None:
    print("\n| `compare_counts`, two groups | Processor time (ms) |\n|---|--:|")
    for total in ("trials", "exposure"):
        for size in (10, 10**9):
            events = [3 * size // 10, 7 * size // 10]
            call = partial(bootstrap.compare_counts, events, ["A", "B"], **{total: size})
            seconds = min(timeit.repeat(call, timer=time.process_time, number=1, repeat=20))
            print(f"| `{total}={size:_}` | {1000 * seconds:.1f} |")


def quantiles() -> Job:
    x = np.random.default_rng(1).exponential(size=100_000)
    return Job(
        "Two bootstrap quantiles by saddlepoint, n = 100,000",
        "`scipy.stats.bootstrap`, percentile",
        lambda: bootstrap.mean_distribution(x, method="saddlepoint").ppf([0.025, 0.975]),
        [partial(scipy_percentile, x, batch) for batch in (1, 4)],
        partial(same_limits, x),
        target=200,
    )


def numpy_tail(a: Floats, m: int, n: int, tail: str, ratio: bool) -> Floats:
    """Each data set's estimates, with resamples in chunks that fit the cache."""
    rng, counts = np.random.default_rng(1), np.zeros((1000, a.size))
    beyond = np.greater if tail == "right" else np.less
    for row in counts:
        x = rng.exponential(size=n) if ratio else rng.normal(size=n)
        thresholds = m * (a * x.mean() if ratio else a + x.mean())
        for _ in range(10):
            sums = x.take(rng.integers(n, size=(m, 5000))).sum(axis=0)
            row += [np.count_nonzero(beyond(sums, limit)) for limit in thresholds]
    return counts / 50_000


def our_tail(a: Floats, m: int, n: int, tail: str, ratio: bool) -> Floats:
    question = {"parent": "exponential", "pivot": "ratio"} if ratio else {}
    return bootstrap.simulate_tail(a, m, n, tail=tail, rng=1, **question).values


def same_means(ours: list[Floats], theirs: list[Floats]) -> bool:
    return all(
        np.abs(stats.ttest_ind(*pair).statistic).max() < 4
        for pair in zip(ours, theirs, strict=True)
    )


def tables() -> Job:
    blocks = [
        (rows.a.unique(), m, n, tail, number == 2)
        for number in (1, 2)
        for (m, n, tail), rows in published.printed(f"young_daniels_{number}").groupby(
            ["m", "n", "tail"]
        )
    ]
    return Job(
        "Young and Daniels' tables, simulated at full size",
        "chunked NumPy",
        lambda: [our_tail(*block) for block in blocks],
        [lambda: [numpy_tail(*block) for block in blocks]],
        same_means,
        target=5,
    )


FIRST_CALL = """
import time
import numpy as np
x = np.random.default_rng(1).normal(size=1000)
start = time.process_time()
{imports}
imported = time.process_time()
{call}
print(imported - start, time.process_time() - imported)
"""
SCRIPTS = {
    "`mean_interval(x)`": ("from resampling_lit import bootstrap", "bootstrap.mean_interval(x)"),
    "`scipy.stats.bootstrap`": (
        "from scipy import stats",
        "stats.bootstrap((x,), np.mean, method='percentile', batch=64)",
    ),
}


def first_call() -> None:
    """What a script pays, in processor time. The first run after installing also compiles."""
    print("\n| New process, n = 1,000 | Import (s) | First call (s) | The same, no cache (s) |")
    print("|---|--:|--:|--:|")
    for name, (imports, call) in SCRIPTS.items():
        code = FIRST_CALL.format(imports=imports, call=call)
        with tempfile.TemporaryDirectory() as cache:
            times = np.array([run(code, NUMBA_CACHE_DIR=cache).split() for _ in range(3)], float)
        importing, calling = times[1:].min(axis=0)
        print(f"| {name} | {importing:.2f} | {calling:.2f} | {times[0, 1]:.2f} |")


def memory() -> None:
    print("\n| `mean_interval` of | Peak memory, in copies of the data |\n|---|--:|")
    for shape in [(10**6,), (50, 20_000)]:
        x = np.random.default_rng(1).normal(size=shape)
        bootstrap.mean_interval(x, axis=0)
        tracemalloc.start()
        bootstrap.mean_interval(x, axis=0)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"| an array of shape {shape} | {peak / x.nbytes:.2f} |")


JOBS = [
    interval,
    partial(unseeded, 1000, (16, 32, 64, 128, 256, 1024), target=100),
    partial(unseeded, 100_000, (1, 4), target=2000),
    partial(columns, "normal", target=30),
    partial(columns, "exponential", target=30),
    partial(columns, "lognormal", target=None),
    partial(two_means, "difference", 1000, (8, 32, 128), target=150),
    partial(two_means, "ratio", 1000, (8, 32, 128), target=150),
    partial(two_means, "difference", 10_000, (2, 8), target=1000),
    partial(two_means, "ratio", 10_000, (2, 8), target=1000),
    several_groups,
    quantiles,
    tables,
]
REPORTS = [first_call, memory, counts]
