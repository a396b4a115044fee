import copy
import gc
import math
import os
import signal
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow

SLIT = {"bodies": [{"shape": "slit", "from": -1 + 0j, "to": 1 + 0j, "velocity": 1j}]}


def test_a_moving_disk_gives_the_dipole(disk, random_points):
    flow = stirflow.solve(disk)
    z = 2 * random_points(4, 5, 6).transpose(2, 0, 1)
    outside = np.where(np.abs(z) > 1, 1, np.nan)
    assert_allclose(flow.velocity(z), outside * np.conj(1 / z**2), atol=1e-9)
    assert_allclose(flow.psi(z) - flow.psi(2), outside * (-1 / z).imag, atol=1e-9)
    assert flow.accurate and flow.nodes > 0 and flow.error_estimate <= 1e-10
    assert flow.kinetic_energy == pytest.approx(math.pi / 2, rel=1e-9)


def test_scalars_and_empty_arrays_keep_their_shape(disk):
    flow = stirflow.solve(disk)
    assert isinstance(flow.velocity(2), complex) and isinstance(flow.psi(2j), float)
    assert flow.velocity(np.empty((0, 3))).shape == flow.psi(np.empty((0, 3))).shape == (0, 3)


def test_the_boundary_by_name(disk):
    points, velocity, psi = stirflow.solve(disk).boundary("rod", 16)
    assert_allclose(np.abs(points), np.ones(16))
    assert_allclose(velocity, np.conj(1 / points**2), atol=1e-9)
    assert np.ptp(psi - points.imag) < 1e-9


@pytest.mark.parametrize("options", [{}, {"slits": "preimage"}, {"slits": "preimage", "ratio": 0.5}])
def test_a_slit_by_either_method(options):
    z = 0.7 + 0.4j
    exact = np.conj(-1j * (1 - z / np.sqrt(z * z - 1)))
    assert stirflow.solve(SLIT, **options).velocity(z) == pytest.approx(exact, abs=1e-9)


def test_added_mass_and_infinite_energy(disk):
    assert_allclose(stirflow.added_mass(SLIT), np.diag([0, math.pi, math.pi / 8]), atol=1e-9)
    assert stirflow.solve({**disk, "stream": [1, 0]}).kinetic_energy == math.inf


def test_a_copy_outlives_its_original(disk):
    flow = copy.copy(stirflow.solve(disk))
    gc.collect()
    assert flow.velocity(2) == pytest.approx(0.25)


@pytest.mark.parametrize("options, message", [
    ({"tol": 0}, "tolerance"), ({"tol": math.nan}, "tolerance"), ({"nodes": 7}, "even"),
    ({"nodes": 2**64 + 8}, "too large"), ({"slits": "fast"}, "preimage")])
def test_bad_settings_are_refused(disk, options, message):
    with pytest.raises(stirflow.InputError, match=message):
        stirflow.solve(disk, **options)


def test_rows_of_x_and_y_are_refused(disk):
    with pytest.raises(stirflow.InputError, match="rows of x and y"):
        stirflow.solve(disk).velocity([[2, 3], [4, 5]])


def test_an_inaccurate_result_warns_at_the_callers_line(lattice):
    with pytest.warns(stirflow.AccuracyWarning) as caught:
        flow = stirflow.solve(lattice, nodes=8)
    assert caught[0].filename == __file__
    assert not flow.accurate and flow.error_estimate > 1e-10 and flow.nodes == 8 * 144


def test_an_exception_in_the_callback_stops_the_work(lattice):
    calls = []

    def progress(stage, fraction):
        calls.append((stage, fraction))
        raise LookupError

    with pytest.raises(LookupError):
        stirflow.solve(lattice, progress=progress)
    (stage, fraction), = calls
    assert stage and 0 <= fraction <= 1


def test_ctrl_c_interrupts_a_solve_which_lets_other_threads_run(lattice):
    """With no forced switches, the other thread can send the signal only if C code releases the lock."""
    scene, started, reports = stirflow.Scene(lattice), threading.Event(), []

    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def progress(*report):
        reports.append(report)
        started.set()

    stirflow.solve(scene, progress=lambda *report: reports.append(report))
    whole_run, interval = len(reports), sys.getswitchinterval()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(KeyboardInterrupt):
            stirflow.solve(scene, progress=progress)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, previous)
    assert len(reports) - whole_run < whole_run
