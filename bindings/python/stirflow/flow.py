"""The ideal flow of a scene at one instant."""
from __future__ import annotations

import ctypes
import threading
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, Reals, points_of, unwrapped
from ._library import Handle, call, get, limit
from ._settings import Progress, Settings
from .errors import InputError
from .loads import LOAD_NUMBERS, Coefficients, Load, coefficients_of, load_of
from .pictures import NOTEBOOK_SIZE, Picture, Target, Window, draw
from .scene import Scene, SceneLike, as_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES = 700


class Boundary(NamedTuple):
    """The flow along one boundary."""
    points: Complexes
    velocity: Complexes
    psi: Reals


def _check_count(count: int) -> int:
    if not 0 < count <= limit("POINTS"):
        raise InputError(f"count must lie between 1 and {limit('POINTS')}, not {count}")
    return count


class Flow:
    """What `solve` returns. It never changes, so threads may share it.

    Points are complex numbers x + iy, in arrays of any shape. Results have that shape, and are nan outside
    the fluid, exactly on a slit and at a vortex or a source. The first use of the pressure or the loads
    takes one more solve, unless the flow is steady.
    """

    def __init__(self, scene: Scene, handle: Handle, accurate: bool,
                 settings: Callable[[], Settings]) -> None:
        self._handle = handle
        self._settings = settings
        self._lock = threading.Lock()
        self._solved: Handle | None = None
        self.scene = scene
        self.accurate = accurate
        self.nodes: int = get("flow_nodes", handle)
        self.iterations: int = get("flow_iterations", handle)
        self.error_estimate: float = get("flow_error_estimate", handle)

    def __repr__(self) -> str:
        return f"<Flow on {self.nodes} nodes, error estimate {self.error_estimate:.1e}>"

    def velocity(self, z: ArrayLike) -> Any:
        """u + iv."""
        points = points_of(z, "z")
        velocity = np.empty_like(points)
        call("flow_evaluate", self._handle, points.size, points, velocity, None)
        return unwrapped(velocity)

    def psi(self, z: ArrayLike) -> Any:
        """The stream function, which has one arbitrary constant, and a cut from each source toward -x."""
        points = points_of(z, "z")
        psi = np.empty(points.shape)
        call("flow_evaluate", self._handle, points.size, points, None, psi)
        return unwrapped(psi)

    def potential(self, z: ArrayLike) -> Any:
        """phi, which has one arbitrary constant, and a cut toward -x from each vortex or circulation."""
        points = points_of(z, "z")
        phi = np.empty(points.shape)
        call("flow_potential", self._handle, points.size, points, phi)
        return unwrapped(phi)

    def pressure(self, z: ArrayLike) -> Any:
        """With the unsteady terms; 0 far away in the open plane and above a wall."""
        points = points_of(z, "z")
        p = np.empty(points.shape)
        call("pressure_evaluate", self._pressure(), points.size, points, p)
        return unwrapped(p)

    def boundary(self, body: int | str, count: int = 200) -> Boundary:
        """Counter-clockwise around a body, given by number or name, or around VESSEL."""
        _check_count(count)
        boundary = Boundary(np.empty(count, np.complex128), np.empty(count, np.complex128), np.empty(count))
        call("flow_boundary", self._handle, self.scene.index(body), count, *boundary)
        return boundary

    def boundary_potential(self, body: int | str, count: int = 200) -> Reals:
        """At the points of `boundary`."""
        phi = np.empty(_check_count(count))
        call("flow_boundary_potential", self._handle, self.scene.index(body), count, phi)
        return phi

    def boundary_pressure(self, body: int | str, count: int = 200) -> Reals:
        """At the points of `boundary`."""
        p = np.empty(_check_count(count))
        call("pressure_boundary", self._pressure(), self.scene.index(body), count, p)
        return p

    @cached_property
    def loads(self) -> tuple[Load, ...]:
        """One for each body."""
        return tuple(load_of(row) for row in self._loads[:-1])

    def load(self, body: int | str) -> Load:
        """On a body, given by number or name, or on VESSEL."""
        return load_of(self._loads[self.scene.index(body)])

    def coefficients(self, body: int | str | None = None) -> Coefficients:
        """Of a body that has the Kutta condition in a stream, or by default of all such as one section."""
        numbers = np.empty((self.scene.body_count + 1, len(Coefficients._fields)))
        call("lift_coefficients", self.scene._handle, self._loads, numbers, numbers[-1])
        index = self.scene.body_count if body is None else self.scene.index(body)
        if index < 0 or (found := coefficients_of(numbers[index])) is None:
            raise InputError('lift coefficients need a stream, and a body with "circulation": "kutta"')
        return found

    def _pressure(self) -> Handle:
        with self._lock:
            if self._solved is None:
                settings, handle = self._settings(), Handle("pressure")
                self.accurate &= settings.run("pressure_solve", self._handle, settings.handle, handle.address)
                self._solved = handle
            return self._solved

    @cached_property
    def _loads(self) -> Reals:
        """A row for each body, and the vessel's last."""
        rows = np.empty((self.scene.body_count + 1, LOAD_NUMBERS))
        call("pressure_loads", self._pressure(), rows, rows[-1])
        return rows

    @property
    def kinetic_energy(self) -> float:
        """inf with a stream, a point vortex, a source, or a net circulation in the open plane."""
        energy = ctypes.c_double()
        call("flow_kinetic_energy", self._handle, ctypes.byref(energy))
        return energy.value

    def plot(self, ax: Axes | None = None, *, window: Window | None = None, lines: int | None = None,
             shade: bool = False) -> Axes:
        """Draws the bodies and the streamlines on matplotlib axes, new ones by default.

        window is (x0, y0, x1, y1), and lines the number of levels of psi. shade colours the fluid by speed.
        """
        from ._sketches import paint_flow
        if lines is not None and not 0 < lines <= _MOST_LINES:
            raise InputError(f"lines must lie between 1 and {_MOST_LINES}, not {lines}")
        return paint_flow(ax, window, self.scene._handle, self._handle, lines or 0, shade)

    def picture(self, path: Target = None, *, window: Window | None = None, size: int | None = None,
                shade: bool = False, density: float = 1, equal_flux: bool = False, labels: bool = False,
                pressure: bool = False, equipotentials: bool = False, forces: bool = False) -> Picture:
        """What `stirflow plot` draws with these options. A path ending in .png, .svg or .pdf receives it."""
        if shade and pressure:
            raise InputError("shade and pressure cannot be used together")
        return draw("flow", path, size, window, self.scene._handle, self._handle, density, bool(equal_flux),
                    bool(shade), bool(labels), bool(equipotentials), self._pressure() if pressure else None,
                    self._loads if forces else None)

    def cp_chart(self, body: int | str | None = None, path: Target = None, *,
                 size: int | None = None) -> Picture:
        """What `stirflow plot --cp` draws: the pressure coefficient along a body, or by default along all."""
        first = 0 if body is None else self.scene.index(body)
        if first < 0:
            raise InputError("the chart is of bodies, not of the vessel")
        end = self.scene.body_count if body is None else first + 1
        return draw("pressure_chart", path, size, None, self._handle, self._pressure(), first, end)

    def _repr_png_(self) -> bytes:
        return self.picture(size=NOTEBOOK_SIZE).data


