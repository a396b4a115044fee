"""Two-dimensional ideal flow around moving stirrers. Points and vectors are complex numbers, x + iy."""
from ._library import get as _get
from .capacities import capacity, capacity_matrix, logarithmic_capacity
from .chaos import Braid, Exponents, Tracks, ftle, poincare, trajectories
from .errors import AccuracyWarning, Error, FileError, InputError, OutOfMemoryError
from .flow import Boundary, Flow, added_mass, conductivity, solve
from .loads import Coefficients, Impulse, Load, Work
from .maps import Arc, Ellipse, SlitMap, annulus_map, disk_map, disk_preimage, preimage, slit_map
from .mix import Mix
from .pictures import Picture
from .riemann_hilbert import RiemannHilbert, RiemannHilbertSolution, cauchy_integral
from .scene import VESSEL, Motion, Scene
from .sums import CauchySum
from .sweeps import sweep

__version__: str = _get("version").decode()

__all__ = [
    "VESSEL", "AccuracyWarning", "Arc", "Boundary", "Braid", "CauchySum", "Coefficients", "Ellipse", "Error",
    "Exponents", "FileError", "Flow", "Impulse", "InputError", "Load", "Mix", "Motion", "OutOfMemoryError",
    "Picture", "RiemannHilbert", "RiemannHilbertSolution", "Scene", "SlitMap", "Tracks", "Work", "added_mass",
    "annulus_map", "capacity", "capacity_matrix", "cauchy_integral", "conductivity", "disk_map",
    "disk_preimage", "ftle", "logarithmic_capacity", "poincare", "preimage", "slit_map", "solve", "sweep",
    "trajectories",
]
