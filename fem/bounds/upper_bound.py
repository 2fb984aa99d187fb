"""The upper bound: six-node triangles whose flow rule holds at their corners.

Strain is linear in such a triangle and the flow rule is convex, so it then holds everywhere (Makrodimopoulos and
Martin 2007).
"""

import numpy as np

from ..conic.operator import Operator
from ..conic.programme import Iterate, Programme
from ..plastic.elements import Elements
from ..plastic.meshed_site import CORNERS
from ..plastic.problem import Problem
from ..plastic.yield_conditions import Flow, yield_conditions

WEIGHTED = (CORNERS + 1) / 4
"""A linear field at these points, times another at the corners, sums to the exact integral of their product."""


def kinematic_problem(elements: Elements, flow: Flow) -> Problem:
    """Rigid-plastic collapse, with the work against a linearly varying cohesion integrated exactly."""
    bars = elements.links()
    operator = Operator([elements.block(CORNERS), *bars.blocks], elements.unknowns)
    cones = yield_conditions(elements.ground, WEIGHTED, bars, flow)
    return Problem(elements.ground, WEIGHTED, operator, elements.load, cones, elastic=False, links=bars)


def excess_work(programme: Programme, state: Iterate) -> float:
    """The work of the loads on a mechanism, less the most that the ground can resist: above zero proves collapse.

        f · u - Σ a z0

    f is the load, u the velocity, z0 each cone's plastic shear strain rate times its area, and a its radius at no mean
    stress. What rounding leaves of the flow rule is charged against the proof, at ten times the greatest stress.
    """
    z = state.z.copy()
    z[:, 0] = np.maximum(z[:, 0], np.hypot(z[:, 1], z[:, 2]))
    unexplained = programme.operator.strain(state.u)
    np.add.at(unexplained, programme.owner, np.column_stack([-programme.b * z[:, 0], z[:, 1], z[:, 2]]))
    doubt = 10 * np.abs(state.x).max() * np.abs(unexplained).sum()
    return float(programme.load @ state.u - programme.a @ z[:, 0] - doubt)
