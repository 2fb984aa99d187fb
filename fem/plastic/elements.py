"""Six-node triangles in plane strain, on scikit-fem's quadratic basis."""

from functools import cached_property

import numpy as np
from skfem import Basis, ElementTriP2, MeshTri

from ...model import Floats, Ints, Support
from ..conic.operator import Block
from .bars import Bar, Links, Rows, links, rows_of
from .meshed_site import GAUSS, MeshedSite


class Elements:
    """The unknown displacements of a meshed site, with its supports applied, and the loads that act on them.

    Stress is x = (p, q1, q2) = ((sx + sy) / 2, (sx - sy) / 2, txy), tension positive. The strain that does work on it
    is (ex + ey, ex - ey, gxy). Nodes 0 to 2 of a triangle are its corners, and node 3 + k is the middle of side k.
    """

    def __init__(self, ground: MeshedSite) -> None:
        self.ground = ground
        mesh = ground.mesh
        # A local origin keeps the digits; unsorted corners keep each triangle anticlockwise.
        local = np.ascontiguousarray((mesh.points - ground.site.section.lower_left).T)
        self._mesh = MeshTri(local, np.ascontiguousarray(mesh.triangles.T), sort_t=False, validate=False)
        self._gauss = self._basis(GAUSS)
        self.nodes: Ints = self._gauss.element_dofs.T.astype(np.int64)

        held = np.zeros((self._gauss.N, 2), dtype=bool)
        support = ground.boundary.support
        held[self.side_nodes[support == Support.FIXED]] = True
        held[self.side_nodes[support == Support.ROLLER], 0] = True
        self.unknowns = int(np.sum(~held))
        self.dofs: Ints = np.where(held, -1, np.cumsum(~held).reshape(-1, 2) - 1)

    def _basis(self, rule: Floats) -> Basis:
        quadrature = (np.ascontiguousarray(rule[:, 1:].T), np.full(3, 1 / 6))
        return Basis(self._mesh, ElementTriP2(), quadrature=quadrature, disable_doflocs=True)

    @cached_property
    def side_nodes(self) -> Ints:
        """The start, end and middle node of each outer side."""
        side = self.ground.boundary.side
        local = np.column_stack([side, (side + 1) % 3, side + 3])
        return np.asarray(self.nodes[self.ground.boundary.triangle[:, None], local])

    @cached_property
    def _gradients(self) -> Floats:
        """Of each shape function at each Gauss point, times the point's weight: (triangle, point, node, xy)."""
        gradients = np.array([shape[0].grad for shape in self._gauss.basis]).transpose(2, 3, 0, 1)
        return np.asarray(gradients * self._gauss.dx[:, :, None, None])

    def block(self, rule: Floats) -> Block:
        """B at three points of each triangle, in barycentric coordinates, each weighted by a third of the area."""
        gradients = np.einsum("pg,tgnk->tpnk", rule @ np.linalg.inv(GAUSS), self._gradients, optimize=True)
        by_x, by_y = gradients[..., 0], gradients[..., 1]
        values = np.stack([by_x, by_x, by_y, by_y, -by_y, by_x], axis=-1)
        return self.dofs[self.nodes].reshape(-1, 12), values.reshape(len(values), 3, 12, 3)

    @cached_property
    def load(self) -> Floats:
        """What effective stress must carry, on each unknown: f = ∫ N b dA + ∫ N t ds + ∫ u ∇N dA.

        N is the shape function, b the body force, t the traction on the boundary, and u the pore pressure.
        """
        ground = self.ground
        water = np.einsum("tg,tgnk->tnk", ground.pore_pressure @ GAUSS, self._gradients)
        traction = ground.boundary.traction
        length = np.linalg.norm(np.diff(ground.mesh.points[self.side_nodes[:, :2]], axis=1), axis=2)
        on_sides = length[:, None] * np.stack([traction[:, 0], traction[:, 1], 2 * traction.sum(axis=1)], axis=1) / 6
        on_nodes = self._assemble(self.nodes, water) + self._assemble(self.side_nodes, on_sides)
        return on_nodes + self.body_load(ground.body_force)

    def body_load(self, force: Floats) -> Floats:
        """The load of a force per unit of volume, shaped (triangle, xy)."""
        shapes = np.array([np.asarray(shape[0])[0] for shape in self._gauss.basis]).mean(axis=1)
        return self._assemble(self.nodes, shapes[:, None] * (self.ground.mesh.areas[:, None] * force)[:, None])

    def _assemble(self, nodes: Ints, forces: Floats) -> Floats:
        return np.asarray(np.bincount(self.dofs[nodes].ravel() + 1, forces.ravel(), self.unknowns + 1)[1:], np.float64)

    def displacements(self, u: Floats) -> Floats:
        """The unknowns as a vector at each node of each triangle, shaped (triangle, node, xy)."""
        return np.asarray(np.append(u, 0.0)[self.dofs[self.nodes]])

    def links(self) -> Links:
        """The bars, with a link between each two Bezier control values of each edge.

        That is the corner rule along the bar, with each edge's greatest capacity, so it never underrates the work.
        """
        return links(self.ground.site, self.ground.mesh, self._joints, self._means)

    @cached_property
    def _middles(self) -> Ints:
        """The node in the middle of each edge of the mesh."""
        middles = np.empty(len(self.ground.mesh.edges), dtype=np.int64)
        middles[self.ground.mesh.side_edges] = self.nodes[:, 3:]
        return middles

    def _along(self, nodes: Ints, weights: Floats, axis: Floats) -> Rows:
        return rows_of(self.dofs[nodes], weights[..., None] * axis, self.unknowns)

    def _means(self, edges: Ints, axis: Floats) -> Rows:
        nodes = np.column_stack([self.ground.mesh.edges[edges], self._middles[edges]])
        return self._along(nodes, np.array([1, 1, 4]) / 6, axis)

    def _joints(self, bar: Bar) -> tuple[Rows, Floats]:
        nodes = np.repeat(np.column_stack([bar.points[:-1], bar.points[1:], self._middles[bar.edges]]), 2, axis=0)
        weights = np.tile([[1, 0, 0], [-0.5, -0.5, 2]], (len(bar.edges), 1))
        rows = self._along(np.vstack([nodes, nodes[-1]]), np.vstack([weights, [0, 1, 0]]), bar.axis)
        # Capacity is concave, and greatest at an end, the middle, or where the hold from a head meets that of a tail.
        given, length = self.ground.site.model.reinforcement[bar.index], bar.stations[-1]
        shift = (given.head_capacity or 0.0) / (given.bond or np.inf)
        crests = np.array([0, length - shift, length, length + shift, 2 * length]) / 2
        peaks = np.clip(crests[:, None], bar.stations[:-1], bar.stations[1:])
        return rows, np.repeat(self.ground.site.bar_capacity(bar.index, peaks).max(axis=0), 2)
