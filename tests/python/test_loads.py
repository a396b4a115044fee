import cmath
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow

PLATE = {"stream": cmath.rect(2, 0.1), "density": 3,
         "bodies": [{"name": "wing", "shape": "slit", "from": [-1, 0], "to": [1, 0], "circulation": "kutta"}]}


def test_an_accelerating_disk_has_its_potential_pressure_and_load(disk):
    disk["bodies"][0]["acceleration"] = [2, 0]
    flow = stirflow.solve(disk)
    z = np.array([[2, 1 + 1j], [-3j, 0.5]])
    outside = np.where(np.abs(z) > 1, 1, np.nan)

    def pressure(z):
        return (2 / z).real + (1 - np.abs(1 - 1 / z**2)**2) / 2

    assert_allclose(flow.potential(z), outside * (-1 / z).real, atol=1e-10)
    assert_allclose(flow.pressure(z), outside * pressure(z), atol=1e-10)
    points = flow.boundary("rod", 7).points
    assert_allclose(flow.boundary_pressure("rod", 7), pressure(points), atol=1e-10)
    assert_allclose(flow.boundary_potential("rod", 7), -points.real, atol=1e-10)
    assert flow.loads == (flow.load("rod"),)
    assert_allclose([flow.loads[0].force, flow.loads[0].power], [-2 * math.pi, 2 * math.pi], rtol=1e-10)
    with pytest.raises(stirflow.InputError, match="kutta"):
        flow.coefficients()


def test_a_plate_has_its_lift_and_its_pictures():
    flow = stirflow.solve(PLATE)
    assert flow.coefficients() == flow.coefficients("wing")
    assert flow.coefficients() == pytest.approx((2, 2 * math.pi * math.sin(0.1), 0), abs=1e-10)
    assert flow.loads[0].force == pytest.approx(-3j * PLATE["stream"] * flow.loads[0].circulation)
    options = [{}, {"pressure": True}, {"equipotentials": True}, {"forces": True}]
    pictures = {flow.picture(size=150, **each).data for each in options} | {flow.cp_chart(size=150).data}
    assert len(pictures) == 5


def test_a_run_has_its_work_and_impulses(disk):
    disk["bodies"][0]["path"] = [{"duration": 1, "shift": [0, 2]}, {"duration": 1}]
    mix = stirflow.Mix(disk, 2).advance()
    assert mix.work[:2] == pytest.approx((0, 2 * math.pi), abs=1e-9)
    mass = math.pi
    assert_allclose(mix.impulses, [(0, 0, -2j * mass, 0, 2 * mass), (1, 0, 2j * mass, 0, -2 * mass)],
                    atol=1e-9)
    assert_allclose([mix.loads()[0].force, mix.load("rod", 0.5).force], 0, atol=1e-9)
