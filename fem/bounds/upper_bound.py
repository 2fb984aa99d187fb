"""The upper bound: six-node triangles whose flow rule holds at their corners.

Strain is linear in such a triangle and the flow rule is convex, so it then holds everywhere (Makrodimopoulos and
Martin 2007).
"""

import numpy as np

from ...model import Floats
from ..conic.programme import Iterate, Programme
from ..ground.meshed_site import CORNERS
from ..plastic.elements import Elements
from ..plastic.problem import Problem
from ..strength.yield_conditions import Flow
from .bound_problem import BoundProblem

WEIGHTED = (CORNERS + 1) / 4
"""A linear field at these points, times another at the corners, sums to the exact integral of their product."""


def kinematic_problem(elements: Elements, flow: Flow) -> Problem:
    """Rigid-plastic collapse, with the work against a linearly varying cohesion integrated exactly."""
    soil = elements.block(CORNERS)
    return BoundProblem.of(elements.ground, WEIGHTED, soil, elements.sides, elements.load, flow, elastic=False)


def excess_work(programme: Programme, state: Iterate) -> float:
    """The work of the loads on a mechanism, less the most that the ground can resist: above zero proves collapse.

        f · u - Σ a z0

    f is the load, u the velocity, z0 each cone's plastic shear strain rate times its area, and a its radius at no mean
    stress. What rounding leaves of the flow rule is charged against the proof, at ten times the greatest stress.
    """
    z = state.z.copy()
    z[:, 0] = np.maximum(z[:, 0], np.hypot(z[:, 1], z[:, 2]))
    strain = programme.operator.strain(state.u)
    _mend_cracks(programme, _unexplained(programme, strain, z), z)
    doubt = 10 * np.abs(state.x).max() * np.abs(_unexplained(programme, strain, z)).sum()
    return float(programme.load @ state.u - programme.a @ z[:, 0] - doubt)


def _unexplained(programme: Programme, strain: Floats, z: Floats) -> Floats:
    """The strain at each point, less the plastic strain of its cones, which is (b z0, t z0 - e z) for each."""
    left = strain.copy()
    shear = programme.tilt[:, 2:] * z[:, 1:] - programme.tilt[:, :2] * z[:, :1] if len(programme.tilt) else z[:, 1:]
    np.add.at(left, programme.owner, np.column_stack([-programme.b * z[:, 0], shear]))
    return left


def _mend_cracks(programme: Programme, unexplained: Floats, z: Floats) -> None:
    """Change z so that it explains the strain exactly, at points with a cut-off, where rounding leaves the most.

    The cut-off takes what is unexplained. If that leaves it more shear than opening, it hands d of its shear
    to the cone of shear before it, which opens by only b d, and pays for that in work.
    """
    owner, b = programme.owner, programme.b
    cut = 1 + np.flatnonzero((b[1:] == 1) & (owner[1:] == owner[:-1]) & (b[:-1] >= 0) & (b[:-1] < 1))
    cut = cut[programme.tilt[cut, 2] == 1] if len(programme.tilt) else cut
    mended = z[cut] + unexplained[owner[cut]] * [1, -1, -1]
    shear = np.hypot(mended[:, 1], mended[:, 2])
    handed = np.maximum(shear - mended[:, 0], 0.0) / (1 - b[cut - 1])
    can = handed < shear
    cut, mended, shear, handed = cut[can], mended[can], shear[can], handed[can]
    moved = mended[:, 1:] * (handed / shear)[:, None]
    z[cut] = mended - np.column_stack([b[cut - 1] * handed, moved])
    z[cut - 1] += np.column_stack([handed, moved])
