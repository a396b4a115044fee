"""Times a sweep of cases that take a second each, in a plain loop on one thread and on two workers.

    make python && PYTHONPATH=build/python python3 bench/sweep.py [CASES]
"""
from __future__ import annotations

import functools
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np

import stirflow


def energy(solves: int, angle_deg: float) -> float:
    bodies = [{"shape": "ellipse", "center": [x, y], "semi_axes": [0.45, 0.2], "angle_deg": angle_deg,
               "velocity": [1, (x + y) % 3]} for x in range(12) for y in range(12)]
    scene = stirflow.Scene({"bodies": bodies})
    return [stirflow.solve(scene).kinetic_energy for _ in range(solves)][-1]


def seconds_of(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def in_a_loop(job: Callable[[float], float], angles: list[float]) -> tuple[float, Any]:
    """Timed within one worker, so that it has one thread and none of the sweep's own cost."""
    loop = functools.partial(seconds_of, lambda: [*map(job, angles)])
    result, = stirflow.sweep(lambda _: loop(), [0], threads=1, progress=False)
    if isinstance(result, Exception):
        raise result
    return result


def main(count: int = 200) -> None:
    trial = in_a_loop(functools.partial(energy, 4), [0, 15, 30, 45])[0] / 16
    job = functools.partial(energy, max(round(1 / trial), 1))
    angles = np.linspace(0, 45, count).tolist()
    alone, expected = in_a_loop(job, angles)
    with tempfile.TemporaryDirectory() as folder:
        shared, results = seconds_of(
            lambda: stirflow.sweep(job, angles, journal=Path(folder, "journal"), workers=2, threads=1))
    if results != expected:
        sys.exit("the results differ")
    print(f"{count} cases: {alone:.1f} s in a loop, {shared:.1f} s on two workers, gain {alone / shared:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
