"""A sweep's finished cases, in a file that only grows: a heading, then a line of JSON for each.

A line holds the digest of its job and case, the digests of the variables and files that they read, and the
pickled result. It is reused only if all the digests still hold. A line that a kill cut short is passed over.
"""
from __future__ import annotations

import base64
import collections
import contextlib
import functools
import json
import os
import pickle
import warnings
from typing import Any, BinaryIO, Callable, Iterator, Sequence

from ._fingerprint import Fingerprint
from ._library import FilePath, get
from ._record import Record, file_digest
from ._task import Outcome, dumps
from .errors import FileError, InputError

_HEADING = b'{"stirflow_journal": 1}\n'


@contextlib.contextmanager
def _reported(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise FileError(error.errno, error.strerror, os.fspath(path)) from None


def _read_entries(file: BinaryIO) -> dict[str, list[Any]]:
    """Leaves the file ready for another line."""
    file.seek(0)
    line = file.read(len(_HEADING))
    if not _HEADING.startswith(line):
        raise InputError(f"{file.name} is not the journal of a sweep")
    entries = collections.defaultdict(list)
    ending = _HEADING[len(line):]
    for line in file:
        ending = b"" if line.endswith(b"\n") else b"\n"
        with contextlib.suppress(ValueError, KeyError, TypeError):
            entry = json.loads(line)
            entries[entry["key"]].append(entry)
    file.write(ending)
    file.flush()
    return entries


class Journal:
    def __init__(self, path: FilePath, job: Callable[[Any], Any], cases: Sequence[Any]) -> None:
        self._path = path
        self._variables: list[tuple[str, Any]] = []
        code = Fingerprint((get("version"), job), self._variables)
        variables = [Fingerprint(variable) for variable in self._variables]
        self._digests = [each.digest for each in variables]
        prints = [Fingerprint(case) for case in cases]
        shared = code.texts.union(*(each.texts for each in variables)) - {os.fsdecode(path)}
        self.texts = [shared | each.texts for each in prints]
        self._keys = _numbered([f"{code.digest[:32]} {each.digest[:32]}" for each in prints])
        self._file_digest = functools.lru_cache(maxsize=None)(file_digest)
        if unknown := {each.unknown for each in (code, *variables, *prints) if each.unknown}:
            warnings.warn(f"the journal cannot tell whether a {min(unknown)} has changed, so results that "
                          "depend on one will not be reused", RuntimeWarning, stacklevel=3)
        with _reported(path), open(path, "a+b") as file:
            self._entries = _read_entries(file)

    def find(self, index: int) -> Outcome | None:
        for entry in reversed(self._entries.get(self._keys[index], ())):
            with contextlib.suppress(Exception):  # a result that no longer loads is computed again
                same = all(was and was == self._file_digest(path) for path, was in entry["files"].items())
                if same and set(entry["variables"]) <= set(self._digests):
                    record = Record()
                    record.inaccuracy = entry["inaccuracy"]
                    return Outcome(pickle.loads(base64.b64decode(entry["result"])), False, record)
        return None

    def add(self, index: int, outcome: Outcome) -> None:
        try:
            result = base64.b64encode(dumps(outcome.value)).decode()
        except Exception as error:
            warnings.warn(f"the journal cannot keep a result: {error}", RuntimeWarning, stacklevel=3)
            return
        entry = {"key": self._keys[index], "variables": self._inputs(outcome), "files": outcome.record.files,
                 "inaccuracy": outcome.record.inaccuracy, "result": result}
        with _reported(self._path), open(self._path, "ab") as file:
            file.write(json.dumps(entry).encode() + b"\n")

    def _inputs(self, outcome: Outcome) -> list[str]:
        """A job in this process may change a variable, such as a cache or a log. That is then no input."""
        return [digest for digest, variable in zip(self._digests, self._variables)
                if outcome.travelled or not _has_changed(variable, digest)]


def _has_changed(variable: Any, digest: str) -> bool:
    try:
        now = Fingerprint(variable)
    except RuntimeError:  # another thread is changing it
        return True
    return not now.unknown and now.digest != digest


def _numbered(keys: list[str]) -> list[str]:
    """Equal cases keep their own results, which differ if the job is random."""
    seen: collections.Counter[str] = collections.Counter()
    numbered = []
    for key in keys:
        numbered.append(f"{key} {seen[key]}")
        seen[key] += 1
    return numbered
