"""What the fluid does to the bodies."""
from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ._arrays import Reals

LOAD_NUMBERS = 7
"""The doubles in a stir_load."""


class Load(NamedTuple):
    """The fluid's force and torque on the body, about its pivot, and the body's power on the fluid."""
    force: complex
    torque: float
    power: float
    circulation: float
    force_error: float
    torque_error: float


class Coefficients(NamedTuple):
    """Of lift, to the left of the stream, and of the moment about the quarter chord that increases it."""
    chord: float
    lift: float
    moment: float


class Work(NamedTuple):
    """Of the bodies on the fluid, impulses included. `spent` counts each one's power only while positive."""
    net: float
    spent: float
    error: float


class Impulse(NamedTuple):
    """Of the fluid on a body, where a velocity or a strength jumps; `work` is the body's on the fluid."""
    time: float
    body: int
    linear: complex
    angular: float
    work: float


IMPULSE = np.dtype(list(zip(Impulse._fields, ("f8", "i8", "c16", "f8", "f8"))))
"""A stir_impulse."""


def load_of(numbers: Reals) -> Load:
    x, y, *rest = numbers.tolist()
    return Load(complex(x, y), *rest)


def coefficients_of(numbers: Reals) -> Coefficients | None:
    return None if math.isnan(numbers[0]) else Coefficients(*numbers.tolist())
