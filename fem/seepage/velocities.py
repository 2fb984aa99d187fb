"""How the water of a solution moves, in the model's units. Each part is worked out when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model import Bools, Floats, Ints, Model, Seepage
from .adapt import Solution
from .estimate import gradients
from .field import SeepageField
from .soils import STEP, Soils, piece_of
from .stream import FlowNet, corner_stream, joined_stream
from .water_balance import edge_inflows, edge_numbers, side_flows


@dataclass(frozen=True, eq=False)
class Velocities:
    """A solution with what is needed to read its flows. In `still` water they are rounding, and taken as zero."""

    model: Model
    seepage: Seepage
    soils: Soils
    solution: Solution
    field: SeepageField
    still: bool

    @property
    def _unit(self) -> float:
        return 0.0 if self.still else self.soils.scale * self.model.section.size

    @cached_property
    def inflows(self) -> Floats:
        """The flow in through each half of each edge of the boundary lines."""
        return self._unit * edge_inflows(self.solution, self.model.section, self.seepage, self.soils)

    @cached_property
    def _edges(self) -> Ints:
        return edge_numbers(self.solution.domain.mesh, self.solution.domain.edges)

    @cached_property
    def _has_condition(self) -> Bools:
        return np.bincount(self._edges, minlength=len(self.solution.domain.mesh.edges)) > 0

    @cached_property
    def _along(self) -> Floats:
        return self._unit * side_flows(self.solution, self.soils)

    @cached_property
    def outlets(self) -> Ints:
        """For each edge of the mesh, the boundary through which water leaves there, or -1."""
        outlet = np.full(len(self._has_condition), -1)
        leaving = self.inflows.max(axis=1) < -1e-12 * np.abs(self.inflows).sum()
        outlet[self._edges[leaving]] = self.solution.domain.boundary[leaving]
        return outlet

    @cached_property
    def velocity(self) -> Floats:
        """Darcy's velocity in each triangle: the flow along each side times that side, summed, over the area."""
        mesh = self.solution.domain.mesh
        sides = np.roll(mesh.corners, -1, axis=1) - mesh.corners
        return np.asarray(np.einsum("ts,tsd->td", self._along, sides) / (mesh.areas[:, None] * self.model.section.size))

    @cached_property
    def stream(self) -> Floats:
        """The stream function at the corners of each triangle, from a level of the triangle's own."""
        ends, inflow = self.solution.domain.edges, np.zeros((len(self._has_condition), 2))
        np.add.at(inflow, self._edges, np.take_along_axis(self.inflows, np.argsort(ends, axis=1), axis=1))
        return corner_stream(self.solution.domain.mesh, self._along, self._has_condition, inflow)

    def flow_net(self) -> FlowNet:
        """The solution as plain arrays."""
        field, mesh = self.field, self.field.mesh
        speed, negligible = np.linalg.norm(self.velocity, axis=1), 1e-4 * float(np.abs(self.inflows).sum())
        triangles, stream = joined_stream(mesh, self.stream, self._has_condition, speed, negligible)
        source = np.empty(len(stream), np.int64)
        source[triangles] = mesh.triangles
        points, signed = mesh.points[source], field.pressure_head[source]
        pressure = np.where(self.solution.conditions.sharp[source], np.maximum(signed, 0.0), signed)
        head, pore_pressure = points[:, 1] + pressure, field.unit_weight * pressure
        return FlowNet(
            points, triangles, mesh.material.copy(), head, signed, pore_pressure, stream, self.velocity.copy()
        )

    def at(self, point: Floats) -> tuple[Floats, Floats]:
        """The hydraulic gradient i = -grad h, and Darcy's velocity k_r K i, at a point."""
        if self.still:
            return np.zeros(2), np.zeros(2)
        mesh, soils = self.solution.domain.mesh, self.soils
        triangles, weights = self.field.locator.find(point[:1], point[1:])
        triangle, material = int(triangles[0]), mesh.material[triangles]
        corner, tensor = self.solution.signed[mesh.triangles[triangle]], soils.scale * soils.tensor[material[0]]
        pressure = weights @ corner
        if soils.sharp[material[0]]:
            if pressure[0] < -1e3 * STEP or corner.max() <= 0:  # drained soil, through which water can only fall
                falling = self.velocity[triangle]
                return np.array([0.0, -1.0 if falling.any() else 0.0]), falling
            pressure = np.zeros(1)
        gradient = -self._slope(triangle, weights[0] @ mesh.corners[triangle])
        return gradient, soils.share(material, pressure, piece_of(pressure))[0] * (tensor @ gradient)

    def _slope(self, triangle: int, point: Floats) -> Floats:
        """grad h, from the quadratic that best fits the heads nearby in the same soil, which holds at its edge too."""
        solution, mesh = self.solution, self.solution.domain.mesh
        head, near = solution.signed + mesh.points[:, 1], mesh.triangles[triangle]
        same = mesh.triangles[mesh.material == mesh.material[triangle]]
        for _ in range(2):
            near = np.unique(same[np.isin(same, near).any(axis=1)])
        if self.field.sharp[triangle]:
            near = near[((solution.balance.pressure > STEP) | solution.seeping | solution.conditions.fixed)[near]]
        size = np.sqrt(mesh.areas[triangle])
        x, y = (mesh.points[near] - point).T / size
        terms, weight = np.column_stack([x, y, np.ones(len(x)), x * x, x * y, y * y]), 1 / (1 + x * x + y * y)
        for count in (6, 3):
            if len(near) > count:
                fit, _, rank, _ = np.linalg.lstsq(terms[:, :count] * weight[:, None], head[near] * weight, rcond=1e-4)
                if rank == count:
                    return np.asarray(fit[:2] / size)
        return np.asarray(gradients(mesh, head)[triangle])
