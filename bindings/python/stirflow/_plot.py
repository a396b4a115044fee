"""Pictures on matplotlib axes. Imported on first use, so that the rest of the package needs only numpy."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array

from ._arrays import Complexes, Reals
from .errors import InputError
from .scene import VESSEL, Scene, Window, frame_of

if TYPE_CHECKING:
    from .flow import Flow
    from .maps import SlitMap
    from .mix import Mix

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


def draw_scene(scene: Scene, ax: Axes | None, window: Window | None) -> Axes:
    x0, y0, x1, y1 = frame_of(scene, window)
    if ax is None:
        ax = plt.subplots(layout="constrained")[1]
    outlines = [pairs(scene.outline(body)) for body in range(scene.body_count)]
    width = 1.0 if len(outlines) <= MANY_BODIES else 0.4
    ax.add_collection(PolyCollection([each for each in outlines if len(each) > 2], facecolors=BODY,
                                     edgecolors=INK, linewidths=width, zorder=ABOVE_FLUID))
    ax.add_collection(LineCollection([each for each in outlines if len(each) == 2], colors=INK,
                                     linewidths=2 * width, zorder=ABOVE_FLUID))
    ax.fill(*pairs(scene.outline(VESSEL)).T, fill=False, edgecolor=INK, linewidth=1.5, zorder=ABOVE_FLUID)
    if scene.wall is not None and scene.wall > y0:
        ax.axhspan(y0, scene.wall, facecolor=BODY, edgecolor=INK, zorder=ABOVE_FLUID)
    ax.plot(*pairs(scene.vortices).T, "o", color=ACCENT, markersize=3, zorder=ABOVE_FLUID)
    ax.set(xlim=(x0, x1), ylim=(y0, y1), aspect="equal", xlabel="x", ylabel="y")
    return ax


def draw_velocities(ax: Axes, scene: Scene, span: float) -> None:
    if scene.body_count > MANY_BODIES:
        return
    moving = [motion for motion in map(scene.motion, range(scene.body_count)) if motion.velocity]
    if moving:
        pivots, velocities = np.array([(motion.pivot, motion.velocity) for motion in moving]).T
        arrows = velocities * (span * min(0.08, 0.3 / len(moving) ** 0.5) / np.abs(velocities).max())
        ax.quiver(*pairs(pivots).T, *pairs(arrows).T, color=ACCENT, angles="xy", scale_units="xy", scale=1,
                  width=0.005, zorder=ABOVE_FLUID + 1)


def draw_directions(ax: Axes, flow: Flow, streamlines: list[Reals], span: float) -> None:
    """An arrowhead on each streamline that is long enough, staggered along them by the golden ratio."""
    long_lines = [line for line in streamlines if len(line) > GRID_POINTS // 10]
    places = [line[int(len(line) * (0.25 + 0.5 * (0.618 * i % 1)))] for i, line in enumerate(long_lines)]
    points = np.array([complex(*place) for place in places], np.complex128)
    velocity = flow.velocity(points)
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


def is_at_rest(scene: Scene, psi: Reals) -> bool:
    """Whether psi is only rounding, as around a spinning disk, beside its size on moving boundaries."""
    def size_on(body: int) -> float:
        pivot, velocity, spin = scene.motion(body)
        reach = np.abs(scene.outline(body) - pivot).max()
        return float(reach * (abs(velocity) + abs(spin) * reach))

    driving = max(map(size_on, range(scene.body_count)), default=0)
    return not psi.size or float(np.ptp(psi)) <= 1e-13 * driving


def draw_speed(ax: Axes, speed: Reals, window: Window) -> None:
    if np.isfinite(speed).any():
        image = ax.imshow(speed, extent=(window[0], window[2], window[1], window[3]), origin="lower",
                          cmap="YlOrBr", alpha=0.7, vmin=0, vmax=np.nanquantile(speed, 0.998))
        ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.04, 1)), label="speed", extend="max")


def draw_flow(flow: Flow, ax: Axes | None, window: Window | None, lines: int | None, shade: bool) -> Axes:
    if lines is not None and not 0 < lines <= GRID_POINTS:
        raise InputError(f"lines must lie between 1 and {GRID_POINTS}, not {lines}")
    window = frame_of(flow.scene, window)
    ax = draw_scene(flow.scene, ax, window)
    grid = grid_over(window)
    if shade:
        draw_speed(ax, np.abs(flow.velocity(grid)), window)
    psi = flow.psi(grid)
    if not is_at_rest(flow.scene, psi[np.isfinite(psi)]):
        levels = levels_of(psi, lines or uncrowded_count(psi))
        width = 0.6 if flow.scene.body_count <= MANY_BODIES else 0.35
        contours = ax.contour(grid.real, grid.imag, psi, levels, colors=LINE, linewidths=width,
                              linestyles="solid")
        draw_directions(ax, flow, [line for level in contours.allsegs for line in level], span_of(window))
    draw_velocities(ax, flow.scene, span_of(window))
    return ax


def draw_map(slit_map: SlitMap, axes: Sequence[Axes] | None) -> Sequence[Axes]:
    left, right = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")[1] if axes is None else axes
    window, image_window = frame_of(slit_map.domain, None), frame_of(slit_map.image, None)
    draw_scene(slit_map.domain, left, window)
    draw_scene(slit_map.image, right, image_window)
    x0, y0, x1, y1 = image_window
    floor = y0 if slit_map.image.wall is None else slit_map.image.wall
    step = span_of(image_window) / MAP_GRID_LINES
    xs, ys = np.arange(x0 + step / 2, x1, step), np.arange(floor + step, y1, step)
    grid = grid_over(window)
    images = slit_map.forward(grid)
    style: dict[str, Any] = {"linewidths": 0.5, "linestyles": "solid"}
    left.contour(grid.real, grid.imag, images.real, xs, colors=LINE, **style)
    left.contour(grid.real, grid.imag, images.imag, ys, colors=ACCENT, **style)
    right.vlines(xs, floor, y1, colors=LINE, **style)
    right.hlines(ys, x0, x1, colors=ACCENT, **style)
    return left, right


def draw_carried(mix: Mix, ax: Axes) -> Axes:
    particles, dyed = mix.dye
    order = np.random.default_rng(0).permutation(particles.size)  # so that neither colour hides the other
    ax.scatter(*pairs(particles[order]).T, s=120_000 / max(particles.size, 5000), linewidths=0, zorder=1,
               c=to_rgba_array([CLEAR_FLUID, LINE])[dyed[order].astype(int)], rasterized=True)
    ax.plot(*pairs(mix.line).T, color=ACCENT, linewidth=0.6)
    ax.plot(*pairs(np.ravel(mix.tracers)).T, ".", color=INK, markersize=2)
    ax.set_title(f"t = {mix.time:g}")
    return ax
