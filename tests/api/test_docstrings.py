"""`help()` answers in full for every public function, and its example is true."""

import doctest
import inspect

import matplotlib.pyplot as plt
import pytest
from api_pages import fields, sections
from public_api import functions

FUNCTIONS = functions()
LONGEST = 50  # lines; the aim is 40, and a function with ten options needs a few more
# These hold no statistical method, so they have no work to cite.
UNCITED = ("datasets", "published", "study", "core.results", "core.comparison_tables")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_docstring_is_complete(name):
    parts = sections(FUNCTIONS[name])
    headings = [heading.partition(" : ")[0] for heading, _ in fields(parts.get("Parameters", ""))]
    described = {word.lstrip("*") for heading in headings for word in heading.split(", ")}
    assert described == set(inspect.signature(FUNCTIONS[name]).parameters) - {"self"}
    assert {"Returns", "Examples"} <= set(parts)
    assert "References" in parts or FUNCTIONS[name].__module__.endswith(UNCITED)
    assert len(inspect.getdoc(FUNCTIONS[name]).splitlines()) <= LONGEST


@pytest.mark.parametrize("name", FUNCTIONS)
def test_example_runs_and_prints_what_it_says(name):
    example = doctest.DocTestParser().get_doctest(
        inspect.getdoc(FUNCTIONS[name]), {}, name, None, 0
    )
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    plt.close("all")
    assert attempted and not failed
