"""`compare`: its agreement with R and with the two-sample functions, its properties and its errors."""

import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from pinned.samples import SAMPLES
from pytest import approx
from scipy import stats

from resampling_lit import ResamplingWarning, bootstrap, datasets
from resampling_lit.bootstrap import compare

R = pd.read_csv(Path(__file__).parents[1] / "reference" / "several_groups.csv")
PLANTS, TEETH, GRASS = map(datasets.load, ["plant_growth", "tooth_growth", "co2"])
EFFECTS = ["difference", "ratio", "standardized"]
quiet = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")


def stacked(*samples):
    return np.concatenate(samples), np.repeat(range(len(samples)), [len(s) for s in samples])


def numbers(result):
    return np.array([result.estimate, result.low, result.high, result.pvalue])


@pytest.mark.parametrize("method", ["Dunnett", "Tukey"])
@pytest.mark.parametrize(
    "name, values, group, cluster",
    [
        ("plant_growth", PLANTS.weight, PLANTS.group, None),
        ("tooth_growth", TEETH.length, TEETH.dose, None),
        ("co2", GRASS.uptake, GRASS.origin + GRASS.treatment, GRASS.plant),
    ],
)
def test_real_data_beside_multcomp(method, name, values, group, cluster):
    """R's limits use each group's own variance, but the pooled degrees of freedom, so they are
    another method's. Ours have the same estimates, and are longer by a modest factor."""
    theirs = R[(R.data == name) & (R.method == method)]
    control = group.min() if method == "Dunnett" else None
    ours = compare(values, group, control=control, cluster=cluster, rng=1)
    assert ours.estimate == approx(theirs.estimate)
    factor = (ours.high - ours.low) / (theirs.high - theirs.low)
    assert factor.between(0.95, 1.25 if cluster is None else 2).all()
    if cluster is None:
        assert list(ours.pvalue < 0.05) == list(theirs.pvalue < 0.05)


def test_two_groups_of_clusters_contain_welchs_interval_for_the_clusters_means():
    theirs = R[R.method == "Welch"].iloc[0]
    ours = compare(GRASS.uptake, GRASS.treatment, control="chilled", cluster=GRASS.plant, rng=1)
    assert ours.estimate == approx([theirs.estimate]) and ours.pvalue >= theirs.pvalue - 1e-9
    assert ours.low <= theirs.low + 1e-9 and ours.high >= theirs.high - 1e-9
    assert ours.summary()[["n", "replicates"]].to_numpy().tolist() == [[6, 42]] * 2


@quiet
@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("effect", ["difference", "ratio"])
def test_two_groups_get_the_two_sample_answer(kind, effect):
    x, y = SAMPLES[kind]
    options = {"n_resamples": 999, "rng": 1}
    pair = getattr(bootstrap, f"{effect}_interval")(x, y, **options)
    table = compare(*stacked(y, x), effect=effect, **options)
    assert numbers(table)[:, 0] == approx([pair.estimate, *pair, pair.pvalue], rel=1e-8, abs=0)
    assert table.method == pair.method


@quiet
@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("effect", EFFECTS)
def test_p_values_agree_with_the_limits(kind, effect):
    x, y = SAMPLES[kind]
    if kind in ("constant", "rare") and effect == "standardized":
        return  # refused below
    for alternative, control in [("two-sided", None), ("less", 0), ("greater", 1)]:
        options = {"effect": effect, "alternative": alternative, "control": control}
        options |= {"n_resamples": 1999, "rng": 1}
        data = stacked(x, y, x[::-2])
        pvalues = compare(*data, **options).pvalue
        beside = np.outer(pvalues[:1], [0.9999, 1.0001]).ravel()
        for alpha in [0.05, *beside[(beside > 0.005) & (beside < 0.99)]]:
            result = compare(*data, confidence_level=1 - alpha, **options)
            no_effect = float(effect == "ratio")
            leaves_out = (result.low > no_effect) | (result.high < no_effect)
            assert list(pvalues < alpha) == list(leaves_out), (alternative, alpha)


