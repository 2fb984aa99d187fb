"""The lower bound: stress that is linear in each triangle, in equilibrium inside it and across every edge.

Yield is convex, so a linear field that obeys it at the corners obeys it everywhere (Lysmer 1970; Sloan 1988). The
unknowns of the linear system are the multipliers of the equilibrium equations: two for each triangle, and two at each
end of each edge.
"""

import numpy as np

from ...model import Support
from ..conic.operator import Operator
from ..ground.meshed_site import CORNERS, MeshedSite
from ..plastic.problem import Problem
from ..strength.yield_conditions import Flow
from ..structures.sides import Sides
from .bound_problem import BoundProblem


def static_problem(ground: MeshedSite, flow: Flow) -> Problem:
    """Equilibrium and yield, with the effective stress σ′ at each corner of each triangle as the unknown.

        div(σ′ - u I) + b = 0    in each triangle
        Σ (σ′ - u I) n = t       at both ends of each edge, summed over its triangles

    Tension is positive. u is the pore pressure, b the body force, n a triangle's outward normal, and t the traction
    that loads and structures put on the edge. Each side of an interface or a wall counts as an edge of its own.
    """
    mesh, boundary = ground.mesh, ground.boundary
    count = len(mesh.triangles)
    backwards = (mesh.sides[..., 0] > mesh.sides[..., 1]).astype(np.int64)
    parted = np.isin(mesh.side_edges, ground.cut_edges) * backwards
    edges = np.unique(2 * mesh.side_edges + parted, return_inverse=True)[1].reshape(-1, 3)
    outer = edges[boundary.triangle, boundary.side]
    held = np.zeros((edges.max() + 1, 2, 2), dtype=bool)  # a support gives whatever traction is needed
    held[outer[boundary.support == Support.FIXED]] = True
    held[outer[boundary.support == Support.ROLLER], :, 0] = True
    edge_dofs = np.where(held, -1, 2 * count - 1 + np.cumsum(~held).reshape(held.shape))
    unknowns = 2 * count + int(np.sum(~held))
    starts, ends = edge_dofs[edges, backwards], edge_dofs[edges, 1 - backwards]

    # A corner's stress acts on three vectors: in the triangle -area x grad N, and on its two sides length / 2 x normal.
    half = 0.5 * np.diff(mesh.points[mesh.sides], axis=2)[:, :, 0, ::-1] * [1, -1]
    vectors = np.stack([np.roll(half, -1, axis=1), half, np.roll(half, 1, axis=1)], axis=2)
    own = np.broadcast_to(np.arange(2 * count).reshape(-1, 1, 2), starts.shape)
    dofs = np.stack([own, starts, np.roll(ends, 1, axis=1)], axis=2).reshape(-1, 6)
    x, y = vectors[..., 0], vectors[..., 1]
    values = np.stack([x, x, y, y, -y, x], axis=-1).reshape(-1, 1, 6, 3)

    water = np.zeros((3 * count, 3))
    water[:, 0] = ground.pore_pressure.ravel()
    load = np.append(Operator([(dofs, values)], unknowns).force(water), 0.0)
    load[: 2 * count] += np.ravel(mesh.areas[:, None] * ground.body_force)
    side = (boundary.triangle, boundary.side)
    pushed = np.linalg.norm(half[side], axis=1)[:, None, None] * boundary.traction
    np.add.at(load, np.stack([starts[side], ends[side]], axis=1), pushed)
    sides = Sides(np.stack([starts, ends], axis=2).reshape(-1, 2, 2), unknowns)
    return BoundProblem.of(ground, CORNERS, (dofs, values), sides, load[:-1], flow, elastic=True)
