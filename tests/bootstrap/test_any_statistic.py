"""`interval`: which method it takes, what it says, and its limits against SciPy, R and enumeration."""

import itertools
import math
import pickle
import statistics
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from common import containers
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, bootstrap, datasets
from resampling_lit.bootstrap.statistic_checks import unbounded_sides
from resampling_lit.intervals.numerics.inner_resamples import inner_shares
from resampling_lit.intervals.numerics.statistic_values import Sample, Statistic

X = np.array([12.0, 3, 25, 7, 18, 43, 61, 9, 30, 52, 15, 38])
Y = np.array([14.0, 5, 21, 16, 11, 49, 70, 2, 44, 35, 27, 33])
LABELS = list("aabbbccddeff")
SEEDED = {"n_resamples": 199, "rng": 1}
interval = partial(bootstrap.interval, **SEEDED)
quietly = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


def rms(x, axis=-1):
    return np.sqrt(np.mean(x * x, axis))


def correlation(x, y, axis=-1):
    x = x - x.mean(axis, keepdims=True)
    y = y - y.mean(axis, keepdims=True)
    return np.mean(x * y, axis) / rms(x, axis) / rms(y, axis)


def test_a_recognised_function_gets_its_own_method():
    mean = partial(bootstrap.mean_interval, **SEEDED)
    difference = partial(bootstrap.difference_interval, **SEEDED)
    pairs = [
        (interval(X, statistics.fmean), mean(X)),
        (interval(X, lambda x: np.mean(x > 100)), mean(X > 100)),
        (interval((X, Y), lambda x, y: abs(x - y).mean(), paired=True), mean(abs(X - Y))),
        (interval(X, statistics.median), bootstrap.quantile_interval(X)),
        (interval(X, partial(np.percentile, q=30)), bootstrap.quantile_interval(X, 0.3)),
        (interval(X, statistics.stdev), interval(X, np.std)),
        (interval(X + 1e9, lambda x: pd.Series(x).var()), interval(X, np.var)),
        (interval((X, Y[:8]), lambda x, y: y.mean() - x.mean()), difference(Y[:8], X)),
        (interval((X, Y), lambda x, y: np.mean(x - y), paired=True), difference(X, Y, paired=True)),
        (
            interval((X, Y), lambda x, y: x.mean() / y.mean()),
            bootstrap.ratio_interval(X, Y, **SEEDED),
        ),
        (
            interval(X, np.mean, cluster=LABELS),
            bootstrap.mean_interval(X, cluster=LABELS, **SEEDED),
        ),
    ]
    for ours, expected in pairs:
        assert ours.method == expected.method and tuple(ours) == approx(tuple(expected))


@quietly
def test_anything_else_gets_the_double_bootstrap():
    assert interval(X, rms).method == interval(X, np.median, cluster=LABELS).method == "double"
    assert interval(X, np.mean, method="DOUBLE").method == "double"
    assert interval([0, 1, 1, 0, 1], lambda x: x.var() + x.mean() ** 3).method == "double"


def test_inner_shares_against_all_resamples_of_three_values():
    # The estimate is 2, and an outer resample without the 5 never reaches it.
    x = np.array([0.0, 1, 5])
    unreached = np.mean([max(outer) < 2 for outer in itertools.product(x, repeat=3)])
    shares = inner_shares(Statistic(np.mean, True), [Sample([x])], (2, 2), 2000, 300, 1, 1)
    assert stats.binomtest(int(np.sum(shares == 1)), 2000, unreached).pvalue > 0.001


def test_the_law_schools_bca_limits_are_those_of_r():
    # From R: boot 1.3-28 with 99,999 resamples, and boot.ci(conf = 0.9) with jackknife influences.
    law = datasets.load("law")
    options = {"paired": True, "method": "bca", "confidence_level": 0.9, "n_resamples": 49_999}
    result = interval((law.lsat, law.gpa), correlation, **options)
    assert tuple(result) == approx((0.4296, 0.9274), abs=0.015)
    assert result.standard_error == approx(0.1335, abs=0.003)


