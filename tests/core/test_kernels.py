"""Numba is loaded by the first kernel that runs, and kernels also run without its compiler."""

import json
import os

import pytest

IMPORT_ALL = """
import importlib, pkgutil, sys, resampling_lit
for module in pkgutil.walk_packages(resampling_lit.__path__, "resampling_lit."):
    importlib.import_module(module.name)
from resampling_lit import bootstrap, survival
survival.kaplan_meier([3, 5, 8, 9], [1, 0, 1, 1]).confidence_interval(at=6)
bootstrap.quantile_interval(range(20), 0.5)
print("numba" in sys.modules)
"""
FIRST_CALL_ON_THREADS = """
import threading, numpy as np
from concurrent.futures import ThreadPoolExecutor
from resampling_lit.core.kernels import fill_words, next_word, open_stream
together = threading.Barrier(8)
def draw(number):
    together.wait()
    state, words = open_stream(np.uint64(1), 0), np.empty(64, np.uint64)
    fill_words(state, words)
    return int(words[0]), int(next_word(state, 0)), id(open_stream.compiled())
print(len(set(ThreadPoolExecutor(8).map(draw, range(8)))))
"""
SEEDED_ANSWERS = """
import json, numpy as np
from resampling_lit import bivariate, bootstrap, survival
rng = np.random.default_rng(1)
x, y = rng.exponential(size=(2, 12))
few = {"n_resamples": 199, "rng": 1}
answers = [
    *bootstrap.mean_interval(x, method="studentized", **few),
    *bootstrap.mean_interval(x, method="bca", **few),
    *bootstrap.difference_interval(x, y, **few),
    *bootstrap.ratio_interval(x, y, paired=True, method="weighted", **few),
    *bootstrap.std_interval(x, **few),
    *bootstrap.mean_interval(x, bounds=(0, 9)),
    *bootstrap.mean_interval(np.append(np.linspace(-2, 2, 30), 9)),
    *bootstrap.mean_interval(np.sqrt(np.arange(200)), **few),
    *bootstrap.mean_interval([4.1, 4.5, 5.2]),
    *bootstrap.simulate_tail([0.2, 0.5], 3, 4, n_datasets=2, **few).estimate,
]
for method in ("combined", "permutation", "likelihood-ratio", "bootstrap"):
    answers.append(bivariate.independence_test(x, y, method=method, **few).pvalue)
seen = np.arange(12) % 4 > 0
few["n_resamples"] = 19
test = bivariate.independence_test(x, x + y, y_event=seen, method="likelihood-ratio", **few)
answers.append(test.pvalue)
print(json.dumps(answers))
"""


def test_no_import_loads_numba_nor_does_a_curve_or_a_quantile(python):
    assert python("-c", IMPORT_ALL).strip() == "False"


def test_threads_that_make_the_first_call_together_share_one_kernel(python):
    assert python("-W", "error", "-c", FIRST_CALL_ON_THREADS).strip() == "1"


def test_without_the_compiler_the_answers_are_the_same_and_nothing_overflows_aloud(python):
    def answers(disabled):
        env = os.environ | {"NUMBA_DISABLE_JIT": disabled}
        return json.loads(python("-W", "error::RuntimeWarning", "-c", SEEDED_ANSWERS, env=env))

    assert answers("1") == pytest.approx(answers("0"), rel=1e-6)


INTERRUPTED = """
import signal, threading
from resampling_lit import bootstrap
signal.signal(signal.SIGINT, signal.default_int_handler)
bootstrap.mean_interval(range(1000), rng=1)
for attempt in range(12):
    threading.Timer(0.05 + attempt / 500, signal.raise_signal, [signal.SIGINT]).start()
    try:
        bootstrap.mean_interval(range(1000), n_resamples=10**7)
    except BaseException as error:
        print(type(error).__name__)
"""


def test_ctrl_c_in_a_kernel_is_a_keyboard_interrupt(python):
    assert python("-c", INTERRUPTED).split() == ["KeyboardInterrupt"] * 12
