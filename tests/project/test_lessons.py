"""The shape of a lesson: a picture first, figures that move, and folds in the right places."""

import json
import re

import pytest
from import_graph import PAPERS, ROOT

SECTIONS = [page for paper in PAPERS for page in sorted(ROOT.glob(f"nbs/{paper}/0[1-9]_*.ipynb"))]
BACKGROUND = sorted(ROOT.glob("nbs/background/0*.ipynb"))
FIRST_SCREEN = 200  # words; with a title and the top of a figure, about a laptop's screen
FOLDED = re.compile(r"(#+) (Solution|Checking the paper)\s*")


def cells(page):
    return json.loads(page.read_text("utf-8"))["cells"]


def source(cell):
    return "".join(cell["source"])


def displayed(cell, kind):
    return "".join("".join(out.get("data", {}).get(kind, "")) for out in cell.get("outputs", []))


def has_slider(cell):
    return 'class="slider"' in displayed(cell, "text/html")


def cells_in_view(page):
    """The cells that the site neither hides nor folds."""
    fold_level = 0
    for cell in cells(page):
        if cell["cell_type"] == "markdown":
            levels = [len(marks) for marks in re.findall(r"^(#+) ", source(cell), re.M)]
            if levels and min(levels) <= fold_level:
                fold_level = 0
            if not fold_level and (fold := FOLDED.fullmatch(source(cell))):
                fold_level = len(fold[1])
        if not fold_level and not re.search(
            r"^#\| (hide|export|default_exp)\b", source(cell), re.M
        ):
            yield cell


def short_name(page):
    return f"{page.parent.name}/{page.stem}"


@pytest.mark.parametrize("page", SECTIONS + BACKGROUND, ids=short_name)
def test_a_lesson_starts_from_a_picture(page):
    words = 0
    for cell in cells_in_view(page):
        if has_slider(cell) or displayed(cell, "image/png"):
            break
        words += len(source(cell).split())
    assert words <= FIRST_SCREEN


@pytest.mark.parametrize("page", SECTIONS + BACKGROUND, ids=short_name)
def test_a_cell_in_view_defines_or_shows_something(page):
    code = [cell for cell in cells_in_view(page) if cell["cell_type"] == "code"]
    silent = [source(cell) for cell in code if not cell["outputs"]]
    checks = [text for text in silent if re.search(r"^\s*(assert|with raises)", text, re.M)]
    assert code and [text for text in checks if not re.search(r"^(def|class) ", text, re.M)] == []


@pytest.mark.parametrize("page", SECTIONS + BACKGROUND, ids=short_name)
def test_every_exercise_has_a_folded_solution_in_prose(page):
    texts = [source(cell) for cell in cells(page)]
    exercises = re.findall(r"^### \d+\. ", "\n".join(texts).partition("## Exercises")[2], re.M)
    solutions = [k for k, text in enumerate(texts) if text.strip() == "#### Solution"]
    assert len(exercises) == len(solutions) >= 2
    assert all(cells(page)[k + 1]["cell_type"] == "markdown" for k in solutions)
    assert not [k for k in solutions if re.search(r"^##+ ", texts[k + 1], re.M)]


@pytest.mark.parametrize("page", SECTIONS, ids=short_name)
def test_a_section_closes_with_the_checks_of_the_paper(page):
    prose = "\n".join(source(cell) for cell in cells(page) if cell["cell_type"] == "markdown")
    # Run All ends on the last cell, and JupyterLab would open a fold that held it.
    assert re.findall(r"^## (.*)", prose, re.M)[-2:] == ["Checking the paper", "Read next"]
    assert "## Checking the paper" in [source(cell).strip() for cell in cells(page)]


@pytest.mark.parametrize("paper", PAPERS)
def test_two_sections_and_the_widgets_page_have_a_slider(paper):
    (widget,) = ROOT.glob(f"nbs/{paper}/*_widget.ipynb")
    moving = [p for p in SECTIONS if p.parent.name == paper and any(map(has_slider, cells(p)))]
    assert len(moving) >= 2 and any(map(has_slider, cells(widget)))
    assert all(f"]({widget.name}" in page.read_text("utf-8") for page in moving)
