"""Fast multipole sums over bare points."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, Reals, complexes, reals
from ._library import Handle, Turns, call


class CauchySum:
    """A plan for sums over the sources z, taken at the targets, or at the sources if there are none.

    A source that coincides with a target is left out of its sum. Charges have the shape of z, and results
    that of the targets. Threads that share a plan take turns.
    """

    def __init__(self, z: ArrayLike, tol: float = 1e-15, *, targets: ArrayLike | None = None) -> None:
        sources = complexes(z, "z")
        points = sources if targets is None else complexes(targets, "targets")
        self._source_shape, self._target_shape = sources.shape, points.shape
        self._turns = Turns()
        self._handle = Handle("sum")
        call("sum_create", sources.size, sources, points.size, None if targets is None else points, tol,
             self._handle.address)

    def __call__(self, q: ArrayLike) -> Complexes:
        """The sum over j of q[j] / (target - z[j])."""
        values = np.empty(self._target_shape, np.complex128)
        self._apply("sum_cauchy", complexes(q, "q", self._source_shape), values, None)
        return values

    def with_derivative(self, q: ArrayLike) -> tuple[Complexes, Complexes]:
        """The sum, and its derivative with respect to the target."""
        values = np.empty(self._target_shape, np.complex128)
        derivatives = np.empty_like(values)
        self._apply("sum_cauchy", complexes(q, "q", self._source_shape), values, derivatives)
        return values, derivatives

    def second_derivative(self, q: ArrayLike) -> Complexes:
        """The sum over j of 2 q[j] / (target - z[j])^3."""
        values, second = (np.empty(self._target_shape, np.complex128) for _ in range(2))
        self._apply("sum_cauchy_second_derivative", complexes(q, "q", self._source_shape), values, second)
        return second

    def log(self, q: ArrayLike) -> Reals:
        """The sum over j of q[j] log |target - z[j]|, for real q."""
        values = np.empty(self._target_shape)
        self._apply("sum_log", reals(q, "q", self._source_shape), values)
        return values

    def _apply(self, name: str, *arrays: Any) -> None:
        with self._turns.take():
            call(name, self._handle, *arrays)
