"""What a picture shows of a scene, as plain data, and the window that frames it."""
from __future__ import annotations

import math
from typing import NamedTuple, Sequence

import numpy as np

from ._arrays import Complexes, reals
from .errors import InputError

Window = Sequence[float]


class Scenery(NamedTuple):
    outlines: list[Complexes]
    motions: Sequence[tuple[complex, complex, float]]
    vessel: Complexes
    wall: float | None
    vortices: Complexes

    def frame(self, window: Window | None) -> Window:
        """The window given, checked, or else one that shows the whole scene."""
        if window is not None:
            return checked_window(window)
        points = np.concatenate([self.vessel, self.vortices, *self.outlines])
        xs, ys = (points.real, points.imag) if points.size else (np.zeros(1), np.full(1, self.wall or 0.0))
        bottom = ys.min() if self.wall is None else self.wall
        room = 0.02 if self.vessel.size else 0.05 + 0.55 / math.sqrt(max(len(self.outlines), 1))
        margin = room * (max(xs.max() - xs.min(), ys.max() - bottom) or 4.0)
        below = margin if self.wall is None else margin / 8
        return xs.min() - margin, bottom - below, xs.max() + margin, ys.max() + margin


def checked_window(window: Window) -> Window:
    x0, y0, x1, y1 = reals(window, "window", (4,))
    if not (x0 < x1 and y0 < y1 and math.isfinite(x1 - x0 + y1 - y0)):
        raise InputError(f"window must be finite (x0, y0, x1, y1) with x0 < x1 and y0 < y1, not {window}")
    return x0, y0, x1, y1