@pytest.mark.parametrize("effect", EFFECTS)
def test_the_order_of_rows_and_the_unit_change_nothing(effect):
    group = GRASS.origin + GRASS.treatment
    expected = compare(GRASS.uptake, group, cluster=GRASS.plant, effect=effect, rng=1)
    rows = GRASS.assign(group=group).sample(frac=1, random_state=1)
    assert compare(rows.uptake, rows.group, cluster=rows.plant, effect=effect, rng=1) == expected
    for unit in (1e-200, 1e-9, 1e9, 1e200):
        scaled = numbers(
            compare(unit * rows.uptake, rows.group, cluster=rows.plant, effect=effect, rng=1)
        )
        scaled[:3] /= unit if effect == "difference" else 1
        assert scaled == approx(numbers(expected))


def test_a_shift_changes_nothing_and_a_change_of_sign_swaps_the_sides():
    expected = compare(PLANTS.weight, PLANTS.group, rng=1)
    assert numbers(compare(PLANTS.weight + 1e9, PLANTS.group, rng=1)) == approx(
        numbers(expected), abs=1e-3
    )
    greater = compare(PLANTS.weight, PLANTS.group, alternative="greater", rng=1)
    less = compare(-PLANTS.weight, PLANTS.group, alternative="less", rng=1)
    assert less.high == approx(-greater.low, abs=0.02) and np.all(greater.high == np.inf)


def test_large_groups_need_no_resamples_and_agree_with_the_normal_limits():
    samples = np.random.default_rng(1).normal(size=(3, 5000)) * [[1], [2], [3]]
    result = compare(*stacked(*samples), control=0)
    errors = np.hypot(stats.sem(samples[1:], axis=1), stats.sem(samples[0]))
    assert result.method == "student"
    assert result.high - result.estimate == approx(
        stats.norm.ppf((1 + 0.95**0.5) / 2) * errors, rel=0.01
    )


def test_a_far_noisier_group_does_not_drown_the_others():
    a, b, c = np.random.default_rng(1).normal(size=(3, 8))
    lengths = [np.ptp(list(compare(*stacked(a, b, k * c), rng=1)), axis=0)[0] for k in (1, 1000)]
    assert lengths[1] == approx(lengths[0], rel=0.15)


def test_constant_groups_borrow_a_spread_unless_there_is_none():
    result = compare(*stacked([5, 5, 5], [4, 4, 4], [2, 5, 3]), rng=1)
    assert result.pvalue[0] > 0.05 and "no spread in 0, 1" in result.notes[0]
    with pytest.warns(ResamplingWarning, match="Neither sample varies"):
        result = compare(*stacked([5, 5], [4, 4], [5, 5]))
    assert list(result.low) == list(result.high) == [-1, 0, 1]
    with pytest.raises(ValueError, match="Neither 1 nor 0 varies"):
        compare(*stacked([5, 5, 5], [4, 4, 4], [2, 5, 3]), effect="standardized")


def test_zeros_and_ones_are_counted():
    values, group = stacked([0] * 10, [1] * 4 + [0] * 6, [1] * 7 + [0])
    counted = bootstrap.compare_counts([0, 4, 7], [0, 1, 2], trials=[10, 10, 8])
    assert numbers(compare(values == 1, group)) == approx(numbers(counted))


