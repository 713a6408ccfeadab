"""The calls whose answers are pinned: every public function and method, on each kind of data."""

from functools import partial
from typing import Literal, get_args, get_origin

import numpy as np
from calls import CALLS, function
from scipy import stats

from resampling_lit import bivariate, bootstrap, endpoint, successive, survival

from .samples import SAMPLES


def choices(target, option="method"):
    """The values that an option's annotation lists."""
    hint = eval(target.__annotations__.get(option, "None"), target.__globals__)
    hints = [hint, *get_args(hint)]
    return [value for one in hints if get_origin(one) is Literal for value in get_args(one)]


def each_method(label, target, *arguments, **options):
    """A call by each of a function's methods, or its one call."""
    for method in choices(target) or [None]:
        named = {"method": method} if method else {}
        yield (f"{label} {method or ''}".strip(), partial(target, *arguments, **options, **named))


def correlation(x, y, axis=-1):
    return np.mean(stats.zscore(x, axis) * stats.zscore(y, axis), axis)


def midhinge(x, axis=-1):
    return np.quantile(x, [0.25, 0.75], axis=axis).mean(axis=0)


def means(x, y):
    cluster = np.arange(x.size) ** 2 % 11
    ends = (min(x.min(), y.min(), 0), 2 * max(x.max(), y.max()))
    one_sided = [{"alternative": "less"}, {"alternative": "greater", "confidence_level": 0.999}]
    for options in [{}, *one_sided, {"bounds": ends}, {"bounds": (ends[0], np.inf)}]:
        label = " ".join(str(np.isinf(v).sum() if k == "bounds" else v) for k, v in options.items())
        options = options | {"n_resamples": 1999}
        mean = bootstrap.mean_interval
        yield from each_method(f"mean {label}", mean, x, **options)
        yield from each_method(f"clusters {label}", mean, x, cluster=cluster, **options)
        for compare in [bootstrap.difference_interval, bootstrap.ratio_interval]:
            if "bounds" not in options or compare is bootstrap.difference_interval:
                name = f"{compare.__name__} {label}"
                yield from each_method(name, compare, x, y[: max(x.size - 2, 2)], **options)
                yield from each_method(f"paired {name}", compare, x, y, paired=True, **options)
    values = np.concatenate([x, y, x[::2] * 1.5 if x.max() > 1 else x[::2]])
    group = np.repeat([0, 1, 2], [x.size, y.size, x[::2].size])
    for effect in choices(bootstrap.compare, "effect"):
        several = partial(bootstrap.compare, values, group, effect=effect, n_resamples=999)
        yield f"every pair {effect}", several
        yield f"control {effect}", partial(several, control=0, alternative="greater")
    events = [np.count_nonzero(part > y.mean()) for part in (x, y, x[::2])]
    for total, effect in [("trials", "difference"), ("exposure", "ratio")]:
        options = {total: np.bincount(group), "effect": effect}
        yield from each_method(total, bootstrap.compare_counts, events, [0, 1, 2], **options)
    weighted = partial(bootstrap.mean_interval, x, weights=1 + np.arange(x.size) % 4)
    yield "weighted mean", weighted
    yield "weighted clusters", partial(weighted, cluster=cluster)
    yield "weighted and bounded", partial(weighted, bounds=ends)
    yield "negative ratio", partial(bootstrap.ratio_interval, -x, y, alternative="less")
    yield from each_method("columns", bootstrap.mean_interval, np.c_[x, y], axis=0)
    yield from each_method("quantiles", bootstrap.quantile_interval, x, [0.1, 0.5])
    for method in choices(bootstrap.mean_distribution):
        make = partial(bootstrap.mean_distribution, x, m=3, method=method, rng=1)
        yield f"distribution {method}", lambda make=make: make().ppf([0.1, 0.5, 0.9])
        yield f"tails {method}", lambda make=make: [make().cdf(x[:3]), make().sf(x[:3])]


def statistics(x, y):
    cluster = np.arange(x.size) % 5
    interval = partial(bootstrap.interval, n_resamples=399, confidence_level=0.9)
    for method in ["auto", "double", "bca", "percentile"]:
        named = partial(interval, method=method)
        yield f"midhinge {method}", partial(named, x, midhinge)
        yield f"correlation {method}", partial(named, (x, y), correlation, paired=True)
        yield f"clustered mean {method}", partial(named, x, np.mean, cluster=cluster)
        yield f"maximum {method}", partial(named, x, np.max, alternative="greater")
    for statistic in [np.mean, np.median, np.std, np.var, stats.tstd]:
        yield statistic.__name__, partial(interval, x, statistic)
    yield "upper std", partial(interval, x, np.std, alternative="less")
    yield "mean square", partial(interval, x, lambda x: np.mean(x * x))
    yield "difference", partial(interval, (x, y), lambda x, y: y.mean() - x.mean())
    yield "ratio", partial(interval, (x, y), lambda x, y: x.mean() / y.mean(), paired=True)


