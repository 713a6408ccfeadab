"""What one page says of another is so: its links lead there, and its figures come from there."""

import json
import re
from urllib.parse import unquote

import yaml


def cells(page):
    return json.loads(page.read_text("utf-8"))["cells"]


def prose(page):
    return "\n".join("".join(c["source"]) for c in cells(page) if c["cell_type"] == "markdown")


def computed(page):
    """The numbers in a notebook's tables, as printed and as percentages."""
    outputs = [output for cell in cells(page) for output in cell.get("outputs", [])]
    tables = [output.get("data", {}).get("text/html", "") for output in outputs]
    numbers = [float(text) for text in re.findall(r"\d+\.\d+", str(tables))]
    return {f"{scale * number:.1f}" for number in numbers for scale in (1, 100)}


def test_the_coverage_pages_quote_their_sources(root):
    checked = 0
    for page in root.glob("nbs/evidence/0?_coverage*.ipynb"):
        for table in re.findall(
            r"^\| Default \| Setting .*\n.*\n((?:\|.*\n?)+)", prose(page), re.M
        ):
            for row in table.splitlines():
                default, _, ours, peer = row.split("|")[1:5]
                if link := re.search(r"\]\((.*?)\)", default):
                    found = computed(page.parent / link[1])
                assert set(re.findall(r"\d+\.\d", ours + peer)) <= found, row
                checked += 1
    assert checked > 30


def test_the_readme_quotes_the_coverage_page(root):
    headline = (root / "README.md").read_text("utf-8").split("## Headline")[1].split("## ")[0]
    figures = re.findall(r"(\d+\.\d)%", headline)
    page = prose(root / "nbs" / "evidence" / "01_coverage.ipynb")
    assert figures and [figure for figure in figures if figure not in page] == []


def test_the_readme_quotes_the_scoreboard(root):
    scoreboard = (root / "nbs" / "evidence" / "10_scoreboard.ipynb").read_text("utf-8")
    totals = re.findall(r"\*\*(\d+)\*\*", scoreboard)
    sentence = (root / "README.md").read_text("utf-8").partition("Of the papers'")[2].split("##")[0]
    assert len(totals) == 6 and re.findall(r"\d+", sentence) == totals


def all_pages(root):
    return [page for page in root.glob("nbs/**/*.ipynb") if ".ipynb_checkpoints" not in page.parts]


def anchors(page):
    """JupyterLab names a heading by its text, with hyphens for spaces. The site's build adapts."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", prose(page), flags=re.S), re.M)
    return {re.sub(r"[`*]", "", heading).strip().replace(" ", "-") for heading in headings}


def test_every_link_between_pages_leads_to_a_page_and_its_heading(root):
    checked = 0
    broken = []
    for page in all_pages(root):
        tables = [out.get("data", {}) for cell in cells(page) for out in cell.get("outputs", [])]
        text = prose(page) + "".join("".join(data.get("text/markdown", "")) for data in tables)
        for path, anchor in re.findall(r"\]\(([\w./-]+\.ipynb|(?=#))#?([^)\s]*)\)", text):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and unquote(anchor) not in anchors(target)):
                broken.append(f"{page.relative_to(root)}: {path}#{anchor}")
            checked += 1
    assert checked > 1000 and broken == []


def test_every_page_names_a_kernel(root):
    metadata = {page: json.loads(page.read_text("utf-8"))["metadata"] for page in all_pages(root)}
    assert [page.name for page in metadata if "kernelspec" not in metadata[page]] == []


def listed(entry, root):
    """The pages in a part of a sidebar."""
    if isinstance(entry, str):
        return set((root / "nbs").glob(entry))
    if isinstance(entry, dict):
        entry = [entry[key] for key in ("href", "auto", "contents") if key in entry]
    return set().union(*(listed(part, root) for part in entry))


def test_readers_have_a_sidebar_without_the_machinery_and_no_page_is_left_out(root):
    sidebars = yaml.safe_load((root / "_quarto.yml").read_text("utf-8"))["website"]["sidebar"]
    readers, inside = (listed(sidebar, root) for sidebar in sidebars)
    assert readers | inside == set(all_pages(root))
    assert set(root.glob("nbs/guides/*.ipynb")) <= readers
    assert not [page for page in readers if page.parent.name in ("numerics", "core")]
