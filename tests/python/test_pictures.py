"""Pictures by the C library's own drawing."""
import io
import subprocess
import sys

import matplotlib.image
import numpy as np
import pytest
from PIL import Image

import stirflow


def pixels_of(png):
    return matplotlib.image.imread(io.BytesIO(png))[..., :3]


def test_a_flow_is_drawn_just_as_by_the_command(disk_file, tmp_path):
    subprocess.run([sys.executable, "-m", "stirflow", "plot", disk_file, "-o", tmp_path / "command.png",
                    *"--size 300 --shade --labels --density 0.5 --window -2,-1,3,2".split()], check=True)
    picture = stirflow.solve(disk_file).picture(tmp_path / "python.png", size=300, shade=True, labels=True,
                                                density=0.5, window=(-2, -1, 3, 2))
    assert picture.data == (tmp_path / "python.png").read_bytes() == (tmp_path / "command.png").read_bytes()


def test_a_notebook_shows_a_scene_without_the_streamlines_of_its_flow(disk):
    def blue_share(shown):
        pixels = pixels_of(shown._repr_png_())
        return np.mean(pixels[..., 2] > pixels[..., 0] + 0.2)

    assert blue_share(stirflow.Scene(disk)) == 0
    assert blue_share(stirflow.solve(disk)) > 0.01
    assert blue_share(stirflow.slit_map(disk, 0)) > 0.01


def test_a_run_is_drawn_just_as_by_the_command(disk_file, tmp_path):
    subprocess.run([sys.executable, "-m", "stirflow", "mix", disk_file, "-o", tmp_path / "command.png",
                    *"--time 1 --size 200 --particles 500 --tol 1e-4 --frames 1".split()], check=True)
    mix = stirflow.Mix(disk_file, 1, 1e-4, dye=500).advance()
    assert mix.picture(size=200).data == (tmp_path / "command.png").read_bytes()
    assert mix._repr_png_().startswith(b"\x89PNG")


def test_an_animation_runs_to_the_end(disk, tmp_path):
    mix = stirflow.Mix(disk, 1, 1e-3, dye=500)
    with pytest.raises(stirflow.InputError, match="gif"):
        mix.animate(tmp_path / "run.png")
    assert "image/gif" in mix.animate(tmp_path / "run.gif", frames=3, size=150)._repr_html_()
    assert mix.time == 1 and Image.open(tmp_path / "run.gif").n_frames == 4


@pytest.mark.parametrize("name, start", [("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_the_name_gives_the_format(disk, tmp_path, name, start):
    picture = stirflow.Scene(disk).picture(tmp_path / name)
    assert picture.data.startswith(start) and picture._repr_png_() is None


@pytest.mark.parametrize("options, words", [
    ({"path": "a.jpg"}, "must end in"), ({"size": 2 ** 32 + 200}, "size"), ({"density": np.nan}, "density"),
    ({"window": (0, 0, 0, 1)}, "window")])
def test_bad_options_are_refused(disk, options, words):
    with pytest.raises(stirflow.InputError, match=words):
        stirflow.solve(disk).picture(**options)


def test_a_failed_write_is_a_file_error(disk, tmp_path):
    with pytest.raises(stirflow.FileError, match="absent"):
        stirflow.Scene(disk).picture(tmp_path / "absent" / "a.png")
