"""`coefficient_intervals` beside R's clubSandwich, SciPy, and its formulas with every matrix written out."""

import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import linalg, optimize, stats

from resampling_lit import datasets
from resampling_lit.bootstrap import coefficient_intervals

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

R = pd.read_csv(Path(__file__).parents[1] / "reference" / "coefficients.csv")
CARS = datasets.load("cars").assign(last=np.arange(50) == 49)
TEETH = datasets.load("tooth_growth").assign(
    level=lambda d: d.dose.astype("category"),
    product=lambda d: d.dose * (d.supplement == "VC"),
    cell=lambda d: d.supplement + d.dose.astype(str),
)
PLANTS = datasets.load("co2").assign(
    log=lambda d: np.log(d.concentration), cell=lambda d: d.origin + d.treatment
)
UNEVEN = PLANTS[np.arange(1, 85) ** 2 % 11 > 2]
CASES = {  # the data, the response and the predictors, and the clusters
    "cars": (CARS, "distance speed", None),
    "cars by speed": (CARS, "distance speed", "speed"),
    "cars with a leverage of 1": (CARS, "distance speed last", None),
    "teeth": (TEETH, "length supplement level", None),
    "teeth with an interaction": (TEETH, "length supplement dose product", None),
    "teeth by cell": (TEETH, "length supplement dose", "cell"),
    "plants": (PLANTS, "uptake origin treatment log", None),
    "plants by plant": (PLANTS, "uptake origin treatment log", "plant"),
    "plants by origin and treatment": (PLANTS, "uptake log", "cell"),
    "uneven by plant": (UNEVEN, "uptake origin treatment log", "plant"),
    "plants with fixed effects": (PLANTS, "uptake log plant", "plant"),
    "uneven with fixed effects": (UNEVEN, "uptake log plant", "plant"),
}


@pytest.mark.parametrize("case", R.case.unique())
def test_cr2_is_clubsandwich(case):
    data, names, cluster = CASES[case]
    response, *predictors = names.split()
    ours = coefficient_intervals(
        data[response], data[predictors], cluster=data.get(cluster), method="cr2"
    ).to_frame(details=True)
    theirs = R[R.case == case]
    assert ours.estimate.to_numpy() == approx(theirs.estimate.to_numpy(), rel=1e-9)
    # Where the residuals show nothing of a coefficient's error, R reports its rounding error.
    is_seen = theirs.standard_error.to_numpy() > 1e-10
    assert np.isinf(ours.standard_error[~is_seen]).all()
    for column in ["standard_error", "df", "low", "high", "pvalue"]:
        expected = theirs[column].to_numpy()[is_seen]
        assert ours[column].to_numpy()[is_seen] == approx(expected, rel=1e-7, abs=0)


def written_out(y, x, cluster, is_default):
    """The standard error and the degrees of freedom of the first predictor's slope."""
    design = np.c_[np.ones(y.size), x]
    inverse = np.linalg.pinv(design)
    weights = inverse[1]
    maker = np.eye(y.size) - design @ inverse
    members = (np.unique(cluster)[:, None] == cluster).astype(float)
    scorers = np.array(
        [linalg.solve(linalg.sqrtm(maker[g][:, g]), weights[g]) @ maker[g] for g in members == 1]
    )
    scores = scorers @ y

    def moments(omega):
        k = scorers @ omega @ scorers.T
        return k.diagonal(), k.trace() ** 2 / np.sum(k**2)

    if not is_default:
        return np.linalg.norm(scores), moments(np.eye(y.size))[1]

    sizes = members.sum(axis=1)
    residuals = maker @ y
    means = members @ residuals / sizes
    rho = 0
    if sizes.max() > 1:
        within = np.sum((residuals - means @ members) ** 2) / (y.size - sizes.size)
        m = members @ maker @ members.T / sizes[:, None]
        between = max(means @ means - within * np.sum(m.diagonal() / sizes), 0) / np.sum(m**2)
        rho = between / (between + within)
    level = (1 - rho) * np.eye(y.size) + rho * members.T @ members
    expected, level_df = moments(level)
    z = np.arcsinh(3 * (members @ weights / sizes) / np.sqrt(np.mean(weights**2)))
    z -= z.mean()
    ratios = scores**2 / expected
    trend = optimize.minimize_scalar(
        lambda g: z.size * np.log(ratios @ np.exp(-g * z)) + g**2, tol=1e-12
    ).x
    omega = level * (np.exp(trend * z) @ members)
    expected, df = moments(omega)
    variance = scores @ scores * (weights @ omega @ weights) / expected.sum()
    return np.sqrt(variance), max(df, min(level_df, 1.75))