@pytest.mark.parametrize("method", ["bca", "percentile"])
@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_two_samples_agree_with_scipy(method, alternative):
    def gap(x, y, axis):
        return rms(x, axis) - rms(y, axis)

    options = {"method": method, "alternative": alternative, "n_resamples": 19_999}
    ours = interval((X**2, Y[:7] ** 2), gap, **options)
    peer = stats.bootstrap((X**2, Y[:7] ** 2), gap, random_state=2, **options)
    # A 5% point of 19,999 resamples has an error of about 0.02 standard errors in each.
    theirs = tuple(map(float, peer.confidence_interval))
    assert tuple(ours) == approx(theirs, abs=4 * 0.03 * peer.standard_error)


@pytest.mark.parametrize("method", ["auto", "double", "bca", "percentile"])
@quietly
def test_workers_order_and_vectorizing_change_nothing(method):
    run = partial(interval, statistic=rms, method=method, n_resamples=99)
    expected = run(X)
    assert run(X, workers=2) == run(X, vectorized=False) == run((X[::-1],)) == expected
    big = np.random.default_rng(1).exponential(size=700)  # several batches
    assert run(big, workers=3) == run(big)


@quietly
def test_containers_change_nothing():
    expected = interval(X, np.std)
    for x in containers(X.astype(int).tolist()).values():
        assert tuple(interval(x, np.std)) == tuple(interval([x], np.std)) == tuple(expected)


@quietly
def test_limits_follow_an_increasing_transformation():
    plain = interval(X, rms)
    assert tuple(interval(X, lambda x, axis: np.log(rms(x, axis)))) == approx(np.log(tuple(plain)))
    for scale in (1e-9, 1e9):
        assert tuple(interval(X * scale, rms)) == approx(
            np.multiply(tuple(plain), scale), rel=1e-12, abs=0
        )


@quietly
def test_copies_within_a_cluster_add_nothing():
    labels = np.repeat(np.argsort(np.argsort(X)), 3)
    copied = interval(np.repeat(X, 3), rms, cluster=labels, method="bca")
    assert tuple(copied) == approx(tuple(interval(X, rms, method="bca")))


def test_the_function_may_overwrite_its_argument():
    def careless(x):
        x *= x
        return math.sqrt(x.mean())

    run = partial(interval, X, method="percentile")
    assert tuple(run(careless)) == approx(tuple(run(rms))) and X[0] == 12


@quietly
def test_memory_is_bounded():
    x = np.random.default_rng(1).normal(size=5000)
    tracemalloc.start()
    interval(x, rms, n_resamples=99)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6  # 99 resamples of 50 inner ones would be 200 MB


@pytest.mark.parametrize(
    "statistic, limits",
    [(max, (61, math.inf)), (np.min, (-math.inf, 3)), (np.ptp, (None, math.inf))],
)
def test_an_extreme_points_to_endpoint(statistic, limits):
    with pytest.warns(ResamplingWarning, match="endpoint") as caught:
        result = interval(X, statistic)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert all(limit in (None, found) for limit, found in zip(limits, result, strict=True))


