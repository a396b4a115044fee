import gc
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow


def test_a_disk_goes_to_a_slit_by_joukowskis_map(disk):
    z = np.array([[2, 1.5j], [-1 - 1j, 3 + 1j]])
    upright = stirflow.slit_map(disk, 90)
    assert_allclose(upright.forward(z), z - 1 / z, atol=1e-9)
    assert_allclose(upright.inverse(z - 1 / z), z, atol=1e-9)
    assert_allclose(sorted(upright.slits[0], key=np.imag), [-2j, 2j], atol=1e-9)
    assert np.isnan(upright.forward(0.5)) and upright.accurate


@pytest.mark.parametrize("accelerate", [True, False])
def test_the_preimage_of_one_slit(accelerate):
    found = stirflow.preimage({"bodies": [{"shape": "slit", "from": [0, 0], "to": [0, 3]}]}, ratio=0.5,
                              accelerate=accelerate)
    center, semi_axes, angle_deg = found.ellipse(0)
    assert (center, *semi_axes, angle_deg % 180) == pytest.approx((1.5j, 1, 0.5, 90), abs=1e-9)

    image = found.image
    del found
    gc.collect()
    assert_allclose(image.outline(0), [0, 3j], atol=1e-9)


def test_a_vessel_goes_to_the_half_plane(disk):
    found = stirflow.slit_map({**disk, "vessel": {"shape": "circle", "center": [1, 0], "radius": 4}}, [0])
    to_i, to_infinity = found.anchors()
    assert found.forward(to_i) == pytest.approx(1j, abs=1e-9)
    assert abs(to_infinity - 1) == pytest.approx(4) and found.image.wall == 0


@pytest.fixture
def two_circles():
    """Clockwise, around an unbounded domain."""
    turns = [np.exp(-2j * np.pi * np.arange(count) / count) for count in (64, 96)]
    return np.concatenate([turns[0] - 2, turns[1] + 2]), -1j * np.concatenate(turns), (64, 96)


def poles(z):
    return 1 / (z + 2.1) + 2j / (z - 2)


def test_the_riemann_hilbert_solver_recovers_a_function(two_circles):
    points, derivatives, counts = two_circles
    coefficient, h = np.repeat([1, np.exp(0.7j)], counts), np.repeat([0.5, -2], counts)
    exact = coefficient * poles(points)
    problem = stirflow.RiemannHilbert(points, derivatives, coefficient, counts, tol=1e-13)
    solution = problem.solve(exact.real - h)
    assert_allclose(solution.mu, exact.imag, atol=1e-11)
    assert_allclose(solution.h, h, atol=1e-11)
    assert solution.accurate and solution.residual <= 1e-13
    assert problem.solve(exact.real - h, guess=solution.mu).iterations < solution.iterations

    with pytest.warns(stirflow.AccuracyWarning):
        hurried = stirflow.RiemannHilbert(points, derivatives, coefficient, counts, max_steps=1)
        assert not hurried.solve(exact.real).accurate


def test_the_cauchy_integral_holds_near_the_boundary(two_circles):
    points, derivatives, counts = two_circles
    z = np.array([[0, 1 - 1e-8, 5j]])
    value, slope = stirflow.cauchy_integral(points, derivatives, 3 + poles(points), z, counts, at_infinity=3)
    assert_allclose(value, 3 + poles(z), atol=1e-12)
    assert_allclose(slope, -1 / (z + 2.1)**2 - 2j / (z - 2)**2, atol=1e-10)


@pytest.mark.parametrize("counts", [(64, 98), (64.0, 96.0), (170, -10), ()])
def test_counts_must_fit_the_points(two_circles, counts):
    points, derivatives, _ = two_circles
    with pytest.raises(stirflow.InputError, match="160 points"):
        stirflow.RiemannHilbert(points, derivatives, np.ones(160), counts)


def test_a_vessel_with_no_bodies_needs_no_angles() -> None:
    tank = {"vessel": {"shape": "circle", "center": [0, 0], "radius": 1}}
    assert stirflow.slit_map(tank).forward(0.5j) == pytest.approx(3j)
    riemann = stirflow.disk_map(tank, center=0.5)
    assert riemann.center() == (0.5, 0)
    assert riemann.forward(0) == pytest.approx(-0.5)


def test_a_ring_is_its_own_annulus() -> None:
    ring = stirflow.annulus_map({"vessel": {"shape": "circle", "center": [0, 0], "radius": 2}, "bodies": [
        {"shape": "circle", "center": [0, 0], "radius": 0.5},
        {"name": "bow", "shape": "slit", "from": [1, 0], "to": [0, 1], "arc_deg": 90}]})
    assert ring.arc(0) == pytest.approx((0.25, 0, 360))
    assert ring.arc("bow") == pytest.approx((0.5, 0, 90), abs=1e-8)
    assert np.isnan(ring.slits[0]).all() and ring.slits[1] == pytest.approx([0.5, 0.5j])
    assert ring.inverse(-0.7j) == pytest.approx(-1.4j)
    assert ring.picture(size=200).data.startswith(b"\x89PNG")


def test_quasi_ellipses_are_read_out_and_map_onto_their_slits() -> None:
    found = stirflow.disk_preimage({"wall": {"y": 0}, "bodies": [
        {"shape": "slit", "from": [1, 1], "to": [2, 1], "velocity": [0, 1]}]})
    assert found.center() == (0, 1j)
    curve = found.boundary(0, 32)
    assert np.abs(curve).max() < 1
    assert found.forward(curve).imag == pytest.approx(np.ones(32))


def test_the_scenes_of_a_map_pickle(disk):
    image = pickle.loads(pickle.dumps(stirflow.slit_map(disk, 0).image))
    assert np.allclose(sorted(image.outline(0).real), [-2, 2])
