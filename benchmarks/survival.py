"""Kaplan-Meier replicates and fits, and comparisons of two groups, beside SciPy, lifelines and others."""

import shutil
import subprocess
import tempfile
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from lifelines import CoxPHFitter, KaplanMeierFitter
from lifelines.statistics import multivariate_logrank_test
from scipy import stats
from statsmodels.duration.survfunc import survdiff

from benchmarks.timing import Job, turn
from resampling_lit import survival
from resampling_lit.core.inputs import Bools, Floats


def sample(n: int, censoring: float = 0.25) -> tuple[Floats, Bools]:
    rng = np.random.default_rng(1)
    life, loss = rng.exponential(size=n), rng.exponential(1 / censoring - 1, n)
    return np.minimum(life, loss), life <= loss


def scipy_replicates(time: Floats, event: Bools, at: Floats, batch: int) -> Floats:
    def statistic(time: Floats, event: Bools) -> Floats:
        return stats.ecdf(stats.CensoredData.right_censored(time, event == 0)).sf.evaluate(at)

    options = {"paired": True, "vectorized": False, "method": "percentile", "random_state": 1}
    result = stats.bootstrap((time, event), statistic, n_resamples=2000, batch=batch, **options)
    return result.bootstrap_distribution.T


def same_replicates(ours: Floats, theirs: Floats) -> bool:
    """Means and spreads agree to four standard errors at every time."""
    spreads = np.log(ours.std(axis=0) / theirs.std(axis=0)) * len(ours) ** 0.5
    return max(abs(stats.ttest_ind(ours, theirs).statistic).max(), abs(spreads).max()) < 4


def replicates() -> Job:
    time, event = sample(10_000)
    at = np.quantile(time, np.linspace(0.05, 0.95, 20))
    return Job(
        "2,000 Kaplan-Meier replicates at 20 times, n = 10,000",
        "`scipy.stats.bootstrap` with `ecdf`",
        lambda: survival.kaplan_meier(time, event).resample(2000, at=at, rng=1),
        [partial(scipy_replicates, time, event, at, batch) for batch in (4, 64)],
        same_replicates,
        target=12,
    )


def our_fit(time: Floats, event: Bools) -> tuple[Floats, ...]:
    curve = survival.kaplan_meier(time, event)
    return curve.time, curve.estimate, *curve.confidence_interval()


