"""Pictures on matplotlib axes. Imported on first use, so that the rest of the package needs only numpy."""
from __future__ import annotations

from typing import Any, Callable, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from numpy.typing import NDArray

from ._arrays import Complexes, Reals
from ._scenery import Scenery, Window
from .errors import InputError

Field = Callable[[Complexes], Any]

INK, BODY, LINE, ACCENT, CLEAR_FLUID = "#222222", "#d5d8dc", "#1f4e79", "#c0392b", "#f3e9d2"
GRID_POINTS = 700
MOST_LEVELS = 40
CROSSINGS_PER_CELL = 0.11
MAP_GRID_LINES = 24
MANY_BODIES = 100
ABOVE_FLUID = 3


def pairs(points: Complexes) -> Reals:
    return np.column_stack([points.real, points.imag])


def span_of(window: Window) -> float:
    return max(window[2] - window[0], window[3] - window[1])


def grid_over(window: Window) -> Complexes:
    """Cell centres, an even number each way, so that none lies on a slit along an axis of symmetry."""
    def centres(low: float, high: float) -> Reals:
        count = 2 * max(10, round(GRID_POINTS / 2 * (high - low) / span_of(window)))
        return np.asarray(low + (np.arange(count) + 0.5) * (high - low) / count)

    return np.asarray(centres(window[0], window[2]) + 1j * centres(window[1], window[3])[:, None])


def draw_scene(scene: Scenery, ax: Axes | None, window: Window | None) -> Axes:
    x0, y0, x1, y1 = scene.frame(window)
    if ax is None:
        ax = plt.subplots(layout="constrained")[1]
    outlines = [pairs(outline) for outline in scene.outlines]
    width = 1.0 if len(outlines) <= MANY_BODIES else 0.4
    ax.add_collection(PolyCollection([each for each in outlines if len(each) > 2], facecolors=BODY,
                                     edgecolors=INK, linewidths=width, zorder=ABOVE_FLUID))
    ax.add_collection(LineCollection([each for each in outlines if len(each) == 2], colors=INK,
                                     linewidths=2 * width, zorder=ABOVE_FLUID))
    ax.fill(*pairs(scene.vessel).T, fill=False, edgecolor=INK, linewidth=1.5, zorder=ABOVE_FLUID)
    if scene.wall is not None and scene.wall > y0:
        ax.axhspan(y0, scene.wall, facecolor=BODY, edgecolor=INK, zorder=ABOVE_FLUID)
    ax.plot(*pairs(scene.vortices).T, "o", color=ACCENT, markersize=3, zorder=ABOVE_FLUID)
    ax.set(xlim=(x0, x1), ylim=(y0, y1), aspect="equal", xlabel="x", ylabel="y")
    return ax


def draw_velocities(ax: Axes, scene: Scenery, span: float) -> None:
    if len(scene.outlines) > MANY_BODIES:
        return
    moving = [(pivot, velocity) for pivot, velocity, _ in scene.motions if velocity]
    if moving:
        pivots, velocities = np.array(moving).T
        arrows = velocities * (span * min(0.08, 0.3 / len(moving) ** 0.5) / np.abs(velocities).max())
        ax.quiver(*pairs(pivots).T, *pairs(arrows).T, color=ACCENT, angles="xy", scale_units="xy", scale=1,
                  width=0.005, zorder=ABOVE_FLUID + 1)


