from __future__ import annotations

import numpy as np
import pytest

import stirflow

DISK = {"shape": "circle", "center": [0, 0], "radius": 1}
RING = {"vessel": {**DISK, "radius": 3}, "bodies": [DISK]}


def test_a_ring_and_a_disk_have_their_capacities() -> None:
    assert stirflow.capacity(RING) == pytest.approx(2 * np.pi / np.log(3), rel=1e-10)
    assert stirflow.capacity_matrix(RING) == pytest.approx(np.full((1, 1), 2 * np.pi / np.log(3)), rel=1e-10)
    assert stirflow.logarithmic_capacity({"bodies": [DISK]}) == pytest.approx(1, rel=1e-10)


def test_the_wrong_kind_of_capacity_is_refused() -> None:
    with pytest.raises(stirflow.InputError, match="vessel"):
        stirflow.logarithmic_capacity(RING)
    with pytest.raises(stirflow.InputError, match="logarithmic"):
        stirflow.capacity({"bodies": [DISK]})
