"""Curves as functions, real numbers as points, and scenes as pickles."""
import cmath
import copy
import json
import pickle
import shutil

import numpy as np
import pytest

import stirflow


def body_of(function, **more):
    return {"bodies": [{"shape": "curve", "function": function, "velocity": 1, **more}]}


def only_arrays(t):
    z = np.empty(len(t), complex)
    z.real, z.imag = 2 * np.cos(t), np.sin(t)
    return z


@pytest.mark.parametrize("ellipse", [
    lambda t: 2 * np.cos(t) + 1j * np.sin(t), lambda t: 1.5 * cmath.exp(-1j * t) + 0.5 * cmath.exp(1j * t),
    only_arrays], ids=["numpy", "clockwise", "arrays"])
def test_an_ellipse_has_its_added_mass(ellipse):
    assert np.allclose(stirflow.added_mass(body_of(ellipse)), np.diag([1, 4, 9 / 8]) * np.pi, 0, 1e-9)


def test_corners_are_listed():
    def square(t):
        return np.interp(t, np.linspace(0, 2 * np.pi, 5), [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j])

    flow = stirflow.solve(body_of(square, corners=np.arange(4) * np.pi / 2))
    assert 2 * flow.kinetic_energy == pytest.approx(2 * np.pi * 1.1803405990161 ** 2 - 4, 1e-9)
    with pytest.raises(stirflow.InputError, match="list any corner"):
        stirflow.Scene(body_of(square))


def test_a_vessel_may_be_a_curve():
    scene = {"vessel": {"shape": "curve", "function": lambda t: 2 * np.exp(1j * t)},
             **body_of(lambda t: np.exp(1j * t))}
    assert stirflow.solve(scene).kinetic_energy == pytest.approx(np.pi / 2 * 5 / 3, 1e-9)


def test_what_a_function_raises_reaches_the_caller():
    with pytest.raises(KeyError):
        stirflow.Scene(body_of(lambda t: {}[t] if t > 3 else np.exp(1j * t)))


@pytest.mark.parametrize("function, words", [
    (0, "must be a function"), (lambda t: (np.cos(t), np.sin(t)), "one complex number"),
    (lambda t: None, "one complex number"), (lambda t: np.nan, "at t = 0"),
    (lambda t: np.exp(0.5j * t), "not closed")])
def test_a_bad_function_is_refused(function, words):
    with pytest.raises(stirflow.InputError, match=words):
        stirflow.Scene(body_of(function))


def test_a_file_cannot_hold_a_function(tmp_path):
    (tmp_path / "scene.json").write_text(json.dumps(body_of(0)))
    with pytest.raises(stirflow.InputError, match="only in Python"):
        stirflow.Scene(tmp_path / "scene.json")


def test_a_real_number_is_a_point():
    scene = stirflow.Scene({"bodies": [{"shape": "circle", "center": 5, "radius": 1, "velocity": 2},
                                       {"shape": "polygon", "vertices": [0, 1, 1j]}]})
    assert scene.motion(0) == (5, 2, 0) and set(scene.outline(1)) == {0, 1, 1j}
    with pytest.raises(stirflow.InputError, match="^body 0: .*radius"):
        stirflow.Scene({"bodies": [{"shape": "circle", "center": 0, "radius": -1}]})


def test_a_pickle_needs_neither_the_files_nor_the_functions(tmp_path):
    folder = tmp_path / "scene"
    folder.mkdir()
    np.savetxt(folder / "triangle.txt", [[3, 0], [4, 0], [3, 1]])
    triangle = {"name": "é", "shape": "outline", "file": "triangle.txt", "velocity": [0, 1]}
    (folder / "scene.json").write_text(json.dumps({"bodies": [triangle]}), "utf-16")
    blob = body_of(lambda t: np.exp(1j * t) * (1 + 0.2 * np.cos(3 * t)))["bodies"][0]
    scenes = [stirflow.Scene(folder / "scene.json"), stirflow.Scene({"bodies": [triangle, blob]}, folder)]
    shutil.rmtree(folder)
    for scene in scenes:
        again = copy.deepcopy(pickle.loads(pickle.dumps(scene)))
        assert again.names == scene.names
        assert stirflow.solve(again, 1e-4).velocity(2j) == stirflow.solve(scene, 1e-4).velocity(2j)
