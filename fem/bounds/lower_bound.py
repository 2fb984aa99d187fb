"""The lower bound: stress that is linear in each triangle, in equilibrium inside it and across every edge.

Yield is convex, so a linear field that obeys it at the corners obeys it everywhere (Lysmer 1970; Sloan 1988). The
unknowns of the linear system are the multipliers of the equilibrium equations: two for each triangle, and two at each
end of each edge.
"""

import numpy as np

from ...model import Floats, Ints, Support
from ..conic.operator import Operator
from ..plastic.bars import Bar, Rows, links, rows_of
from ..plastic.meshed_site import CORNERS, MeshedSite
from ..plastic.problem import Problem
from ..plastic.yield_conditions import Flow, yield_conditions
from .bound_problem import BoundProblem


def static_problem(ground: MeshedSite, flow: Flow) -> Problem:
    """Equilibrium and yield, with the effective stress σ′ at each corner of each triangle as the unknown.

        div(σ′ - u I) + b = 0    in each triangle
        Σ (σ′ - u I) n = t       at both ends of each edge, summed over its triangles

    Tension is positive. u is the pore pressure, b the body force, n a triangle's outward normal, and t the traction
    that loads and bars put on the edge.
    """
    mesh, boundary = ground.mesh, ground.boundary
    count = len(mesh.triangles)
    outer = mesh.side_edges[boundary.triangle, boundary.side]
    held = np.zeros((len(mesh.edges), 2, 2), dtype=bool)  # a support gives whatever traction is needed
    held[outer[boundary.support == Support.FIXED]] = True
    held[outer[boundary.support == Support.ROLLER], :, 0] = True
    edge_dofs = np.where(held, -1, 2 * count - 1 + np.cumsum(~held).reshape(held.shape))
    unknowns = 2 * count + int(np.sum(~held))
    backwards = (mesh.sides[..., 0] > mesh.sides[..., 1]).astype(np.int64)
    starts, ends = edge_dofs[mesh.side_edges, backwards], edge_dofs[mesh.side_edges, 1 - backwards]

    # A corner's stress acts on three vectors: in the triangle -area x grad N, and on its two sides length / 2 x normal.
    half = 0.5 * np.diff(mesh.points[mesh.sides], axis=2)[:, :, 0, ::-1] * [1, -1]
    vectors = np.stack([np.roll(half, -1, axis=1), half, np.roll(half, 1, axis=1)], axis=2)
    own = np.broadcast_to(np.arange(2 * count).reshape(-1, 1, 2), starts.shape)
    dofs = np.stack([own, starts, np.roll(ends, 1, axis=1)], axis=2).reshape(-1, 6)
    x, y = vectors[..., 0], vectors[..., 1]
    values = np.stack([x, x, y, y, -y, x], axis=-1).reshape(-1, 1, 6, 3)

    def means(edges: Ints, axis: Floats) -> Rows:
        return rows_of(edge_dofs[edges], 0.5 * axis, unknowns)

    def joints(bar: Bar) -> tuple[Rows, Floats]:
        return means(bar.edges, bar.axis), ground.site.bar_capacity(bar.index, bar.stations[1:-1])

    bars = links(ground.site, mesh, joints, means)
    operator = Operator([(dofs, values), *bars.blocks], unknowns)

    water = np.zeros((operator.points, 3))
    water[: 3 * count, 0] = ground.pore_pressure.ravel()
    load = np.append(operator.force(water), 0.0)
    load[: 2 * count] += np.ravel(mesh.areas[:, None] * ground.body_force)
    side = (boundary.triangle, boundary.side)
    pushed = np.linalg.norm(half[side], axis=1)[:, None, None] * boundary.traction
    np.add.at(load, np.stack([starts[side], ends[side]], axis=1), pushed)
    return BoundProblem(
        ground, CORNERS, operator, load[:-1], yield_conditions(ground, CORNERS, bars, flow), elastic=True, links=bars
    )