def test_doubtful_data_are_warned_of():
    with pytest.warns(ResamplingWarning, match="a group is all zeros"):
        result = compare(*stacked([3, 5, 4], [0, 0, 0], [6, 9, 7]), control=0, effect="ratio")
    assert result.low[0] == 0 and np.isfinite(result.high).all()
    with pytest.warns(ResamplingWarning, match="In 'trt1': One value, 4170"):
        compare(PLANTS.weight.mask(PLANTS.index == 11, 4170), PLANTS.group)
    with pytest.warns(ResamplingWarning, match="in another order"):
        compare(PLANTS.weight, PLANTS.group[::-1])
    with pytest.warns(ResamplingWarning, match="'Ctrl' and 'ctrl'"):
        compare(PLANTS.weight, PLANTS.group.mask(PLANTS.index < 2, "Ctrl"))


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"control": "control"}, "'control' is not one of the groups.*Did you mean 'ctrl'"),
        ({"group": ["a"] * 30}, "at least two groups"),
        ({"group": ["a"] * 29 + ["b"]}, "group 'b': it has 1"),
        ({"group": ["a", None, "b"] * 10}, r"group\[1\] is missing"),
        ({"cluster": PLANTS.group}, "Too few clusters in group 'ctrl'"),
        ({"cluster": PLANTS.index % 5}, "more than one group"),
        ({"values": [[1, 2, 3], [4, 5]], "group": ["a", "b"]}, "several samples"),
        ({"values": pd.DataFrame({"a": [1, 2], "b": [4, 5]})}, r"frame\.melt"),
        ({"effect": "cohen"}, "effect must be one of"),
        ({"values": range(202), "group": np.arange(202) // 2}, "limit is 100"),
        (
            {"values": PLANTS.weight.mask(PLANTS.index < 10), "nan_policy": "omit"},
            "'ctrl': it has 0",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises(ValueError, match=message):
        compare(**{"values": PLANTS.weight, "group": PLANTS.group} | changes)


def test_categories_keep_their_order_and_are_stored_as_plain_labels():
    doses = pd.cut(TEETH.dose, [0, 0.7, 1.5, 3])
    result = compare(TEETH.length, doses, control=doses[0], rng=1)
    assert result.group == ("(0.7, 1.5]", "(1.5, 3.0]") and b"pandas" not in pickle.dumps(result)
    expected = TEETH.length.groupby(TEETH.dose).agg(["size", "mean", "std"])
    assert result.summary().to_numpy() == approx(expected.to_numpy())


def test_the_table_exports_to_latex():
    pytest.importorskip("jinja2")
    table = compare(PLANTS.weight, PLANTS.group, control="ctrl", rng=1).to_frame()
    assert "trt2 & ctrl & 0.49" in table.to_latex(index=False, float_format="%.2f")


@pytest.mark.parametrize("place", [None, "subplot", "free"])
def test_the_figure_shows_every_value_and_every_limit(place):
    result = compare(PLANTS.weight.rename("$ g $"), PLANTS.group, control="ctrl", rng=1)
    makers = {
        "subplot": plt.Figure().add_subplot,
        "free": lambda: plt.Figure().add_axes((0.2, 0.2, 0.6, 0.7)),
    }
    above = result.plot(makers[place]() if place else None)
    below = above.figure.axes[-1]
    dots = np.concatenate([line.get_ydata() for line in above.lines if line.get_marker() == "o"])
    assert sorted(dots) == sorted(PLANTS.weight)
    assert (
        approx(np.array(list(result))) == np.array(below.collections[0].get_segments())[:, :, 0].T
    )
    assert below.get_position().y1 < above.get_position().y0
    words = " ".join(text.get_text() for text in above.figure.findobj(Text))
    assert all(part in words for part in ["trt2 minus ctrl", r"\$ g \$", "n = 10", "p = 0.1"])
    plt.close("all")


@pytest.mark.parametrize(
    "labels, order",
    [
        (["high", "low", "none"], [2, 0, 1]),
        ([5, 6, 7], [0, 1, 2]),
        (pd.Categorical(["low", "high", "none"], ["low", "high", "none"]), [0, 1, 2]),
    ],
)
def test_the_control_is_drawn_first_unless_the_groups_have_an_order(labels, order):
    values = np.arange(18.0) ** 2
    group = pd.Series(labels).repeat(6).reset_index(drop=True)
    above = compare(values, group, control=labels[2], cluster=np.arange(18) // 2, rng=1).plot()
    names = [text.get_text() for text in above.get_xticklabels()]
    assert names == [f"{labels[k]}\nn = 3" for k in order]
    drawn = [line.get_ydata() for line in above.lines]
    for position, rows in enumerate(values.reshape(3, 3, 2)[order]):
        assert drawn[2 * position] == approx(rows.ravel())
        assert drawn[2 * position + 1] == approx(rows.mean(axis=1))
        assert drawn[6 + position] == approx([rows.mean()] * 2)
    plt.close("all")


def test_a_figure_gives_a_ratio_no_unit_and_no_p_value_of_1():
    values = pd.Series([1, 2, 4] * 3, name="mass (g)")
    below = compare(values, np.repeat(range(3), 3), effect="ratio", rng=1).plot().figure.axes[-1]
    assert below.get_xlabel() == "Ratio of means,\nwith joint 95% limits"
    assert {text.get_text() for text in below.texts} == {"p > 0.999"}
    plt.close("all")


@quiet
def test_a_note_is_not_repeated_for_each_pair():
    values, group = stacked(*(np.array([-3, -1, 2, 3]) + shift for shift in (0, 0.1, 0.2, 0.3)))
    result = compare(values, group, effect="ratio", n_resamples=999, rng=1)
    assert np.isinf(result.high).all()
    assert sum("denominator is near zero" in note for note in result.notes) == 1
