"""The assertions under Tables 1 and 2 of Young and Daniels fail when a formula is wrong."""

import json
import math
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from resampling_lit import bootstrap, published
from resampling_lit.bootstrap.exact_bias import plain_saddlepoint
from resampling_lit.evidence import young_daniels
from resampling_lit.evidence.agreement import side_by_side
from resampling_lit.evidence.verdicts import judge

PAGE = Path(__file__).parents[2] / "nbs" / "bootstrap" / "03_exact_bias.ipynb"


def recomputed(name):
    """Like `published.table`, but not remembered, so that it sees a replaced formula."""
    return judge(young_daniels.TABLES[name](published.printed(name)))


def run_the_pages_cell(number):
    """Run the cell that shows a table on the section's page, with its assertion."""
    sources = ["".join(cell["source"]) for cell in json.loads(PAGE.read_text("utf-8"))["cells"]]
    (source,) = [text for text in sources if text.startswith(f"table{number} = published.table")]
    exec(source, {"published": SimpleNamespace(table=recomputed), "side_by_side": side_by_side})


@cache
def simulation(a, m, n, **options):
    return bootstrap.simulate_tail(a, m, n, **options)


@pytest.fixture(autouse=True)
def simulate_each_case_once(monkeypatch):
    def remembered(a, m, n, **options):
        return simulation(tuple(a), m, n, **options)

    monkeypatch.setattr(young_daniels, "simulate_tail", remembered)


def true_tail_for_one_more(a, m, **options):
    return bootstrap.true_tail(a, m + 1, **options)


def expected_tail_for_one_more(a, m, n, **options):
    return bootstrap.expected_tail(a, m, n + 1, **options)


def simulation_of_smaller_data_sets(a, m, n, **options):
    return simulation(tuple(a), m, n // 2, **options)


def standard_error_over_root_of_half(a, m, n, **options):
    run = simulation(tuple(a), m, n, **options)
    wrong = run.standard_error * math.sqrt(2)
    return SimpleNamespace(estimate=run.estimate, values=run.values, standard_error=wrong)


def saddlepoint_without_the_last_count(event):
    return plain_saddlepoint(event, np.arange(event.m))


def mixture_without_the_second_term(a, term, right=young_daniels._without_term):
    return right(a, term + 1)


IN_BOTH = [
    ("true_tail", true_tail_for_one_more),
    ("expected_tail", expected_tail_for_one_more),
    ("simulate_tail", simulation_of_smaller_data_sets),
    ("simulate_tail", standard_error_over_root_of_half),
]
IN_TABLE_1 = [
    ("double_saddlepoint", saddlepoint_without_the_last_count),
    ("_without_term", mixture_without_the_second_term),
]
MISTAKES = [(1, *mistake) for mistake in IN_BOTH + IN_TABLE_1] + [(2, *each) for each in IN_BOTH]


@pytest.mark.parametrize("number", [1, 2])
def test_the_right_formulas_pass(number):
    run_the_pages_cell(number)


@pytest.mark.parametrize(("number", "name", "wrong"), MISTAKES)
def test_a_wrong_formula_fails(monkeypatch, number, name, wrong):
    monkeypatch.setattr(young_daniels, name, wrong)
    with pytest.raises(AssertionError):
        run_the_pages_cell(number)


def test_the_cell_that_chose_the_term_is_only_consistent():
    exact = recomputed("young_daniels_1").query("quantity == 'exact' and m == 5")
    assert exact.verdict.tolist() == ["consistent"] + ["explained"] * 5 + ["reproduced"] * 3
