"""Capacities of a scene's bodies. Motions, circulations, streams and vortices play no part."""
from __future__ import annotations

import numpy as np

from ._arrays import Reals
from ._library import limit
from ._settings import Progress, Settings
from .errors import InputError
from .scene import SceneLike, as_scene


def capacity(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
             progress: Progress = None) -> float:
    """The Dirichlet integral with every body at potential 1, and the vessel, wall or channel at 0."""
    settings, value = Settings(tol, progress, nodes), np.empty(())
    scene = as_scene(scene)
    settings.run("capacity", scene._handle, settings.handle, value, None, None)
    return float(value)


def capacity_matrix(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
                    progress: Progress = None) -> Reals:
    """The symmetric matrix from the bodies' potentials to their charges. Its sum is the capacity."""
    settings = Settings(tol, progress, nodes)
    scene = as_scene(scene)
    if scene.body_count > limit("CAPACITY_BODIES"):
        raise InputError(f"the capacity matrix is limited to {limit('CAPACITY_BODIES')} bodies, "
                         f"and the scene has {scene.body_count}")
    matrix = np.empty((scene.body_count, scene.body_count))
    settings.run("capacity", scene._handle, settings.handle, np.empty(()), matrix, None)
    return matrix


def logarithmic_capacity(scene: SceneLike, tol: float = 1e-10, *, nodes: int | None = None,
                         progress: Progress = None) -> float:
    """Of the union of the bodies, in the open plane."""
    settings, value = Settings(tol, progress, nodes), np.empty(())
    scene = as_scene(scene)
    settings.run("logarithmic_capacity", scene._handle, settings.handle, value, None)
    return float(value)
