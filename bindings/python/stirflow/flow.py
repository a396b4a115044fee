"""The ideal flow of a scene at one instant."""
from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, Reals, points_of, unwrapped
from ._library import Handle, call, get, limit
from ._settings import Progress, Settings
from .errors import InputError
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


class Flow:
    """What `solve` returns. It never changes, so threads may share it.

    Points are complex numbers x + iy, in arrays of any shape. Results have that shape, and are nan outside
    the fluid, exactly on a slit and at a vortex.
    """

    def __init__(self, scene: Scene, handle: Handle, accurate: bool) -> None:
        self._handle = handle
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
        """The stream function, which has one arbitrary constant."""
        points = points_of(z, "z")
        psi = np.empty(points.shape)
        call("flow_evaluate", self._handle, points.size, points, None, psi)
        return unwrapped(psi)

    def boundary(self, body: int | str, count: int = 200) -> Boundary:
        """Counter-clockwise around a body, given by number or name, or around VESSEL."""
        if not 0 < count <= limit("POINTS"):
            raise InputError(f"count must lie between 1 and {limit('POINTS')}, not {count}")
        boundary = Boundary(np.empty(count, np.complex128), np.empty(count, np.complex128), np.empty(count))
        call("flow_boundary", self._handle, self.scene.index(body), count, *boundary)
        return boundary

    @property
    def kinetic_energy(self) -> float:
        """At density 1; inf with a stream, a point vortex, or a net circulation in the open plane."""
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
                shade: bool = False, density: float = 1, equal_flux: bool = False,
                labels: bool = False) -> Picture:
        """What `stirflow plot` draws with these options. A path ending in .png, .svg or .pdf receives it."""
        return draw("flow", path, size, window, self.scene._handle, self._handle, density, bool(equal_flux),
                    bool(shade), bool(labels))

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
    return Flow(scene, handle, settings.run("solve", scene._handle, settings.handle, handle.address))


def added_mass(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
               progress: Progress = None) -> Reals:
    """The symmetric matrix at density 1: x, y and spin about the pivot for each body in turn."""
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
