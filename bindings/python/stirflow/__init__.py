"""Two-dimensional ideal flow around moving stirrers. Points and vectors are complex numbers, x + iy."""
from ._library import get as _get
from .capacities import capacity, capacity_matrix, logarithmic_capacity
from .errors import AccuracyWarning, Error, FileError, InputError, OutOfMemoryError
from .flow import Boundary, Flow, added_mass, conductivity, solve
from .maps import Ellipse, SlitMap, preimage, slit_map
from .mix import Mix
from .pictures import Picture
from .riemann_hilbert import RiemannHilbert, RiemannHilbertSolution, cauchy_integral
from .scene import VESSEL, Motion, Scene
from .sums import CauchySum
from .sweeps import sweep

__version__: str = _get("version").decode()

__all__ = [
    "VESSEL", "AccuracyWarning", "Boundary", "CauchySum", "Ellipse", "Error", "FileError", "Flow",
    "InputError", "Mix", "Motion", "OutOfMemoryError", "Picture", "RiemannHilbert", "RiemannHilbertSolution",
    "Scene", "SlitMap", "added_mass", "capacity", "capacity_matrix", "cauchy_integral",
    "conductivity",
    "logarithmic_capacity", "preimage", "slit_map", "solve", "sweep",
]
