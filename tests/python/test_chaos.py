"""Braids, trajectories, sections and exponents."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pytest

import stirflow

PIGTAIL = Path(__file__).parents[2] / "examples" / "pigtail.json"
PNG = b"\x89PNG"


def vortex(*legs: dict[str, Any]) -> dict[str, Any]:
    """The fluid at radius r turns at the rate 1 / r^2."""
    return {"vortices": [{"position": [0, 0], "circulation": 2 * np.pi, "path": list(legs)}]}


def test_the_pigtail_has_the_golden_entropy() -> None:
    braid = stirflow.Braid(PIGTAIL)
    assert (braid.period, braid.word) == (2, (1, -2))
    assert braid.entropy == pytest.approx(2 * np.log((1 + 5**0.5) / 2), abs=1e-13)
    assert braid.picture(size=200).data.startswith(PNG)


def test_a_steady_flow_has_no_period() -> None:
    braid = stirflow.Braid(vortex({"duration": 1}))
    assert (braid.period, braid.word, braid.entropy) == (None, None, None)
    with pytest.raises(stirflow.InputError, match="steady"):
        braid.picture()
    with pytest.raises(stirflow.InputError, match="steady"):
        stirflow.poincare(vortex({"duration": 1}), 3, tracers=[1j])


def test_trajectories_go_round_a_held_vortex() -> None:
    ways = stirflow.trajectories(vortex({"duration": 1}), 2, 1e-9, count=5, window=(0.5, 0.5, 2, 1), frames=4)
    starts = ways.points[0]
    assert np.all((starts.real > 0.5) & (starts.real < 2) & (starts.imag > 0.5) & (starts.imag < 1))
    assert np.allclose(ways.points, starts * np.exp(1j * ways.times[:, None] / abs(starts)**2), 0, 1e-7)
    assert ways.picture(size=200).data.startswith(PNG)


def test_blinking_vortices_give_their_exact_map() -> None:
    on, off = {"duration": 0.5}, {"duration": 0.5, "circulation": 0}
    scene = {"vortices": [{"position": [x, 0], "circulation": 2 * np.pi, "path": legs}
                          for x, legs in ((-1, [on, off]), (1, [off, on]))]}
    z = np.array([0.3j, -1.4, 2 + 1j])
    section = stirflow.poincare(scene, 4, 1e-10, tracers=z)
    assert section.times.tolist() == [1, 2, 3, 4]
    for found in section.points:
        for x in -1, 1:
            z = x + (z - x) * np.exp(0.5j / abs(z - x)**2)
        assert np.allclose(found, z, 0, 1e-6)
    assert section.picture(size=200).data.startswith(PNG)


@pytest.mark.parametrize("backward", [False, True])
def test_exponents_are_those_of_a_shear(backward: bool) -> None:
    found = stirflow.ftle(vortex({"duration": 1}), 3, 1e-8, grid=(4, 3), window=(0.5, 0, 2, 1),
                          backward=backward)
    assert found.points.shape == (3, 4) and found.points[2, 3] == 2 + 1j
    assert np.allclose(found.values, np.arcsinh(3 / abs(found.points)**2) / 3, 1e-4, 0)
    assert found.picture(size=200).data.startswith(PNG)
