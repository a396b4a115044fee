"""One case of a sweep, as it travels to a worker, and its outcome as that travels back."""
from __future__ import annotations

import contextlib
import pickle
import sys
import threading
import traceback
import uuid
from typing import Any, Callable, Iterable, Iterator

from . import _record
from ._library import get
from ._record import Record, file_digest
from .errors import Error


def dumps(value: Any) -> bytes:
    """Dask sends a script's classes by cloudpickle, which alone can send them back."""
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, AttributeError):
        if "cloudpickle" not in sys.modules:
            raise
        return bytes(sys.modules["cloudpickle"].dumps(value))


class WorkerTraceback(Exception):
    """Stands as the cause of an exception from another process, to show where it arose."""


class Outcome:
    """The result or the exception. One that cannot be pickled fails its case, and not the executor."""

    def __init__(self, value: Any, failed: bool, record: Record | None = None) -> None:
        self.value = value
        self.failed = failed
        self.record = record or Record()
        self.travelled = False

    def __getstate__(self) -> tuple[bytes | None, str, bool, Record]:
        problem = ""
        if self.failed:
            lines = traceback.format_exception(type(self.value), self.value, self.value.__traceback__)
            problem = "".join(lines)
        try:
            return dumps(self.value), problem, self.failed, self.record
        except Exception as error:
            return None, problem or f"the job's result cannot be pickled: {error}", True, self.record

    def __setstate__(self, state: tuple[bytes | None, str, bool, Record]) -> None:
        data, problem, self.failed, self.record = state
        self.travelled = True
        try:
            self.value = Error(problem) if data is None else pickle.loads(data)
        except Exception as error:
            self.value, self.failed = Error(problem or f"the job's result cannot be unpickled: {error}"), True
        if self.failed and type(self.value) is not Error:
            self.value.__cause__ = WorkerTraceback("\n" + problem)


class _ThreadLimit:
    """The limit is the whole process's, so it holds until the last of the jobs in it has ended."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs = 0

    @contextlib.contextmanager
    def of(self, threads: int) -> Iterator[None]:
        with self._lock:
            self._jobs += 1
            get("python_set_thread_limit", threads)
        try:
            yield
        finally:
            with self._lock:
                self._jobs -= 1
                if not self._jobs:
                    get("python_set_thread_limit", 0)


_thread_limit = _ThreadLimit()


class Task:
    """A plain object, so that Dask neither looks inside the case nor takes two equal cases for one."""

    def __init__(self, job: Callable[[Any], Any], case: Any, texts: Iterable[str]) -> None:
        """Any of the texts that names a file is an input of the job, unless the job changes that file."""
        self.job, self.case, self.texts = job, case, texts
        self.identity = uuid.uuid4().hex

    def run(self, threads: int) -> Outcome:
        record = Record()
        named = {text: digest for text in self.texts if (digest := file_digest(text))}
        token = _record.current.set(record)
        try:
            with _thread_limit.of(threads):
                value = self.job(self.case)
        except Exception as error:
            return Outcome(error, True)
        except SystemExit as error:
            return Outcome(Error(f"the job raised {error!r}"), True)
        finally:
            _record.current.reset(token)
        record.files = {**{path: digest for path, digest in named.items() if file_digest(path) == digest},
                        **record.files}
        return Outcome(value, False, record)
