"""All that a scene was read from, so that another process or machine can read the same scene."""
from __future__ import annotations

import contextlib
import ctypes
import itertools
import json
import math
import os
from typing import Any, Callable, Mapping, NamedTuple

import numpy as np

from ._library import Handle, Watcher, attempt, call, get, judge
from ._record import note_file
from .errors import Error, InputError

_DEEPEST = 32


class Curve:
    """A function of t that remembers its points, so that a copy needs no function, which may be a lambda."""

    def __init__(self, function: Callable[[Any], Any], where: str) -> None:
        self._function: Callable[[Any], Any] | None = function
        self._where = where
        self._points: dict[float, complex] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_function": None}

    def __call__(self, t: float) -> complex:
        if t not in self._points:
            self._points[t] = self._sample(t)
        return self._points[t]

    def _sample(self, t: float) -> complex:
        if self._function is None:
            raise Error("this scene's curves were pickled by another build of stirflow; pass its dict")
        try:
            point = np.asarray(self._function(np.float64(t)))
        except (TypeError, IndexError, ValueError) as error:  # it may take only arrays
            try:
                point = np.asarray(self._function(np.array([t])))
            except Exception:
                raise error from None
        if point.size != 1 or point.dtype.kind not in "iufc":
            raise InputError(f"{self._where} must give one complex number x + iy for each t, not {point!r}")
        return complex(point.item())


def _plain(value: Any, where: str, curves: list[Curve], depth: int = 0) -> Any:
    """The value in JSON's types. Complex numbers become [x, y], and functions their places in curves."""
    if depth > _DEEPEST:
        raise InputError(f"{where} is nested too deeply")
    if isinstance(value, np.inexact):  # tolist leaves long doubles as they are
        value = float(value) if isinstance(value, np.floating) else complex(value)
    elif isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if where.endswith("['function']"):
        if not callable(value):
            raise InputError(f"{where} must be a function of t, not a {type(value).__name__}")
        curves.append(Curve(value, where))
        return len(curves) - 1
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{where} is {value}, but must be finite")
    if value is None or isinstance(value, (float, int, str)):
        return value
    if isinstance(value, complex):
        return [_plain(value.real, where, curves), _plain(value.imag, where, curves)]
    if isinstance(value, (list, tuple)):
        return [_plain(item, f"{where}[{index}]", curves, depth + 1) for index, item in enumerate(value)]
    if isinstance(value, Mapping):
        return {str(key): _plain(item, f"{where}[{key!r}]", curves, depth + 1) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise InputError(f"{where} has the type {type(value).__name__}, which a scene cannot hold")


class _HostFile(ctypes.Structure):
    _fields_ = [("path", ctypes.c_char_p), ("bytes", ctypes.c_char_p), ("size", ctypes.c_int64)]


class Source(NamedTuple):
    text: bytes
    folder: bytes
    curves: list[Curve]
    files: dict[bytes, bytes]

    def read(self) -> Handle:
        handle = Handle("scene")
        watchers = [Watcher(curve) for curve in self.curves]
        addresses = (ctypes.c_void_p * len(watchers))(*map(ctypes.addressof, watchers))
        entries = [_HostFile(path, data, len(data)) for path, data in self.files.items()]
        files = (_HostFile * len(entries))(*entries)
        with contextlib.ExitStack() as exceptions:
            for watcher in watchers:
                exceptions.callback(watcher.raise_kept)
            outcome = attempt("python_scene_parse", self.text, len(self.text), self.folder, len(addresses),
                              addresses, len(files), files, handle.address)
        judge(*outcome)
        return handle


def strings_of(name: str, scene: ctypes.c_void_p) -> list[bytes]:
    """From a function that gives them by number, and then NULL."""
    return list(itertools.takewhile(bool, (get(name, scene, k) for k in itertools.count())))


def _contents(path: bytes) -> bytes:
    note_file(path)
    with open(path, "rb") as file:
        return file.read()


def _with_files(source: Source, scene: Handle) -> Source:
    paths = dict.fromkeys(strings_of("python_scene_file", scene))
    return source._replace(files={path: _contents(path) for path in paths})


def read_mapping(mapping: Mapping[str, Any], folder: bytes) -> tuple[Handle, Source]:
    curves: list[Curve] = []
    source = Source(json.dumps(_plain(mapping, "scene", curves)).encode(), folder, curves, {})
    scene = source.read()
    return scene, _with_files(source, scene)


def read_file(path: bytes) -> tuple[Handle, Source | None]:
    """A pipe, which cannot be read twice, leaves no source."""
    scene = Handle("scene")
    call("scene_read", path, scene.address)
    if not os.path.isfile(path):
        note_file(path)
        return scene, None
    return scene, _with_files(Source(_contents(path), path[:path.rfind(b"/") + 1], [], {}), scene)
