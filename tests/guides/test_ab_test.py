import numpy as np

from .templates import run_guide


def test_the_example():
    guide = run_guide("ab_test")
    assert [1.4, 1] in guide.conversion and [1.4, 1] in guide.earnings
    assert list(guide.conversion.pvalue < 0.05) == [True, False]
    lengths = [np.log(result.high / result.low) for result in (guide.conversion, guide.earnings)]
    assert np.all(lengths[0] < lengths[1])


def test_two_small_arms_with_numbers_for_names():
    revenue = [0] * 36 + [10, 20, 30, 40] + [0] * 32 + [10, 20, 30, 40] * 2
    guide = run_guide(
        "ab_test", variant=[1] * 40 + [2] * 40, revenue=revenue, control=1, currency="dollars"
    )
    assert "10.0% of visitors bought" in guide.printed and "2.50 dollars" in guide.printed
    assert "Page 2 changed conversion by +100%" in guide.printed
