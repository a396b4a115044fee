"""A job over many cases, on this machine's cores or on any executor."""
from __future__ import annotations

import contextlib
import sys
import time
import warnings
from concurrent.futures import Executor
from datetime import timedelta
from typing import Any, Callable, Iterable, TypeVar

from ._journal import Journal
from ._library import FilePath, limit
from ._settings import Progress
from ._task import Outcome, Task
from ._workers import Outcomes, core_count, on_executor, on_local_processes
from .errors import AccuracyWarning, InputError

Case = TypeVar("Case")
Result = TypeVar("Result")


class _Meter:
    """On standard error: one line, rewritten, in a terminal or a notebook, and else a line now and then."""

    def __init__(self, total: int, reused: int) -> None:
        self._total, self._reused = total, reused
        self._done = self._failed = 0
        self._rewrites = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._interval = 0.2 if self._rewrites else 10
        self._start = self._shown = time.monotonic()
        self._width = 0

    def count(self, outcome: Outcome) -> None:
        self._done += 1
        self._failed += outcome.failed
        left = self._total - self._reused - self._done
        if left and time.monotonic() > self._shown + self._interval:
            self._shown = time.monotonic()
            wait = timedelta(seconds=round((self._shown - self._start) * left / self._done))
            self.show(f", {wait} to go", "" if self._rewrites else "\n")

    def show(self, more: str = "", end: str = "\n") -> None:
        line = f"sweep: {self._reused + self._done} of {self._total} cases"
        line += f", {self._reused} from the journal" * bool(self._reused)
        line += f", {self._failed} failed" * bool(self._failed) + more
        self._width = max(self._width, len(line))
        print(f"\r{line:{self._width}}" if self._rewrites else line, end=end, file=sys.stderr, flush=True)


def _check(job: object, executor: object, workers: int | None, threads: int | None) -> None:
    if not callable(job):
        raise TypeError(f"job must be a function of one case, not a {type(job).__name__}")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures executor, not a {type(executor).__name__}")
    if executor is not None and workers is not None:
        raise InputError("workers is for local processes; an executor has its own")
    for name, count in ("workers", workers), ("threads", threads):
        if count is not None and not 0 < count <= limit("THREADS"):
            raise InputError(f"{name} must lie between 1 and {limit('THREADS')}, not {count}")


def _start(tasks: dict[int, Task], executor: Any, workers: int | None, threads: int | None) -> Outcomes:
    if executor is not None:
        is_dask_client = hasattr(executor, "get_executor")
        return on_executor(executor.get_executor() if is_dask_client else executor, tasks, threads or 1)
    workers = max(min(workers or core_count() // (threads or 1), len(tasks)), 1)
    return on_local_processes(tasks, workers, threads or max(core_count() // workers, 1))


def _warn_of_inaccuracy(outcomes: dict[int, Outcome]) -> None:
    """A worker's own warning may have gone to a distant log, or to an earlier run."""
    missed = sorted(index for index, outcome in outcomes.items() if outcome.record.inaccuracy)
    if missed:
        listed = ", ".join(map(str, missed[:10])) + f" and {len(missed) - 10} more" * (len(missed) > 10)
        warnings.warn(f"the tolerance was missed in case{'s' * (len(missed) > 1)} {listed}; in the first, "
                      f"{outcomes[missed[0]].record.inaccuracy}", AccuracyWarning, stacklevel=3)


def sweep(job: Callable[[Case], Result], cases: Iterable[Case], executor: Executor | None = None,
          journal: FilePath | None = None, *, workers: int | None = None, threads: int | None = None,
          progress: Progress | bool = True) -> list[Result | Exception]:
    """job(case) for each case, in order. A case that fails has its exception in place of a result.

    Without an executor, `workers` local processes, one for each core by default, share the cores. On an
    executor each case uses one thread. `threads` overrides both.

    The file `journal` keeps each result as it comes. A later sweep reuses it if the job, the case and the
    files that they name are the same. progress is shown on standard error; it may be False, or a function.
    """
    _check(job, executor, workers, threads)
    cases = list(cases)
    book = None if journal is None else Journal(journal, job, cases)
    outcomes = {index: found for index in range(len(cases)) if book and (found := book.find(index))}
    tasks = {index: Task(job, case, book.texts[index] if book else ())
             for index, case in enumerate(cases) if index not in outcomes}
    meter = _Meter(len(cases), len(outcomes)) if progress is True else None
    with contextlib.closing(_start(tasks, executor, workers, threads)) as arrivals:
        for index, outcome in arrivals:
            outcomes[index] = outcome
            if book and not outcome.failed:
                book.add(index, outcome)
            if meter:
                meter.count(outcome)
            elif callable(progress):
                progress("sweep", len(outcomes) / len(cases))
    if meter:
        meter.show()
    _warn_of_inaccuracy(outcomes)
    return [outcomes[index].value for index in range(len(cases))]
