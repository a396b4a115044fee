import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow

# Fluid at radius r turns at the rate 1 / r^2.
WHIRL = {"vessel": {"shape": "circle", "center": [0, 0], "radius": 3},
         "bodies": [{"shape": "circle", "center": [0, 0], "radius": 1, "circulation": 2 * math.pi}]}


def whirled(z, time):
    return z * np.exp(1j * time / np.abs(z)**2)


def test_tracers_and_the_line_follow_the_exact_paths():
    start = np.array([[1.2, 2j], [-2.5, 1 + 1j]])
    mix = stirflow.Mix(WHIRL, 2, tol=1e-8, tracers=start, line=[1.5, 2.5])
    assert_allclose(mix.advance(0.5).tracers, whirled(start, 0.5), atol=1e-6)
    assert_allclose(mix.advance().tracers, whirled(start, 2), atol=1e-6)

    def length(time):
        return np.abs(np.diff(whirled(np.linspace(1.5, 2.5, 2000), time))).sum()

    assert mix.time == 2 and mix.accurate
    assert mix.line_length == pytest.approx(length(2), rel=1e-3)
    assert mix.growth_rate == pytest.approx(math.log(length(2) / length(1)), rel=0.02)
    assert mix.line[-1] == pytest.approx(whirled(2.5, 2), abs=1e-6)


def test_dye_is_divided_and_then_mixes():
    mix = stirflow.Mix(WHIRL, 30, tol=1e-4, dye=10000, divide=(0, 1))
    points, dyed = mix.dye
    assert np.array_equal(dyed, points.imag > 0) and 5000 < points.size < 20000
    before = mix.index
    assert before < mix.advance().index <= 1


def test_bodies_and_vortices_move(disk):
    assert np.abs(stirflow.Mix(disk, 2).advance().outline("rod") - 2) == pytest.approx(1)
    mix = stirflow.Mix({"wall": {"y": 0}, "vortices": [{"position": 1j, "circulation": 4 * math.pi}]}, 3)
    assert_allclose(mix.advance().vortices, [3 + 1j], atol=1e-5)


def test_a_collision_is_refused_by_name(disk):
    with pytest.raises(stirflow.InputError, match="rod"):
        stirflow.Mix({**disk, "vessel": WHIRL["vessel"]}, 5)


def test_a_stopped_run_can_go_on():
    stop = []
    mix = stirflow.Mix(WHIRL, 20, tracers=2, progress=lambda *report: stop and stop.pop().advance())
    stop.append(mix)
    with pytest.raises(stirflow.Error, match="at work"):
        mix.advance()
    assert mix.advance().tracers == pytest.approx(whirled(2, 20), abs=1e-4)
