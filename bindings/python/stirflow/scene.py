"""Scenes, from a file or from a dict with the file's keys."""
from __future__ import annotations

import ctypes
import functools
import os
from typing import TYPE_CHECKING, Any, Callable, Mapping, NamedTuple, Optional, Union

import numpy as np

from ._arrays import Complexes, fetch_points
from ._library import FilePath, Handle, call, get, path_bytes
from ._source import Source, read_file, read_mapping, strings_of
from .errors import InputError
from .pictures import NOTEBOOK_SIZE, Picture, Target, Window, draw

if TYPE_CHECKING:
    from matplotlib.axes import Axes

VESSEL = -1
"""Stands for the vessel where a body's number is asked for."""


Remake = Optional[Callable[[], "Scene"]]


class Motion(NamedTuple):
    """How a body moves at this instant."""
    pivot: complex
    velocity: complex
    angular_velocity: float


class Scene:
    """A scene that has been read and checked. It never changes, so threads may share it.

    A dict may hold numpy values, a number wherever a point is asked for, and curves that are functions. Its
    outline files are looked for in `folder`, or in the working folder. A pickle holds those files too.
    """

    def __init__(self, source: FilePath | Mapping[str, Any], folder: FilePath | None = None) -> None:
        kept: Source | None
        if isinstance(source, Mapping):
            handle, kept = read_mapping(source, b"" if folder is None else path_bytes(folder))
        elif folder is not None:
            raise InputError("folder goes only with a dict; a file's outlines are looked for beside it")
        elif isinstance(source, (str, os.PathLike)):
            handle, kept = read_file(path_bytes(source))
        else:
            raise TypeError(f"a scene is a path or a dict, not {type(source).__name__}")
        self._handle: ctypes.c_void_p = handle
        self._owner = handle
        self._remake: Remake = None if kept is None else functools.partial(_read_again, kept)

    def __reduce__(self) -> tuple[Callable[[], Scene], tuple[()]]:
        if self._remake is None:
            raise TypeError("a scene that was read from a pipe cannot be pickled")
        return self._remake, ()

    def __repr__(self) -> str:
        return f"<Scene of {self.body_count} bodies>"

    @property
    def body_count(self) -> int:
        return int(get("scene_body_count", self._handle))

    @functools.cached_property
    def names(self) -> tuple[str | None, ...]:
        """None for a body without one."""
        names = (get("scene_body_name", self._handle, body) for body in range(self.body_count))
        return tuple(None if name is None else name.decode(errors="replace") for name in names)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out of its drawings, as the command says it."""
        return tuple(note.decode(errors="replace") for note in strings_of("scene_note", self._handle))

    @property
    def wall(self) -> float | None:
        """Its height, if there is one."""
        height = np.empty(())
        return float(height) if get("scene_wall", self._handle, height) else None

    @property
    def vortices(self) -> Complexes:
        """Their positions."""
        return fetch_points("scene_vortices", self._handle)

    @property
    def sources(self) -> Complexes:
        """The positions of the sources and sinks."""
        positions = np.empty(get("scene_sources", self._handle, 0, None), np.complex128)
        get("scene_sources", self._handle, positions.size, positions)
        return positions

    def index(self, body: int | str) -> int:
        """The number of a body that is given by number or by name."""
        if not isinstance(body, str):
            if not VESSEL <= body < self.body_count:
                raise InputError(f"there is no body {body} among the scene's {self.body_count}")
            return body
        if self.names.count(body) != 1:
            raise InputError(f"{self.names.count(body) or 'no'} bodies are named {body!r}")
        return self.names.index(body)

    def outline(self, body: int | str) -> Complexes:
        """A polyline around a body or VESSEL, fine enough to draw; a slit's ends; empty without a vessel."""
        return fetch_points("scene_outline", self._handle, self.index(body))

    def motion(self, body: int | str) -> Motion:
        pivot, velocity, spin = np.empty((), np.complex128), np.empty((), np.complex128), np.empty(())
        call("scene_motion", self._handle, self.index(body), pivot, velocity, spin)
        return Motion(complex(pivot), complex(velocity), float(spin))

    def plot(self, ax: Axes | None = None, *, window: Window | None = None) -> Axes:
        """Draws the boundaries on matplotlib axes, new ones by default. window is (x0, y0, x1, y1)."""
        from ._sketches import paint_flow
        return paint_flow(ax, window, self._handle)

    def picture(self, path: Target = None, *, window: Window | None = None, size: int | None = None,
                labels: bool = False) -> Picture:
        """The boundaries and their motion, as in `Flow.picture`."""
        return draw("flow", path, size, window, self._handle, None, 0, False, False, bool(labels), False,
                    None, None)

    def _repr_png_(self) -> bytes:
        return self.picture(size=NOTEBOOK_SIZE).data


SceneLike = Union[Scene, FilePath, Mapping[str, Any]]


def as_scene(scene: SceneLike) -> Scene:
    return scene if isinstance(scene, Scene) else Scene(scene)


def borrowed_scene(address: int | None, owner: Handle, remake: Remake = None) -> Scene:
    """A scene inside another C object, which it keeps alive. A pickle of it calls remake."""
    scene = Scene.__new__(Scene)
    scene._handle, scene._owner, scene._remake = ctypes.c_void_p(address), owner, remake
    return scene


def _read_again(source: Source) -> Scene:
    handle = source.read()
    return borrowed_scene(handle.value, handle, functools.partial(_read_again, source))
