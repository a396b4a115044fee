"""Calls into the C library. Signatures are read from its headers, which ship in this folder."""
from __future__ import annotations

import contextlib
import ctypes
import functools
import operator
import os
import re
import sys
import threading
import warnings
from pathlib import Path
from typing import Any, Callable, Iterator, NoReturn, Union

import numpy as np

from ._record import note_inaccuracy
from .errors import AccuracyWarning, Error, FileError, InputError, OutOfMemoryError

FilePath = Union[str, "os.PathLike[str]"]

_FOLDER = Path(__file__).parent
_HEADERS = "".join(header.read_text(encoding="utf-8") for header in _FOLDER.glob("*.h"))
_SIGNATURES = {name: (result.strip(), [each for each in parameters.split(",") if each != "void"])
               for result, name, parameters
               in re.findall(r"STIR_API ([\w\s*]+?)(stir_\w+)\(([^)]*)\);", _HEADERS)}
# A CDLL releases the interpreter lock during each call.
LIBRARY = ctypes.CDLL(str(_FOLDER / "libstirflow_python.so"))
_raise_kept = ctypes.PYFUNCTYPE(None, ctypes.c_void_p)(("stir_python_raise", LIBRARY))

_OK, _INACCURATE = 0, 1
_EXCEPTIONS = {2: InputError, 3: OutOfMemoryError, 5: FileError}
_MESSAGE_SIZE = 1024
_RESULT_TYPES = {"void": None, "double": ctypes.c_double, "int64_t": ctypes.c_int64, "int": ctypes.c_int,
                 "stir_status": ctypes.c_int, "const char *": ctypes.c_char_p}


class _Complex(ctypes.Structure):
    _fields_ = [("re", ctypes.c_double), ("im", ctypes.c_double)]


class Handle(ctypes.c_void_p):
    """Owns the C object that a call stores through `address`."""

    def __init__(self, kind: str) -> None:
        super().__init__()
        pointer = ctypes.c_void_p.from_address(ctypes.addressof(self))
        self._free = functools.partial(_function(f"stir_{kind}_free")[0], pointer)

    @property
    def address(self) -> Any:
        return ctypes.byref(self)

    def __reduce__(self) -> NoReturn:
        raise TypeError("of stirflow's objects only scenes can be pickled or deep-copied")

    # No Python code runs here, so no signal's handler does: Python drops what a finaliser raises.
    __del__ = property(operator.attrgetter("_free"))


class Watcher(ctypes.Structure):
    """A function for C to call. An exception cannot cross C code, so callbacks.c keeps it here."""
    _fields_ = [("function", ctypes.py_object), ("exception", ctypes.c_void_p * 3)]

    def raise_kept(self) -> None:
        _raise_kept(ctypes.byref(self))


def _pointer(value: Any) -> Any:
    return ctypes.c_void_p(value.ctypes.data) if isinstance(value, np.ndarray) else value


def _integer(value: Any) -> ctypes.c_int64:
    converted = ctypes.c_int64(operator.index(value))
    if converted.value != value:
        raise InputError(f"{value} is too large")
    return converted


def _complex(value: Any) -> _Complex:
    return _Complex(complex(value).real, complex(value).imag)


def _converter(parameter: str) -> Callable[[Any], Any]:
    by_type: dict[str, Callable[[Any], Any]] = {
        "double": ctypes.c_double, "int64_t": _integer, "size_t": _integer, "int": ctypes.c_int,
        "stir_slit_method": ctypes.c_int, "stir_complex": _complex, "stir_progress": _pointer}
    return _pointer if "*" in parameter else by_type[parameter.split()[0]]


@functools.lru_cache(maxsize=None)
def _function(name: str) -> tuple[Any, list[Callable[[Any], Any]]]:
    result, parameters = _SIGNATURES[name]
    function = LIBRARY[name]
    function.restype = _RESULT_TYPES.get(result, ctypes.c_void_p)
    return function, [_converter(parameter) for parameter in parameters]


def get(name: str, *arguments: Any) -> Any:
    """What stir_NAME returns. Arrays are passed by address, so they must be of its types and contiguous."""
    function, converters = _function(f"stir_{name}")
    if len(arguments) != len(converters):
        raise TypeError(f"stir_{name} takes {len(converters)} arguments")
    return function(*(convert(argument) for convert, argument in zip(converters, arguments)))


def attempt(name: str, *arguments: Any) -> tuple[int, str]:
    """The status and the message of a function whose last parameter is a stir_error."""
    error = ctypes.create_string_buffer(_MESSAGE_SIZE)
    return get(name, *arguments, error), error.value.decode(errors="replace")


def judge(status: int, message: str) -> bool:
    """Raises on a failure and warns of an inaccurate result. Returns whether the tolerance was reached."""
    if status == _INACCURATE:
        note_inaccuracy(message)
        warnings.warn(message, AccuracyWarning, stacklevel=_level_of_user())
    elif status != _OK:
        raise _EXCEPTIONS.get(status, Error)(message)
    return status == _OK


def call(name: str, *arguments: Any) -> bool:
    return judge(*attempt(name, *arguments))


def _level_of_user() -> int:
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


def path_bytes(path: FilePath) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"the path {path!r} holds a null character")
    return encoded


def limit(name: str) -> int:
    """STIR_MAX_NAME, from limits.h."""
    return int(re.findall(rf"#define STIR_MAX_{name} (\d+)", _HEADERS)[0])


class Turns:
    """Lets threads use a C object one at a time, and refuses a progress callback that would use it midway."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._busy = False

    @contextlib.contextmanager
    def take(self) -> Iterator[None]:
        with self._lock:
            if self._busy:
                raise Error("a progress callback may not use the object that is at work")
            try:
                self._busy = True
                yield
            finally:
                self._busy = False
