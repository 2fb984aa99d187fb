"""Linear finite elements written as a network of flows along the edges of the mesh.

With A the stiffness matrix of div(K grad h) and T = -A[i, j], the flow from point i to point j through one soil is

    T k_r(p upstream) (h[i] - h[j]),    h = y + p.

In saturated soil that is Galerkin's method exactly. Taking k_r upstream keeps it monotone however steep the curve, and
still water, where every h is equal, is an exact solution. A soil with a sharp free surface feels max(p, 0) in h, and
its k_r takes any value from 0 to 1 at zero pressure: the share of the soil through which water is falling.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot, grad, mul

from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Ints
from .soils import Soils, piece_of


@dataclass(frozen=True, eq=False)
class Flows:
    """For each link: the points it runs `source` to `target`, the `fall` of head, and k_r at its source."""

    source: Ints
    target: Ints
    fall: Floats
    share: Floats
    flow: Floats


@dataclass(frozen=True, eq=False)
class Network:
    """One link for each edge and each soil beside it, and the elevation `y` of each point.

    `dropped` is the size of any negative conductance that was left out, for each side of each triangle.
    """

    soils: Soils
    y: Floats
    first: Ints
    second: Ints
    material: Ints
    conductance: Floats
    sharp: Bools
    dropped: Floats

    @classmethod
    def on(cls, mesh: Mesh, soils: Soils) -> "Network":
        """The links of a mesh. The few that refinement leaves with a negative conductance are dropped."""
        kinds = len(soils.tensor)
        keys, link = np.unique((mesh.side_edges * kinds + mesh.material[:, None]).ravel(), return_inverse=True)
        sides = side_conductances(mesh, soils)
        conductance = np.bincount(link, sides.ravel()).astype(np.float64)
        keep = conductance > 1e-9 * np.bincount(link, np.repeat(sides.max(axis=1), 3))
        edge, material = np.divmod(keys[keep], kinds)
        first, second = mesh.edges[edge].T
        dropped = np.maximum(-conductance, 0.0)[link].reshape(-1, 3)
        y = mesh.points[:, 1].copy()
        return cls(soils, y, first, second, material, conductance[keep], soils.sharp[material], dropped)

    def flows(self, pressure: Floats) -> Flows:
        """The flow along every link, for the pressure head at every point."""
        floor = np.where(self.sharp, 0.0, -np.inf)
        fall = np.maximum(pressure[self.first], floor) - np.maximum(pressure[self.second], floor)
        fall += self.y[self.first] - self.y[self.second]
        source = np.where(fall > 0, self.first, self.second)
        share, _ = self.soils.share(self.material, pressure[source], piece_of(pressure)[source])
        fall = np.abs(fall)
        return Flows(source, self.first + self.second - source, fall, share, self.conductance * share * fall)

    def centred(self, pressure: Floats) -> "Network":
        """The network with k_r moved from the upstream end of each link to its middle, as it is at these pressures.

        The move is frozen into the conductances, so they stay positive. It makes smooth unsaturated flow accurate to
        second order, and fades where k_r changes severalfold along a link.
        """
        flows = self.flows(pressure)
        beyond, _ = self.soils.share(self.material, pressure[flows.target], piece_of(pressure)[flows.target])
        change = np.log(np.divide(beyond, flows.share, out=np.ones(len(beyond)), where=~self.sharp))
        return replace(self, conductance=self.conductance * np.exp(0.5 * change / (1 + change**2)))

    def gather(self, points: Ints, values: Floats) -> Floats:
        """The sum, at each point, of the values of the links that name it."""
        return np.asarray(np.bincount(points, values, len(self.y)), dtype=np.float64)

    def leaving(self, flows: Flows) -> Floats:
        """The net flow from each point into the soil around it."""
        return self.gather(flows.source, flows.flow) - self.gather(flows.target, flows.flow)


def _darcy(head: Any, test: Any, w: Any) -> Any:
    return dot(mul(w.permeability, grad(head)), grad(test))


def side_conductances(mesh: Mesh, soils: Soils) -> Floats:
    """What each triangle adds to the conductance of each of its sides: minus that entry of its stiffness matrix."""
    cells = skfem.MeshTri(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.triangles.T), sort_t=False)
    centroid = (np.full((2, 1), 1 / 3), np.array([0.5]))
    basis = skfem.Basis(cells, skfem.ElementTriP1(), quadrature=centroid, disable_doflocs=True)
    permeability = np.moveaxis(soils.tensor[mesh.material], 0, 2)[..., None]
    stiffness = skfem.BilinearForm(_darcy).elemental(basis, permeability=permeability).tolocal()
    return np.asarray(-stiffness[:, [0, 1, 2], [1, 2, 0]])
