"""The Riemann-Hilbert problem Re(A f) = gamma + h on sampled closed curves, and Cauchy integrals over them.

A curve is sampled at an even number of equal steps of its parameter over [0, 2 pi), with the domain on its
left. Values at the nodes are one flat array with the curves one after another, and `counts` gives each
curve's number of nodes; None means one curve.
"""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Complexes, Reals, complexes, reals, unwrapped
from ._library import Handle, Turns, call, get
from ._settings import Progress, Settings
from .errors import InputError


class _Curves(NamedTuple):
    """In the order in which the C functions take them."""
    curve_count: int
    counts: NDArray[np.int64]
    points: Complexes
    derivatives: Complexes


def _curves(points: ArrayLike, derivatives: ArrayLike, counts: ArrayLike | None) -> _Curves:
    nodes = complexes(points, "points")
    if nodes.ndim != 1:
        raise InputError(f"points must be a flat array, not of the shape {nodes.shape}")
    sizes = np.ravel(nodes.size if counts is None else counts)
    if sizes.dtype.kind not in "iu" or np.any(sizes <= 0) or sum(sizes.tolist()) != nodes.size:
        raise InputError(f"counts must be positive integers that add up to the {nodes.size} points")
    tangents = complexes(derivatives, "derivatives", nodes.shape)
    return _Curves(sizes.size, sizes.astype(np.int64), nodes, tangents)


class RiemannHilbertSolution(NamedTuple):
    """(gamma + h + i mu) / A are the boundary values of f. The residual of GMRES is relative."""
    mu: Reals
    h: Reals
    iterations: int
    residual: float
    accurate: bool


class RiemannHilbert:
    """A plan for one boundary and one coefficient A, a value at each node. Threads that share it take turns.

    In an unbounded domain A is a constant on each curve; in a bounded one, that times z - alpha, with alpha
    inside. tol is that of the sums and of the relative residual.
    """

    def __init__(self, points: ArrayLike, derivatives: ArrayLike, coefficient: ArrayLike,
                 counts: ArrayLike | None = None, *, tol: float = 1e-10, max_steps: int = 200,
                 progress: Progress = None) -> None:
        curves = _curves(points, derivatives, counts)
        self._shape = curves.points.shape
        self._turns = Turns()
        self._settings = Settings(tol, progress)
        self._handle = Handle("rh")
        self._settings.run("rh_create", *curves, complexes(coefficient, "coefficient", self._shape),
                           self._settings.handle, self._handle.address)
        call("rh_set_stopping", self._handle, tol, max_steps, max_steps)

    def solve(self, gamma: ArrayLike, guess: ArrayLike | None = None) -> RiemannHilbertSolution:
        """guess is a first guess at mu."""
        given = reals(gamma, "gamma", self._shape)
        start = None if guess is None else reals(guess, "guess", self._shape)
        mu, h = np.empty(self._shape), np.empty(self._shape)
        with self._turns.take():
            accurate = self._settings.run("rh_solve", self._handle, given, start, mu, h)
            return RiemannHilbertSolution(mu, h, get("rh_iterations", self._handle),
                                          get("rh_residual", self._handle), accurate)


def cauchy_integral(points: ArrayLike, derivatives: ArrayLike, values: ArrayLike, z: ArrayLike,
                    counts: ArrayLike | None = None, *,
                    at_infinity: complex | None = None) -> tuple[Any, Any]:
    """An analytic function and its derivative at z, from its values at the nodes.

    at_infinity is its value there if the domain is unbounded. Outside the domain the results mean nothing.
    """
    curves = _curves(points, derivatives, counts)
    targets = complexes(z, "z")
    far_value = None if at_infinity is None else complexes(at_infinity, "at_infinity", ())
    function, slope = np.empty_like(targets), np.empty_like(targets)
    call("cauchy_integral", *curves, complexes(values, "values", curves.points.shape), far_value,
         targets.size, targets, function, slope)
    return unwrapped(function), unwrapped(slope)
