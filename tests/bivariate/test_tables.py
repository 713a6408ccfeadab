"""The assertion of Tables 1 to 3 must fail when a formula behind it is wrong."""

import numpy as np
import pytest

from resampling_lit import published
from resampling_lit.bivariate import sample_size, tests_of_independence
from resampling_lit.bivariate.numerics.bootstrap_pivots import draw_many
from resampling_lit.bivariate.numerics.unclipped_roots import estimate_many
from resampling_lit.bivariate.tests_of_independence import gmm_power, studentize
from resampling_lit.evidence import lee_kim_cho, suspected_program
from resampling_lit.evidence.verdicts import judge


def assertion_holds(number, method):
    """Section 4's assertion, on one column of a table, recomputed afresh."""
    name = f"lee_kim_cho_{number}"
    cells = published.printed(name)
    cells = judge(lee_kim_cho.TABLES[name](cells[cells.method == method]))
    return (cells.verdict == lee_kim_cho.claimed_verdicts(cells)).all()


def power_at_twice_the_level(rates, n, alpha):
    return gmm_power(rates, n, 2 * alpha)


def variance_without_inverting(rates):
    """1 / I_33, where the test has I^33."""
    total, a, b = rates.stages()
    return 1 / (1 / total**2 + rates.p / a**2 + rates.q / b**2)


def always_clipped(s, *, clip):
    return estimate_many(s, clip=True)


def uncentred_pivots(fitted, n, size, rng, *, clip=False):
    return studentize(estimate_many(draw_many(fitted, n, size, rng), clip=clip), n)


def never_failing(s, start, **options):
    return estimate_many(s, clip=False), np.ones(s.v.size, bool)


def without_the_common_rate(rates):
    return suspected_program.with_first_rate(rates, rates.lambda1 + rates.lambda2)


FAULTS = {
    "a one-sided cut": ("gmm", lee_kim_cho, "gmm_power", power_at_twice_the_level),
    "no inverse": ("hanagal-kale", tests_of_independence, "variance", variance_without_inverting),
    "clipped roots": ("hanagal-kale", sample_size, "estimate_many", always_clipped),
    "no centring": ("bootstrap", sample_size, "draw_pivots", uncentred_pivots),
    "the right generator": ("gmm", suspected_program, "mistyped", lambda rates: rates),
    "another slip": ("hanagal-kale", suspected_program, "mistyped", without_the_common_rate),
    "no failed fits": ("hanagal-kale", suspected_program, "iterate", never_failing),
}


@pytest.mark.parametrize("method", ["gmm", "hanagal-kale", "bootstrap"])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_each_column_passes_with_the_right_formulas(number, method):
    assert assertion_holds(number, method)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("number", [1, 2, 3])
def test_each_table_fails_with_a_wrong_formula(number, fault, monkeypatch):
    method, module, name, wrong = FAULTS[fault]
    monkeypatch.setattr(module, name, wrong)
    assert not assertion_holds(number, method)


def test_no_cell_that_helped_to_choose_the_program_is_called_explained():
    for number in (1, 2, 3):
        cells = published.printed(f"lee_kim_cho_{number}")
        explained = cells[lee_kim_cho.claimed_verdicts(cells) == "explained"]
        assert "gmm" not in set(explained.method) and 0.15 not in set(explained.lambda3)
