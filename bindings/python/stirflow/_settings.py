"""Settings for long work, and the callback through which Ctrl-C stops it."""
from __future__ import annotations

import contextlib
import ctypes
import functools
import signal
import threading
from typing import Any, Callable, Iterator, Optional

from ._library import Handle, attempt, call, get, judge
from .errors import InputError

Progress = Optional[Callable[[str, float], object]]

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)
_SLIT_METHODS = ("direct", "preimage")
_STOPPING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)


class _Watcher:
    """An exception cannot cross C code. This keeps it, cancels the work, and leaves it to be raised after."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.exception: BaseException | None = None

    def guard(self, function: Callable[..., object], *arguments: object) -> None:
        try:
            function(*arguments)
        except BaseException as exception:
            self.exception = exception

    def report(self, context: object, stage: bytes, fraction: float) -> bool:
        if self.progress and self.exception is None:
            self.guard(self.progress, stage.decode(errors="replace"), fraction)
        return self.exception is not None

    @contextlib.contextmanager
    def guarding_signals(self) -> Iterator[None]:
        """Python runs a pending handler on entry to the callback, before any `try` in it."""
        with contextlib.ExitStack() as restore:
            for number in _STOPPING_SIGNALS if threading.current_thread() is threading.main_thread() else ():
                handler = signal.getsignal(number)
                if callable(handler):
                    restore.callback(signal.signal, number, handler)
                    signal.signal(number, functools.partial(self.guard, handler))
            yield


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
        self._watcher = _Watcher(progress)
        self._callback = _CALLBACK(self._watcher.report)
        get("settings_set_progress", self.handle, self._callback, None)

    def run(self, name: str, *arguments: Any) -> bool:
        """Like `call`, for a function that may report progress."""
        with self._watcher.guarding_signals():
            outcome = attempt(name, *arguments)
        exception, self._watcher.exception = self._watcher.exception, None
        if exception is not None:
            raise exception
        return judge(*outcome)