def draw_directions(ax: Axes, velocity_at: Field, streamlines: list[Reals], span: float) -> None:
    """An arrowhead on each streamline that is long enough, staggered along them by the golden ratio."""
    long_lines = [line for line in streamlines if len(line) > GRID_POINTS // 10]
    places = [line[int(len(line) * (0.25 + 0.5 * (0.618 * i % 1)))] for i, line in enumerate(long_lines)]
    points = np.array([complex(*place) for place in places], np.complex128)
    velocity = velocity_at(points)
    moving = np.abs(velocity) > 0
    tips, back = points[moving], -0.007 * span * velocity[moving] / np.abs(velocity[moving])
    heads = [pairs(tip + step * np.array([-1, 1 + 0.7j, 1 - 0.7j])) for tip, step in zip(tips, back)]
    ax.add_collection(PolyCollection(heads, facecolors=LINE, edgecolors="none", zorder=2))


def levels_of(psi: Reals, count: int) -> Reals:
    """Between equal steps of psi, which crowd fast fluid, and equal areas, which crowd still fluid."""
    psi = psi[np.isfinite(psi)]
    fractions = (np.arange(count) + 0.5) / count
    low, high = np.quantile(psi, [0.002, 0.998])
    return np.asarray(np.unique(0.75 * np.quantile(psi, fractions) + 0.25 * (low + fractions * (high - low))))


def uncrowded_count(psi: Reals) -> int:
    """How many levels give lines of a total length that leaves room between them."""
    bands = np.where(np.isfinite(psi), np.searchsorted(levels_of(psi, MOST_LEVELS), psi), np.nan)
    crossings = sum(np.nansum(np.abs(np.diff(bands, axis=axis))) for axis in (0, 1))
    return round(MOST_LEVELS * float(np.clip(CROSSINGS_PER_CELL * psi.size / max(crossings, 1), 0.2, 1)))


def is_at_rest(scene: Scenery, psi: Reals) -> bool:
    """Whether psi is only rounding, as around a spinning disk, beside its size on moving boundaries."""
    def size_on(body: int) -> float:
        pivot, velocity, spin = scene.motions[body]
        reach = np.abs(scene.outlines[body] - pivot).max()
        return float(reach * (abs(velocity) + abs(spin) * reach))

    driving = max(map(size_on, range(len(scene.outlines))), default=0)
    return not psi.size or float(np.ptp(psi)) <= 1e-13 * driving


def draw_speed(ax: Axes, speed: Reals, window: Window) -> None:
    if np.isfinite(speed).any():
        image = ax.imshow(speed, extent=(window[0], window[2], window[1], window[3]), origin="lower",
                          cmap="YlOrBr", alpha=0.7, vmin=0, vmax=np.nanquantile(speed, 0.998))
        ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.04, 1)), label="speed", extend="max")


def draw_flow(scene: Scenery, velocity_at: Field, psi_at: Field, ax: Axes | None, window: Window | None,
              lines: int | None, shade: bool) -> Axes:
    if lines is not None and not 0 < lines <= GRID_POINTS:
        raise InputError(f"lines must lie between 1 and {GRID_POINTS}, not {lines}")
    window = scene.frame(window)
    ax = draw_scene(scene, ax, window)
    grid = grid_over(window)
    if shade:
        draw_speed(ax, np.abs(velocity_at(grid)), window)
    psi = psi_at(grid)
    if not is_at_rest(scene, psi[np.isfinite(psi)]):
        levels = levels_of(psi, lines or uncrowded_count(psi))
        width = 0.6 if len(scene.outlines) <= MANY_BODIES else 0.35
        contours = ax.contour(grid.real, grid.imag, psi, levels, colors=LINE, linewidths=width,
                              linestyles="solid")
        streamlines = [line for level in contours.allsegs for line in level]
        draw_directions(ax, velocity_at, streamlines, span_of(window))
    draw_velocities(ax, scene, span_of(window))
    return ax


def draw_map(domain: Scenery, image: Scenery, forward: Field, axes: Sequence[Axes] | None) -> Sequence[Axes]:
    left, right = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")[1] if axes is None else axes
    window, image_window = domain.frame(None), image.frame(None)
    draw_scene(domain, left, window)
    draw_scene(image, right, image_window)
    x0, y0, x1, y1 = image_window
    floor = y0 if image.wall is None else image.wall
    step = span_of(image_window) / MAP_GRID_LINES
    xs, ys = np.arange(x0 + step / 2, x1, step), np.arange(floor + step, y1, step)
    grid = grid_over(window)
    images = forward(grid)
    style: dict[str, Any] = {"linewidths": 0.5, "linestyles": "solid"}
    left.contour(grid.real, grid.imag, images.real, xs, colors=LINE, **style)
    left.contour(grid.real, grid.imag, images.imag, ys, colors=ACCENT, **style)
    right.vlines(xs, floor, y1, colors=LINE, **style)
    right.hlines(ys, x0, x1, colors=ACCENT, **style)
    return left, right


def draw_carried(ax: Axes, particles: Complexes, dyed: NDArray[np.bool_], line: Complexes,
                 tracers: Complexes, time: float) -> Axes:
    order = np.random.default_rng(0).permutation(particles.size)  # so that neither colour hides the other
    ax.scatter(*pairs(particles[order]).T, s=120_000 / max(particles.size, 5000), linewidths=0, zorder=1,
               c=to_rgba_array([CLEAR_FLUID, LINE])[dyed[order].astype(int)], rasterized=True)
    ax.plot(*pairs(line).T, color=ACCENT, linewidth=0.6)
    ax.plot(*pairs(np.ravel(tracers)).T, ".", color=INK, markersize=2)
    ax.set_title(f"t = {time:g}")
    return ax
