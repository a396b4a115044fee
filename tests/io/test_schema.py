"""The JSON Schema takes the examples, and agrees with the command about mistakes of form."""
import json
import os
import pathlib
import subprocess

import jsonschema
import pytest

SCHEMA = json.loads(pathlib.Path("schema/scene.schema.json").read_text())
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
EXAMPLES = sorted(pathlib.Path("examples").rglob("*.json"))

DISK = {"shape": "circle", "center": [0, 0], "radius": 1}
SLIT = {"shape": "slit", "from": [0, 0], "to": [1, 0]}
OUTLINE = {"shape": "outline", "points": [[0, 0], [1, 0], [0, 1]]}
ORBIT = {"center": [1, 0], "angle_deg": 90}

GOOD_BODIES = [
    {**DISK, "name": "rod", "velocity": [1, 0], "angular_velocity": 1, "pivot": [0, 1], "circulation": 2},
    {**SLIT, "path": [{"duration": 1, "shift": [1, 0]}, {"duration": 1, "orbit": ORBIT, "turn_deg": 5}]},
    {**SLIT, "path": [{"duration": 1, "through": [[1, 0], [1, 1]], "ease": True, "turn_deg": 5}]},
    {**OUTLINE, "corner_deg": 0, "scale": 2, "angle_deg": 10, "offset": [1, 1]},
    {"shape": "ellipse", "center": [0, 0], "semi_axes": [1, 2], "angle_deg": 10},
    {**SLIT, "arc_deg": -90},
    {"shape": "slit", "points": [[0, 0], [1, 0.2], [2, 0]]},
    {"shape": "polygon", "vertices": [[0, 0], [1, 0]], "arcs_deg": [0, 180], "fillet": [0.1, 0]},
    {"shape": "union", "parts": [DISK, {**DISK, "center": [1, 0]}]},
]
BAD_BODIES = [
    {},
    {"shape": "square"},
    {"shape": "circle", "center": [0, 0]},
    {"shape": "outline"},
    {"shape": "polygon", "vertices": [[0, 0], [1, 0]]},
    {**DISK, "radius": 0},
    {**DISK, "center": [0, 0, 0]},
    {**DISK, "angle_deg": 10},
    {**DISK, "name": 7},
    {**DISK, "path": []},
    {**DISK, "path": [{"duration": 1, "through": []}]},
    {**DISK, "path": [{"duration": 1, "through": [[1, 0]], "orbit": ORBIT}]},
    {**DISK, "path": [{"duration": 1, "ease": 1}]},
    {**DISK, "path": [{"duration": 1, "circulation": 1}]},
    {**DISK, "path": [{"shift": [1, 0]}]},
    {**DISK, "path": [{"duration": 1, "shift": [1, 0], "orbit": ORBIT}]},
    {**OUTLINE, "file": "blade.dat"},
    {**OUTLINE, "corner_deg": 181},
    {**OUTLINE, "select": "rotor"},
    {**OUTLINE, "points": [[0, 0], [1, 0]]},
    {**SLIT, "arc_deg": 360},
    {**SLIT, "points": [[0, 0], [1, 0]]},
    {**DISK, "attached": 1},
    {"shape": "polygon", "vertices": [[0, 0], [1, 0], [0, 1]], "fillet": -1},
    {"shape": "union", "parts": []},
    {"shape": "union", "parts": [DISK, SLIT]},
    {"shape": "union", "parts": [{**DISK, "velocity": [1, 0]}]},
]
GOOD = [{}, {"wall": {"y": 0}, "bodies": [{**DISK, "attached": True}]},
        {"channel": {"y": [0, 1]}, "periods": [[2, 0]]}, {"periods": [[1, 0], [0.5, 1]]},
        {"vortices": [{"position": [0, 0], "path": [{"duration": 1, "circulation": 1}]}]},
        {"sources": [{"position": [0, 0], "flux": 1, "path": [{"duration": 1}, {"duration": 1, "flux": 0}]}]},
        {"$schema": "scene.schema.json", "vessel": DISK}, *({"bodies": [body]} for body in GOOD_BODIES)]
BAD = [
    {"bodys": []},
    {"vessel": SLIT},
    {"vessel": {**DISK, "velocity": [1, 0]}},
    {"vessel": DISK, "wall": {"y": -2}},
    {"wall": {}},
    {"channel": {"y": 1}},
    {"channel": {"y": [0, 1]}, "wall": {"y": 0}},
    {"periods": []},
    {"periods": [0, 1]},
    {"periods": [[1, 0], [0, 1], [1, 1]]},
    {"periods": [[9, 0]], "vessel": DISK},
    {"vortices": [{"position": [0, 0]}]},
    {"vortices": [{"position": [0, 0], "path": [{"duration": 1}]}]},
    {"sources": [{"position": [0, 0], "flux": 1, "path": [{"duration": 1, "turn_deg": 5}]}]},
    *({"bodies": [body]} for body in BAD_BODIES),
]


def test_the_schema_is_one():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    assert EXAMPLES


@pytest.mark.parametrize("path", EXAMPLES, ids=str)
def test_examples_follow_it(path):
    VALIDATOR.validate(json.loads(path.read_text()))


@pytest.mark.parametrize("scene", GOOD + BAD, ids=json.dumps)
def test_schema_and_command_agree(scene, tmp_path):
    path = tmp_path / "scene.json"
    path.write_text(json.dumps(scene))
    run = subprocess.run([os.environ["STIRFLOW"], "solve", path], capture_output=True)
    assert (VALIDATOR.is_valid(scene), run.returncode) == ((True, 0) if scene in GOOD else (False, 2))
