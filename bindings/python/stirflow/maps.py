"""Conformal maps from a domain of curves onto one with straight or circular slits."""
from __future__ import annotations

import contextlib
import functools
from typing import TYPE_CHECKING, Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Complexes, complexes, points_of, reals, unwrapped
from ._library import Handle, call, get, limit
from ._settings import Progress, Settings
from .errors import InputError
from .pictures import NOTEBOOK_SIZE, Picture, Target, Window, draw
from .scene import Scene, SceneLike, as_scene, borrowed_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Ellipse(NamedTuple):
    """In the terms of a scene's ellipse."""
    center: complex
    semi_axes: tuple[float, float]
    angle_deg: float


class Arc(NamedTuple):
    """Part of a circle about 0, counter-clockwise between two angles."""
    radius: float
    from_deg: float
    to_deg: float


class _Request(NamedTuple):
    """A call of stir_map_NAME. A map's scenes pickle as this, and are found again when they are loaded."""
    name: str
    scene: Scene
    arguments: tuple[Any, ...]
    settings: dict[str, Any]


class SlitMap:
    """What this module's functions return. Body j of `domain` goes to slit j of `image`.

    It never changes, so threads may share it.
    """

    def __init__(self, request: _Request, progress: Progress = None) -> None:
        settings = Settings(progress=progress, **request.settings)
        handle = self._handle = Handle("map")
        self.accurate = settings.run(f"map_{request.name}", request.scene._handle, *request.arguments,
                                     settings.handle, handle.address)
        self.domain: Scene = _lend("domain", handle, request)
        self.image: Scene = _lend("image", handle, request)
        self.nodes: int = get("map_nodes", handle)
        self.iterations: int = get("map_iterations", handle)
        self.gmres_steps: int = get("map_gmres_steps", handle)
        self.error_estimate: float = get("map_error_estimate", handle)

    def __repr__(self) -> str:
        return f"<SlitMap onto {self.image.body_count} slits, error estimate {self.error_estimate:.1e}>"

    def forward(self, z: ArrayLike) -> Any:
        """Images of points of the domain; nan outside it."""
        return self._apply("map_forward", points_of(z, "z"))

    def inverse(self, w: ArrayLike) -> Any:
        """Preimages of points of the slit domain; nan outside it and exactly on a slit."""
        return self._apply("map_inverse", points_of(w, "w"))

    def _apply(self, name: str, points: Complexes) -> Any:
        results = np.empty_like(points)
        call(name, self._handle, points.size, points, results)
        return unwrapped(results)

    @property
    def slits(self) -> Complexes:
        """A row for each body, with its slit's two ends; nan for one that goes to a whole circle."""
        ends = np.full((self.domain.body_count, 2), complex(np.nan, np.nan))
        for body, row in enumerate(ends):
            with contextlib.suppress(InputError):
                call("map_slit", self._handle, body, row[:1], row[1:])
        return ends

    def ellipse(self, body: int | str) -> Ellipse:
        """A body of the domain, if it is an ellipse; for a quasi-ellipse, the one above the wall."""
        center, a, b, angle = np.empty((), np.complex128), np.empty(()), np.empty(()), np.empty(())
        call("map_ellipse", self._handle, self.domain.index(body), center, a, b, angle)
        return Ellipse(complex(center), (float(a), float(b)), float(np.degrees(angle)))

    def boundary(self, body: int | str, count: int = 200) -> Complexes:
        """Counter-clockwise round a body of the domain; at equal steps of a (quasi-)ellipse's parameter."""
        if not 0 < count <= limit("POINTS"):
            raise InputError(f"count must lie between 1 and {limit('POINTS')}, not {count}")
        points = np.empty(count, np.complex128)
        call("map_boundary", self._handle, self.domain.index(body), count, points)
        return points

    def arc(self, body: int | str) -> Arc:
        """A body's image in the disk or the annulus, whose inner radius is `arc(0).radius`."""
        radius, start, end = np.empty(()), np.empty(()), np.empty(())
        call("map_arc", self._handle, self.domain.index(body), radius, start, end)
        return Arc(float(radius), float(np.degrees(start)), float(np.degrees(end)))

    def center(self) -> tuple[complex, complex]:
        """For a map onto the disk or from it: a point and its image, one of which is 0."""
        points = np.empty(2, np.complex128)
        call("map_center", self._handle, points[:1], points[1:])
        return complex(points[0]), complex(points[1])

    def anchors(self) -> tuple[complex, complex]:
        """For a vessel: the point inside it that goes to i, and the point on it that goes to infinity."""
        points = np.empty(2, np.complex128)
        call("map_anchors", self._handle, points[:1], points[1:])
        return complex(points[0]), complex(points[1])

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
        """Draws the domain and its image on a pair of matplotlib axes, with a grid and its preimage."""
        from ._sketches import paint_map
        return paint_map(axes, self.domain._handle, self.image._handle, self.forward)

    def picture(self, path: Target = None, *, window: Window | None = None,
                size: int | None = None) -> Picture:
        """What `stirflow map` draws. The window is on the domain."""
        return draw("map", path, size, window, self._handle)

    def _repr_png_(self) -> bytes:
        return self.picture(size=2 * NOTEBOOK_SIZE).data


def _lend(side: str, handle: Handle, request: _Request) -> Scene:
    return borrowed_scene(get(f"map_{side}", handle), handle, functools.partial(_find_again, side, request))


def _find_again(side: str, request: _Request) -> Scene:
    return _lend(side, SlitMap(request)._handle, request)


def _find(name: str, scene: SceneLike, progress: Progress, *arguments: Any, **settings: Any) -> SlitMap:
    return SlitMap(_Request(name, as_scene(scene), arguments, settings), progress)


def slit_map(scene: SceneLike, angles_deg: ArrayLike = (), tol: float = 1e-10, *, nodes: int | None = None,
             progress: Progress = None) -> SlitMap:
    """From a scene of closed bodies onto slits at the given angles: one for each body, or one for all."""
    angles = np.radians(reals(angles_deg, "angles_deg").ravel())
    return _find("onto_slits", scene, progress, angles.size, angles, tol=tol, nodes=nodes)


def preimage(scene: SceneLike, tol: float = 1e-10, *, ratio: float | None = None, accelerate: bool = True,
             nodes: int | None = None, progress: Progress = None) -> SlitMap:
    """Onto a scene of slits, from a domain of ellipses. ratio is their minor axis over their major."""
    return _find("preimage", scene, progress, tol=tol, nodes=nodes, ratio=ratio, accelerate=accelerate)


def disk_preimage(scene: SceneLike, tol: float = 1e-10, *, ratio: float | None = None,
                  accelerate: bool = True, nodes: int | None = None, progress: Progress = None) -> SlitMap:
    """Onto a scene of slits above a wall, from the unit disk less quasi-ellipses, as in the paper."""
    return _find("disk_preimage", scene, progress, tol=tol, nodes=nodes, ratio=ratio, accelerate=accelerate)


def disk_map(scene: SceneLike, tol: float = 1e-10, *, center: complex | None = None,
             nodes: int | None = None, progress: Progress = None) -> SlitMap:
    """From a vessel onto the unit disk with circular slits. center goes to 0, with a positive derivative."""
    point = None if center is None else complexes(center, "center", ()).copy()
    return _find("onto_disk", scene, progress, point, tol=tol, nodes=nodes)


def annulus_map(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
                progress: Progress = None) -> SlitMap:
    """From a vessel onto an annulus with circular slits. Body 0 goes to the inner circle."""
    return _find("onto_annulus", scene, progress, tol=tol, nodes=nodes)
