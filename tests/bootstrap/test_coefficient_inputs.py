"""`coefficient_intervals` on awkward data, and what it says."""

import pickle
import re
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx

from resampling_lit import ResamplingWarning, datasets
from resampling_lit.bootstrap import coefficient_intervals

CARS = datasets.load("cars")
TEETH = datasets.load("tooth_growth")
PLANTS = datasets.load("co2")
X = TEETH[["supplement", "dose"]]
each_method = pytest.mark.parametrize("method", ["auto", "cr2"])


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings(action="error"):
        yield
    plt.close("all")


def numbers(fit):
    return np.array([fit.estimate, fit.low, fit.high])


def test_any_table_gives_the_same_answer():
    expected = coefficient_intervals(TEETH.length, X)
    assert expected.term == ("intercept", "supplement: VC minus OJ", "dose")
    lists = X.to_dict("list")
    tables = [lists, X.convert_dtypes(), X.astype(object), X.astype({"supplement": "category"})]
    tables += [pl.DataFrame(lists), pl.DataFrame(lists).cast({"supplement": pl.Enum(["OJ", "VC"])})]
    for table in tables:
        assert coefficient_intervals(TEETH.length, table) == expected
    for matrix in [X.to_numpy(), X.to_numpy().tolist(), np.c_[X.supplement == "VC", X.dose]]:
        assert numbers(coefficient_intervals(TEETH.length, matrix)) == approx(numbers(expected))


def test_the_first_category_that_occurs_is_the_reference():
    supplement = TEETH.supplement.astype(pd.CategoricalDtype(["none", "VC", "OJ"]))
    fit = coefficient_intervals(TEETH.length, supplement)
    assert fit.term[1] == "supplement: OJ minus VC" and fit.estimate == approx([16.9633, 3.7], 1e-5)


@each_method
@pytest.mark.parametrize("cluster", [None, PLANTS.plant.to_numpy()])
def test_order_scale_and_origin_change_nothing(method, cluster):
    y = PLANTS.uptake.to_numpy()
    x = np.c_[PLANTS.origin == "Quebec", PLANTS.concentration]

    def slopes(y, x, cluster=cluster):
        return numbers(coefficient_intervals(y, x, cluster=cluster, method=method))[:, 1:]

    expected = slopes(y, x)
    for scale in (1e-9, 1e9, 1e100):
        assert slopes(y * scale, x / scale) / scale**2 == approx(expected, rel=1e-9)
    assert slopes(y + 1e9, x + 1e9) == approx(expected, rel=1e-6)
    assert -slopes(y, -x)[[0, 2, 1]] == approx(expected, rel=1e-9)
    assert slopes(y + x @ [3, 4], x) - [3, 4] == approx(expected, rel=1e-8)
    order = np.random.default_rng(1).permutation(84)
    shuffled = slopes(y[order], x[order], None if cluster is None else cluster[order])
    assert shuffled == approx(expected, rel=1e-9)


@each_method
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_a_limit_crosses_zero_at_the_pvalue(method, alternative):
    y = -TEETH.length if alternative == "greater" else TEETH.length
    options = {"method": method, "alternative": alternative}
    pvalue = coefficient_intervals(y, TEETH.supplement, **options).pvalue[1]
    for factor in (0.999, 1.001):
        level = 1 - factor * pvalue
        fit = coefficient_intervals(y, TEETH.supplement, confidence_level=level, **options)
        assert (fit.low[1] <= 0 <= fit.high[1]) == (factor < 1)
    assert np.isinf(fit.low[1]) == (alternative == "less")
    assert np.isinf(fit.high[1]) == (alternative == "greater")


