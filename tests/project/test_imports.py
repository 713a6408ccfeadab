"""Who may import whom, and what is loaded when."""

import sys
from graphlib import TopologicalSorter

import pytest
from import_graph import ENGINE, PAPERS, TOOLS, import_graph

RUN_TIME = {"numpy", "scipy", "numba", "pandas", "matplotlib", "ipywidgets", "tqdm"}
RUN_TIME |= {"IPython", "PIL"}  # ipywidgets requires the first, and Matplotlib the second


def part(name):
    pieces = name.split(".")
    return pieces[1] if pieces[0] == "resampling_lit" and pieces[1:] else None


def test_papers_import_only_themselves_the_engine_and_the_common_tools():
    imports = import_graph()
    assert "resampling_lit.core.inputs" in imports["resampling_lit.study"]
    for name, imported in imports.items():
        used = set(map(part, imported)) - {None, part(name)}
        if part(name) in PAPERS:
            assert used <= TOOLS | {ENGINE}, name
        elif part(name) in TOOLS | {ENGINE}:
            assert used <= {"core"}, name


def test_there_is_no_import_cycle():
    imports = import_graph()
    assert set(imports) <= set(TopologicalSorter(imports).static_order())


def test_only_declared_packages_are_imported():
    imports = import_graph()
    tops = {name.split(".")[0] for imported in imports.values() for name in imported}
    assert tops - sys.stdlib_module_names <= RUN_TIME | {"resampling_lit"}


def test_importing_the_root_loads_nothing(python):
    loaded = python("-c", "import sys, resampling_lit; print(*sys.modules)").split()
    assert [name for name in loaded if part(name) or name in RUN_TIME] == []


@pytest.mark.parametrize("paper", PAPERS)
def test_computing_a_number_loads_no_graphics(paper, python):
    code = f"import sys, resampling_lit.{paper}.example as e; e.report(); print(*sys.modules)"
    loaded = set(python("-c", code).split())
    assert not loaded & {"matplotlib", "ipywidgets", "nbdev", "fastcore"}
    assert set(map(part, loaded)) & set(PAPERS) == {paper}


WITHOUT_A_KERNEL = """
import sys
from resampling_lit import *
x = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]
curves = survival.by_group(x, [1, 1, 0] * 4, list("ab" * 6))
curves.summary(), curves.to_frame(), survival.logrank(curves)
survival.hazard_ratio(*curves.values()).confidence_interval()
bootstrap.quantile_interval(x), bootstrap.mean_interval([0, 1, 1]), endpoint.estimate(x)
print("numba" in sys.modules)
bootstrap.mean_interval(x, rng=1)
print("numba" in sys.modules)
"""


def test_numba_is_loaded_when_a_kernel_first_runs(python):
    assert python("-c", WITHOUT_A_KERNEL).split() == ["False", "True"]
