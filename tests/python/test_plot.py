import io

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure

import stirflow

plt.switch_backend("agg")


def curves_on(ax):
    """The long unfilled paths, as complex points."""
    paths = [path for each in ax.collections if not len(each.get_facecolor()) for path in each.get_paths()]
    pieces = [piece for path in paths if path.codes is not None
              for piece in np.split(path.vertices, np.flatnonzero(path.codes == path.MOVETO))]
    return [piece @ [1, 1j] for piece in pieces if len(piece) > 5]


def test_streamlines_are_level_curves_of_the_exact_psi(disk):
    ax = Figure().subplots()
    assert stirflow.solve(disk).plot(ax, window=(-3, -2, 3, 2), lines=10, shade=True) is ax
    assert (ax.get_xlim(), ax.get_ylim(), len(ax.child_axes)) == ((-3, 3), (-2, 2), 1)
    curves = curves_on(ax)
    assert len(curves) >= 10 and max(np.ptp((1 / z).imag) for z in curves) < 1e-3
    ax.figure.savefig(io.BytesIO())


@pytest.mark.parametrize("scene", [
    {"bodies": []}, {"wall": {"y": 2}},
    {"bodies": [{"shape": "circle", "center": [3, 1], "radius": 1, "angular_velocity": 1}]}])
def test_still_fluid_has_no_streamlines(scene):
    assert curves_on(stirflow.solve(scene).plot(shade=True)) == []


def test_lines_counts_the_levels():
    lines, = stirflow.solve({"stream": [1, 0]}).plot(lines=7).collections[0].get_paths()
    assert len(np.unique(np.round(lines.vertices[:, 1], 6))) == 7


def test_a_bad_window_is_refused(disk):
    with pytest.raises(stirflow.InputError, match="x0 < x1"):
        stirflow.Scene(disk).plot(window=(1, 0, 0, 1))


def test_the_grid_of_a_map_is_straight_in_the_image(disk):
    left, right = stirflow.slit_map(disk, 0).plot()
    images = [z + 1 / z for z in curves_on(left)]
    assert len(images) > 20 and max(min(np.ptp(w.real), np.ptp(w.imag)) for w in images) < 1e-3
    assert right.get_xlim()[1] > 2


def test_a_mix_shows_what_it_carries(disk):
    mix = stirflow.Mix(disk, 0.5, tracers=[2j], dye=500).advance()
    ax, (particles, dyed) = mix.plot(), mix.dye
    dots = ax.collections[-1]
    is_dark = dots.get_facecolors()[:, 0] < 0.5
    assert dict(zip(np.asarray(dots.get_offsets()) @ [1, 1j], is_dark)) == dict(zip(particles, dyed))
    assert ax.lines[-1].get_xydata() @ [1, 1j] == mix.tracers
