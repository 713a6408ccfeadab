import numpy as np
from pytest import approx

from .templates import run_guide


def test_the_example():
    guide = run_guide("several_groups")
    assert guide.result.estimate == approx([9.47, 12.83]) and np.all(guide.result.low > 4)
    assert "For 2.0 against 0.5, the difference of means was 12.8" in guide.printed
    assert list(guide.by_plant.high < 1) == [True, True, False]
    assert guide.by_plant.summary()[["n", "replicates"]].to_numpy().tolist() == [[3, 21]] * 4


def test_every_pair_of_clustered_groups_in_lists():
    dish = np.repeat(range(9), 2)
    guide = run_guide(
        "several_groups",
        values=(1e-3 * np.random.default_rng(1).lognormal(dish // 3, 0.2)).tolist(),
        group=np.take(["none", "low", "high"], dish // 3).tolist(),
        control=None,
        cluster=dish.tolist(),
        effect="ratio",
        quantity="signal",
        group_name="treatment",
        decimals=2,
    )
    assert len(guide.result.group) == 3 and not guide.warned
    assert "For none against low, the ratio of means was 0." in guide.printed