def test_extremes_are_found_and_nothing_else_is():
    def middle_range(x):
        x = np.sort(x)
        return x[3 * x.size // 4] - x[x.size // 4]

    def gini(x):
        return np.sort(x) @ np.linspace(-1, 1, x.size) / x.sum()

    def log_peak(x):
        return np.log(x.max() / x.mean())

    rng = np.random.default_rng(1)
    samples = [rng.lognormal(size=5), rng.lognormal(0, 2, 200), 1.0 + rng.poisson(1, 15), X + 1e9]
    for x in samples:
        for function in (middle_range, gini, np.std, np.sum, lambda x: np.unique(x).size):
            assert not unbounded_sides(Statistic(function, False), [Sample([x])])
        for function in (np.ptp, log_peak):
            assert unbounded_sides(Statistic(function, False), [Sample([x])]) == {1}


@pytest.mark.parametrize("vectorized", [True, False])
def test_an_error_on_some_resamples_is_named(vectorized):
    def picky(x, axis=-1):
        if np.any(x.max(axis) < 52):
            raise ArithmeticError("no fit")
        return rms(x, axis)

    with pytest.warns(ResamplingWarning, match="raised ArithmeticError: no fit"):
        result = interval(X, picky, method="percentile", vectorized=vectorized)
    left_out = 199 - result.bootstrap_distribution.size
    assert stats.binomtest(left_out, 199, (10 / 12) ** 12).pvalue > 0.001


def test_a_few_failures_are_only_a_note():
    x = [1, 1, 1, 1, 1, 1, 2, 3, 2, 3]  # 0.6% of resamples are constant
    result = interval((x, Y[:10]), correlation, paired=True, method="percentile", n_resamples=1999)
    assert "returned NaN" in result.notes[0]


@pytest.mark.parametrize("method", ["auto", "double"])
def test_failure_on_inner_resamples_only(method):
    def needs_variety(x):
        return rms(x) if np.unique(x).size > 0.55 * x.size else math.nan

    with pytest.raises(ValueError, match="method='bca'"):
        interval(np.arange(2000), needs_variety, n_resamples=39, method=method)


def test_an_infinite_statistic_gives_an_infinite_limit():
    def odds(x, axis):
        return x.mean(axis) / (1 - x.mean(axis))

    result = interval([1] * 9 + [0], odds, method="percentile")
    assert result.high == result.standard_error == math.inf and "infinite" in result.notes[0]


def test_pairs_with_labels_out_of_order_are_doubted():
    x = pd.Series(X)
    with pytest.warns(ResamplingWarning, match="another order"):
        interval((x, pd.Series(Y)[::-1]), correlation, paired=True, method="percentile")


def test_omit_drops_rows_of_pairs_and_values_of_independent_samples():
    gappy = (np.append(X, np.nan), np.append(Y, 6))
    run = partial(interval, method="percentile", nan_policy="omit")
    assert run(gappy, correlation, paired=True) == run((X, Y), correlation, paired=True)

    def gap(x, y):
        return rms(x) - rms(y)

    assert run(gappy, gap) == run((X, gappy[1]), gap)
    assert run(gappy[1], rms, cluster=[*LABELS, None]) == run(Y, rms, cluster=LABELS)


def test_a_tiny_samples_spread_is_the_textbooks():
    x = [4.1, 4.5, 5.2]
    expected = 2 * np.var(x, ddof=1) / stats.chi2(2).ppf([0.975, 0.025])
    assert tuple(interval(x, np.var)) == approx(expected)
    assert tuple(interval(x, np.var, alternative="less", confidence_level=0.975)) == approx(
        (0, expected[1])
    )


def test_no_successes_bound_a_variance_by_the_mid_p_limit():
    p = 1 - 0.05 ** (1 / 20)
    assert tuple(interval([0] * 20, np.var)) == approx((0, p * (1 - p)))


def test_the_resampled_variances_have_the_functions_divisor():
    for ddof in (0, 1):
        values = interval(X, partial(np.var, ddof=ddof), n_resamples=9999).bootstrap_distribution
        assert values.mean() == approx(X.var() * 11 / (12 - ddof), abs=4 * stats.sem(values))


def test_threads_leave_the_warning_filters_as_they_were():
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: interval(X, rms, method="percentile"), range(8)))
    assert warnings.filters == before


def median_gap(x, y, axis=-1):
    return np.median(x, axis) - np.median(y, axis)


