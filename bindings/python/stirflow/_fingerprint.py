"""Digests of cases and jobs that are the same in every run of Python, as pickles are not."""
from __future__ import annotations

import copyreg
import dis
import functools
import hashlib
import io
import os
import site
import sys
import sysconfig
import threading
import types
import uuid
from typing import Any, Iterator

import numpy as np

from ._record import file_digest

_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(Ellipsis))
_EMPTY_CELL = types.CellType()
_WITHOUT_VALUE = (io.IOBase, type(threading.Lock()), type(threading.RLock()))
_INSTALLED = (sysconfig.get_path("stdlib"), os.path.dirname(__file__), site.getusersitepackages(),
              *site.getsitepackages())


def _is_users(module: str | None) -> bool:
    """Whether its code may be edited between runs. That of installed libraries is known by name alone."""
    return module == "__main__" or module not in sys.builtin_module_names and not (
        getattr(sys.modules.get(module or ""), "__file__", None) or "").startswith(_INSTALLED)


def _globals_in(code: types.CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code)
                if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _globals_in(constant)


def _variables_of(function: types.FunctionType) -> Iterator[tuple[str, Any]]:
    """The values that it takes from outside its arguments."""
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        if cell != _EMPTY_CELL:
            yield name, cell.cell_contents
    for name in dict.fromkeys(_globals_in(function.__code__)):
        if name in function.__globals__:
            yield name, function.__globals__[name]
    yield "defaults", (function.__defaults__, function.__kwdefaults__)


class Fingerprint:
    """Of a value and all that it refers to, through the user's own functions too."""

    def __init__(self, value: Any, apart: list[tuple[str, Any]] | None = None) -> None:
        """If `apart` is given, it receives the variables of functions, which are then left out."""
        self.texts: set[str] = set()  # any of which may be a file's name
        self.unknown: str | None = None  # the type of a part that has no digest, so that this one is random
        self._apart = apart
        self._open: list[int] = []
        self._digest = hashlib.sha256()
        self._add(value)
        self.digest = self._digest.hexdigest()

    def _add(self, value: Any) -> None:
        if isinstance(value, os.PathLike):
            self.texts.add(os.fsdecode(value))
        elif isinstance(value, str):
            self.texts.add(value)
        if type(value) is bytes:
            self._digest.update(b"%d bytes " % len(value) + value)
        elif type(value) in _PLAIN:
            self._digest.update(f"{value!a},".encode())
        elif id(value) in self._open:
            self._digest.update(b"within %d," % self._open.index(id(value)))
        else:
            self._open.append(id(value))
            self._digest.update(f"{type(value).__qualname__}(".encode())
            for part in self._parts(value):
                self._add(part)
            self._digest.update(b")")
            self._open.pop()

    def _parts(self, value: Any) -> Any:
        if type(value) in (list, tuple):
            return value
        if type(value) in (dict, types.MappingProxyType):
            return value.items()
        if type(value) in (set, frozenset):
            return sorted(Fingerprint(item).digest for item in value)
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return str(value.dtype), value.shape, value.tobytes()
        if isinstance(value, types.CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, types.ModuleType):
            source = getattr(value, "__file__", None)
            return value.__name__, source and _is_users(value.__name__) and file_digest(source)
        if isinstance(value, (types.FunctionType, type)):
            return value.__qualname__, self._definition(value)
        return self._state(value)

    def _definition(self, value: types.FunctionType | type) -> Any:
        if isinstance(value, type):
            if not _is_users(value.__module__):
                return value.__module__
            return value.__bases__, {name: member for name, member in vars(value).items()
                                     if callable(member) or not name.startswith(("__", "_abc_"))}
        if not _is_users(value.__globals__.get("__name__")):  # its closure may hold the user's values
            enclosed = [pair for pair in _variables_of(value) if pair[0] not in value.__globals__]
            return value.__module__, enclosed
        variables = [(f"{value.__qualname__}.{name}", each) for name, each in _variables_of(value)]
        if self._apart is None:
            return value.__code__, variables
        self._apart += [pair for pair in variables if not isinstance(pair[1], types.FunctionType)]
        return value.__code__, [pair for pair in variables if isinstance(pair[1], types.FunctionType)]

    def _state(self, value: Any) -> Any:
        """As pickle sees it."""
        if isinstance(value, _WITHOUT_VALUE):
            return ()
        if isinstance(value, (property, functools.cached_property, staticmethod, classmethod)):
            return [getattr(value, name, None) for name in ("fget", "func", "__func__")]
        try:
            reduce = copyreg.dispatch_table.get(type(value))
            parts = reduce(value) if reduce else value.__reduce_ex__(4)
        except Exception:
            self.unknown = type(value).__name__
            return [uuid.uuid4().hex]
        if isinstance(parts, str):  # a global, such as a function behind a cache
            return parts, getattr(value, "__wrapped__", None)
        return [list(part) if isinstance(part, Iterator) else part for part in parts]
