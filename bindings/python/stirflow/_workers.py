"""Runs a sweep's tasks on an executor or on local processes, and yields their outcomes as they come."""
from __future__ import annotations

import contextlib
import multiprocessing
import os
import queue
import signal
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection
from typing import Any, Callable, Generator, Iterator, Mapping, Tuple

from ._task import Outcome, Task
from .errors import Error

Outcomes = Generator[Tuple[int, Outcome], None, None]
Submit = Callable[[int], "Future[Outcome]"]

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_inherited: dict[int, Task] = {}  # in a local worker


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _collect(submit: Submit, indices: list[int]) -> Outcomes:
    """An executor's own failure, at any stage, becomes the outcome of the case that met it."""
    ended: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    pending: dict[Future[Outcome], int] = {}
    try:
        for index in indices:
            try:
                future = submit(index)
            except Exception as error:
                yield index, Outcome(error, True)
                continue
            pending[future] = index
            future.add_done_callback(ended.put)
            while not ended.empty():
                yield _outcome_of(ended.get(), pending)
        while pending:
            yield _outcome_of(ended.get(), pending)
    finally:
        for future in pending:
            future.cancel()


def _outcome_of(future: Future[Outcome], pending: dict[Future[Outcome], int]) -> tuple[int, Outcome]:
    index = pending.pop(future)
    if future.cancelled():
        return index, Outcome(Error("the executor cancelled this case"), True)
    error = future.exception()
    if error is not None and not isinstance(error, Exception):
        raise error
    return index, future.result() if error is None else Outcome(error, True)


def on_executor(executor: Executor, tasks: Mapping[int, Task], threads: int) -> Outcomes:
    return _collect(lambda index: executor.submit(Task.run, tasks[index], threads), list(tasks))


def _start_worker(tasks: Mapping[int, Task], threads: int, lifeline: Connection, far_end: Connection) -> None:
    """The worker ends as soon as the sweep does, however that ends: a byte or the end of the pipe says so."""
    def watch() -> None:
        lifeline.poll(None)
        os._exit(1)

    far_end.close()
    threading.Thread(target=watch, daemon=True).start()
    signal.signal(signal.SIGINT, lambda *_: None)
    _inherited.update(tasks)
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, str(threads)))
    with contextlib.suppress(ImportError):  # numpy has read those variables already
        import threadpoolctl
        threadpoolctl.threadpool_limits(threads)


def _run_inherited(index: int, threads: int) -> Outcome:
    return _inherited[index].run(threads)


@contextlib.contextmanager
def _pool(tasks: Mapping[int, Task], workers: int, threads: int) -> Iterator[Submit]:
    """Forked workers inherit the tasks, which may then hold lambdas and a notebook's functions."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    lifeline, far_end = context.Pipe(duplex=False)
    with lifeline, far_end, ProcessPoolExecutor(workers, context, _start_worker,
                                                (tasks, threads, lifeline, far_end)) as pool:
        try:
            yield lambda index: pool.submit(_run_inherited, index, threads)
        except BaseException:
            far_end.send_bytes(b"")
            raise


def _until_broken(tasks: Mapping[int, Task], indices: list[int], workers: int,
                  threads: int) -> Generator[tuple[int, Outcome], None, list[int]]:
    """Returns the cases that were left unfinished because a process died."""
    unfinished = []
    with _pool(tasks, workers, threads) as submit:
        for index, outcome in _collect(submit, indices):
            if outcome.failed and not outcome.travelled and isinstance(outcome.value, BrokenProcessPool):
                unfinished.append(index)
            else:
                yield index, outcome
    return sorted(unfinished)


def on_local_processes(tasks: Mapping[int, Task], workers: int, threads: int) -> Outcomes:
    """A death breaks the whole pool. Cases start in order, so its cause is among the first that are
    unfinished, one for each worker. Those are tried again alone."""
    waiting = list(tasks)
    while waiting:
        waiting = yield from _until_broken(tasks, waiting, workers, threads)
        suspects, waiting = waiting[:workers], waiting[workers:]
        for index in suspects:
            if (yield from _until_broken(tasks, [index], 1, threads)):
                yield index, Outcome(Error("the process that ran this case died"), True)
