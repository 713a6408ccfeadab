"""Build the site into _docs with Quarto. No cell is run: the pages show their stored outputs.

Usage: python tools/build_site.py [notebook ...]

Given notebooks, it renders only those, into _preview.

These are the steps of `nbdev-docs`, with two differences: _quarto.yml is at the top level, and
the pages load nothing from another host.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml
from nbdev.processors import FilterDefaults
from nbdev.quarto_render import render_quarto
from nbdev.serve_drv import exec_nb

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "nbs"
KATEX = "katex@0.16.11"
REMOTE_KATEX = re.compile(r"https://[^\"']+/katex@[^/]+/dist")

# Quarto adds these to any page with HTML output, for widgets that our pages do not hold.
UNUSED_SCRIPTS = re.compile(
    r'<script src="https://[^"]+/(require|jquery|polyfill)\.min\.js[^>]*></script>'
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


def make_self_contained(site: Path, page: Path) -> None:
    """Point a page at the site's own KaTeX, wherever the site is served from."""
    depth = len(page.relative_to(site).parts) - 1
    text = page.read_text("utf-8")
    text = REMOTE_KATEX.sub("../" * depth + "katex", text)
    text = UNUSED_SCRIPTS.sub("", text)
    page.write_text(text, "utf-8")


def stage(notebooks: list[Path], folder: Path, *, has_sidebar: bool) -> None:
    """Make a Quarto project of the notebooks, with nbdev's directives applied."""
    shutil.copytree(NOTEBOOKS, folder, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
    for notebook in notebooks:
        exec_nb(notebook, folder / notebook.relative_to(NOTEBOOKS), FilterDefaults)
    settings = yaml.safe_load((ROOT / "_quarto.yml").read_text("utf-8"))
    if not has_sidebar:
        settings["website"]["sidebar"]["contents"] = "auto"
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
    pages = list(site.rglob("*.html"))
    for page in pages:
        make_self_contained(site, page)
    print(f"Built {len(pages)} pages. To browse: python -m http.server -b 127.0.0.1 -d {site.name}")


if __name__ == "__main__":
    main()
