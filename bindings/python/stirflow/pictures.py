"""The command's pictures, drawn by the same code."""
from __future__ import annotations

import base64
import ctypes
import math
import os
from pathlib import Path
from typing import Any, Callable, Optional, Sequence

import numpy as np

from ._arrays import Reals, reals
from ._library import FilePath, Handle, call, get, path_bytes
from .errors import FileError, InputError, OutOfMemoryError

Window = Sequence[float]
Target = Optional[FilePath]

NOTEBOOK_SIZE = 800
"""Pixels along the longer side, when an object shows itself."""


class Picture:
    """`data` is the bytes of a file whose `format` is "png", "svg", "pdf" or "gif". A notebook shows it."""

    def __init__(self, data: bytes, format: str) -> None:
        self.data = data
        self.format = format

    def __repr__(self) -> str:
        return f"<Picture: {len(self.data)} bytes of {self.format.upper()}>"

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_html_(self) -> str | None:
        if self.format != "gif":
            return None
        return f'<img src="data:image/gif;base64,{base64.b64encode(self.data).decode()}">'


def checked_window(window: Window) -> Reals:
    corners = reals(window, "window", (4,))
    x0, y0, x1, y1 = corners
    if not (x0 < x1 and y0 < y1 and math.isfinite(x1 - x0 + y1 - y0)):
        raise InputError(f"window must be finite (x0, y0, x1, y1) with x0 < x1 and y0 < y1, not {window}")
    return corners


def window_on(scene: ctypes.c_void_p, window: Window | None) -> Reals:
    """The window given, checked, or else one that shows the whole scene."""
    if window is not None:
        return checked_window(window)
    corners = np.empty(4)
    get("python_scene_window", scene, corners)
    return corners


def draw(subject: str, path: Target, size: int | None, window: Window | None, *arguments: Any,
         run: Callable[..., object] = call) -> Picture:
    """Calls stir_python_draw_SUBJECT. The picture is a PNG, or is of the path's kind and written there."""
    name = b"picture.png" if path is None else path_bytes(path)
    animated = subject == "animation"
    if animated and path is not None and not name.lower().endswith(b".gif"):
        raise InputError(f"{path}: an animation's name must end in .gif")
    handle, address = Handle("python_picture"), ctypes.c_void_p()
    call("python_picture_create", b"frame.png" if animated else name, size or 0, handle.address)
    run(f"python_draw_{subject}", handle, None if window is None else checked_window(window), *arguments)
    length = get("python_picture_bytes", handle, ctypes.byref(address))
    if length < 0:
        raise OutOfMemoryError("out of memory")
    picture = Picture(ctypes.string_at(address, length), "gif" if animated else name[-3:].decode().lower())
    if path is not None:
        try:
            Path(path).write_bytes(picture.data)
        except OSError as error:
            raise FileError(error.errno, error.strerror, os.fspath(path)) from None
    return picture
