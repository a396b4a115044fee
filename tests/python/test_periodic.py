"""Channels and periods."""
import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow

HALF_FULL = {"periods": [1, 1j], "stream": 1,
             "bodies": [{"shape": "circle", "center": 0.5, "radius": (2 * np.pi) ** -0.5}]}


def test_an_array_has_rayleighs_conductivity():
    assert_allclose(stirflow.conductivity(HALF_FULL), np.eye(2) / 3.08019782618883, atol=1e-10)
    with pytest.raises(stirflow.InputError, match="needs two periods"):
        stirflow.conductivity({**HALF_FULL, "periods": [1j]})


def test_points_may_lie_in_any_cell():
    flow = stirflow.solve(HALF_FULL)
    assert flow.velocity(0.1 + 0.3j - 700 + 9j) == pytest.approx(flow.velocity(0.1 + 0.3j), abs=1e-10)
    assert flow.psi(9j) - flow.psi(0) == pytest.approx(9, abs=1e-10)
    assert flow.picture(size=200).data.startswith(b"\x89PNG")
    with pytest.raises(stirflow.InputError, match="choose a smaller one"):
        flow.picture(window=(0, 0, 1e5, 1e5))


def test_a_channel_carries_its_stream():
    flow = stirflow.solve({"channel": {"y": (-1, 1)}, "stream": 2, "bodies": HALF_FULL["bodies"]})
    assert flow.psi(0.5 + 1j) - flow.psi(-3 - 1j) == pytest.approx(4, abs=1e-10)
    assert np.isnan(flow.velocity(1.1j))
