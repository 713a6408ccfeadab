import numpy as np
import pandas as pd
import pytest
from pytest import approx

from .templates import run_guide


def test_the_example():
    guide = run_guide("slope")
    assert (len(guide.x), guide.x.min(), guide.x.max()) == (50, 4, 25)
    slope, intercept = np.polyfit(guide.x, guide.y, 1)
    assert guide.fit.estimate == approx([intercept, slope]) and intercept < 0 < guide.slope.low
    residuals = guide.y - slope * guide.x
    assert residuals[guide.x > 15].std() > residuals[guide.x <= 15].std()
    assert guide.blocked.high[1] < 0 < guide.blocked.low[2:].min()
    assert guide.interaction.estimate[[1, 3]] == approx([6.4, 2.7], abs=0.05)
    assert guide.by_plant.term[2] == "treatment: nonchilled minus chilled"
    assert guide.by_plant.estimate[2] == approx(6.9, abs=0.05)
    assert guide.plants.groupby("treatment").plant.nunique().tolist() == [6, 6]


@pytest.mark.parametrize("n, scale, cluster", [(12, 0.001, None), (300, 1e5, "site")])
def test_other_data(n, scale, cluster):
    rng = np.random.default_rng(1)
    data = pd.DataFrame({"age": rng.uniform(20, 60, n), "sex": ["f", "m"] * (n // 2)})
    data["site"] = np.arange(n) % 5
    data["cost"] = scale * (100 - data.age + 9 * (data.sex == "m") + rng.normal(size=n))
    guide = run_guide(
        "slope",
        data=data.sample(frac=1, random_state=1),
        response="cost",
        predictor="age",
        adjust_for=["sex"],
        cluster=cluster,
        response_unit="EUR",
        predictor_unit="year",
        decimals=4,
    )
    design = np.c_[np.ones(n), data.age, data.sex == "m"]
    slope = np.linalg.lstsq(design, data.cost, rcond=None)[0][1]
    assert f"changed by {slope:,.4f} EUR, adjusted for sex" in guide.printed
    assert ("in 5 clusters" in guide.printed) == bool(cluster) and not guide.warned