@pytest.mark.parametrize(
    "table, message",
    [
        (X.assign(grams=X.dose / 1000), "'grams' is a linear function of 'dose', so"),
        (X.assign(a=X.dose / 3 + 1e9), "'a' is a linear function of 'dose', so"),
        (
            X.assign(a=X.dose - (X.supplement == "OJ")),
            "'a' .* of 'supplement: VC minus OJ', 'dose'",
        ),
        (pd.get_dummies(X), "'supplement_VC' is a linear function of 'supplement_OJ'"),
        (X.assign(const=1), "'const' in X is constant"),
        (X.assign(a=np.resize([0.3, 0.1 + 0.2], 60)), "'a' in X is constant"),
        (X.assign(a="same"), r"X\['a'\] has only the level 'same'"),
        (X.assign(id=[f"pig {i}" for i in range(60)]), r"X\['id'\] has 60 levels"),
        (X.assign(a=X.dose.astype(str)), "to_numeric.*make it categorical"),
        (X.assign(a=["1,5", "2,25", "n/a"] * 20), "decimal=','"),
        (X.assign(a=pd.date_range("2020", periods=60)), "stated unit"),
        (X.assign(a=[None, *"ab" * 29, "a"]), r"X\['a'\]\[0\] is missing"),
        (X.assign(a=np.inf), "finite"),
        (X.assign(a=np.arange(60) * 1e200), "rescale"),
        (X.assign(intercept=range(60)), "two terms the name 'intercept'"),
        (pd.concat([X, X], axis=1), "two terms the name 'supplement'"),
        (X[[]], "no columns"),
        (X[1:], "same length"),
        ("dose", r"frame\['dose'\]"),
        (None, "X is a single value"),
        ([[1, 2], [3]], "unequal length"),
        (np.zeros((60, 2, 2)), "shape"),
    ],
)
def test_bad_predictors_are_refused_with_the_cause(table, message):
    with pytest.raises((ValueError, TypeError), match=message):
        coefficient_intervals(TEETH.length, table)


