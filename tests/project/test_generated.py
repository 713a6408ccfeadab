"""The files that `make export` writes from the package are up to date."""

import api_pages
import data_notice
import fold_cells
from public_api import public

ADVICE = "Run `make export`."


def test_the_reference_is_made_from_the_current_docstrings():
    stale = [p.name for p, text in api_pages.pages().items() if p.read_text("utf-8") != text]
    assert not stale, ADVICE


def test_the_reference_has_an_entry_for_every_public_name_and_method():
    text = "\n".join(api_pages.source(page) for page in api_pages.pages())
    for name, value in public().items():
        owner, _, last = name.rpartition(".")
        if owner in public() and callable(value):
            assert f"### `{owner.rpartition('.')[2]}.{last}`" in text
        elif owner not in public():
            assert f"## {api_pages.heading(name, value)}\n" in text


def test_the_references_examples_run_as_they_are_copied():
    example = ">>> total = sum(\n...     [1, 2])\n>>> total\n3"
    assert api_pages.runnable(example) == "total = sum(\n    [1, 2])\ntotal\n# 3"
    assert ">>>" not in "".join(api_pages.pages().values())


def test_jupyterlab_folds_what_the_site_folds():
    assert [page.name for page in fold_cells.unfolded_pages()] == [], ADVICE


def test_the_data_notice_credits_every_file():
    notice = data_notice.NOTICE.read_text("utf-8")
    assert notice == data_notice.text(), ADVICE
    assert all(file.name in notice for file in data_notice.NOTICE.parent.glob("*.csv"))
