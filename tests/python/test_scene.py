import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import stirflow


def test_a_path_and_a_dict_give_the_same_scene(disk, tmp_path):
    path = tmp_path / "rührer.json"
    path.write_text(json.dumps(disk))
    for source in path, str(path):
        assert np.array_equal(stirflow.Scene(source).outline(0), stirflow.Scene(disk).outline("rod"))


def test_a_dict_may_hold_numpy_and_complex_values():
    scene = stirflow.Scene({
        "wall": {"y": np.int32(-3)},
        "vortices": [{"position": np.array([5.0, 6.0]), "circulation": np.longdouble(1)}],
        "bodies": ({"name": np.str_("pâle \N{SPIRAL SHELL}"), "shape": "polygon",
                    "vertices": np.array([0, 3, 3j]), "velocity": np.complex64(1 + 2j),
                    "angular_velocity": np.float32(0.5)},
                   {"shape": "slit", "from": 4j, "to": (1, np.array(4.0))})})
    assert scene.names == ("pâle \N{SPIRAL SHELL}", None)
    assert (scene.wall, scene.vortices.tolist()) == (-3, [5 + 6j])
    assert scene.motion(0) == pytest.approx((1 + 1j, 1 + 2j, 0.5))
    assert scene.outline(1) == pytest.approx([4j, 1 + 4j])
    assert scene.outline(stirflow.VESSEL).size == 0


def test_outline_files_are_found_in_the_folder(tmp_path):
    (tmp_path / "blade.dat").write_text("0 0\n2 0\n2 2\n0 2\n")
    scene = stirflow.Scene({"bodies": [{"shape": "outline", "file": Path("blade.dat"), "corner_deg": 0}]},
                           tmp_path)
    assert scene.motion(0).pivot == pytest.approx(1 + 1j)


@pytest.mark.parametrize("change, message", [
    ({"raduis": 1}, "radius"), ({"radius": -1}, "rod"), ({"radius": np.nan}, r"\[0\]\['radius'\] is nan"),
    ({"center": complex(0, np.inf)}, "center.* is inf"), ({"center": {0, 1}}, "center.*set")])
def test_a_bad_body_is_refused_with_the_cause(disk, change, message):
    disk["bodies"][0].update(change)
    with pytest.raises(stirflow.InputError, match=message):
        stirflow.Scene(disk)


def test_other_bad_sources_are_refused(disk, tmp_path):
    with pytest.raises(ValueError, match="absent.json"):
        stirflow.solve(tmp_path / "absent.json")
    with pytest.raises(stirflow.InputError, match="null"):
        stirflow.solve("a\0b")
    with pytest.raises(TypeError, match="path or a dict"):
        stirflow.solve([disk])
    disk["bodies"].append(disk)
    with pytest.raises(stirflow.InputError, match="nested"):
        stirflow.solve(disk)


@pytest.mark.parametrize("body", [1, -2, "paddle"])
def test_an_unknown_body_is_refused(disk, body):
    with pytest.raises(stirflow.InputError, match="no bod"):
        stirflow.Scene(disk).outline(body)


def test_a_handle_cannot_be_pickled_and_so_freed_twice(disk):
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(stirflow.solve(disk))
