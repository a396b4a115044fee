"""Searches with SciPy for the protocol that stretches a line most for the work done.

    python3 best_protocol.py [GENERATIONS]

A rod goes once round the looped path z = reach ((1 - loop) exp(i s) + loop exp(3 i s)), in a unit tank and in
unit time. An ideal fluid gives its energy back, so the cost is the work of a drive that recovers none.

At n times the speed a lap stretches the line just as much, for n^2 times the work. So a given time and work
buy a number of laps in proportion to work^(-1/3), and the merit of a lap is log(stretch) / work^(1/3).
"""
from __future__ import annotations

import math
import sys
from typing import Any, Callable, Iterable, Sequence

import numpy as np
from scipy.optimize import differential_evolution

import stirflow

BOUNDS = {"reach": (0.2, 0.5), "loop": (0.0, 1.0)}


def run_of(reach: float, loop: float, dye: int = 0) -> stirflow.Mix:
    s = np.linspace(0, 2 * np.pi, 25)
    path = reach * ((1 - loop) * np.exp(1j * s) + loop * np.exp(3j * s))
    lap = {"duration": 1, "through": path[1:]}
    rod = {"shape": "circle", "center": path[0], "radius": 0.15, "path": [lap]}
    scene = {"vessel": {"shape": "circle", "center": 0, "radius": 1}, "bodies": [rod]}
    return stirflow.Mix(scene, duration=1, tol=1e-3, line=[-0.95j, 0.95j], dye=dye,
                        divide=[-1j, 1j])


def merit(protocol: Sequence[float]) -> float:
    mix = run_of(protocol[0], protocol[1])
    length = mix.line_length
    mix.advance()
    return math.log(mix.line_length / length) / math.pow(mix.work.spent, 1 / 3)


def sweep_generation(cost: Callable[[Any], float], protocols: Iterable[Any]) -> list[float]:
    """Stands in for `map`. A protocol that fails loses. The search is seeded, so the journal resumes it."""
    costs = stirflow.sweep(cost, protocols, journal="protocols.journal")
    return [math.inf if isinstance(each, Exception) else each for each in costs]


def main(generations: int = 5) -> None:
    best = differential_evolution(lambda protocol: -merit(protocol), list(BOUNDS.values()), seed=1,
                                  popsize=4, maxiter=generations, polish=False, updating="deferred",
                                  workers=sweep_generation)
    reach, loop = best.x
    print(f"reach {reach:.4f}, loop {loop:.4f}: merit {-best.fun:.4f}")
    run_of(reach, loop, dye=5000).advance().picture("protocol.png")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
