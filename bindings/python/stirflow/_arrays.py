"""Arrays as the C library takes and gives them."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import get
from .errors import InputError

Complexes = NDArray[np.complex128]
Reals = NDArray[np.float64]


def _converted(values: ArrayLike, name: str, dtype: type, shape: tuple[int, ...] | None) -> Any:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise InputError(f"{name} has masked entries")
    array = np.asarray(values)
    if not np.can_cast(array.dtype, dtype, "same_kind"):
        kind = "real numbers" if dtype is np.float64 else "numbers"
        raise InputError(f"{name} must hold {kind}, not {array.dtype}")
    if shape is not None and array.shape != shape:
        raise InputError(f"{name} must have the shape {shape}, not {array.shape}")
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def complexes(values: ArrayLike, name: str, shape: tuple[int, ...] | None = None) -> Complexes:
    array: Complexes = _converted(values, name, np.complex128, shape)
    return array


def points_of(values: ArrayLike, name: str) -> Complexes:
    """Rows of x and y would otherwise pass for twice as many points on the x axis."""
    if np.ndim(values) >= 2 and np.shape(values)[-1] == 2 and np.isrealobj(values):
        raise InputError(f"{name} looks like rows of x and y, but points are complex: pass x + 1j * y")
    return complexes(values, name)


def reals(values: ArrayLike, name: str, shape: tuple[int, ...] | None = None) -> Reals:
    array: Reals = _converted(values, name, np.float64, shape)
    return array


def unwrapped(array: NDArray[Any]) -> Any:
    """A scalar for an array with no axes, as numpy's own functions give."""
    return array if array.ndim else array[()]


def fetch_points(name: str, *arguments: Any) -> Complexes:
    """From a function that writes up to a capacity of points, and returns how many it has."""
    points = np.empty(get(name, *arguments, 0, None), np.complex128)
    get(name, *arguments, points.size, points)
    return points
