"""Settings for long work, and the callback through which Ctrl-C stops it."""
from __future__ import annotations

import ctypes
from typing import Any, Callable, Optional

from ._library import LIBRARY, Handle, Watcher, attempt, call, get, judge
from .errors import InputError

Progress = Optional[Callable[[str, float], object]]

_SLIT_METHODS = ("direct", "preimage")


def _ignore(stage: str, fraction: float) -> None:
    """Calling any Python function lets the handlers of pending signals run."""


class Settings:
    """It holds the callback, so it must outlive any C object that copies `handle`."""

    def __init__(self, tol: float | None, progress: Progress, nodes: int | None = None, slits: str = "direct",
                 ratio: float | None = None, accelerate: bool = True) -> None:
        if slits not in _SLIT_METHODS:
            raise InputError(f'slits must be "direct" or "preimage", not {slits!r}')
        self.handle = Handle("settings")
        call("settings_create", self.handle.address)
        for name, value in ("tolerance", tol), ("nodes", nodes), ("ratio", ratio):
            if value is not None:
                call(f"settings_set_{name}", self.handle, value)
        call("settings_set_slit_method", self.handle, _SLIT_METHODS.index(slits))
        get("settings_set_acceleration", self.handle, bool(accelerate))
        self._watcher = Watcher(progress or _ignore)
        get("settings_set_progress", self.handle, LIBRARY.stir_python_progress, ctypes.byref(self._watcher))

    def run(self, name: str, *arguments: Any) -> bool:
        """Like `call`, for a function that may report progress."""
        try:
            outcome = attempt(name, *arguments)
        finally:
            self._watcher.raise_kept()
        return judge(*outcome)