def test_too_little_or_too_much_is_refused():
    with pytest.raises(ValueError, match="at least 3"):
        coefficient_intervals([1, 2], [1, 3])
    with pytest.raises(ValueError, match="at least 2 clusters"):
        coefficient_intervals(CARS.distance, CARS.speed, cluster=["a"] * 50)
    with pytest.raises(ValueError, match="at most 1,000 terms.*meant as cluster"):
        coefficient_intervals(np.arange(10**5), pd.Categorical(np.arange(10**5) // 2))


def test_omit_drops_whole_rows_and_warnings_keep_their_positions():
    gaps = TEETH.assign(cage=np.arange(60) // 3.0)
    for row, column in enumerate(gaps):
        gaps[column] = gaps[column].mask(gaps.index == row)
    fits = [
        coefficient_intervals(d.length, d[list(X)], cluster=d.cage, nan_policy="omit")
        for d in (gaps, gaps[4:])
    ]
    assert fits[0] == fits[1] and "56 rows in 19 clusters" in repr(fits[0])
    y = gaps.length.mask(gaps.index == 58, 900)
    with pytest.warns(ResamplingWarning, match="without row 58"):
        coefficient_intervals(y, gaps.dose, nan_policy="omit")


def test_disagreeing_indexes_and_spellings_are_reported():
    with pytest.warns(ResamplingWarning, match="another order"):
        coefficient_intervals(CARS.distance[::-1], CARS[["speed"]])
    with pytest.warns(ResamplingWarning, match="kept apart"):
        coefficient_intervals(TEETH.length, np.resize(["juice", "Juice", "acid"], 60))


@each_method
def test_an_exact_fit_has_no_width_and_one_warning(method):
    table = {"a": np.arange(8) / 10, "b": np.arange(8) % 3}
    for y, slope in [(np.full(8, 0.1), 0), (3 * table["a"], 3)]:
        with pytest.warns(ResamplingWarning, match="no spread") as caught:
            fit = coefficient_intervals(y, table, method=method)
        assert len(caught) == 1 and numbers(fit)[:, 1:] == approx(np.array([[slope, 0]] * 3))
        assert fit.pvalue[1:].tolist() == [float(slope == 0), 1] and fit.low[2] == fit.high[2] == 0


def test_a_constant_group_is_not_taken_to_be_free_of_noise():
    y = [0] * 4 + [0, 0, 1] * 4
    x = [0] * 4 + [1] * 12
    with pytest.warns(ResamplingWarning, match="constant in a group"):
        ours, plain = (coefficient_intervals(y, x, method=m) for m in ("auto", "cr2"))
    assert ours.low[1] < plain.low[1] and plain.low[0] == plain.high[0] == 0
    assert ours.standard_error[0] == approx(np.sqrt(12 * (1 / 3) * (2 / 3) / 14 / 4))  # pooled


@pytest.mark.parametrize("kind", ["0/1", "ratings", "three"])
def test_small_and_tied_data_give_finite_limits(kind):
    rng = np.random.default_rng(1)
    x = np.array([1, 2, 4] if kind == "three" else [1, 2, 3] * 3)
    for _ in range(60):
        y = rng.integers(2 if kind == "0/1" else 5, size=x.size)
        with warnings.catch_warnings(action="ignore", category=ResamplingWarning):
            fit = coefficient_intervals(y, x)
        assert np.isfinite(numbers(fit)).all()
        assert np.array_equal(fit.pvalue < 0.05, (fit.low > 0) | (fit.high < 0))


def test_a_level_with_one_row_has_no_limits_and_spoils_no_other():
    table = CARS[["speed"]].assign(last=CARS.index == 49)
    with pytest.warns(ResamplingWarning, match="only row 49 .* 'last'. Those limits are infinite"):
        fit = coefficient_intervals(CARS.distance, table)
    assert (fit.low[2], fit.high[2], fit.pvalue[2]) == (-np.inf, np.inf, 1)
    others = coefficient_intervals(CARS.distance[:49], CARS.speed[:49])
    assert numbers(fit)[:, :2] == approx(numbers(others), rel=0.01)
    with pytest.warns(ResamplingWarning, match="Do not use those limits"):
        coefficient_intervals(CARS.distance, table, method="cr2")


def test_one_treated_cluster_is_named():
    with pytest.warns(ResamplingWarning, match="only cluster 'Qn1'"):
        fit = coefficient_intervals(PLANTS.uptake, PLANTS.plant == "Qn1", cluster=PLANTS.plant)
    assert np.isfinite(fit.low).tolist() == [True, False]
    with pytest.warns(ResamplingWarning, match="Each cluster has a term"):
        coefficient_intervals(PLANTS.uptake, PLANTS.origin, cluster=PLANTS.origin)


def test_fixed_effects_are_explained_without_a_warning():
    fit = coefficient_intervals(
        PLANTS.uptake, PLANTS[["concentration", "plant"]], cluster=PLANTS.plant
    )
    assert np.flatnonzero(np.isfinite(fit.low)).tolist() == [1] and "Each cluster" in fit.notes[0]
    slopes = [np.polyfit(d.concentration, d.uptake, 1)[0] for _, d in PLANTS.groupby("plant")]
    assert (fit.standard_error[1], fit.df[1]) == approx((np.std(slopes) / np.sqrt(11), 11))


@pytest.mark.parametrize("names", [["concentration"], ["concentration", "plant"]])
def test_a_wild_cluster_is_named_with_the_estimate_without_it(names):
    is_wild = PLANTS.plant == "Mn2"
    y = PLANTS.uptake.mask(is_wild, 100 * PLANTS.uptake)
    with pytest.warns(ResamplingWarning, match="without cluster 'Mn2'") as caught:
        coefficient_intervals(y, PLANTS[names], cluster=PLANTS.plant)
    quoted = float(re.search(r"but (\S+) without", str(caught[0].message))[1])
    assert quoted == approx(np.polyfit(PLANTS.concentration[~is_wild], y[~is_wild], 1)[0], rel=1e-3)


@pytest.mark.parametrize("far", [9, 12, 13, 1e3])
def test_the_share_of_information_is_the_growth_of_the_variance(far):
    x = np.array([0, 1, 2, 3, 4, far])
    growth = np.var(x) * 6 / (np.var(x[:5]) * 5)
    with warnings.catch_warnings(record=True, action="always") as caught:
        coefficient_intervals(x + np.array([1, -1, 0, -1, 1, 0]), x)
    assert any("on 'x' comes from row 5" in str(w.message) for w in caught) == (growth > 10)


def test_the_result_is_a_table_and_a_figure():
    y = TEETH.length.rename("$ per $")
    fit = pickle.loads(pickle.dumps(coefficient_intervals(y, X.rename(columns={"dose": "<b>_%"}))))
    frame = fit.to_frame()
    assert frame.columns.tolist() == ["estimate", "standard_error", "low", "high", "pvalue"]
    assert tuple(frame.index) == fit.term and "<b>" not in fit._repr_html_()
    assert not fit.df.flags.writeable and f"{fit:.1f}".count(";") == 2
    ax = fit.plot()
    ax.figure.canvas.draw()
    assert r"\$ per \$" in ax.get_xlabel()
    assert approx(numbers(fit)[1:, 1:]) == np.array(ax.collections[0].get_segments())[:, :, 0].T
    pytest.importorskip("jinja2")
    assert r"standard\_error" in frame.to_latex(escape=True)


def test_rounding_error_is_no_yardstick_for_a_warning():
    """Without the last cluster, the intercept's scores are zero but for rounding."""
    y = np.array([0, 0, 1, 0, 0, 0, 1, 1])
    x = np.array([0, 2, 0, 1, 0, 0, 1, 1])
    assert coefficient_intervals(y, x, cluster=[2, 3, 3, 1, 0, 2, 2, 0]).notes == ()
