"""The site's search index: a record for each section of a page. nbs/site/search.js ranks them."""

import copy
import re
import unicodedata
from collections.abc import Iterator
from html import escape
from typing import Any

from bs4 import BeautifulSoup, Tag

# What a match on a page counts for. The first pattern that fits its notebook's path applies.
WEIGHTS = {
    r"guides/.*|background/.*|reference/02.*|evidence/(01|06|10).*|index.*": 1.5,
    r".*/numerics/.*|core/.*|evidence/.*|inside.*|.*_example.*": 0.0,
    r"intervals/(?!07).*|reference/03.*": 0.5,
    r".*": 1.0,
}
SIGNS = {
    "le": "≤",
    "ge": "≥",
    "ne": "≠",
    "to": "→",
    "pm": "±",
    "sum": "Σ",
    "prod": "Π",
    "int": "∫",
    "sqrt": "√",
    "infty": "∞",
    "times": "×",
    "approx": "≈",
    "dots": "…",
    "mid": "|",
    "lvert": "|",
    "rvert": "|",
}
NAMED_FUNCTIONS = {"log", "exp", "min", "max"}


def weight(notebook: str) -> float:
    """A page with no weight is machinery: it is listed after every page for readers."""
    return next(value for pattern, value in WEIGHTS.items() if re.fullmatch(pattern, notebook))


def plain_command(match: re.Match[str]) -> str:
    name = match[1].removeprefix("var")
    case = "CAPITAL" if name[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('MBDA', 'MDA')}")
    except KeyError:
        return f" {name} " if name in NAMED_FUNCTIONS else SIGNS.get(name, "")


def plain_formula(tex: str) -> str:
    """A short formula as plain text, which is good enough for a snippet."""
    tex = re.sub(r"\\[td]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", tex)
    tex = re.sub(r"\\([a-zA-Z]+)", plain_command, tex)
    return re.sub(r"\\.|[{}]", "", tex)


def words(element: Tag | None) -> str:
    return " ".join(element.get_text().split()) if element else ""


def records(page: BeautifulSoup, name: str, notebook: str) -> Iterator[dict[str, Any]]:
    """A record for the page's opening, and one for each heading under it."""
    page = copy.copy(page)
    for part in page.select(".cell, pre, nav, summary, .math.display, script"):
        part.extract()
    for formula in page.select(".math"):
        formula.string = plain_formula(formula.get_text())
    shared = {"title": words(page.h1), "weight": weight(notebook)}
    summary = words(page.select_one(".description"))
    if page.header:
        page.header.extract()

    sections = []
    for section in reversed(page.select("section[id]")):  # the inner ones first
        title = words(section.find(re.compile(r"h\d")).extract())
        text = escape(words(section.extract()), quote=False)
        sections.append({"href": f"{name}#{section['id']}", "section": title, "text": text})
    text = escape(f"{summary} · {words(page)}", quote=False)
    yield shared | {"href": name, "section": "", "summary": summary, "text": text}
    yield from (shared | section for section in reversed(sections))