def same_fit(ours: tuple[Floats, ...], theirs: KaplanMeierFitter) -> bool:
    """The limits are by different methods, so they agree only where many are at risk."""
    time, estimate, low, high = (column[: len(column) // 2] for column in ours)
    limits = theirs.confidence_interval_.loc[time].T
    same_curve = np.allclose(estimate, theirs.predict(time), rtol=0, atol=1e-4)
    return same_curve and np.allclose([low, high], limits, rtol=0, atol=2e-4)


def fit(censoring: float, name: str) -> Job:
    time, event = sample(100_000, censoring)
    return Job(
        name,
        "lifelines' `KaplanMeierFitter.fit`",
        partial(our_fit, time, event),
        [lambda: KaplanMeierFitter().fit(time, event)],
        same_fit,
        target=0.5,
    )


def small_fit() -> Job:
    """The limits are by different methods, so only the curves are compared."""
    time, event = sample(20)

    def scipy_fit() -> Floats:
        curve = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
        with warnings.catch_warnings(action="ignore"):  # it has no limits where the curve is 0
            curve.confidence_interval()
        return curve.probabilities

    return Job(
        "Kaplan-Meier with default limits, n = 20",
        "`scipy.stats.ecdf`, Greenwood's limits",
        partial(our_fit, time, event),
        [scipy_fit],
        lambda ours, theirs: np.allclose(ours[1], theirs),
        target=1,
    )


def trial(days: bool) -> pd.DataFrame:
    """Two arms of about 50,000, with a hazard ratio of 1.02. Whole `days` make heavy ties."""
    time, event = sample(100_000)
    arm = np.random.default_rng(2).integers(2, size=time.size)
    time = 365 * time / 1.02**arm
    return pd.DataFrame({"time": np.ceil(time) if days else time, "event": event, "arm": arm})


def logrank(days: bool, name: str) -> Job:
    """Both sides start from the columns. At this size the mid-p and usual tests all but agree."""
    data = trial(days)
    return Job(
        name,
        "lifelines' `multivariate_logrank_test`",
        lambda: survival.logrank(survival.by_group(data.time, data.event, data.arm)),
        [partial(multivariate_logrank_test, data.time, data.arm, data.event)],
        lambda ours, theirs: np.isclose(ours.statistic, theirs.test_statistic, rtol=1e-3),
        target=2,
    )


def hazard_ratio(days: bool, name: str) -> Job:
    data = trial(days)

    def ours() -> Floats:
        curves = survival.by_group(data.time, data.event, data.arm)
        ratio = survival.hazard_ratio(curves[1], curves[0])
        return np.log([ratio.estimate, *ratio.confidence_interval()])

    def theirs() -> Floats:
        fit = CoxPHFitter().fit(data, "time", "event")
        return np.append(fit.params_, fit.confidence_intervals_)

    agree = partial(np.allclose, rtol=0, atol=1e-4)  # about a hundredth of a standard error
    return Job(name, "lifelines' `CoxPHFitter.fit`", ours, [theirs], agree, target=2)


def stratified_trial(strata: int) -> pd.DataFrame:
    """Each stratum has as many subjects in one arm as in the other, so 50,000 strata are pairs."""
    time, event = sample(100_000)
    row = np.random.default_rng(2).permutation(time.size)
    arm = row % 2
    columns = {"time": time / 1.02**arm, "event": event * 1, "arm": arm}
    return pd.DataFrame(columns | {"stratum": row // 2 % strata})


def our_stratified_test(data: pd.DataFrame) -> float:
    curves = survival.by_group(data.time, data.event, data.arm, strata=data.stratum)
    return survival.logrank(curves).statistic


def stratified(strata: int, name: str) -> Job:
    data = stratified_trial(strata)
    time, event, arm, stratum = (data[column].to_numpy() for column in data)
    return Job(
        name,
        "statsmodels' `survdiff`",
        partial(our_stratified_test, data),
        [lambda: survdiff(time, event, arm, strata=stratum)[0]],
        partial(np.isclose, rtol=1e-3),
        target=2,
    )


R_SURVDIFF = """
library(survival)
data <- read.csv(commandArgs(TRUE)[1])
test <- function() survdiff(Surv(time, event) ~ arm + strata(stratum), data)$chisq
cat(test(), min(replicate(5, system.time(test())[["elapsed"]])))
"""


def strata_beside_r() -> None:
    """R times itself, so its start and its reading of the file are not counted."""
    print("\n| Strata | Our peak memory (MB) | Ours (s) | R's `survdiff` (s) | Ratio |")
    print("|--:|--:|--:|--:|--:|")
    for strata in (10, 50_000):
        data = stratified_trial(strata)
        tracemalloc.start()
        statistic = our_stratified_test(data)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        ours = min(turn(partial(our_stratified_test, data)) for _ in range(5))
        beside = "no Rscript on the PATH | "
        if shutil.which("Rscript"):
            with tempfile.TemporaryDirectory() as folder:
                file, script = Path(folder, "trial.csv"), Path(folder, "test.R")
                data.to_csv(file, index=False)
                script.write_text(R_SURVDIFF)
                printed = subprocess.check_output(["Rscript", script, file], text=True)
            theirs, seconds = map(float, printed.split())
            if not np.isclose(statistic, theirs, rtol=1e-3):
                raise AssertionError(f"With {strata} strata, the answer differs from R's.")
            beside = f"{seconds:.3g} | {seconds / ours:.2f}"
        print(f"| {strata:,} | {peak:.0f} | {ours:.3g} | {beside} |", flush=True)


REPORTS = [strata_beside_r]
JOBS = [
    replicates,
    partial(fit, 0.25, "Kaplan-Meier with default limits, n = 100,000"),
    partial(fit, 0.999, "The same with only 100 events, too few for the normal series"),
    small_fit,
    partial(logrank, False, "Mid-p log-rank test, n = 100,000"),
    partial(logrank, True, "The same test with times in whole days"),
    partial(stratified, 10, "Stratified mid-p log-rank test, n = 100,000 in 10 strata"),
    partial(stratified, 50_000, "The same test in 50,000 pairs"),
    partial(hazard_ratio, False, "Hazard ratio with mid-p limits, n = 100,000"),
    partial(hazard_ratio, True, "The same ratio with times in whole days"),
]
