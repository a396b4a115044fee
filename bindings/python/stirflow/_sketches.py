"""Paints on matplotlib axes the paths that the C library has drawn. Only `plot` methods import this."""
from __future__ import annotations

import ctypes
import itertools
from typing import Any, Callable, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba_array
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from ._arrays import Complexes, Reals
from ._library import Handle, call, get
from .pictures import Window, window_on

INK, LINE, ACCENT, CLEAR_FLUID = "#1c1f26", "#215c9e", "#cc331f", "#fce8b8"
POINTS_PER_UNIT = 0.5  # of a line's width
ABOVE_FLUID = 2.2  # and below the axes' frame
MAP_GRID_LINES, MAP_GRID_POINTS = 24, 700

_Colour = ctypes.c_double * 4


class _Layer(ctypes.Structure):
    _fields_ = [("path_count", ctypes.c_int64), ("ends", ctypes.POINTER(ctypes.c_int64)),
                ("points", ctypes.POINTER(ctypes.c_double)), ("stroke", _Colour), ("fill", _Colour),
                ("width", ctypes.c_double), ("in_fluid", ctypes.c_int64)]


class _Shading(ctypes.Structure):
    _fields_ = [("rows", ctypes.c_int64), ("columns", ctypes.c_int64),
                ("speeds", ctypes.POINTER(ctypes.c_double)), ("extent", ctypes.c_double * 4),
                ("low", ctypes.c_double), ("high", ctypes.c_double), ("exceeded", ctypes.c_int64),
                ("undercut", ctypes.c_int64), ("colours", _Colour * 33)]


def _copy(pointer: Any, *shape: int) -> Any:
    return np.array(np.ctypeslib.as_array(pointer, shape))


def _paint_layer(ax: Axes, layer: _Layer) -> None:
    ends = _copy(layer.ends, layer.path_count)
    codes = np.full(ends[-1], Path.LINETO)
    codes[0] = codes[ends[:-1]] = Path.MOVETO
    path = Path(_copy(layer.points, ends[-1], 2), codes)
    pen = {"edgecolor": tuple(layer.stroke), "linewidth": POINTS_PER_UNIT * layer.width}
    if layer.in_fluid:
        ax.add_collection(PathCollection([path], facecolor="none", zorder=2, **pen))
    else:
        patch = PathPatch(path, facecolor=tuple(layer.fill), joinstyle="round", zorder=ABOVE_FLUID, **pen)
        ax.add_artist(patch)


def _paint_shading(ax: Axes, shading: _Shading) -> None:
    image = ax.imshow(_copy(shading.speeds, shading.rows, shading.columns), extent=tuple(shading.extent),
                      origin="lower", vmin=shading.low, vmax=shading.high,
                      cmap=LinearSegmentedColormap.from_list("speed", np.array(shading.colours)))
    ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.04, 1)), label="speed",
                       extend=("neither", "max", "min", "both")[shading.exceeded + 2 * shading.undercut])


def paint_flow(ax: Axes | None, window: Window | None, scene: ctypes.c_void_p, flow: Handle | None = None,
               lines: int = 0, shade: bool = False) -> Axes:
    """Without a flow, the scene alone."""
    frame = window_on(scene, window)
    sketch = Handle("python_sketch")
    call("python_sketch_flow", frame, scene, flow, lines, bool(shade), sketch.address)
    if ax is None:
        ax = plt.subplots(layout="constrained")[1]
    if shading := get("python_sketch_shading", sketch):
        _paint_shading(ax, _Shading.from_address(shading))
    addresses = itertools.takewhile(bool, (get("python_sketch_layer", sketch, k) for k in itertools.count()))
    for layer in map(_Layer.from_address, addresses):
        if layer.path_count:
            _paint_layer(ax, layer)
    ax.set(xlim=frame[0::2], ylim=frame[1::2], aspect="equal", xlabel="x", ylabel="y")
    return ax


def paint_map(axes: Sequence[Axes] | None, domain: ctypes.c_void_p, image: ctypes.c_void_p,
              forward: Callable[[Complexes], Any]) -> Sequence[Axes]:
    """A square grid in the image, and its preimage as contours of the map's two parts."""
    left, right = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")[1] if axes is None else axes
    paint_flow(left, None, domain)
    paint_flow(right, None, image)
    shares = (np.arange(MAP_GRID_POINTS) + 0.5) / MAP_GRID_POINTS  # so that none lies on an axis of symmetry
    x, y = (low + shares * (high - low) for low, high in (left.get_xlim(), left.get_ylim()))
    images = forward(x + 1j * y[:, None])
    (x0, x1), (y0, y1) = right.get_xlim(), right.get_ylim()
    step = max(x1 - x0, y1 - y0) / MAP_GRID_LINES
    xs, ys = np.arange(x0 + step / 2, x1, step), np.arange(y0 + step / 2, y1, step)
    style: dict[str, Any] = {"linewidths": 0.5, "linestyles": "solid"}
    left.contour(x, y, images.real, xs, colors=LINE, **style)
    left.contour(x, y, images.imag, ys, colors=ACCENT, **style)
    right.vlines(xs, y0, y1, colors=LINE, **style)
    right.hlines(ys, x0, x1, colors=ACCENT, **style)
    return left, right


def _parts(points: Complexes) -> tuple[Reals, Reals]:
    return np.ravel(points).real, np.ravel(points).imag


def paint_carried(ax: Axes, particles: Complexes, dyed: NDArray[np.bool_], line: Complexes,
                  tracers: Complexes, time: float) -> Axes:
    order = np.random.default_rng(0).permutation(particles.size)  # so that neither colour hides the other
    ax.scatter(*_parts(particles[order]), s=120_000 / max(particles.size, 5000), linewidths=0, zorder=1,
               c=to_rgba_array([CLEAR_FLUID, LINE])[dyed[order].astype(int)], rasterized=True)
    ax.plot(*_parts(line), color=ACCENT, linewidth=0.6)
    ax.plot(*_parts(tracers), ".", color=INK, markersize=2)
    ax.set_title(f"t = {time:g}")
    return ax
