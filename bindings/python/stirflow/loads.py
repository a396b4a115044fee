"""What the fluid does to the bodies."""
from __future__ import annotations

import math
from typing import NamedTuple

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


def load_of(numbers: Reals) -> Load:
    x, y, *rest = numbers.tolist()
    return Load(complex(x, y), *rest)


def coefficients_of(numbers: Reals) -> Coefficients | None:
    return None if math.isnan(numbers[0]) else Coefficients(*numbers.tolist())
