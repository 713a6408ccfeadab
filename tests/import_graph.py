"""The parts of the package, and which module imports which."""

import ast
from functools import cache
from pathlib import Path

import resampling_lit

ROOT = Path(__file__).parents[1]
ENGINE = "intervals"
TOOLS = {"core", "datasets", "study"}
PAPERS = sorted({name for name in resampling_lit.__all__ if name.islower()} - TOOLS - {"published"})


@cache
def import_graph():
    """Each module's dotted name, and the names of all the modules that it imports."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "resampling_lit").rglob("*.py")
    }
    graph = {name: set() for name in paths}
    for name, path in paths.items():
        folder = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                graph[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                above = folder[: len(folder) + 1 - node.level] if node.level else ()
                base = ".".join([*above, *filter(None, [node.module])])
                named = (f"{base}.{alias.name}" for alias in node.names)
                graph[name] |= {full if full in paths else base for full in named}
    return graph
