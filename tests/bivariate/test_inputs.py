"""The functions of `bivariate`, as a user meets them: containers, units, bad input and warnings."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, bivariate
from resampling_lit.bivariate import (
    BlockBasu,
    dependence_test,
    fit,
    goodness_of_fit,
    independence_test,
    power,
)

X = [2, 3, 5, 6, 9, 11, 20, 30, 8, 17]
Y = [4, 1, 9, 18, 16, 24, 4, 13, 7, 21]
SEEN = [1, 1, 0, 1, 1, 0, 1, 1, 1, 1]
COMPLETE_ONLY = ["permutation", "score", "gmm", "hanagal-kale", "bootstrap"]
COMPLETE_ONLY += ["hanagal-kale-clipped", "bootstrap-clipped"]
METHODS = ["combined", "likelihood-ratio", *COMPLETE_ONLY]
CALLS = {
    "fit": fit,
    "default": partial(independence_test, n_resamples=99, rng=1),
    "permutation": partial(independence_test, method="permutation", n_resamples=99, rng=1),
    "score": partial(independence_test, method="score"),
    "dependence": partial(dependence_test, lambda3=0.05),
    "goodness": partial(goodness_of_fit, n_resamples=99, rng=1),
}
CONTAINERS = {
    "tuple": tuple,
    "unsigned": partial(np.array, dtype=np.uint8),
    "float32": partial(np.array, dtype=np.float32),
    "reversed": lambda values: np.array(values)[::-1],
    "column": lambda values: np.array(values)[:, None],
    "objects": partial(np.array, dtype=object),
    "nullable": partial(pd.Series, index=range(50, 40, -1), dtype="Int64"),
    "arrow": partial(pd.Series, dtype="float64[pyarrow]"),
    "polars": pl.Series,
}
small_sample = pytest.mark.filterwarnings("ignore:.*method=.* (needs|can reject)")
# Copies of ten pairs are no sample from the model.
copied = pytest.mark.filterwarnings("ignore:The data contradict")


@pytest.mark.parametrize("kind", CONTAINERS)
def test_any_container_gives_the_same_answer(kind):
    x, y, seen = map(CONTAINERS[kind], (X, Y, SEEN))
    for call in CALLS.values():
        assert call(x, y) == call(X, Y)
    assert fit(x, y, x_event=seen) == fit(X, Y, x_event=SEEN)


@small_sample
@pytest.mark.parametrize("scale", [1e-9, 1e9, 1e-200, 1e200])
def test_units_do_not_matter(scale):
    x, y = scale * np.array([X, Y])
    for method in METHODS:
        one, other = (independence_test(*xy, method=method, rng=1) for xy in ((x, y), (X, Y)))
        assert (one.statistic, one.pvalue) == approx((other.statistic, other.pvalue))
    for seen in (None, SEEN):
        scaled, plain = fit(x, y, y_event=seen), fit(X, Y, y_event=seen)
        assert scaled.rates * scale == approx(plain.rates, rel=1e-5)
        assert scaled.standard_error * scale == approx(plain.standard_error, rel=1e-4)
        assert scaled.law.correlation() == approx(plain.law.correlation(), rel=1e-5)
        assert scaled.confidence_interval().high * scale == approx(plain.confidence_interval().high)
    assert dependence_test(x, y, 0.05 / scale).pvalue == approx(dependence_test(X, Y, 0.05).pvalue)


@pytest.mark.parametrize("name", ["default", "permutation"])
def test_a_common_shift_leaves_a_shuffling_test_alone(name):
    x, y = 1e9 + np.array([X, Y])
    assert CALLS[name](x, y).pvalue == CALLS[name](X, Y).pvalue


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(
    "x, y, message",
    [
        ([1, None, 3], [2, 1, 4], r"x\[1\] is missing.*omit"),
        ([1, 2], [3, np.inf], "finite"),
        ([1, 2], [3, -1], r"y\[1\] is -1"),
        ([], [], "Too few"),
        ([1], [2], "Too few"),
        ([1, 2, 3], [2, 1], "same length"),
        (["1,5", "2"], [1, 2], "text"),
        (pd.to_timedelta([1, 2], "D"), [1, 2], "dates and durations"),
        (np.ones((3, 2)), [1, 2, 3], "one column"),
        ([1e300, 1], [1, 2], "change the unit"),
        (stats.CensoredData([1, 2], right=[3]), [1, 2, 3], "does not keep the order"),
    ],
)
def test_bad_data_are_refused_with_their_cause(name, x, y, message):
    with pytest.raises((ValueError, TypeError), match=message):
        CALLS[name](x, y)


@pytest.mark.parametrize("name", sorted(set(CALLS) - {"default"}))
@pytest.mark.parametrize("x, y", [([0, 0], [0, 0]), ([0, 3], [2, 0])])
def test_the_model_needs_some_time_with_both_working(name, x, y):
    with pytest.raises(ValueError, match="one time is 0"):
        CALLS[name](x, y)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: fit(X, Y, x_event=np.add(SEEN, 1)), "1/2 coding"),
        (lambda: fit(X, Y, y_event=["dead"] * 10), "Recode"),
        (lambda: fit(X, Y, y_event=[0] * 10), "at least one failure of y"),
        (lambda: fit(X, Y, allow_negative="no"), "True or False"),
        (lambda: fit(X, Y).confidence_interval(95), "pass 0.95"),
        (lambda: fit(X, Y).confidence_interval(method="wald"), "must be one of"),
        (lambda: fit([1, 1e12, 2], [1e12, 1, 3], allow_negative=True), "never fails"),
        (lambda: independence_test(X, Y, method="best"), "must be one of"),
        (lambda: independence_test(X, Y, n_resamples=10**12), "at most"),
        (lambda: independence_test(X * 20, Y * 20, n_resamples=10**8), "method='score'"),
        (lambda: independence_test(X, Y, method="score", workers=0), "workers"),
        (lambda: independence_test(X, Y, method="score", rng="seed"), "rng"),
        (lambda: dependence_test(X, Y, -1), "at least 0"),
        (lambda: dependence_test(X, Y, 1, alternative="more"), "must be one of"),
        (lambda: goodness_of_fit(X, Y, resolution=0), "above 0"),
        (lambda: goodness_of_fit(X, Y, resolution=100), "more than the largest"),
        (lambda: goodness_of_fit(X * 2, Y * 2, n_resamples=10**8), "at most"),
        (lambda: power((1, 1), 10), "lambda1, lambda2, lambda3"),
        (lambda: power((1, 1, 1), 10.5), "whole number"),
        (lambda: power((1, 1, 1), 10, alpha=5), "between 0 and 1"),
        (lambda: power((1, 1, 1), 10, alpha=1e-4), "Raise n_resamples"),
        (lambda: power((1, 1, 1), 10**6), "method='score'"),
        (lambda: BlockBasu(-1, 1, 1), "at least 0"),
        (lambda: BlockBasu(0, 1, 0), "never fails"),
        (lambda: BlockBasu(1, 2, -1, allow_negative=True), "never fails"),
        (lambda: BlockBasu(0, 0, 1), "Pass p"),
        (lambda: BlockBasu(1, 1, 1, p=0.3), "only then"),
        (lambda: BlockBasu(0, 1, 1).information(), "infinite"),
        (lambda: BlockBasu(1, 1, 1).sf([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: BlockBasu(1, 1, 1).cdf(np.nan, 1), "must be a number"),
        (lambda: BlockBasu(1, 1, 1).rvs(10**12), "batches"),
    ],
)
def test_bad_options_are_refused_with_their_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize("method", COMPLETE_ONLY)
def test_a_method_for_complete_pairs_refuses_censored_ones_by_name(method):
    with pytest.raises(ValueError, match=f"'{method}' needs complete pairs, but 2 of 10"):
        independence_test(X, Y, x_event=SEEN, method=method)


def test_flags_that_censor_nothing_change_nothing():
    assert fit(X, Y, x_event=[True] * 10, y_event=np.ones(10)) == fit(X, Y)


def test_omit_drops_whole_rows():
    for call in CALLS.values():
        assert call([*X, None, 4], [*Y, 3, pd.NA], nan_policy="omit") == call(X, Y)
    dropped = fit([*X, 1], [*Y, 2], x_event=[*SEEN, None], nan_policy="omit")
    assert dropped == fit(X, Y, x_event=SEEN)


@copied
def test_a_tie_counts_half_on_each_side_even_after_rounding_error():
    tied = fit([*X, 0.3], [*Y, 0.1 + 0.2])
    doubled = fit([*X, *X, 0.3, 0.3 + 1e-8], [*Y, *Y, 0.3 + 1e-8, 0.3])
    assert tied.rates == approx(doubled.rates, rel=1e-6)
    assert tied.loglik == approx(tied.law.logpdf([*X, 0.3], [*Y, 0.3]).sum())


@pytest.mark.parametrize("name", sorted(set(CALLS) - {"default"}))
def test_many_ties_give_one_warning(name):
    with pytest.warns(ResamplingWarning, match="tied") as caught:
        result = CALLS[name]([*X, 5, 6, 7], [*Y, 5, 6, 7])
    assert len(caught) == 1 and "tied" in str(result) and caught[0].filename == __file__


@copied
def test_large_sample_tests_warn_where_they_reject_too_often():
    with pytest.warns(ResamplingWarning, match="the rarer order has 48"):
        assert independence_test(X * 12, Y * 12, method="bootstrap", n_resamples=99).notes
    enough = independence_test(X * 13, Y * 13, method="bootstrap", n_resamples=99)
    assert "rarer order" not in str(enough)
    with pytest.warns(ResamplingWarning, match="the rarer order has 400"):
        assert independence_test(X * 100, Y * 100, method="hanagal-kale").notes


@copied
def test_the_likelihood_ratio_is_simulated_until_a_censored_sample_is_large():
    def test(copies, **options):
        data = {"x": X * copies, "y": Y * copies, "y_event": SEEN * copies}
        return independence_test(**data, method="likelihood-ratio", **options)

    assert test(124, n_resamples=19, rng=1).pvalue == 1 / 20
    large = test(125)
    assert large.pvalue == approx(stats.chi2.sf(large.statistic, 1) / 2, rel=1e-9, abs=0)
    with pytest.raises(ValueError, match="n_resamples must be at most 1,000,000"):
        test(100, n_resamples=10**7)


@copied
def test_a_positive_lower_limit_from_a_small_profile_is_doubted():
    assert fit(X, Y).confidence_interval().low == 0
    with pytest.warns(ResamplingWarning, match="With 24 pairs.*lower limit"):
        assert fit(X * 6, Y * 6).confidence_interval().notes
    found = fit(X * 7, Y * 7)
    assert found.confidence_interval().low > 0
    assert "lower limit" not in str(found.confidence_interval(alternative="less"))
    with pytest.warns(ResamplingWarning, match="lower limit"):
        found.confidence_interval(alternative="greater")


@copied
def test_the_clipped_bootstrap_of_a_positive_lambda3_always_warns():
    with pytest.warns(ResamplingWarning, match="three times too often"):
        dependence_test(X * 25, Y * 25, 0.1, method="bootstrap-clipped", n_resamples=99)
    with pytest.warns(ResamplingWarning, match="needs 50 pairs"):
        dependence_test(X, Y, 0.1, method="bootstrap", n_resamples=99)


def test_gmm_warns_only_of_unlike_components():
    assert not independence_test(X, Y, method="gmm").notes
    with pytest.warns(ResamplingWarning, match="seem to differ"):
        independence_test(X, np.multiply(Y, 3.1), method="gmm")
    with pytest.warns(ResamplingWarning, match="seem to differ"):
        power((1, 2, 0), 20, method="gmm")


def test_an_exact_interval_that_is_wholly_negative_says_so():
    x, y = BlockBasu(1, 1, -0.9, allow_negative=True).rvs(100, rng=1).T
    assert fit(x, y, allow_negative=True).confidence_interval(method="exact").high < 0
    with pytest.warns(ResamplingWarning, match="looks negative"):
        assert tuple(fit(x, y).confidence_interval(method="exact")) == (0, 0)


@copied
@pytest.mark.parametrize("method", ["profile", "exact"])
def test_one_sided_limits_are_those_of_a_two_sided_interval(method):
    interval = partial(fit(X * 50, Y * 50).confidence_interval, method=method)
    low, high = interval(0.9)
    assert low > 0
    assert tuple(interval(alternative="less")) == approx((0, high))
    assert tuple(interval(alternative="greater")) == approx((low, np.inf))
    with pytest.warns(ResamplingWarning, match="pass 0.95"):
        assert interval(0.05, alternative="less").high == approx(low)


@small_sample
@pytest.mark.parametrize(
    "call",
    [
        partial(independence_test, X * 2, Y[::-1] + Y, n_resamples=500_000),
        partial(independence_test, X * 2, Y[::-1] + Y, method="permutation", n_resamples=500_000),
        partial(independence_test, X, Y, x_event=SEEN, y_event=SEEN, n_resamples=200_000),
        partial(goodness_of_fit, X, Y, y_event=SEEN, resolution=1, n_resamples=30_000),
        partial(independence_test, X, Y, method="bootstrap", n_resamples=50_000),
        partial(independence_test, X, Y, method="likelihood-ratio", n_resamples=30_000),
        partial(independence_test, X, Y, y_event=SEEN, method="likelihood-ratio"),
        partial(dependence_test, X, Y, 0.1, method="bootstrap", n_resamples=50_000),
        partial(goodness_of_fit, X, Y, resolution=1, n_resamples=30_000),
        partial(power, (1, 2, 3), [8, 12], n_trials=700, n_resamples=99),
    ],
)
def test_one_seed_gives_one_result_on_any_threads(call):
    one = call(rng=5)
    assert one == call(rng=5, workers=2) == pickle.loads(pickle.dumps(one))
    assert one != call(rng=6)


def test_calls_from_several_threads_agree_with_serial_calls():
    jobs = [partial(call, X, Y) for call in CALLS.values()] * 3
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda job: job(), jobs)) == [job() for job in jobs]


def test_a_fit_is_immutable_and_survives_pickling():
    found = fit(X, Y, x_event=SEEN)
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found and copy.confidence_interval() == found.confidence_interval()
    assert found.to_frame().estimate.tolist() == found.rates.tolist()
    with pytest.raises(ValueError, match="read-only"):
        copy.rates[0] = 1


def test_the_plot_shows_every_pair_and_keeps_labels_as_text():
    ax = fit(pd.Series(X, name="$a^$"), pd.Series(Y, name="<b>"), x_event=SEEN).plot()
    with warnings.catch_warnings(action="error"):
        ax.figure.canvas.draw()
    seen, censored = (points.get_offsets().tolist() for points in ax.collections[:2])
    assert censored == [[5, 9], [11, 24]] and len(seen) == 8
    assert (ax.get_xlabel(), ax.get_ylabel()) == (r"\$a^\$", "<b>")
    plt.close(ax.figure)


def test_scalars_give_floats_and_arrays_give_arrays():
    law = BlockBasu(1, 2, 3)
    for method in (law.pdf, law.logpdf, law.sf, law.cdf):
        assert type(method(1, 2)) is float and method([[1], [2]], [1, 2, 3]).shape == (2, 3)
    assert type(power((1, 1, 1), 10, method="gmm").estimate) is float
    assert power((1, 1, 1), [10, 20], method="score", n_trials=20).standard_error.shape == (2,)


def test_every_public_name_has_a_docstring():
    for item in (getattr(bivariate, name) for name in bivariate.__all__):
        members = vars(item).items() if isinstance(item, type) else []
        methods = [member for name, member in members if callable(member) and name[0] != "_"]
        assert all(len(thing.__doc__) > 15 for thing in [item, *methods])
