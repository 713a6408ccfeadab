"""The assertions on Loh's two tables pass with the paper's formulas, and fail with wrong ones.

Each test runs the very cell that the page shows, after a change to the text of a formula.
"""

import json
from pathlib import Path

import pytest

from resampling_lit import published
from resampling_lit.endpoint.asymptotics import asymptotic_mse
from resampling_lit.evidence import loh
from resampling_lit.evidence.agreement import side_by_side
from resampling_lit.evidence.verdicts import judge

PAGES = Path(__file__).parents[2] / "nbs" / "endpoint"
TABLE_PAGES = {"3.1": "03_bootstrap_and_subsamples", "4.1": "04_generalized_bootstrap"}

# Each pair is a piece of a formula, and a wrong version of it.
SLIPS_IN_THE_SERIES = [
    ("(-2 * nu - 1)", "(-2 * nu)"),
    ("(1 - q**2)", "(1 - q)"),
    ("a = q**i * poch(nu + i + 1, nu)", "a = q**i * poch(nu + i + 2, nu)"),
    ("b.cumsum()[:-1]", "b.cumsum()[1:]"),
    ("double_sum = 2 *", "double_sum = 1 *"),
]
SLIPS = {
    "3.1": [
        *SLIPS_IN_THE_SERIES,
        ("maximum = math.gamma(2 * nu + 1)", "maximum = math.gamma(nu + 1) ** 2"),
        ("2 * nu**2 - nu + 1", "2 * nu**2 + nu - 1"),
        ("series_mse(1 / math.e, nu)", "series_mse(0.368, nu)"),
        ("series_mse(1 / 2, nu)", "series_mse(1 - 1 / math.e, nu)"),
    ],
    "4.1": [
        *SLIPS_IN_THE_SERIES,
        ("1 - 0.5**delta", "1 - 0.5 ** (1 / delta)"),
        ("1 - 0.5**delta", "delta / (1 + delta)"),
    ],
}


def sources(table):
    """The text of each cell on a table's page."""
    notebook = json.loads((PAGES / f"{TABLE_PAGES[table]}.ipynb").read_text("utf-8"))
    return ["".join(cell["source"]) for cell in notebook["cells"]]


def table_program(table):
    """Section 3's exported formulas, and then the first cell under the table's heading."""
    formulas = [text for text in sources("3.1") if text.startswith("#| export")]
    cells = sources(table)
    [heading] = [k for k, text in enumerate(cells) if text.startswith(f"## Table {table}\n")]
    return "\n".join([*formulas, cells[heading + 1]])


def run(program):
    exec(program, {"published": published, "side_by_side": side_by_side})


@pytest.mark.parametrize("table", TABLE_PAGES)
def test_the_papers_formulas_give_the_table(table):
    run(table_program(table))


@pytest.mark.parametrize(
    ("table", "right", "wrong"), [(table, *slip) for table in SLIPS for slip in SLIPS[table]]
)
def test_a_wrong_formula_breaks_the_pages_assertion(table, right, wrong):
    program = table_program(table)
    assert program.count(right) == 1
    with pytest.raises(AssertionError):
        run(program.replace(right, wrong))


@pytest.mark.parametrize("name", loh.TABLES)
def test_a_wrong_formula_changes_the_scoreboards_verdicts(name, monkeypatch):
    def verdicts():
        return judge(loh.TABLES[name](published.printed(name))).verdict

    assert set(verdicts()) == {"reproduced"}

    def with_reciprocal_index(method, delta):
        return asymptotic_mse(method, 1 / delta)

    monkeypatch.setattr(loh, "asymptotic_mse", with_reciprocal_index)
    is_own_reciprocal = published.printed(name).delta == 1
    assert list(verdicts() == "unreproduced") == list(~is_own_reciprocal)
