"""`python tests/store_results.py` pickles one result of every kind for the current version.

Run it in the environment of `make test-oldest`, whose arrays every later NumPy can read.
"""

import pickle
import warnings
from pathlib import Path
from unittest import SkipTest

import numpy as np
import pandas as pd
from calls import CALLS, METHODS, X, Y, call
from public_api import members

import resampling_lit
from resampling_lit.core.results import Result

FOLDER = Path(__file__).with_name("stored")
# Options that change what a result holds.
VARIANTS = [
    ("bootstrap.mean_distribution", {"x": np.sqrt(range(30)), "m": 30, "method": "saddlepoint"}),
    ("bootstrap.mean_distribution", {"x": [*X, 5000], "method": "saddlepoint"}),
    ("bootstrap.mean_interval", {"x": np.c_[X, Y], "axis": 0}),
    ("bootstrap.mean_interval", {"x": pd.DataFrame({"x": X, "y": Y}), "axis": 0}),
    ("bootstrap.mean_interval", {"weights": Y}),
    ("bootstrap.difference_interval", {"paired": False, "bounds": (0, 100)}),
    ("bootstrap.interval", {"data": np.c_[X, Y], "statistic": np.median}),
    ("bootstrap.compare", {"cluster": np.arange(12) % 6, "effect": "standardized"}),
    ("bootstrap.compare_counts", {"trials": None, "exposure": 2.5, "effect": "ratio"}),
    ("bootstrap.coefficient_intervals", {"cluster": [0, 1, 2, 3] * 3, "method": "cr2"}),
    ("survival.hazard_ratio", {"method": "efron"}),
    ("survival.kaplan_meier", {"entry": np.minimum(X, 9) - 3}),
    ("survival.by_group", {"strata": [1, 1, 2, 2] * 3}),
    ("survival.logrank", {"scores": [0, 5]}),
    ("survival.difference", {"at": None, "tau": 40}),
    ("successive.fit_failures", {"model": "gamma"}),
    ("bivariate.fit", {"x_event": None, "y_event": None}),
]


def fields(result):
    """The public fields, as plain Python values."""
    names = [name for name, member in members(type(result)).items() if member is None]
    return {name: np.asarray(getattr(result, name)).tolist() for name in names}


def read(file):
    """The results in a file, unless it holds arrays or Series too new for this NumPy or pandas."""
    is_old = np.lib.NumpyVersion(np.__version__) < "2.0.0" or int(pd.__version__.split(".")[0]) < 3
    if file.stem == "0.2.0" and is_old:
        raise SkipTest("0.2.0.pickle holds arrays of NumPy 2 and Series of pandas 3.")
    return pickle.loads(file.read_bytes())


def results():
    made = [call(name) for name in CALLS if not name.endswith("plot")]
    made += [call(name, **options) for name, options in VARIANTS]
    made = [result for result in made if isinstance(result, Result)]
    return made + [make() for make, _ in METHODS.values()]


if __name__ == "__main__":
    warnings.simplefilter("ignore", resampling_lit.ResamplingWarning)
    content = pickle.dumps([(result, fields(result)) for result in results()], protocol=4)
    with (FOLDER / f"{resampling_lit.__version__}.pickle").open("xb") as file:  # never replace one
        file.write(content)
