import numpy as np
import pytest
from pytest import approx
from scipy import stats

from .templates import run_guide

PLAN = {"pilot": [1, 2, 4], "gain": 0.1, "group_sizes": [12]}


def test_the_example():
    guide = run_guide("coverage_study")
    assert np.all(guide.result.estimate + 2 * guide.result.standard_error < 0.95)
    assert guide.result.estimate[0] - guide.result.estimate[1] > 0.08
    assert (1 - 3 / guide.population.size) ** 20 == approx(0.8, abs=0.01)
    shifts = guide.gain / np.std(guide.pilot) * np.sqrt(np.divide(guide.group_sizes, 2))
    df = 2 * np.array(guide.group_sizes) - 2
    student = stats.nct.sf(stats.t.ppf(0.975, df), df, shifts)
    assert guide.power.estimate[1:] == approx(student[1:], abs=4 * (0.25 / guide.n_trials) ** 0.5)
    assert guide.power.estimate[0] < student[0]  # ten a group get limits wider than Welch's
    assert guide.power.estimate[0] < 0.5 and "80% power is 30 a group" in guide.printed


def test_both_intervals_hold_their_level_on_a_normal_population():
    population = stats.norm(-0.002, 0.001).ppf(np.arange(0.5, 500) / 500).tolist()
    options = {"quantity": "drift", "sample_size": 8, "n_trials": 300, "scheduler": None} | PLAN
    guide = run_guide("coverage_study", population=population, **options)
    assert guide.result.estimate == approx([0.95] * 2, abs=4 * (0.95 * 0.05 / 300) ** 0.5)
    assert "300 samples of 8, to estimate the mean drift" in guide.printed
    assert "None of the sizes" in guide.printed


def test_a_cluster_gives_the_same_answer():
    distributed = pytest.importorskip("distributed")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        options = {"quantity": "size", "sample_size": 5, "n_trials": 100} | PLAN
        address = cluster.scheduler_address
        guide = run_guide(
            "coverage_study", population=[2**k for k in range(30)], scheduler=address, **options
        )
    assert guide.on_cluster == guide.result and guide.result.estimate[1] < 0.8
