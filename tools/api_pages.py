"""Write the API reference in nbs/reference from the docstrings. `make export` runs this."""

import doctest
import inspect
import json
import re
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import resampling_lit

NBS = Path(__file__).resolve().parents[1] / "nbs"
SHARED = "results"  # the page for the names at the top level
FIELD_SECTIONS = ("Parameters", "Attributes", "Returns", "Warns")
# Without one, JupyterLab asks the reader to choose a kernel.
KERNEL = {"kernelspec": {"display_name": "python3", "language": "python", "name": "python3"}}

# The guide for a name that no guide calls.
MAIN_GUIDE = {
    "bootstrap": "01_skewed_mean",
    "endpoint": "02_largest_value",
    "survival": "03_survival_curve",
    "successive": "04_weighted_sampling",
    "bivariate": "06_failing_together",
    "study": "07_coverage_study",
    "datasets": "01_skewed_mean",
    "published": "07_coverage_study",
    SHARED: "09_from_other_tools",
}

ORIGIN = "These entries are made from the docstrings, so `help()` shows the same text."
INTRODUCTION = """\
# API index

> Every public function and class

Each name links to its entry, which is what `help()` shows. Anything that is not listed here is \
internal, and may change. The [conventions](../core/index.ipynb) are the same everywhere."""


def sections(value: Any) -> dict[str, str]:
    """The parts of a docstring in NumPy's form, by heading. The opening text has the key ""."""
    opening, *rest = re.split(r"\n(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "")
    return {"": opening.strip()} | dict(zip(rest[::2], map(str.strip, rest[1::2]), strict=True))


def fields(section: str) -> list[tuple[str, str]]:
    """The heading and the description of each item in a section such as Parameters."""
    items = [item.partition("\n") for item in re.split(r"\n(?=\S)", section) if item]
    return [(heading, textwrap.dedent(description)) for heading, _, description in items]


def field_list(section: str) -> str:
    lines = []
    for label, description in fields(section):
        name, _, kind = label.partition(" : ")
        name = name.replace("*", r"\*")  # as in *curves and **options
        label = f"**{name}** ({kind})" if kind else f"**{name}**"
        gap = "\n\n" if description.startswith("- ") else "\n"
        description = re.sub(r"(?m)^([^- ].*)\n- ", r"\1\n\n- ", description)  # a list needs a gap
        lines.append(f"- {label}:{gap}{textwrap.indent(description, '  ')}")
    return "\n".join(lines)


def signature(name: str, value: Any) -> str:
    parameters = inspect.signature(value).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"```python\n{name}{inspect.Signature(bare)}\n```"


def runnable(examples: str) -> str:
    """A docstring's examples as code to copy: no prompts, and each answer as a comment."""
    lines = []
    for part in doctest.DocTestParser().parse(examples):
        is_text = isinstance(part, str)
        lines += [] if is_text else part.source.splitlines()
        remarks = part.strip() if is_text else part.want.replace("<BLANKLINE>", "")
        lines += [f"# {line}".rstrip() for line in remarks.splitlines()]
    return "\n".join(lines)


def description(name: str, value: Any) -> str:
    """A docstring as Markdown, with the signature if users call it."""
    parts = sections(value)
    blocks = [parts.pop("")]
    if not inspect.isclass(value) or "Parameters" in parts:
        blocks.insert(0, signature(name, value))
    for title, body in parts.items():
        if title in FIELD_SECTIONS:
            body = field_list(body)
        elif title == "Examples":
            body = f"```python\n{runnable(body)}\n```"
        blocks += [f"*{title}*", body]
    return "\n\n".join(blocks)


@cache
def source(page: Path) -> str:
    cells = json.loads(page.read_text("utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells)


def link(page: Path) -> str:
    title = source(page).partition("\n")[0].removeprefix("# ")
    return f"[{title}](../../{page.relative_to(NBS).as_posix()})"


def further_reading(package: str, name: str, value: Any) -> str:
    """Links to the page that defines a name, and to the guide that uses it most."""
    module = Path(inspect.getfile(value)).read_text("utf-8")
    (defined,) = re.findall(r"File to edit: \S*nbs/(\S+\.ipynb)", module)
    guides = [NBS / "guides" / f"{MAIN_GUIDE[package]}.ipynb"]
    guides += sorted(page for page in NBS.glob("guides/*.ipynb") if "_from_" not in page.name)
    guide = max(guides, key=lambda page: source(page).count(f"{name}("))
    return f"Derivation and code: {link(NBS / defined)}. Guide: {link(guide)}."


def methods(cls: type) -> dict[str, Any]:
    """The public methods that we wrote, inherited ones included."""
    return {
        name: member
        for name, member in inspect.getmembers(cls, inspect.isfunction)
        if (name[0] != "_" or name == "__call__") and member.__module__.startswith("resampling_lit")
    }


def heading(name: str, value: Any) -> str:
    """An anchor ignores letter case, so the word "class" tells `Fit` from `fit`."""
    full_name = name if "." in name else f"resampling_lit.{name}"
    return f"{full_name} class" if inspect.isclass(value) else full_name


def entry(package: str, name: str, value: Any) -> Iterator[str]:
    links = further_reading(package, name, value)
    yield f"## {heading(name, value)}\n\n{description(name, value)}\n\n{links}"
    for method, member in methods(value).items() if inspect.isclass(value) else ():
        full_name = f"{value.__name__}.{method}"
        yield f"### `{full_name}`\n\n{description(full_name, member)}"


def public_names() -> dict[str, dict[str, Any]]:
    """The functions and then the classes of each page."""
    pages: dict[str, dict[str, Any]] = {}
    shared = {}
    for name in resampling_lit.__all__:
        value = getattr(resampling_lit, name)
        if inspect.ismodule(value):
            inner_names = sorted(value.__all__, key=str.swapcase)
            pages[name] = {f"{name}.{inner}": getattr(value, inner) for inner in inner_names}
        else:
            shared[name] = value
    return pages | {SHARED: shared}


def notebook(texts: list[str]) -> str:
    cells = [
        {"cell_type": "markdown", "id": f"{i:08x}", "metadata": {}, "source": text.splitlines(True)}
        for i, text in enumerate(texts)
    ]
    content = {"cells": cells, "metadata": KERNEL, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def pages() -> dict[Path, str]:
    """The content of each page of the reference."""
    found = {}
    index = [INTRODUCTION]
    for package, names in public_names().items():
        title = "Results and warnings" if package == SHARED else package
        texts = [f"# API: {title}\n\n> An entry for each public name", ORIGIN]
        rows = [f"## {title}", "", "| Name | What it is |", "|---|---|"]
        for name, value in names.items():
            texts += entry(package, name, value)
            summary = " ".join(sections(value)[""].split("\n\n")[0].split())
            anchor = heading(name, value).replace(" ", "-")
            rows.append(f"| [`{name}`](api/{package}.ipynb#{anchor}) | {summary} |")
        found[NBS / "reference" / "api" / f"{package}.ipynb"] = notebook(texts)
        index.append("\n".join(rows))
    return found | {NBS / "reference" / "01_api.ipynb": notebook(index)}


if __name__ == "__main__":
    for path, content in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(content, "utf-8")
