"""Six-node triangles in plane strain, on scikit-fem's quadratic basis."""

from functools import cached_property

import numpy as np
from skfem import Basis, ElementTriP2, MeshTri

from ...meshing.cutting import cut_open
from ...meshing.mesh import Mesh
from ...model import Floats, Ints, Support
from ..conic.operator import Block
from ..ground.meshed_site import GAUSS, MeshedSite
from ..structures.sides import Sides


class Elements:
    """The unknown displacements of a meshed site, with its supports applied, and the loads that act on them.

    Stress is x = (p, q1, q2) = ((sx + sy) / 2, (sx - sy) / 2, txy), tension positive. The strain that does work on it
    is (ex + ey, ex - ey, gxy). Nodes 0 to 2 of a triangle are its corners, and node 3 + k is the middle of side k.
    `mesh` is that of the site, cut open along its interfaces and walls.
    """

    def __init__(self, ground: MeshedSite) -> None:
        self.ground = ground
        self.mesh = mesh = _parted(ground)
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
        length = np.linalg.norm(np.diff(self.mesh.points[self.side_nodes[:, :2]], axis=1), axis=2)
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

    @property
    def sides(self) -> Sides:
        """The unknowns along each side of each triangle."""
        return Sides(self.dofs[self.nodes[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]]].reshape(-1, 3, 2), self.unknowns)


def _parted(ground: MeshedSite) -> Mesh:
    mesh = ground.mesh
    if not len(ground.cut_edges):
        return mesh
    triangles = cut_open(mesh, ground.cut_edges)
    points = np.empty((triangles.max() + 1, 2))
    points[triangles] = mesh.corners
    return Mesh(points, triangles, mesh.material)
