"""The assertions on Andreatta and Kaufman's tables pass, and fail when a formula is wrong."""

import json
import math
import re
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from resampling_lit import published
from resampling_lit.evidence import andreatta_kaufman, fractile_times, lognormal_weights
from resampling_lit.successive import inclusion_recursion, numerical_examples, saddlepoint
from resampling_lit.successive.edgeworth import paper_density
from resampling_lit.successive.integral_representation import (
    arrival_probabilities,
    density_by_integral,
)

SECTIONS = Path(__file__).parents[2] / "nbs" / "successive"
PAGES = {
    "6.1": "06_numerical_examples.ipynb",
    "6.2": "06_numerical_examples.ipynb",
    "7.1": "07_inclusion_recursion.ipynb",
}


def file_name(table):
    return f"andreatta_kaufman_{table.replace('.', '_')}"


def run_assertions(table):
    "Run the code that a reader sees under the table's heading, after the page's imports."
    cells = json.loads((SECTIONS / PAGES[table]).read_text("utf-8"))["cells"]
    names = {"COLUMNS": numerical_examples.COLUMNS}
    heading = None
    for cell in cells:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            heading = [heading, *re.findall("^## (.*)", source, re.MULTILINE)][-1]
        elif source.startswith("#| hide"):
            exec(source.partition("use_style()")[0], names)
        elif source.startswith("def excess"):
            exec(source if table == "6.1" else source.partition("\n\n\n")[0], names)
        elif heading == f"Table {table}" and "#| echo: false" not in source:
            exec(source, names)


@pytest.fixture
def afresh(monkeypatch):
    "Bypass the memory of the tables, so that a wrong formula is used and is not remembered."
    monkeypatch.setattr(published, "_checked", published._checked.__wrapped__)


def leave_nobody_out(t, y, n):
    "The density h P(S = n - 1), with the count over all the units in place of T."
    _, p, a = arrival_probabilities(t, y)
    return y @ a * inclusion_recursion.arrivals(p[:, None], a[:, None], n)[-1, 0, -1]


def wrong_correction(rho3, rho4, rho5, rho6):
    return [1, (3 * rho4 - 4 * rho3**2) / 24, 0]


def printed_edgeworth(t, y, n, tabulated):
    return paper_density(t, y, n, tabulated=False)


def in_column(name, density):
    return lambda patch: patch.setitem(numerical_examples.COLUMNS, name, density)


def in_module(module, name, value):
    return lambda patch: patch.setattr(module, name, value)


WRONG_DENSITIES = {
    "no unit left out": in_column("exact", leave_nobody_out),
    "a density 0.01% high": in_column("exact", lambda *row: 1.0001 * density_by_integral(*row)),
    "a term too many": in_column("saddlepoint", partial(saddlepoint.saddlepoint_density, terms=2)),
    "4 for 5 in (5.12)": in_module(saddlepoint, "corrections", wrong_correction),
    "(4.2) as printed": in_module(lognormal_weights, "paper_density", printed_edgeworth),
}
WRONG_PROBABILITIES = {
    "one draw too many": in_module(
        andreatta_kaufman,
        "inclusion_by_recursion",
        lambda y, n: inclusion_recursion.inclusion_by_recursion(y, n + 1),
    ),
    "Rosén's time for equal weights": in_module(
        andreatta_kaufman, "rosen", lambda y, n: -np.expm1(math.log(1 - n / y.size) * y / y.mean())
    ),
}
ROUNDING = fractile_times.MACHINES["IEEE single"]
BREAKAGES = {
    **{(table, name): way for table in ("6.1", "6.2") for name, way in WRONG_DENSITIES.items()},
    **{("7.1", name): way for name, way in WRONG_PROBABILITIES.items()},
    ("6.1", "another machine"): in_module(andreatta_kaufman, "THEIR_MACHINE", ROUNDING),
}


@pytest.mark.parametrize("table", PAGES)
def test_the_assertions_pass(table):
    run_assertions(table)


@pytest.mark.parametrize("case", BREAKAGES, ids=": ".join)
@pytest.mark.usefixtures("afresh")
def test_a_wrong_formula_breaks_the_assertions(case, monkeypatch):
    BREAKAGES[case](monkeypatch)
    with pytest.raises(AssertionError):
        run_assertions(case[0])


@pytest.mark.parametrize(
    ("table", "counts"),
    [("6.1", [40, 2, 54, 27, 97]), ("6.2", [3, 0, 0, 36, 181]), ("7.1", [87, 0, 0, 2, 31])],
)
def test_the_verdicts_and_their_errata(table, counts):
    cells = published.table(file_name(table))
    assert [sum(cells.verdict == verdict) for verdict in published.VERDICTS] == counts
    assert all((cells.verdict == "reproduced") == (cells.erratum == ""))


@pytest.mark.parametrize("table", PAGES)
def test_no_cause_has_a_wider_tolerance_or_a_corrected_cell(table):
    cells = published.table(file_name(table))
    assert "cause_tolerance" not in cells
    assert all(cells.corrected[cells.verdict == "explained"] == "")
