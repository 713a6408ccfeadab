"""The GitHub workflow and .ci/run make the same checks, with the same tools."""

import re

import pytest
from oldest import oldest


@pytest.fixture
def scripts(root):
    (workflow,) = (root / ".github" / "workflows").iterdir()
    return workflow.read_text("utf-8"), (root / ".ci" / "run").read_text("utf-8")


@pytest.mark.parametrize("which", [0, 1], ids=["workflow", "ci"])
def test_both_run_the_same_targets_and_take_quarto_from_the_makefile(scripts, which):
    targets = set(re.findall(r"make (test[\w-]*)$", scripts[which], re.MULTILINE))
    assert targets == {"test", "test-narrow", "test-oldest", "test-docs"}
    assert "make --silent quarto-version" in scripts[which]
    assert re.findall(r"quarto=(.)", scripts[which].replace("\nquarto=", "")) == ["$"]


def test_every_requirement_has_a_lowest_version_to_test():
    assert oldest() and all(re.fullmatch(r"[a-z]+==[\d.]+", pin) for pin in oldest())
