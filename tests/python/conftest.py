import json
import warnings

import numpy as np
import pytest

import stirflow


@pytest.fixture(autouse=True)
def inaccuracy_fails():
    with warnings.catch_warnings():
        warnings.simplefilter("error", stirflow.AccuracyWarning)
        yield


@pytest.fixture
def disk():
    """Its flow has u - iv = 1 / z^2."""
    return {"bodies": [{"name": "rod", "shape": "circle", "center": [0, 0], "radius": 1, "velocity": [1, 0]}]}


@pytest.fixture
def disk_file(disk, tmp_path):
    path = tmp_path / "disk.json"
    path.write_text(json.dumps(disk))
    return path


@pytest.fixture
def lattice():
    """Enough bodies for a solve to take many steps."""
    return {"bodies": [{"shape": "circle", "center": [x, y], "radius": 0.45, "velocity": [1, (x + y) % 3]}
                       for x in range(12) for y in range(12)]}


@pytest.fixture
def random_points():
    generator = np.random.default_rng(1)
    return lambda *shape: generator.normal(size=shape) + 1j * generator.normal(size=shape)
