"""Fold in JupyterLab what the site hides or folds. `make export` runs this.

JupyterLab ignores the directives, and reads a cell's metadata instead.
"""

import json
import re
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
HIDDEN_CODE = re.compile(r"^#\| (hide|echo: false|code-fold: true|default_exp .*)$", re.M)
FOLDED_HEADING = re.compile(r"#+ (Solution|Checking the paper)\s*")


def folds(cell: dict[str, Any]) -> dict[str, Any]:
    """The metadata that folds a cell, or that folds everything under a heading."""
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        return {"jp-MarkdownHeadingCollapsed": True} if FOLDED_HEADING.fullmatch(source) else {}
    is_hidden = HIDDEN_CODE.search(source) or source.startswith("#| export\n")
    return {"jupyter": {"source_hidden": True}} if is_hidden else {}


def folded(text: str) -> str:
    """A notebook's text with its folds set, and with no others."""
    notebook = json.loads(text)
    for cell in notebook["cells"]:
        tags = {key: value for key, value in cell["metadata"].items() if key == "tags"}
        cell["metadata"] = folds(cell) | tags
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True) + "\n"


def unfolded_pages() -> dict[Path, str]:
    """The new text of each notebook whose folds are out of date."""
    pages = [page for page in ROOT.glob("nbs/**/*.ipynb") if page.parent.name[0] != "."]
    texts = {page: page.read_text("utf-8") for page in pages}
    new = {page: folded(text) for page, text in texts.items()}
    return {page: new[page] for page in pages if json.loads(new[page]) != json.loads(texts[page])}


if __name__ == "__main__":
    for page, text in unfolded_pages().items():
        page.write_text(text, "utf-8")