@pytest.mark.parametrize("seed", range(3))
def test_ties_do_not_make_the_default_shorter_than_the_percentile_interval(seed):
    a = np.repeat([4, 5, 6, 7, 8], [15, 20, 20, 25, 20])
    b = np.repeat([2, 3, 4, 5, 6], [20, 22, 16, 22, 20])
    run = partial(bootstrap.interval, (a, b), median_gap, rng=seed)
    assert tuple(run()) == tuple(run(method="percentile")) == (1, 3)


@quietly
@pytest.mark.parametrize("level", [0.5, 0.9, 0.95])
def test_the_default_calibrates_as_the_full_double_bootstrap_does(level):
    x = np.random.default_rng(1).gamma(4, size=30)
    run = partial(bootstrap.interval, x, rms, confidence_level=level, n_resamples=39_999, rng=1)
    quick, full = run(), run(method="double")
    assert np.array_equal(quick.bootstrap_distribution, full.bootstrap_distribution)
    # Each has 4,000 outer resamples, and one step of a wait is up to 6%.
    rate = (1 - level) / 2
    tolerance = 4 * math.sqrt(2 * (1 - rate) / (4000 * rate)) + 0.06
    values = full.bootstrap_distribution
    for side, ours, expected in zip((-1, 1), quick, full, strict=True):
        tails = [np.mean(side * values > side * limit) for limit in (ours, expected)]
        assert math.log(tails[0] / tails[1]) == approx(0, abs=tolerance)


def test_the_default_warns_of_too_few_values_and_not_of_one_far_pair():
    with pytest.warns(ResamplingWarning, match="too small for this statistic"):
        bootstrap.interval([16.2, 14.3, 17.8], rms, rng=1)
    with pytest.warns(ResamplingWarning, match="upper limit is past the last resample"):
        bootstrap.interval(X**3, lambda x, axis: x.std(axis) / x.mean(axis) ** 0.5, rng=1)
    far = (np.append(X, 70), np.append(Y, 10))
    with pytest.warns(ResamplingWarning, match="past the last resample"):
        bootstrap.interval(far, correlation, paired=True, method="double", rng=1)
    assert "a little" in bootstrap.interval(far, correlation, paired=True, rng=1).notes[0]


HOUSEHOLD = np.repeat(np.arange(24), [1, 2, 3, 4] * 6)


@pytest.mark.parametrize("method", ["auto", "double", "bca", "percentile"])
def test_a_cluster_drawn_twice_is_two_clusters(method):
    run = partial(bootstrap.interval, cluster=HOUSEHOLD, method=method, n_resamples=1999, rng=1)
    result = run(HOUSEHOLD, lambda i: len(i) / len(set(i)))
    assert result == run(HOUSEHOLD, lambda i: len(i) / 24)
    textbook = stats.ttest_1samp([1, 2, 3, 4] * 6, 0).confidence_interval()
    assert tuple(result) == approx(textbook, abs=0.15)


def test_text_labels_are_renamed_and_a_covariate_of_the_clusters_is_not():
    table = pd.DataFrame({"site": LABELS, "y": X})
    table["beds"] = table.site.map(dict(zip("abcdef", [3, 14, 1, 5, 9, 26], strict=True)))
    sites = table.groupby("site").mean()
    run = partial(interval, method="percentile")
    result = run(table, lambda t: t.groupby("site").mean().mean(), cluster=LABELS)
    for row, name in enumerate(sites):
        expected = run(np.arange(6), lambda k, name=name: sites[name].to_numpy()[k].mean())
        assert result.bootstrap_distribution[row] == approx(expected.bootstrap_distribution)


def test_an_index_into_the_clusters_is_not_renamed():
    ids = np.repeat(np.arange(12), 2)
    result = interval(ids, lambda i: rms(X[i]), cluster=ids, method="percentile")
    expected = interval(np.arange(12), lambda i: rms(X[i]), method="percentile")
    assert tuple(result) == approx(tuple(expected))


