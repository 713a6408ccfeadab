"""A cached kernel never outlives a change to what it calls, and a broken cache costs only time."""

import os
import shutil
from types import SimpleNamespace

import pytest

from resampling_lit.core.kernel_cache import cache_on_disk

CALLEE = """
from .core.kernels import kernel
STEP = 1
@kernel
def step(x):
    return x + STEP
"""
CALLER = """
from .callee import step
from .core.kernels import kernel
@kernel
def double(x):
    return 2 * step(x)
"""
CALL = """
from resampling_lit.caller import double
print(double(10), "loaded" if double.compiled().stats.cache_hits else "compiled")
"""
FULL_DISK = """
import errno, numba.core.caching
def refuse(*arguments):
    raise OSError(errno.ENOSPC, "No space left on device")
numba.core.caching.IndexDataCacheFile._save_data = refuse
"""
POINT = """
from typing import NamedTuple
class Point(NamedTuple):
    x: int
    y: int
"""
USES_POINT = """
from .core.kernels import kernel
from .point import Point
@kernel
def made():
    return Point(1, 2).x
@kernel
def given(points):
    return points[0].x
"""
CALL_WITH_POINT = """
from resampling_lit.uses_point import Point, given, made
print(made(), given((Point(1, 2), 0.0)), len(given.compiled().stats.cache_hits))
"""


@pytest.fixture
def package(root, tmp_path):
    """A copy of the core, with one kernel that calls another in a second file."""
    package = tmp_path / "resampling_lit"
    skip = shutil.ignore_patterns("__pycache__")
    shutil.copytree(root / "resampling_lit" / "core", package / "core", ignore=skip)
    (package / "__init__.py").touch()
    (package / "callee.py").write_text(CALLEE)
    (package / "caller.py").write_text(CALLER)
    return package


@pytest.fixture
def call(package, python):
    env = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}

    def run(setup="", code=CALL):
        return python("-B", "-W", "error", "-c", setup + code, cwd=package.parent, env=env).strip()

    return run


def test_an_upgrade_replaces_the_kernels_and_their_files(package, call):
    cache = package / "__pycache__"
    assert call() == "22 compiled"
    assert call() == "22 loaded"
    first_files = set(cache.iterdir())
    (index,) = cache.glob("caller.*.nbi")
    python_tag = index.name.split(".")[-2]
    (cache / f"caller.double-4.{python_tag}.nbi").touch()  # as release 0.1.0 names its files
    (cache / f"gone.double-4.{python_tag}.nbi").touch()

    (package / "callee.py").write_text(CALLEE.replace("STEP = 1", "STEP = 2"))
    assert call() == "24 compiled"
    second_files = set(cache.iterdir())
    assert len(second_files) == len(first_files) and not second_files & first_files


def test_a_full_disk_or_a_truncated_file_still_gives_the_answer(package, call):
    assert call(FULL_DISK) == "22 compiled"
    indexes = list(package.glob("__pycache__/*.nbi"))
    assert indexes and not list(package.glob("__pycache__/*.nbc"))
    for index in indexes:
        index.write_bytes(index.read_bytes()[:5])
    assert call() == "22 compiled"


def test_a_named_tuple_whose_fields_change_places_is_compiled_again(package, call):
    (package / "point.py").write_text(POINT)
    (package / "uses_point.py").write_text(USES_POINT)
    assert call(code=CALL_WITH_POINT) == "1 1 0"
    assert call(code=CALL_WITH_POINT) == "1 1 1"
    (package / "point.py").write_text(POINT.replace("x: int\n    y: int", "y: int\n    x: int"))
    assert call(code=CALL_WITH_POINT) == "2 2 0"


@pytest.mark.parametrize(
    "change",
    [
        "sys.modules['numba.core.caching'] = None",
        "del numba.core.caching.FunctionCache",
        "numba.core.caching.FunctionCache = lambda function, new_argument: None",
        "del numba.core.caching.Cache.load_overload, numba.core.caching.Cache.save_overload",
    ],
)
def test_a_numba_whose_cache_has_changed_compiles_in_memory(package, call, change):
    warm_up = "import sys, numba.core.caching; numba.njit(lambda: 0)()"  # Numba's own imports
    assert call(f"{warm_up}; {change}") == "22 compiled"
    assert not list(package.glob("__pycache__/*.nbi"))


def test_a_compiled_function_with_no_place_for_a_cache_is_left_alone():
    compiled = SimpleNamespace()
    cache_on_disk(compiled)
    assert not vars(compiled)
