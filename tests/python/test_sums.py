import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stirflow


def differences(targets, sources):
    """Infinite where two points coincide, which leaves them out of a Cauchy sum."""
    difference = targets.reshape(-1, 1) - sources.ravel()
    return np.where(difference == 0, np.inf, difference)


@pytest.mark.parametrize("tol", [1e-4, 1e-12])
def test_the_sum_matches_the_direct_one(random_points, tol):
    z, q = random_points(1500), random_points(1500)
    z[1] = z[0]
    direct = (q / differences(z, z)).sum(axis=1)
    assert_allclose(stirflow.CauchySum(z, tol=tol)(q), direct, rtol=0, atol=tol * np.abs(direct).max())


def test_targets_derivatives_and_logarithms_in_any_layout(random_points):
    z, q, targets = random_points(30, 20).T, random_points(20, 60)[:, ::2], random_points(2, 3, 4)
    plan = stirflow.CauchySum(z, targets=targets)
    values, derivatives = plan.with_derivative(q)
    apart = differences(targets, z).reshape(2, 3, 4, -1)
    assert_allclose(values, (q.ravel() / apart).sum(-1), rtol=1e-12)
    assert_allclose(derivatives, -(q.ravel() / apart**2).sum(-1), rtol=1e-11)
    assert_allclose(plan.log(q.real), (q.real.ravel() * np.log(np.abs(apart))).sum(-1), atol=1e-11)


def test_lists_of_integers_and_no_points():
    assert stirflow.CauchySum([0, 2])([1, 4]) == pytest.approx([-2, 0.5])
    assert stirflow.CauchySum([])([]).shape == (0,)
    assert stirflow.CauchySum([0, 2], targets=[])([1, 4]).shape == (0,)


def test_the_plan_keeps_its_own_points():
    z = np.array([0, 2], complex)
    plan = stirflow.CauchySum(z)
    z[1] = 7
    assert plan([1, 4]) == pytest.approx([-2, 0.5])


@pytest.mark.parametrize("use, message", [
    (lambda plan: plan([1, 2, 3]), "shape"), (lambda plan: plan([1, np.nan]), "finite|nan"),
    (lambda plan: plan(["1", "2"]), "numbers"), (lambda plan: plan.log([1, 1j]), "real"),
    (lambda plan: plan(np.ma.array([1, 2], mask=[0, 1])), "masked"),
    (lambda plan: stirflow.CauchySum([0, 1], tol=2), "tolerance")])
def test_bad_input_is_refused(use, message):
    with pytest.raises(stirflow.InputError, match=message):
        use(stirflow.CauchySum([0, 1j]))


def test_threads_may_share_a_plan(random_points):
    plan, charges = stirflow.CauchySum(random_points(5000)), random_points(16, 5000)
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(plan, charges)), [plan(q) for q in charges])


def sum_over_itself(z):
    return stirflow.CauchySum(z)(z)


def test_a_forked_process_can_sum_after_its_parent(random_points):
    z = random_points(50000)
    expected = sum_over_itself(z)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: np.testing.assert_array_equal(sum_over_itself(z), expected), daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


@pytest.mark.parametrize("tol", [1e-3, 1e-13])
def test_second_derivatives_of_one_charge_among_graded_points(tol, random_points):
    z = random_points(3000) * np.logspace(0, -25, 3000)
    second = stirflow.CauchySum(z, tol).second_derivative(np.arange(z.size) == 0)
    assert np.abs(second[1:] * (z[1:] - z[0]) ** 3 / 2 - 1).max() < 30 * tol