def slopes(x, y):
    row = np.arange(x.size)
    fit = bootstrap.coefficient_intervals
    yield from each_method("slope", fit, x, y)
    yield from each_method("factor", fit, x, {"row": row, "arm": np.resize(["a", "b"], x.size)})
    yield from each_method("clusters", fit, x, row, cluster=row**2 % 11, alternative="less")


def endpoints(x, y):
    for options in [{}, {"delta": 0.5}, {"side": "lower", "delta": 1}]:
        label = " ".join(map(str, options.values()))
        yield from each_method(f"interval {label}", endpoint.confidence_interval, x, **options)
        yield from each_method(f"estimate {label}", endpoint.estimate, x, **options)
    yield "two-sided", partial(endpoint.confidence_interval, x, two_sided=True, resolution=1e-3)
    yield from each_method("index", endpoint.tail_index, x)
    yield from each_method("extremes", endpoint.resample_extreme, x, n_resamples=99)
    yield "probabilities", partial(endpoint.resampling_probabilities, x, delta=1)


def one_curve(label, curve, at):
    seeded = {"n_resamples": 199} if hasattr(curve, "resample") else {}
    yield label, lambda: [curve, curve(at), curve.to_frame()]
    yield from each_method(f"{label} at", curve.confidence_interval, at=at, **seeded)
    yield f"{label} less", partial(curve.confidence_interval, alternative="less")
    if seeded:
        yield from each_method(f"{label} band", curve.confidence_band, **seeded)
        for weights in choices(curve.resample, "weights"):
            yield f"{label} {weights}", partial(curve.resample, 20, at=at, weights=weights)
    if hasattr(curve, "quantile"):
        yield f"{label} quantile", partial(curve.quantile, [0.25, 0.5])
        yield from each_method(f"{label} quantile at", curve.quantile_interval, 0.4, **seeded)
        for method in ["midp", "plain"]:
            yield (
                f"{label} area {method}",
                lambda method=method: with_interval(curve.restricted_mean(at[-1]), method=method),
            )


def with_interval(result, **options):
    return [result, result.confidence_interval(**options)]


