"""Grids and boundaries, read back by numpy, VTK and the csv module, against the flow of a moving disk."""
import csv
import json
import os
import subprocess

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

NAME = '=rod, "1" é'
DISK = {"name": NAME, "shape": "circle", "center": [0, 0], "radius": 0.9, "velocity": [1, 0]}
WINDOW = ["--window", "-2,-1,4,1.5"]


@pytest.fixture
def evaluate(tmp_path):
    scene = tmp_path / "disk.json"
    scene.write_text(json.dumps({"bodies": [DISK]}))

    def run(name, *options):
        subprocess.run([os.environ["STIRFLOW"], "eval", scene, "-o", tmp_path / name, *options], check=True)
        return tmp_path / name

    return run


def assert_dipole(x, y, u, v, psi, on_boundary=False):
    z = x + 1j * y
    fluid = np.full(z.shape, True) if on_boundary else abs(z) > 0.9
    assert np.isnan([u[~fluid], v[~fluid], psi[~fluid]]).all()
    z = z[fluid]
    np.testing.assert_allclose((u - 1j * v)[fluid], 0.81 / z**2, rtol=0, atol=1e-9)
    assert np.ptp(psi[fluid] + (0.81 / z).imag) < 1e-9


@pytest.mark.parametrize("nx, ny", [(13, 6), (1100, 1000)])
def test_npy(evaluate, nx, ny):
    grid = np.load(evaluate("grid.npy", "--grid", f"{nx}x{ny}", *WINDOW))
    assert grid.shape == (ny, nx, 5)
    np.testing.assert_allclose(grid[0, :, 0], np.linspace(-2, 4, nx), rtol=0, atol=1e-14)
    np.testing.assert_allclose(grid[:, 0, 1], np.linspace(-1, 1.5, ny), rtol=0, atol=1e-14)
    assert_dipole(*grid.reshape(-1, 5).T)


def test_csv_has_the_same_digits(evaluate):
    table = np.genfromtxt(evaluate("grid.csv", "--grid", "13x6", *WINDOW), delimiter=",", names=True)
    assert table.dtype.names == ("x", "y", "u", "v", "psi")
    grid = np.load(evaluate("grid.npy", "--grid", "13x6", *WINDOW))
    np.testing.assert_array_equal(table.tolist(), grid.reshape(-1, 5))


@pytest.mark.parametrize("nx, ny", [(13, 6), (1, 6), (70, 50)])
def test_vti(evaluate, nx, ny):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(evaluate("grid.VTI", "--grid", f"{nx}x{ny}", *WINDOW)))
    reader.Update()
    image = reader.GetOutput()
    assert image.GetDimensions() == (nx, ny, 1)
    x, y, _ = np.array([image.GetPoint(i) for i in range(nx * ny)]).T
    u, v, w = vtk_to_numpy(image.GetPointData().GetVectors("velocity")).T
    assert not w.any()
    assert_dipole(x, y, u, v, vtk_to_numpy(image.GetPointData().GetScalars("psi")))


def test_boundary(evaluate):
    with open(evaluate("boundary.csv", "--boundary", "40"), encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["body"], row["name"]) for row in rows] == [("0", "'" + NAME)] * 40
    x, y, u, v, psi = (np.array([float(row[key]) for row in rows]) for key in ("x", "y", "u", "v", "psi"))
    np.testing.assert_allclose(np.hypot(x, y), 0.9)
    assert_dipole(x, y, u, v, psi, on_boundary=True)


def test_exponents_have_one_column_in_each_form(tmp_path):
    scene = tmp_path / "disk.json"
    scene.write_text(json.dumps({"bodies": [DISK]}))
    for name in "ftle.csv", "ftle.npy", "ftle.vti":
        subprocess.run([os.environ["STIRFLOW"], "mix", scene, "--time", "1e-5", "--ftle", "13x6", *WINDOW,
                        "-o", tmp_path / name], check=True)
    grid = np.load(tmp_path / "ftle.npy")
    assert grid.shape == (6, 13, 3)
    x, y, exponents = grid.reshape(-1, 3).T
    r = np.hypot(x, y)
    np.testing.assert_allclose(exponents, 1.62 / np.where(r > 0.9, r, np.nan)**3, rtol=1e-3)
    table = np.loadtxt(tmp_path / "ftle.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(table, grid.reshape(-1, 3))
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(tmp_path / "ftle.vti"))
    reader.Update()
    scalars = reader.GetOutput().GetPointData().GetScalars("ftle")
    np.testing.assert_array_equal(vtk_to_numpy(scalars), exponents)
