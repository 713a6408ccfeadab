"""A RandomState gives one key on every version of NumPy, and moves on."""

import numpy as np
import pytest

from resampling_lit.core.streams import draw_key


@pytest.mark.parametrize("version", [np.__version__, "1.26.0"])
def test_a_random_state_gives_its_own_next_words(version, monkeypatch):
    if not hasattr(np.random.RandomState(), "_bit_generator") and version != np.__version__:
        pytest.skip("This NumPy cannot stand in for an older one.")
    monkeypatch.setattr(np, "__version__", version)
    state = np.random.RandomState(7)
    expected = np.random.RandomState(7).randint(2**64, size=2, dtype=np.uint64)
    assert [draw_key(state), draw_key(state)] == expected.tolist()
