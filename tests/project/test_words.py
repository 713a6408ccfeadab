"""The pages use the words of today's textbooks, and describe every figure in words."""

import json
import re

import pytest

# What to write, and the outdated wording that it replaces.
OUTDATED = {
    "distribution": r"(?<!power )(?<!power-)(?<!zero-one )\blaws?\b(?! of (large|total|the iter)| school)",
    "probability": r"(?<!by )(?<!to )\bchances?\b(?! alone)",
    "minus": r"[$`] less [$`\d]|\b(1|one|100) less (the|an?)\b|\bless (one|1|its|their)\b",
    "if and only if": r"\bjust when\b",
    "a warning, or to warn": r"\b(a|any|the|of|to) doubts?\b|\bdoubts\b",
    "is very long": r"\b(runs?|ran|running) away\b",
    "varies": r"\bstrays\b",
    "skewness": r"\b(a|the|its) lean\b",
    "gives the proof": r"\b(pays?|paid) (the|that|this|our) debt\b",
}
# Code in backticks, a link's target, the data set on law schools, and the attribute `Fit.law`.
NOT_PROSE = re.compile(r"(`+)[^`]+\1|\]\([^)]*\)|[\"']law[\"']|\.law\b|\blaw : ")
GENERATED = ("nbs/reference/api/", "nbs/reference/01_api")  # copies of the docstrings
COMMENT_OR_STRING = re.compile(r'""".*?"""|"(?:\\.|[^"\\\n])*"|#[^\n]*', re.S)


def cells(root):
    for page in sorted(root.glob("nbs/**/*.ipynb")):
        if ".ipynb_checkpoints" not in page.parts:
            for cell in json.loads(page.read_text("utf-8"))["cells"]:
                yield page.relative_to(root).as_posix(), cell


def english(cell):
    """A cell's prose, or its comments, captions, docstrings and messages."""
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        return source
    texts = [text for text in COMMENT_OR_STRING.findall(source) if " " in text]
    return re.sub(r">>> .*|\{[^{}]*\}", "", "\n".join(texts))  # examples and fields are code


def outdated(text):
    text = " ".join(NOT_PROSE.sub("`code`", text).split())
    return [
        f"{text[max(found.start() - 25, 0) : found.end() + 25]!r}: write {better!r}"
        for better, pattern in OUTDATED.items()
        for found in re.finditer(pattern, text, re.I)
    ]


@pytest.mark.parametrize(
    "text", ["It tends in law to Z.", "The chance is $p$.", "`a` less `b`", "It raises a doubt."]
)
def test_outdated_words_are_found(text):
    assert len(outdated(text)) == 1


@pytest.mark.parametrize(
    "text", ["the law of large numbers", "a power law", "by chance", "$a$ is less than $b$"]
)
def test_current_usage_is_allowed(text):
    assert outdated(text) == []


def test_no_page_uses_an_outdated_word(root):
    texts = [(page, english(cell)) for page, cell in cells(root) if not page.startswith(GENERATED)]
    texts.append(("README.md", (root / "README.md").read_text("utf-8")))
    found = [f"{page}: {use}" for page, text in texts for use in outdated(text)]
    assert not found, "\n".join(found)


def test_every_figure_has_a_caption_and_alt_text(root):
    figures = [
        (page, "".join(cell["source"]))
        for page, cell in cells(root)
        for output in cell.get("outputs", [])
        if any(kind.startswith("image/") for kind in output.get("data", {}))
    ]
    missing = [
        f"{page}: no {option}"
        for page, source in figures
        for option in ("fig-cap", "fig-alt")
        if not re.search(rf"^#\| {option}: *\S", source, re.M)
    ]
    assert figures and not missing, "\n".join(missing)