@pytest.mark.parametrize("method", ["auto", "bca"])
def test_a_pole_gets_a_warning(method):
    a = [12.3, 15.1, 9.7, 14.2, 11.8, 13.4]
    c = np.array([4.13, -3.27, 6.41, -1.19, 2.53, 0.87])

    def change(a, c, axis):
        return 100 * (a.mean(axis) - c.mean(axis)) / c.mean(axis)

    with pytest.warns(ResamplingWarning, match="pole"):
        bootstrap.interval((a, c), change, method=method, rng=1)
    bootstrap.interval((a, c + 10), change, method=method, rng=1)


@quietly
def test_an_index_and_a_mask_arrive_as_they_came():
    assert tuple(interval((np.arange(12),), lambda k: rms(np.sort(X)[k]))) == tuple(
        interval(X, rms)
    )
    is_treated = np.arange(12) % 2 == 0
    run = partial(interval, (X, is_treated), paired=True)
    assert run(lambda x, g: x[g].mean() - x[~g].mean()) == run(
        lambda x, g: x[g == 1].mean() - x[g == 0].mean()
    )


def centred_in_place(x):
    x -= x.mean()
    return abs(x).mean()


@quietly
@pytest.mark.parametrize(
    "x, statistic",
    [
        (X.astype(int), centred_in_place),
        (X.astype(np.uint8), lambda x: math.sqrt(np.mean(x * x))),
        (X.astype(int), lambda x: np.prod(x) ** (1 / 12)),  # overflows only on some resamples
        (X > 20, lambda x: np.mean(x - x.max()) ** 3),
    ],
)
def test_a_function_that_can_use_floats_keeps_its_answer_on_integers(x, statistic):
    run = partial(interval, statistic=statistic, n_resamples=999)
    assert run(x) == run(x.astype(float))


@quietly
@pytest.mark.parametrize("cluster", [None, LABELS])
def test_a_table_is_its_paired_columns(cluster):
    run = partial(interval, cluster=cluster)
    expected = run((X, Y), correlation, paired=True)
    frame = {"x": X.astype(int), "y": Y, "when": pd.Timestamp(2020, 1, 1), "site": "a"}
    results = [
        run(np.c_[X, Y], lambda t: correlation(t[:, 0], t[:, 1])),
        run((np.c_[X, Y],), lambda t, axis: correlation(t[0], t[1], axis)),
        run(pd.DataFrame(frame), lambda t: t.x.corr(t.y) + (t.when.dt.year != 2020).sum()),
        run(pl.DataFrame({"x": X, "y": Y}), lambda t: t.select(pl.corr("x", "y")).item()),
        run((np.c_[X, X], Y), lambda t, y: correlation(t[:, 1], y), paired=True),
    ]
    for result in results:
        assert tuple(result) == approx(tuple(expected))


def test_an_error_on_a_table_keeps_its_class_and_says_what_was_passed():
    with pytest.raises(KeyError) as refusal:
        interval(pd.DataFrame({"x": X, "y": Y}), lambda t: t["z"].mean())
    assert "called with 1 data frame" in refusal.value.__notes__[0]


@quietly
@pytest.mark.parametrize("method", ["auto", "double", "bca", "percentile"])
@pytest.mark.parametrize("vectorized", [True, False])
def test_each_component_gets_the_interval_that_it_would_alone(method, vectorized):
    functions = [np.mean, np.median, rms, np.max]

    def summary(x, axis=-1):
        return tuple(function(x, axis) for function in functions)

    result = interval(X, summary, method=method, vectorized=vectorized)
    assert type(result) is bootstrap.BootstrapInterval
    assert result.bootstrap_distribution.shape == (4, 199)
    for place, function in enumerate(functions):
        alone = interval(X, function, method=method)
        for name in ("low", "high", "estimate", "standard_error"):
            assert getattr(result, name)[place] == approx(getattr(alone, name))
    assert any(note.startswith("Component 3: The statistic depends") for note in result.notes)


