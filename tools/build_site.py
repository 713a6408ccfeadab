"""Build the site into _docs with Quarto. No cell is run: the pages show their stored outputs.

Usage: python tools/build_site.py [notebook ...]

Given notebooks, it renders only those, into _preview.

nbdev applies the directives, and Quarto renders the pages. Then each page is finished here: its
links are rewritten, it joins the search index, and it is made to load nothing from another host.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml
from bs4 import BeautifulSoup
from nbdev.processors import FilterDefaults
from nbdev.quarto_render import render_quarto
from nbdev.serve_drv import exec_nb
from site_links import rewrite_links
from site_search import records

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "nbs"
KATEX = "katex@0.16.11"
SCRIPTS = ["site/search.js", "site/folds.js"]
MAIN = re.compile(r"(<main.*</main>)", re.S)
REMOTE_KATEX = re.compile(r"https://[^\"']+/katex@[^/]+/dist")

# Quarto adds these to any page with HTML output, for widgets that our pages do not hold.
UNUSED_SCRIPTS = re.compile(
    r'<script src="https://[^"]+/(require|jquery|polyfill)\.min\.js[^>]*></script>'
    r'|<script src="https://[^"]+/@jupyter-widgets/[^>]*></script>'
    r"|<script[^>]*>define\('jquery'.*?</script>"
)


def add_katex(site: Path, npm: str) -> None:
    """Copy KaTeX into the site, so that formulas render with no network."""
    with tempfile.TemporaryDirectory() as folder:
        command = [npm, "install", "--silent", "--prefer-offline", "--ignore-scripts"]
        subprocess.run([*command, "--prefix", folder, KATEX], check=True)
        package = Path(folder, "node_modules", "katex")
        unused = shutil.ignore_patterns("*.ttf", "*.woff", "*.mjs", "*.md", "contrib")
        shutil.copytree(package / "dist", site / "katex", ignore=unused)
        shutil.copy(package / "LICENSE", site / "katex")


def page_name(notebook: str) -> str:
    """A page has its notebook's name, without the number."""
    return re.sub(r"(^|/)\d\d_", r"\1", notebook).replace(".ipynb", ".html")


def finish(site: Path, notebook: str) -> list[dict[str, Any]]:
    """Rewrite a notebook's rendered page, and return its records for the search."""
    name = page_name(notebook)
    root = "../" * name.count("/")  # the site may be served from any folder
    before, body, after = MAIN.split((site / name).read_text("utf-8"))
    main = BeautifulSoup(body, "html.parser")
    rewrite_links(main, name)

    scripts = "".join(f'<script src="{root}{script}"></script>' for script in SCRIPTS)
    text = before.replace("</head>", scripts + "</head>") + str(main) + after
    text = REMOTE_KATEX.sub(root + "katex", text)
    text = UNUSED_SCRIPTS.sub("", text)
    (site / name).write_text(text, "utf-8")
    return list(records(main, name, notebook))


def stage(notebooks: list[Path], folder: Path, *, has_sidebar: bool) -> None:
    """Make a Quarto project of the notebooks, with nbdev's directives applied."""
    shutil.copytree(NOTEBOOKS, folder, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
    for notebook in notebooks:
        exec_nb(notebook, folder / notebook.relative_to(NOTEBOOKS), FilterDefaults)
    settings = yaml.safe_load((ROOT / "_quarto.yml").read_text("utf-8"))
    if not has_sidebar:
        settings["website"]["sidebar"] = settings["website"]["sidebar"][0] | {"contents": "auto"}
    (folder / "_quarto.yml").write_text(yaml.safe_dump(settings, sort_keys=False), "utf-8")


def main() -> None:
    npm = shutil.which("npm")
    if npm is None:
        sys.exit("The site needs npm, to fetch KaTeX: install Node.js.")
    chosen = [Path(name).resolve() for name in sys.argv[1:]]
    everything = [path for path in NOTEBOOKS.rglob("*.ipynb") if path.parent.name[0] != "."]
    site = ROOT / ("_preview" if chosen else "_docs")
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "project")
        stage(chosen or everything, project, has_sidebar=not chosen)
        render_quarto(project, project / "_docs", **({"n_workers": 1} if chosen else {}))
        shutil.rmtree(site, ignore_errors=True)
        shutil.move(project / "_docs", site)
    add_katex(site, npm)
    pages = sorted(path.relative_to(NOTEBOOKS).as_posix() for path in chosen or everything)
    index = [record for notebook in pages for record in finish(site, notebook)]
    (site / "search.json").write_text(json.dumps(index), "utf-8")
    print(f"Built {len(pages)} pages. To browse: python -m http.server -b 127.0.0.1 -d {site.name}")


if __name__ == "__main__":
    main()