def curves(x, y):
    x, y = abs(x), abs(y)
    row = np.arange(x.size)
    event = row % 4 != 1
    at = np.quantile(x, [0.3, 0.8])
    entry = np.where(row % 3 == 0, x / 2, 0)
    a, b = survival.kaplan_meier(x, event), survival.kaplan_meier(y, event[::-1])
    yield from one_curve("survival", a, at)
    yield from one_curve("hazard", survival.nelson_aalen(x, event, counts=1 + row % 2), at)
    yield from one_curve("incidence", survival.cumulative_incidence(x, row % 3, of=1), at)
    if x.min() > 0:
        yield from one_curve("entry", survival.kaplan_meier(x, event, entry=entry), at)
    for side in ["two-sided", "less"]:
        comparisons = [
            *each_method(f"at {side}", survival.difference, a, b, at=at, alternative=side),
            *each_method(f"tau {side}", survival.difference, a, b, tau=at[1], alternative=side),
            *each_method(f"ratio {side}", survival.hazard_ratio, a, b, alternative=side),
        ]
        for label, compare in comparisons:
            yield label, lambda compare=compare: with_interval(compare())
        yield from each_method(f"logrank {side}", survival.logrank, a, b, alternative=side)
    groups = partial(survival.by_group, np.r_[x, y], np.r_[event, event], np.r_[row, row] % 3)
    yield "groups", lambda: [groups().summary(), groups().to_frame(at=at)]
    yield "three groups", lambda: [test := survival.logrank(groups()), test.to_frame()]
    stratified = partial(groups, strata=np.r_[row, row] // 6)
    yield "strata", lambda: survival.logrank(stratified())
    yield "trend", lambda: survival.logrank(stratified(), scores=[0, 1, 4])
    yield "arms", lambda: stratified().compare().to_frame()
    yield "follow-up", a.median_follow_up
    causes, arms = np.r_[row, row] % 3, np.repeat([0, 1], x.size)
    incidences = partial(survival.incidence_by_group, np.r_[x, y], causes, arms, of=1)
    yield "gray", lambda: survival.gray_test(incidences())
    yield "incidence gap", lambda: with_interval(survival.difference(incidences(), at=at))


def sampling(x, y):
    x = abs(x)
    n = min(x.size // 2, 10)
    yield from each_method("inclusion", successive.inclusion_probabilities, x, n)
    yield "joint", partial(successive.joint_inclusion_probabilities, x, n, units=[0, 1, 2])
    yield "proportional", partial(successive.proportional_probabilities, x, n)
    yield "weights", lambda: successive.weights_for(successive.inclusion_probabilities(x, n))
    yield "sample", partial(successive.sample, x, n, size=3)
    yield "total", partial(successive.horvitz_thompson, y[:2], [0, 2], x)
    for label, values in [("amounts", y), ("flags", y > np.median(y))]:
        total = partial(successive.horvitz_thompson, values, probabilities=x / (2 * x.max()))
        yield f"total of {label}", lambda total=total: with_interval(total(), rng=1)
    yield "remaining", partial(successive.remaining, x, 1 / x.mean())
    order = partial(successive.order_statistic, x, n)
    t = np.array([0.3, 1.5]) / x.mean()
    for name in ["cdf", "sf", "logpdf", "logcdf", "logsf"]:
        yield name, lambda name=name: getattr(order(), name)(t)
    for method in choices(successive.OrderStatistic.pdf):
        yield f"pdf {method}", lambda method=method: order().pdf(t, method=method)
    yield "quantiles", lambda: [order().ppf(0.1), order().isf(0.1), order().mean(), order().std()]
    yield "rvs", lambda: order().rvs(3, rng=1)
    counts = np.sort(np.ceil(10 * x[:12] / x.mean()))[::-1]
    for model in ["equal", "gamma"]:
        for fit, log in [
            (successive.fit_failures, np.cumsum(np.sort(x)[:40])),
            (successive.fit_failure_counts, counts),
        ]:
            yield (
                f"{fit.__name__} {model}",
                lambda fit=fit, log=log, model=model: [
                    *with_interval(found := fit(log, model=model)),
                    found.reliability(log[-1] / 10),
                    found.rate_interval(),
                    found.reliability_interval(log[-1] / 10),
                ],
            )


def pairs(x, y):
    x, y = abs(x[:40]), abs(y[:40])
    event = np.arange(x.size) % 5 != 1
    seeded = {"n_resamples": 99}
    for label, flags in [
        ("complete", {}),
        ("censored", {"x_event": event, "y_event": event[::-1]}),
    ]:
        yield from each_method(label, bivariate.independence_test, x, y, **flags, **seeded)
        yield f"{label} goodness", partial(bivariate.goodness_of_fit, x, y, **flags, **seeded)
        for method in choices(bivariate.Fit.confidence_interval):
            yield (
                f"{label} fit {method}",
                lambda flags=flags, method=method: with_interval(
                    bivariate.fit(x, y, **flags), method=method
                ),
            )
    yield from each_method("dependence", bivariate.dependence_test, x, y, 0.2 / x.mean(), **seeded)


def examples():
    """The one call that the tests of the whole API make, by each method."""
    for name, arguments in CALLS.items():
        if not name.endswith("plot"):
            options = {key: value for key, value in arguments.items() if key != "curves"}
            target = function(name)
            options.pop("method", None)
            yield from each_method(name, target, *arguments.get("curves", ()), **options)
    for parent in ["normal", "exponential", stats.uniform(), stats.laplace(1)]:
        name = parent if isinstance(parent, str) else parent.dist.name
        question = {"a": [0.5, 1.5], "m": 4, "parent": parent}
        yield f"true {name}", partial(bootstrap.true_tail, **question)
        yield from each_method(f"expected {name}", bootstrap.expected_tail, **question, n=5)
    for kind in ["large", "skewed"]:  # with no seed, the default is a saddlepoint for these
        yield f"unseeded {kind}", lambda kind=kind: bootstrap.mean_interval(SAMPLES[kind][0])
    yield "unseeded columns", lambda: bootstrap.mean_interval(SAMPLES["large"], axis=1)
    for name in ["mean", "covariance", "correlation", "information"]:
        yield f"BlockBasu.{name}", getattr(bivariate.BlockBasu(1, 2, 3), name)


FAMILIES = [means, statistics, slopes, endpoints, curves, sampling, pairs]