@pytest.mark.parametrize("method", ["auto", "cr2"])
@pytest.mark.parametrize(
    "sizes", [[1] * 8, [1] * 200, [2, 1, 3] * 60, [5, 90, 30, 2, 14, 60], [20] * 12 + [1] * 80]
)
def test_both_methods_are_their_formulas(sizes, method):
    rng = np.random.default_rng(len(sizes))
    cluster = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    x = rng.lognormal(size=(cluster.size, 2)) + rng.lognormal(size=(len(sizes), 2))[cluster]
    y = x[:, 0] * (rng.normal(size=cluster.size) + rng.normal(size=len(sizes))[cluster])
    ours = coefficient_intervals(y, x, cluster=cluster, method=method)
    expected = written_out(y, x, cluster, method == "auto")
    assert (ours.standard_error[1], ours.df[1]) == approx(expected, rel=1e-6)


def test_the_shortcut_for_many_rows_keeps_its_accuracy():
    """Two groups have closed forms: Welch's standard error, and Bell and McCaffrey's df."""
    rng = np.random.default_rng(1)
    for m, n in [(150, 300), (1500, 3000), (20_000, 30_000)]:
        a, b = rng.normal(size=m), rng.normal(0, 3, n)
        fit = coefficient_intervals(np.r_[a, b], np.repeat([1, 0], [m, n]), method="cr2")
        error = np.sqrt(a.var(ddof=1) / m + b.var(ddof=1) / n)
        df = (1 / m + 1 / n) ** 2 / (1 / (m**2 * (m - 1)) + 1 / (n**2 * (n - 1)))
        assert fit.standard_error[1] == approx(error, rel=1e-10)
        assert fit.high[1] - fit.estimate[1] == approx(stats.t.isf(0.025, df) * error, rel=2e-6)


@pytest.mark.parametrize("method", ["auto", "cr2"])
def test_blocks_of_two_give_the_paired_t_test(method):
    before, after = np.random.default_rng(1).lognormal(size=(2, 9))
    X = {"after": np.repeat([0, 1], 9), "subject": list("abcdefghi") * 2}
    paired = stats.ttest_rel(after, before)
    for cluster in (None, X["subject"]):
        fit = coefficient_intervals(np.r_[before, after], X, cluster=cluster, method=method)
        assert (fit.low[1], fit.high[1]) == approx(paired.confidence_interval())
        assert fit.pvalue[1] == approx(paired.pvalue)


def test_the_default_has_no_jump_where_its_correction_fades():
    rng = np.random.default_rng(1)
    x = np.resize([0, 0, 0, 1], 600)
    y = (1 + 2 * x) * rng.normal(size=600)
    ratios = []
    for n in range(160, 600, 8):
        ours, plain = (coefficient_intervals(y[:n], x[:n], method=m) for m in ("auto", "cr2"))
        ratios.append((ours.high[1] - ours.low[1]) / (plain.high[1] - plain.low[1]))
    assert (
        ratios[0] > 1.005
        and ratios[-1] == approx(1, abs=1e-4)
        and abs(np.diff(ratios)).max() < 0.002
    )


@pytest.mark.parametrize("clusters", [None, 5, 400, 10_000])
def test_memory_is_a_few_copies_of_x(clusters):
    rng = np.random.default_rng(1)
    X = rng.normal(size=(30_000, 10))
    y = rng.normal(size=len(X))
    cluster = clusters and rng.integers(clusters, size=len(X))
    tracemalloc.start()
    coefficient_intervals(y, X, cluster=cluster)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 6 * X.nbytes