def test_the_columns_of_a_table_agree_with_scipy():
    table = np.c_[X, Y, X * Y]
    options = {"method": "percentile", "n_resamples": 19_999}
    ours = interval((table,), stats.gmean, **options)
    peer = stats.bootstrap((table,), stats.gmean, random_state=2, **options)
    # A 2.5% point of 19,999 resamples has an error of about 0.03 standard errors in each.
    gaps = np.subtract(tuple(ours), peer.confidence_interval) / peer.standard_error
    assert abs(gaps).max() < 4 * 0.03 * 2**0.5
    joint = [np.corrcoef(result.bootstrap_distribution) for result in (ours, peer)]
    assert joint[0] == approx(joint[1], abs=0.02)


@quietly
@pytest.mark.parametrize(
    "statistic, names",
    [
        (np.mean, ["x", "y"]),
        (lambda t: t.median(), ["x", "y"]),
        (lambda t: {"gap": rms(t.x - t.y, 0), "$size": rms(t.x, 0)}, ["gap", "$size"]),
        (lambda t, axis: [rms(t[0] - t[1], axis), rms(t[0], axis)], [0, 1]),
        (lambda t: t.cov(), ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)"]),
    ],
)
def test_a_vector_has_a_table_a_plot_and_a_pickle(statistic, names):
    result = interval(pd.DataFrame({"x": X, "y": Y}), statistic, method="percentile")
    frame = result.to_frame()
    assert frame.index.tolist() == names and np.array_equal(frame.low, result.low.ravel())
    assert str(names[1]) in repr(result) and result.estimate in result
    assert pickle.loads(pickle.dumps(result)) == result and b"pandas" not in pickle.dumps(result)
    assert len(result.plot().get_yticks()) == len(names)
    plt.close("all")


@pytest.mark.parametrize(
    "data, statistic, options, message",
    [
        (pd.DataFrame({"x": X, "y": Y}), correlation, {}, "tuple with one column"),
        ((X, Y[1:]), correlation, {"paired": True}, "same length"),
        ((X, Y), correlation, {"cluster": LABELS}, "needs paired=True"),
        ((X, Y), correlation, {"paired": "yes"}, "True or False"),
        ((X, Y), stats.pearsonr, {"paired": True}, "Pick the part"),
        ((X, [1, None]), correlation, {}, r"data\[1\]\[1\] is missing"),
        (X, rms, {"cluster": ["a"] * 12}, "two clusters"),
        (X, "median", {}, "must be a function"),
        (X, np.sort, {}, "one number"),
        (X, np.unique, {}, "other values for a batch"),
        (X, np.unique, {"vectorized": False}, "must return 12 numbers"),
        (X, lambda x, axis: np.stack([rms(x), rms(x - 1)], axis), {}, "on the first axis"),
        ((X, Y), np.mean, {}, "called with 2 columns, and axis=-1.*a function of both"),
        (list(zip(X, Y, strict=True)), lambda rows: 0, {}, r"12 columns.*numpy.array\(rows\)"),
        ({"x": X, "y": Y}, correlation, {}, "tuple with one column"),
        (pd.DataFrame({"x": X, "y": [None, *LABELS[1:]]}), len, {}, r"\['y'\]\[0\] is missing"),
        (pd.DataFrame(np.c_[X, Y], columns=["x", "x"]), len, {}, "two columns with one name"),
        (pd.DataFrame(np.c_[X, Y], columns=["x", "x"]), np.mean, {}, "two columns with one name"),
        (X, lambda x: np.log(x - 5).mean(), {}, "nan on the data"),
        (X, rms, {"n_resamples": 9}, "at least 39"),
        (X, np.median, {"rng": "seed"}, "Generator"),
        ([1], rms, {}, "Too few"),
    ],
)
def test_bad_calls_are_refused_with_the_cause(data, statistic, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        interval(data, statistic, **options)
