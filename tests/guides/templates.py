"""Run a guide as a script, on its example or on other data.

    example = run_guide("skewed_mean")
    other = run_guide("skewed_mean", values=[3, 8, 30], unit="kg", ...)

Keywords replace the whole of the cell tagged `parameters`, so every parameter must be given, and
a guide that reads anything else from that cell fails. The result has the script's variables as
attributes, and `printed`, `warned` and `figures` too. Each run checks that no figure's limits cut
off its data, and that the example raises no warning.
"""

import io
import json
import warnings
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import matplotlib.pyplot as plt
import numpy as np

from resampling_lit import ResamplingWarning

GUIDES = {
    page.stem[3:]: page
    for page in sorted(Path(__file__).parents[2].glob("nbs/guides/[0-9]*.ipynb"))
}


def code_cells(name):
    """The source of each code cell, and whether it holds the parameters."""
    cells = json.loads(GUIDES[name].read_text("utf-8"))["cells"]
    return [
        ("".join(cell["source"]), "parameters" in cell["metadata"].get("tags", []))
        for cell in cells
        if cell["cell_type"] == "code"
    ]


def assert_nothing_is_cut_off(figure):
    figure.canvas.draw()
    for ax in figure.axes:
        for data, view in [
            (ax.dataLim.intervalx, ax.get_xlim()),
            (ax.dataLim.intervaly, ax.get_ylim()),
        ]:
            slack = 1e-9 * np.ptp(view)
            assert min(view) - slack <= data[0] and data[1] <= max(view) + slack, (data, view)


def run_guide(name, /, **parameters):
    cells = [
        "globals().update(PARAMETERS)" if is_tagged and parameters else source
        for source, is_tagged in code_cells(name)
    ]
    script = compile("\n\n".join(cells), f"<guide {name}>", "exec")
    variables = {"__name__": "__main__", "PARAMETERS": parameters}
    figures = []
    try:
        with (
            warnings.catch_warnings(record=True) as caught,
            redirect_stdout(io.StringIO()) as output,
            mock.patch.object(plt, "show", lambda: figures.append(plt.gcf())),
        ):
            warnings.simplefilter("always", ResamplingWarning)
            exec(script, variables)
        for figure in figures:
            assert_nothing_is_cut_off(figure)
    finally:
        plt.close("all")
    warned = [str(warning.message) for warning in caught if warning.category is ResamplingWarning]
    assert parameters or not warned, warned
    printed = " ".join(output.getvalue().split())  # so that a line break does not hide a phrase
    return SimpleNamespace(**variables | {"printed": printed, "warned": warned, "figures": figures})
