"""Each module is named after its notebook, and imports only in the direction that the design allows."""

import ast
import re
from collections import defaultdict

import pytest
from import_graph import ENGINE, PAPERS, ROOT, import_graph

import resampling_lit

# Their import paths are public, so they are exported to the top of the package.
TOP_LEVEL = {
    "core.study": "study",
    "core.datasets": "datasets",
    "evidence.published": "published",
    "evidence.main": "__main__",
}
NOTEBOOKS = sorted(ROOT.glob("nbs/*/**/[!.]*.ipynb"))
# The pages in reference/api are generated, and export nothing.
NOTEBOOKS = [path for path in NOTEBOOKS if path.parent.name not in (".ipynb_checkpoints", "api")]


def expected_module(notebook):
    folders = notebook.relative_to(ROOT / "nbs").parts[:-1]
    name = "__init__" if notebook.stem == "index" else notebook.stem[3:]
    dotted = ".".join([*folders, name])
    return TOP_LEVEL.get(dotted, dotted)


def pages_of(paper):
    """The notebook of each of a paper's modules."""
    pages = [path for path in NOTEBOOKS if path.is_relative_to(ROOT / "nbs" / paper)]
    return {f"resampling_lit.{expected_module(path)}": path for path in pages}


def layer(notebook):
    """A page may import from a lower layer. Each section is a layer of its own."""
    if notebook.parent.name == "numerics":
        return 10
    if notebook.stem.startswith("0") and notebook.parent.name in PAPERS:
        return int(notebook.stem[:2])
    return 11


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: str(path.relative_to(ROOT / "nbs")))
def test_a_module_has_its_notebooks_name(path):
    assert re.fullmatch(r"index|\d\d_[a-z_]+", path.stem)
    exported = re.findall(r"#\| default_exp ([\w.]+)", path.read_text("utf-8"))
    assert exported in ([], [expected_module(path)])
    assert not (exported and path.parent.name in ("background", "guides", "reference"))


def test_no_two_pages_of_a_folder_share_a_number_or_a_name():
    numbers = {(path.parent, path.stem[:3]) for path in NOTEBOOKS}
    names = set(map(expected_module, NOTEBOOKS))
    assert len(numbers) == len(names) == len(NOTEBOOKS)


@pytest.mark.parametrize("paper", PAPERS)
def test_no_module_has_the_name_of_a_public_function(paper):
    modules = {path.stem for path in (ROOT / "resampling_lit" / paper).glob("*.py")}
    assert not modules & set(getattr(resampling_lit, paper).__all__)


@pytest.mark.parametrize("paper", PAPERS)
def test_methods_import_numerics_and_numerics_import_sections(paper):
    pages = pages_of(paper)
    assert {1, 10, 11} <= set(map(layer, pages.values())), "a paper has three parts"
    wrong = [
        f"{name} imports {used}"
        for name in pages.keys() & import_graph().keys()
        for used in import_graph()[name]
        if used == f"resampling_lit.{paper}"
        or (used in pages and layer(pages[used]) > layer(pages[name]))
    ]
    assert not wrong


def place_in_reading(notebook):
    """James's sections are read in an order of their own."""
    order = [1, 3, 5, 6, 4, 2, 7]
    is_reordered = notebook.parent.name == "survival" and layer(notebook) in order
    return order.index(layer(notebook)) if is_reordered else layer(notebook)


@pytest.mark.parametrize("paper", PAPERS)
def test_no_cell_of_a_section_imports_a_later_page(paper):
    pages = pages_of(paper)
    sections = [path for path in pages.values() if layer(path) < 10]
    imports = [
        (path, used)
        for path in sections
        for used in re.findall(rf"resampling_lit\.{paper}\.[\w.]+", path.read_text("utf-8"))
        # The widget's page holds the drawing functions of the sections' sliders.
        if used in pages and not used.endswith(".widget")
    ]
    assert imports
    late = [(a.name, b) for a, b in imports if place_in_reading(pages[b]) > place_in_reading(a)]
    assert late == []


@pytest.mark.parametrize("paper", PAPERS)
def test_only_the_methods_import_the_engine(paper):
    below = [name for name, path in pages_of(paper).items() if layer(path) <= 10]
    imported = {used for name in below for used in import_graph().get(name, ())}
    assert imported and not [used for used in imported if f".{ENGINE}." in used]


def place_in_engine(notebook):
    """The request comes first, then the machinery, and then each kind of interval in turn."""
    return 1.5 if notebook.parent.name == "numerics" else int(notebook.stem[:2])


def test_a_page_of_the_engine_imports_only_what_comes_before_it():
    pages = {name: path for name, path in pages_of(ENGINE).items() if path.stem != "index"}
    imports = [(name, used) for name in pages for used in import_graph()[name] if used in pages]
    assert imports
    late = [(a, b) for a, b in imports if place_in_engine(pages[b]) > place_in_engine(pages[a])]
    assert not late


def test_the_engine_never_warns():
    sources = [path.read_text("utf-8") for path in ROOT.glob(f"resampling_lit/{ENGINE}/**/*.py")]
    callers = [source for source in sources if re.search(r"\b(warn|warn_and_note)\(", source)]
    assert len(callers) == 1 and "def issue_warnings" in callers[0]


@pytest.mark.parametrize("part", [*PAPERS, ENGINE, "core"])
def test_pages_are_numbered_without_gaps(part):
    runs = defaultdict(list)
    for path in pages_of(part).values():
        if path.stem != "index":
            runs[path.parent, part in PAPERS and layer(path) < 10].append(int(path.stem[:2]))
    for numbers in runs.values():
        assert min(numbers) in (1, 10) and max(numbers) - min(numbers) + 1 == len(numbers)


def test_a_constants_name_has_one_value():
    values = defaultdict(set)
    for path in (ROOT / "resampling_lit").rglob("*.py"):
        for node in ast.parse(path.read_text("utf-8")).body:
            targets = getattr(node, "targets", [getattr(node, "target", None)])
            name = getattr(targets[0], "id", "")
            if name.isupper() and name != "TABLES":  # `published` finds each paper's by this name
                values[name].add(ast.unparse(node.value))
    assert len(values) > 100
    assert [name for name, found in values.items() if len(found) > 1] == []


@pytest.mark.parametrize("paper", [*PAPERS, ENGINE, "core"])
def test_the_tests_mirror_the_package(paper):
    assert list((ROOT / "tests" / paper).glob("test_*.py"))
    assert not list((ROOT / "tests").glob("test_*.py"))
