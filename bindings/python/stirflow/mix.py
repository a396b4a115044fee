"""Stirring in time."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Complexes, Reals, complexes, fetch_points, points_of, unwrapped
from ._library import Handle, Turns, call, get, limit
from ._settings import Progress, Settings
from .errors import AccuracyWarning, InputError
from .loads import IMPULSE, LOAD_NUMBERS, Impulse, Load, Work, load_of
from .pictures import NOTEBOOK_SIZE, Picture, Target, Window, checked_window, draw
from .scene import Scene, SceneLike, as_scene, borrowed_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Mix:
    """A run from time 0 to `duration`. A motion that ends in a collision is refused at once.

    The fluid carries any of: `tracers`, points in an array of any shape; a material `line` through two or
    more points; and about `dye` particles spread over `window`, (x0, y0, x1, y1). Those on the left as one
    looks from divide[0] toward divide[1] are dyed, or by default the left half.

    Threads that share a run take turns.
    """

    def __init__(self, scene: SceneLike, duration: float, tol: float | None = None, *,
                 tracers: ArrayLike | None = None, line: ArrayLike | None = None, dye: int = 0,
                 window: Window | None = None, divide: ArrayLike = (0, 0), progress: Progress = None) -> None:
        self._settings = Settings(tol, progress)
        self._turns = Turns()
        self._handle = Handle("mix")
        scene = as_scene(scene)
        self._window = None if window is None else tuple(checked_window(window))
        self.duration = duration
        self.accurate = self._settings.run("mix_create", scene._handle, duration, self._settings.handle,
                                           self._handle.address)
        start = points_of(() if tracers is None else tracers, "tracers")
        self._tracer_shape = start.shape
        if start.size:
            call("mix_set_tracers", self._handle, start.size, start)
        if line is not None:
            points = points_of(line, "line")
            call("mix_set_line", self._handle, points.size, points)
        if dye:
            corners = np.empty(4)
            get("python_dye_window", self._handle, corners)
            x0, y0, x1, y1 = self._window or corners
            call("mix_set_dye", self._handle, dye, complex(x0, y0), complex(x1, y1),
                 *complexes(divide, "divide", (2,)))

    def __repr__(self) -> str:
        return f"<Mix at time {self.time:g} of {self.duration:g}>"

    def advance(self, time: float | None = None) -> Mix:
        """Runs on to a time, or to the end. After Ctrl-C the run stands at an earlier time, and can go on."""
        with self._turns.take():
            self._run("mix_advance", self._handle, self.duration if time is None else time)
        return self

    def _run(self, name: str, *arguments: Any) -> None:
        try:
            self.accurate &= self._settings.run(name, *arguments)
        except AccuracyWarning:
            self.accurate = False
            raise

    def _measure(self, name: str) -> float:
        with self._turns.take():
            return float(get(name, self._handle))

    def _points(self, name: str) -> Complexes:
        with self._turns.take():
            return fetch_points(name, self._handle)

    def _scene(self) -> Scene:
        """Valid only during a turn."""
        return borrowed_scene(get("mix_scene", self._handle), self._handle)

    @property
    def time(self) -> float:
        return self._measure("mix_time")

    @property
    def tracers(self) -> Any:
        """In the shape given; nan for those that started outside the fluid, or that a sink has taken."""
        return unwrapped(self._points("mix_tracers").reshape(self._tracer_shape))

    @property
    def line(self) -> Complexes:
        """nan parts its pieces. It is empty once it has outgrown the limit of points."""
        return self._points("mix_line")

    @property
    def vortices(self) -> Complexes:
        return self._points("mix_vortices")

    @property
    def dye(self) -> tuple[Complexes, NDArray[np.bool_]]:
        """The particles, and which of them are dyed."""
        with self._turns.take():
            count = get("mix_dye", self._handle, 0, None, None)
            points, dyed = np.empty(count, np.complex128), np.empty(count, np.bool_)
            get("mix_dye", self._handle, count, points, dyed)
        return points, dyed

    @property
    def line_length(self) -> float:
        """nan without a line, and once it has outgrown the limit of points."""
        return self._measure("mix_line_length")

    @property
    def line_length_error(self) -> float:
        """An estimate of the length's absolute error."""
        return self._measure("mix_line_length_error")

    @property
    def growth_rate(self) -> float:
        """Of the logarithm of the line's length, over the second half of the time for which it is known."""
        return self._measure("mix_growth_rate")

    @property
    def index(self) -> float:
        """From 0, where dyed and clear fluid lie apart, to 1, where they are evenly mixed."""
        return self._measure("mix_index")

    def loads(self, time: float | None = None) -> tuple[Load, ...]:
        """On each body, now or at an earlier time. Where a leg ends, they are those just before."""
        return tuple(load_of(row) for row in self._loads(time)[:-1])

    def load(self, body: int | str, time: float | None = None) -> Load:
        """The same on one body, given by number or name, or on VESSEL."""
        with self._turns.take():
            index = self._scene().index(body)
        return load_of(self._loads(time)[index])

    def _loads(self, time: float | None) -> Reals:
        time = self.time if time is None else time
        with self._turns.take():
            rows = np.empty((self._scene().body_count + 1, LOAD_NUMBERS))
            self._run("mix_loads", self._handle, time, rows, rows[-1])
        return rows

    @property
    def work(self) -> Work:
        """Done so far. An ideal fluid gives back what it takes, so the cost of stirring is `work.spent`."""
        time, numbers = self.time, np.empty(len(Work._fields))
        with self._turns.take():
            self._run("mix_work", self._handle, time, numbers)
        return Work(*numbers.tolist())

    @property
    def impulses(self) -> list[Impulse]:
        """All so far, in order. Bodies that have paths start from rest at time 0."""
        count = np.zeros(1, np.int64)
        with self._turns.take():
            self._run("mix_impulses", self._handle, 0, None, count)
            records = np.empty(count[0], IMPULSE)
            self._run("mix_impulses", self._handle, records.size, records, count)
        return [Impulse(*record) for record in records.tolist()]

    def outline(self, body: int | str) -> Complexes:
        """A polyline around a body as it now stands."""
        with self._turns.take():
            return self._scene().outline(body)

    def _frame(self, window: Window | None) -> Window:
        """By default, all that the stirrers, the vortices and the stream visit. Only during a turn."""
        if window is not None:
            return window
        if self._window is None:
            corners = np.empty(4)
            self._run("python_run_window", self._handle, corners)
            self._window = tuple(corners)
        return self._window

    def picture(self, path: Target = None, *, window: Window | None = None,
                size: int | None = None) -> Picture:
        """The run as it stands, as `stirflow mix` draws it. A .png, .svg or .pdf path receives it."""
        with self._turns.take():
            return draw("mix", path, size, self._frame(window), self._handle, run=self._run)

    def animate(self, path: Target = None, *, frames: int = 120, window: Window | None = None,
                size: int | None = None) -> Picture:
        """Runs on to the end, and gives a GIF of the run as it stands and after each of so many steps."""
        if not 0 < frames <= limit("FRAMES"):
            raise InputError(f"frames must lie between 1 and {limit('FRAMES')}, not {frames}")
        with self._turns.take():
            return draw("animation", path, size, self._frame(window), self._handle, self.duration, frames,
                        run=self._run)

    def _repr_png_(self) -> bytes:
        return self.picture(size=NOTEBOOK_SIZE).data

    def plot(self, ax: Axes | None = None, *, window: Window | None = None) -> Axes:
        """Draws the dye, the line, the tracers and the bodies on matplotlib axes, new ones by default."""
        from ._sketches import paint_carried
        with self._turns.take():
            ax = self._scene().plot(ax, window=self._frame(window))
        return paint_carried(ax, *self.dye, self.line, self.tracers, self.time)
