"""Survival estimates and limits against R, and against 140-digit beta products."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning
from resampling_lit.survival import kaplan_meier, nelson_aalen
from resampling_lit.survival.curves.bands import classical_band

pytestmark = pytest.mark.parametrize("name", ["aml", "gehan_6mp", "lung"])
SCALES = {"plain": "plain", "log": "log", "loglog": "log-log"}
BANDS = {
    "hall-wellner": ("hall-wellner", "plain"),
    "loghall": ("hall-wellner", "log-log"),
    "epband": ("equal-precision", "plain"),
    "logep": ("equal-precision", "log-log"),
}


def read(name, kind):
    return pd.read_csv(Path(__file__).parents[1] / "reference" / f"{name}_{kind}.csv")


def fit(name, estimator=kaplan_meier):
    data = read(name, "data")
    return estimator(data.time, data.event)


def same(ours, *columns, tolerance=1e-9):
    np.testing.assert_allclose(list(ours), columns, rtol=0, atol=tolerance)


def test_estimates_and_standard_errors(name):
    curve, hazard, r = fit(name), fit(name, nelson_aalen), read(name, "curve")
    counts = curve.time, curve.at_risk, curve.events, curve.censored
    same(counts, r.time, r.n_risk, r.n_event, r.n_censor)
    same([curve.estimate, curve.standard_error], r.surv, r.se_surv)
    same([curve.standard_error / curve.estimate], r.se_log_surv)
    same([hazard.estimate, hazard.standard_error], r.cumhaz, r.se_cumhaz)
    same([np.exp(-hazard(r.time))], r.surv_exp_na)


def test_classical_limits(name):
    curve, r = fit(name), read(name, "curve")
    for theirs, method in SCALES.items():
        same(curve.confidence_interval(method=method), r[f"{theirs}_lower"], r[f"{theirs}_upper"])


def test_normal_limits_for_the_hazard(name):
    hazard, r = fit(name, nelson_aalen), read(name, "curve")
    step = 1.959963984540054 * r.se_cumhaz
    same(hazard.confidence_interval(method="plain"), (r.cumhaz - step).clip(0), r.cumhaz + step)
    factor = np.exp(step / r.cumhaz)
    same(hazard.confidence_interval(method="log"), r.cumhaz / factor, r.cumhaz * factor)


def test_likelihood_ratio_limits(name):
    r = read(name, "tg")
    options = {"at": r.time, "method": "likelihood-ratio"}
    same(fit(name).confidence_interval(**options), r.lower, r.upper, tolerance=1e-6)
    low, high = fit(name, nelson_aalen).confidence_interval(**options)
    same(np.exp([-high, -low]), r.lower, r.upper, tolerance=1e-6)


@pytest.mark.filterwarnings("ignore:method='beta-product' leaves out the 2 subjects")
def test_beta_product_limits(name):
    curve, r = fit(name), read(name, "betaproduct")
    same(curve.confidence_interval(), r.midp_lower, r.midp_upper, tolerance=2e-5)
    same(curve.confidence_interval(at=r.time + 0.5), r.after_lower, r.after_upper, tolerance=2e-5)
    conservative = curve.confidence_interval(method="beta-product")
    same(conservative, r.bpcp_lower, r.bpcp_upper, tolerance=2e-5)


def test_quantiles(name):
    curve = fit(name)
    for row in read(name, "quantiles").fillna(np.inf).itertuples():
        if np.isinf(row.quantile):
            with pytest.warns(ResamplingWarning, match="not reached"):
                assert curve.quantile(row.prob) == np.inf
        else:
            assert curve.quantile(row.prob) == row.quantile
        method = SCALES[row.conf_type]
        low, high = curve.quantile_interval(row.prob, method=method)
        assert low == row.lower
        if (name, method, row.prob) == ("aml", "log", 0.5):
            # This limit is not monotone. We take its first crossing, and R its closest value.
            upper = curve.confidence_interval(method=method).high
            assert (high, curve.time[np.argmax(upper * (upper <= 0.5))]) == (45, row.upper)
        else:
            assert high == row.upper


def test_restricted_means(name):
    for row in read(name, "rmean").itertuples():
        mean = fit(name).restricted_mean(row.tau)
        same([mean.estimate, mean.standard_error], row.rmean, row.se_rmean)


@pytest.mark.parametrize("kind", BANDS)
def test_bands(name, kind):
    curve, (method, scale) = fit(name), BANDS[kind]
    r = read(name, "bands").query("method == @kind")
    first, rows = r.iloc[0], curve._table.rows_at(r.time.to_numpy())
    same(classical_band(curve._table, rows, first.critical, method, scale), r.lower, r.upper)

    band = curve.confidence_band(method=method, scale=scale, start=first.t_lower, end=first.t_upper)
    assert band.time.tolist() == r.time.tolist()
    # km.ci interpolates in tables, and that for equal precision rests on an approximation.
    slack = 0.005 if method == "hall-wellner" else 0.025
    assert band.critical_value == approx(first.critical, abs=slack)
    same(band, r.lower.clip(0, 1), r.upper.clip(0, 1), tolerance=slack / 2)
