"""Rewrite a rendered page's links: public names go to the reference, and anchors take Quarto's form."""

import re
from functools import cache
from inspect import isclass
from urllib.parse import unquote

from api_pages import heading, methods, public_names
from bs4 import BeautifulSoup, Tag

CALL = re.compile(r"(?:resampling_lit\.)?([\w.]+?)(\(.*\))?", re.S)
QUALIFIED_NAME = re.compile(r"(?<![\w.])([a-z]+\.\w+)")
PLAIN_WORD = re.compile(r"[a-z]+")
COINED_WORDS = {"logrank", "scoreboard"}


def quarto_anchor(anchor: str) -> str:
    """Notebooks use JupyterLab's anchors, which keep a heading's capitals and punctuation."""
    kept = re.sub(r"[^\w.-]", "", unquote(anchor).lower())
    return re.sub(r"^[\W\d_]+", "", kept)


@cache
def entries() -> dict[str, str]:
    """The address of each public name's entry, such as that of `survival.logrank`."""
    found = {}
    for package, names in public_names().items():
        for name, value in names.items():
            page = f"reference/api/{package}.html#"
            found[name] = page + heading(name, value).lower().replace(" ", "-")
            for method in methods(value) if isclass(value) else ():
                found[f"{name}.{method}"] = page + f"{value.__name__}.{method}".lower()
    return found


@cache
def entry_for(code: str, package: str) -> str | None:
    """The entry that a piece of inline code names, on a page about `package`, if that is clear."""
    call = CALL.fullmatch(code)
    if call is None:
        return None
    name = call[1]
    if name in entries():
        return entries()[name]
    last = name.rpartition(".")[2]
    matches = [full for full in entries() if full.endswith(f".{name}")]
    if "." in name and not matches and name.partition(".")[0] not in ("np", "stats", "scipy", "pd"):
        # In `curve.restricted_mean`, the first word is an object of the reader's.
        matches = [full for full in entries() if full.count(".") == 2 and full.endswith(f".{last}")]
    # A plain word, such as `sample`, may be R's or a variable, except among its own package's pages.
    if PLAIN_WORD.fullmatch(last) and last not in COINED_WORDS:
        is_field = name == "estimate" and not call[2]
        matches = [full for full in matches if full == f"{package}.{name}" and not is_field]
    if len(matches) > 1:
        matches = [full for full in matches if full.startswith(f"{package}.")]
    return entries()[matches[0]] if len(matches) == 1 else None


def link_inline_names(main: Tag, package: str, root: str) -> None:
    for code in main.select("p code, li code, td code, .description code"):
        entry = None if code.find_parent("pre") else entry_for(code.get_text(), package)
        if entry is None:
            continue
        link = code.find_parent("a")
        if link is None:
            code.wrap(Tag(name="a", attrs={"href": root + entry}))
        elif link.get_text() == code.get_text() and "#" not in link["href"]:
            link["href"] = root + entry


def link_names_in_code(main: Tag, root: str) -> None:
    """Link each name such as `survival.logrank` in the blocks of Python."""
    for text in [text for block in main.select("code.python") for text in block.strings]:
        pieces: list[str | Tag] = []
        for piece in QUALIFIED_NAME.split(text):
            if "." in piece and piece in entries():
                link = Tag(name="a", attrs={"href": root + entries()[piece], "class": "entry"})
                link.string = piece
                pieces.append(link)
            else:
                pieces.append(piece)
        if any(isinstance(piece, Tag) for piece in pieces):
            text.replace_with(*pieces)


def rewrite_links(main: BeautifulSoup, name: str) -> None:
    """Rewrite the links of the page whose path in the site is `name`."""
    for link in main.select('a[href*="#"]:not([href*="://"])'):
        page, _, anchor = link["href"].partition("#")
        link["href"] = f"{page}#{quarto_anchor(anchor)}"
    root = "../" * name.count("/")
    is_entry = name.startswith("reference/api/")
    package = name.removesuffix(".html").split("/")[-1 if is_entry else 0]
    link_inline_names(main, package, root)
    if not is_entry:
        link_names_in_code(main, root)