def solve(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
          slits: Literal["direct", "preimage"] = "direct", ratio: float | None = None,
          progress: Progress = None) -> Flow:
    """The flow of a scene, given as a path, a dict or a Scene.

    The keywords are the command's options. progress is called with the name of a stage and the fraction of it
    done; an exception that it raises stops the work.
    """
    settings = Settings(tol, progress, nodes, slits, ratio)
    scene = as_scene(scene)
    handle = Handle("flow")
    accurate = settings.run("solve", scene._handle, settings.handle, handle.address)
    return Flow(scene, handle, accurate, lambda: Settings(tol, None, nodes))


def added_mass(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
               progress: Progress = None) -> Reals:
    """The symmetric matrix: x, y and spin about the pivot for each body in turn."""
    settings = Settings(tol, progress, nodes)
    scene = as_scene(scene)
    if scene.body_count > limit("ADDED_MASS_BODIES"):
        raise InputError(f"added mass is limited to {limit('ADDED_MASS_BODIES')} bodies, "
                         f"and the scene has {scene.body_count}")
    matrix = np.empty((3 * scene.body_count, 3 * scene.body_count))
    settings.run("added_mass", scene._handle, settings.handle, matrix, None)
    return matrix


def conductivity(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
                 progress: Progress = None) -> Reals:
    """The effective conductivity tensor of an array with two periods, whose bodies are insulators."""
    settings, tensor = Settings(tol, progress, nodes), np.empty((2, 2))
    scene = as_scene(scene)
    settings.run("conductivity", scene._handle, settings.handle, tensor, None)
    return tensor
