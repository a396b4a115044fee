"""The lift of a Karman-Trefftz aerofoil against its angle of attack, beside the exact curve.

The section is the image of a circle through s = 1 under z = n (1 + w) / (1 - w), with
w = ((s - 1) / (s + 1))^n. That is the identity far away, so a stream of unit speed and density gives the lift
4 pi radius sin(angle + beta), where -beta is the direction from the circle's centre to s = 1.
"""
from __future__ import annotations

import cmath
import math

import matplotlib.pyplot as plt
import numpy as np

import stirflow

CENTER = -0.08 + 0.06j  # further left is thicker, and higher is more cambered
TRAILING_ANGLE_DEG = 12


def section(t: float) -> complex:
    s = CENTER + (1 - CENTER) * cmath.exp(1j * t)
    n = 2 - TRAILING_ANGLE_DEG / 180
    w = ((s - 1) / (s + 1)) ** n
    return complex(n * (1 + w) / (1 - w))


def lift(angle_deg: float) -> float:
    stream = cmath.rect(1, math.radians(angle_deg))
    body = {"shape": "curve", "function": section, "corners": [0], "circulation": "kutta"}
    flow = stirflow.solve({"stream": stream, "bodies": [body]})
    return (flow.loads[0].force / stream).imag


def main() -> None:
    angles = np.linspace(-6, 14, 11)
    lifts = np.array(stirflow.sweep(lift, angles, journal="lift.journal"), float)
    exact = 4 * np.pi * abs(1 - CENTER) * np.sin(np.radians(angles) - cmath.phase(1 - CENTER))
    print(f"largest difference from the exact lift: {np.abs(lifts - exact).max():.1e}")

    ax = plt.subplots(layout="constrained")[1]
    ax.plot(angles, exact, label="exact")
    ax.plot(angles, lifts, "o", label="stirflow")
    ax.set(xlabel="angle of attack (degrees)", ylabel="lift")
    ax.legend()
    ax.figure.savefig("lift.png")


if __name__ == "__main__":
    main()
