"""How far a mesh's linear pore pressure and cohesion, where the true ones bend or jump, have moved its factor."""

import numpy as np

from ..plastic.meshed_site import CORNERS, GAUSS
from ..plastic.problem import Problem
from ..plastic.trials import Collapse

_MIDDLES = (1 - CORNERS) / 2
_SAMPLES = np.vstack([GAUSS @ _MIDDLES, *(GAUSS @ (CORNERS + corner) / 2 for corner in CORNERS)])
"""Barycentric coordinates of the Gauss points of a triangle's four quarters."""

_NEGLIGIBLE = 1e-6


def misfit(problem: Problem, collapse: Collapse, sign: int) -> float:
    """The share by which to move a bound outwards: an upper one if `sign` is 1, a lower if -1. It is of first order.

    A mechanism feels only the sum of the strength that the mesh misses. A stress field must hold at every point, so
    it gets no credit where the mesh errs on the safe side.
    """
    ground, cones, factor = problem.ground, problem.cones, collapse.reduction
    x, y = np.moveaxis(_SAMPLES @ ground.mesh.corners, 2, 0)
    material = np.repeat(ground.mesh.material[:, None], len(_SAMPLES), axis=1)
    pressure = ground.site.pore_pressure(x, y, material) - ground.pore_pressure @ _SAMPLES.T
    cohesion = ground.site.added_cohesion(x, y, material) - ground.added_cohesion @ _SAMPLES.T

    soil = cones.owner < 3 * len(x)
    triangle, corner = np.divmod(cones.owner[soil], 3)
    a, b = cones.at(factor)
    per_cohesion = (problem.with_cohesion(cones.unit * (cones.fixed_b == 0)).cones.at(factor)[0] - a) / cones.unit
    gain = per_cohesion[soil, None] * cohesion[triangle] - b[soil, None] * pressure[triangle]
    outwards = gain if sign > 0 else np.maximum(-gain, 0.0)
    weights = (_SAMPLES / _SAMPLES.sum(axis=0)).T[corner]
    share = float(collapse.state.z[soil, 0] @ (weights * outwards).sum(axis=1)) / collapse.slope
    return min(share, 1.0) if share > _NEGLIGIBLE else 0.0
