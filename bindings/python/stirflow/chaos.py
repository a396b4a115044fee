"""The tools of chaotic advection: braids, trajectories, Poincaré sections and Lyapunov exponents."""
from __future__ import annotations

import math
import operator

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, Reals, points_of
from ._library import Handle, call, get, limit
from ._settings import Progress, Settings
from .errors import InputError
from .mix import Mix
from .pictures import NOTEBOOK_SIZE, Picture, Target, Window, checked_window, draw
from .scene import Scene, SceneLike, as_scene


class Braid:
    """What a scene's stirrers weave in one `period`. No flow is solved.

    In `word` the stirrers are counted from the left, from 1: k swaps those in places k and k + 1 clockwise,
    and -k the other way. `entropy` is for one period. Each of the three is None where there is none.
    """

    def __init__(self, scene: SceneLike, *, progress: Progress = None) -> None:
        settings = Settings(None, progress)
        self._scene, self._handle = as_scene(scene), Handle("braid")
        settings.run("braid_create", self._scene._handle, settings.handle, self._handle.address)
        period, length = get("braid_period", self._handle), get("braid_word", self._handle, 0, None)
        word = np.empty(max(length, 0), np.int64)
        get("braid_word", self._handle, word.size, word)
        self.period: float | None = None if math.isnan(period) else period
        self.word: tuple[int, ...] | None = None if length < 0 else tuple(word.tolist())
        self.entropy: float | None = None if length < 0 else get("braid_entropy", self._handle)

    def __repr__(self) -> str:
        return f"<Braid: period {self.period}, word {self.word}, entropy {self.entropy}>"

    def picture(self, path: Target = None, *, size: int | None = None) -> Picture:
        """As `stirflow mix --braid` draws it."""
        return draw("braid", path, size, None, self._scene._handle, self._handle)

    def _repr_png_(self) -> bytes | None:
        return None if self.word is None else self.picture(size=NOTEBOOK_SIZE).data


def _region(scene: Scene, window: Window | None) -> Reals:
    if window is not None:
        return checked_window(window)
    corners = np.empty(4)
    get("python_fluid_window", scene._handle, corners)
    return corners


def _check_count(count: float, what: str, name: str) -> None:
    if not 1 <= count <= limit(name):
        raise InputError(f"{what} must number from 1 to {limit(name)}, not {count}")


def _starts(scene: Scene, tracers: ArrayLike | None, count: int, window: Window | None) -> Complexes:
    if tracers is not None:
        return points_of(tracers, "tracers").ravel()
    _check_count(count, "the tracers", "TRACERS")
    (x0, y0, x1, y1), points = _region(scene, window), np.empty(count, np.complex128)
    call("scene_spread", scene._handle, complex(x0, y0), complex(x1, y1), count, points)
    return points


class Tracks:
    """`points[k, j]` is tracer j at `times[k]`, or nan if it is not in the fluid."""

    def __init__(self, mix: Mix, times: Reals, period: float = 0) -> None:
        _check_count(times.size * mix.tracers.size, "the points", "POINTS")
        self._mix, self._period = mix, period
        self.times = times
        self.points: Complexes = np.full((times.size, mix.tracers.size), complex(np.nan, np.nan))
        for k, time in enumerate(times):
            if mix.advance(time).time < time:
                break
            self.points[k] = mix.tracers
        self.accurate = mix.accurate

    def __repr__(self) -> str:
        return f"<Tracks of {self.points.shape[1]} tracers at {self.times.size} times>"

    def picture(self, path: Target = None, *, window: Window | None = None,
                size: int | None = None) -> Picture:
        """As the command draws them: a section as dots, and trajectories as lines."""
        return draw("tracks", path, size, window, self._mix._handle, self._period, *self.points.shape,
                    self.points)

    def _repr_png_(self) -> bytes:
        return self.picture(size=NOTEBOOK_SIZE).data


def trajectories(scene: SceneLike, duration: float, tol: float | None = None, *,
                 tracers: ArrayLike | None = None, count: int = 12, window: Window | None = None,
                 frames: int = 1000, progress: Progress = None) -> Tracks:
    """The tracers at time 0 and after each frame. Without any, `count` are spread over the window."""
    scene = as_scene(scene)
    _check_count(frames, "the frames", "FRAMES")
    mix = Mix(scene, duration, tol, tracers=_starts(scene, tracers, count, window), progress=progress)
    return Tracks(mix, np.linspace(0, duration, frames + 1))


def poincare(scene: SceneLike, periods: int, tol: float | None = None, *, tracers: ArrayLike | None = None,
             count: int = 100, window: Window | None = None, progress: Progress = None) -> Tracks:
    """The tracers after each of so many periods. Without any, `count` are spread over the window."""
    scene = as_scene(scene)
    _check_count(operator.index(periods), "the periods", "POINTS")
    braid = Braid(scene, progress=progress)
    call("python_require_period", braid._handle)
    period = braid.period or 0
    mix = Mix(scene, periods * period, tol, tracers=_starts(scene, tracers, count, window), progress=progress)
    return Tracks(mix, period * np.arange(1.0, periods + 1), period)


class Exponents:
    """`values` has the finite-time Lyapunov exponent at each of `points`, and nan outside the fluid."""

    def __init__(self, mix: Mix, points: Complexes, backward: bool, window: Reals | None) -> None:
        self._mix, self._backward, self._window = mix, backward, window
        self.points = points
        self.values: Reals = np.empty(points.shape)
        self.accurate = mix._settings.run("mix_ftle", mix._handle, backward, points.size, points, self.values)

    def __repr__(self) -> str:
        return f"<Exponents at {self.points.size} points>"

    def picture(self, path: Target = None, *, size: int | None = None) -> Picture:
        """Of a grid, as `stirflow mix --ftle` draws it."""
        if self._window is None:
            raise InputError("only exponents on a grid can be drawn")
        if self._backward:
            self._mix.advance()
        return draw("exponents", path, size, tuple(self._window), self._mix._handle, self._mix.duration,
                    self._backward, *self.values.shape, self.values)

    def _repr_png_(self) -> bytes | None:
        return None if self._window is None else self.picture(size=NOTEBOOK_SIZE).data


def ftle(scene: SceneLike, duration: float, tol: float | None = None, *, points: ArrayLike | None = None,
         grid: tuple[int, int] = (200, 200), window: Window | None = None, backward: bool = False,
         progress: Progress = None) -> Exponents:
    """At the points, or else on a grid of (nx, ny) over the window, in arrays of shape (ny, nx).

    The points are where the fluid starts, or with `backward` where it ends.
    """
    scene = as_scene(scene)
    mix = Mix(scene, duration, tol, progress=progress)
    if points is not None:
        return Exponents(mix, points_of(points, "points"), bool(backward), None)
    if min(grid) < 2:
        raise InputError(f"a grid needs at least 2 points along each side, not {grid}")
    _check_count(grid[0] * grid[1], "the grid's points", "TRACERS")
    x0, y0, x1, y1 = corners = _region(scene, window)
    nodes = np.linspace(x0, x1, grid[0]) + 1j * np.linspace(y0, y1, grid[1])[:, None]
    return Exponents(mix, nodes, bool(backward), corners)
