"""Every guide is a template, whose code runs when it is copied."""

import ast
import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import resampling_lit

from .templates import GUIDES, assert_nothing_is_cut_off, code_cells

each_guide = pytest.mark.parametrize("name", GUIDES)


def nodes(source):
    return list(ast.walk(ast.parse(source)))


@each_guide
def test_one_cell_of_parameters_follows_the_imports(name):
    assert [place for place, (_, is_tagged) in enumerate(code_cells(name)) if is_tagged] == [1]


@each_guide
def test_all_the_code_is_in_view_and_asserts_nothing(name):
    for source, _ in code_cells(name):
        assert set(re.findall(r"^#\| *([\w-]+)", source, re.M)) <= {"fig-cap", "fig-alt"}
        assert not any(isinstance(node, ast.Assert) for node in nodes(source))


@each_guide
def test_only_public_names_are_used(name):
    for node in nodes("\n".join(source for source, _ in code_cells(name))):
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
        if isinstance(node, ast.ImportFrom) and node.module.startswith(
            ("resampling_lit", "pytest")
        ):
            assert node.module == "resampling_lit"
            assert {alias.name for alias in node.names} <= set(resampling_lit.__all__)


@each_guide
def test_each_figure_is_shown_with_a_caption_and_a_description(name):
    for source, _ in code_cells(name):
        if "plt." in source or ".plot(" in source:
            assert all(mark in source for mark in ("plt.show()", "#| fig-cap:", "#| fig-alt:"))


@each_guide
def test_each_guide_has_its_own_tests(name):
    assert Path(__file__).with_name(f"test_{name}.py").exists()


def test_a_figure_that_is_cut_off_is_caught():
    ax = plt.Figure().subplots()
    ax.plot([0, 672], [1, 0])
    assert_nothing_is_cut_off(ax.figure)
    ax.set_xlim(0, 60)
    with pytest.raises(AssertionError):
        assert_nothing_is_cut_off(ax.figure)
