import pandas as pd
import pytest
from pytest import approx

from resampling_lit import survival

from .templates import run_guide

TABLE = pd.DataFrame({"days": [700.5, 1200, 90, 2000], "fate": ["dead", "alive", "dead", None]})
OPTIONS = {"separator": ",", "decimal": ".", "time_column": "days", "status_column": "fate"}


def test_the_example():
    guide = run_guide("from_a_file")
    assert guide.curve(8) == approx(4 / 5 * 2 / 3 * 1 / 2) and "left out: 1 of 6" in guide.printed
    remedies = ["decimal=','", "event == 2", 'nan_policy="omit"', "thousands=','", "currency"]
    for remedy in [*remedies, "header=0", "read_csv('trial.csv')"]:
        assert remedy in guide.printed
    assert guide.days.tolist() == [29]
    assert survival.kaplan_meier(guide.weeks, guide.relapsed)(6) == 3 / 4


def test_a_comparison_hides_a_missing_status_and_a_map_keeps_it():
    status = pd.Series([2, None, 1])
    assert (status == 2).tolist() == [True, False, False]
    assert status.map({1: 0, 2: 1}).isna().tolist() == [False, True, False]


@pytest.mark.parametrize("name", ["trial.csv", "trial.xlsx"])
def test_other_files(name, tmp_path):
    if name.endswith(".xlsx"):
        pytest.importorskip("openpyxl")
        TABLE.to_excel(tmp_path / name, index=False)
    else:
        TABLE.to_csv(tmp_path / name, index=False)
    guide = run_guide("from_a_file", file=tmp_path / name, codes={"dead": 1, "alive": 0}, **OPTIONS)
    assert guide.curve([100, 1000]) == approx([2 / 3, 1 / 3])
    assert "left out: 1 of 4" in guide.printed


def test_a_code_that_was_not_given_is_refused(tmp_path):
    TABLE.to_csv(tmp_path / "trial.csv")
    with pytest.raises(ValueError, match="alive"):
        run_guide("from_a_file", file=tmp_path / "trial.csv", codes={"dead": 1}, **OPTIONS)
