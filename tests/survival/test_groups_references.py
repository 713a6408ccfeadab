"""The log-rank test and the hazard ratio against R. groups.R and efron.R made the values."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from resampling_lit import datasets
from resampling_lit.survival import by_group, hazard_ratio, logrank

# Some of the cases have an empty risk set or heavy ties. Other tests cover those warnings.
pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

R = pd.read_csv(Path(__file__).parents[1] / "reference" / "groups.csv")
EFRON = pd.read_csv(Path(__file__).parents[1] / "reference" / "efron.csv", index_col="case")
VALUES = {key: rows.value.to_numpy() for key, rows in R.groupby(["case", "quantity"])}


@cache
def cases():
    gehan, aml, lung, melanoma, channing = map(
        datasets.load, ["gehan", "aml", "lung", "melanoma", "channing"]
    )
    thickness = np.digitize(melanoma.thickness, [1, 2, 5])
    cohort = np.digitize(channing.entry, [860, 940])
    return {
        "gehan": by_group(gehan.weeks, gehan.event, gehan.group),
        "aml": by_group(aml.weeks, aml.event, aml.group),
        "lung": by_group(lung.days, lung.event, lung.sex),
        "lung_months": by_group(np.ceil(lung.days / 30), lung.event, lung.sex),
        "melanoma_years": by_group(np.ceil(melanoma.days / 365), melanoma.cause > 0, thickness),
        "channing": by_group(channing.exit, channing.event, channing.sex, entry=channing.entry),
        "channing_years": by_group(
            np.ceil(channing.exit / 12), channing.event, channing.sex, entry=channing.entry // 12
        ),
        "four_days": by_group([1, 1, 1, 2, 2, 3, 2, 3, 3, 3, 4, 4], None, np.repeat([1, 2], 6)),
        "common_end": by_group([1, 2, 3, 3, 3, 3], None, np.repeat([1, 2], 3)),
        "channing_cohorts": by_group(channing.exit, channing.event, cohort, entry=channing.entry),
    }


@pytest.mark.parametrize("case", R.case.unique())
def test_the_asymptotic_test_is_survdiff(case):
    test = logrank(cases()[case], method="asymptotic")
    assert test.statistic == approx(VALUES[case, "chisq"][0], rel=1e-10)
    assert test.pvalue == approx(VALUES[case, "pvalue"][0], rel=1e-10, abs=0)
    assert test.observed.tolist() == VALUES[case, "observed"].tolist()
    assert test.expected == approx(VALUES[case, "expected"], rel=1e-10)


@pytest.mark.parametrize("case", R.case[R.quantity == "ratio"])
def test_the_hazard_ratio_is_coxph_with_exact_ties(case):
    curves = cases()[case].values()
    wald = hazard_ratio(*curves, method="wald")
    assert hazard_ratio(*curves).estimate == approx(VALUES[case, "ratio"][0], rel=1e-8)
    assert tuple(wald.confidence_interval()) == approx(VALUES[case, "wald_limits"], rel=1e-8)
    assert wald.pvalue == approx(VALUES[case, "wald_pvalue"][0], rel=1e-7)


@pytest.mark.parametrize("case", EFRON.index)
def test_efrons_hazard_ratio_is_the_default_of_coxph(case):
    ours = hazard_ratio(*cases()[case].values(), method="efron").to_frame().iloc[0]
    assert ours.to_dict() == approx(EFRON.loc[case].to_dict(), rel=1e-7, abs=0)
