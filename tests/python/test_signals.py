"""What a signal's handler raises reaches the caller, wherever in the package the signal arrives."""
import ctypes
import functools
import operator
import os
import signal

import pytest

import stirflow

# Unlike os.kill, this leaves the handler to run later, as if the signal had come from outside.
kill = ctypes.CDLL(None).kill


class Stop(Exception):
    pass


def stop(number, frame):
    raise Stop


@pytest.fixture(params=["SIGHUP", "SIGUSR1", "SIGXCPU", "SIGVTALRM"])
def number(request):
    number = getattr(signal, request.param)
    previous = signal.signal(number, stop)
    yield number
    signal.signal(number, previous)


def test_a_handler_stops_a_solve(number, lattice):
    reports = []

    class Sender:
        """Sends the signal when the library drops it, so that it is pending on entry to the next report."""
        __del__ = staticmethod(functools.partial(kill, os.getpid(), number))

    def progress(*report):
        reports.append(report)
        return Sender()

    with pytest.raises(Stop):
        stirflow.solve(lattice, progress=progress)
    assert len(reports) == 1


def test_a_handler_is_not_lost_while_an_object_is_freed(number, disk):
    held = [stirflow.solve(disk)]
    steps = [functools.partial(kill, os.getpid(), number), held.clear, lambda: None]
    with pytest.raises(Stop):
        list(map(operator.methodcaller("__call__"), steps))
