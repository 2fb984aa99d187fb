"""Collapse on one mesh, as a cone programme for each trial factor."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ...model import Bools, Floats, Ints
from ..conic.operator import Block, Operator
from ..conic.programme import Iterate, Programme
from ..ground.meshed_site import GAUSS, MeshedSite
from ..strength.soil import soil_conditions
from ..strength.yield_conditions import Flow, YieldConditions
from ..structures.assembly import Structures
from ..structures.sides import Sides
from .elements import Elements
from .slabs import slab_lines

PLASTIC_TO_ELASTIC = 1000.0
"""How many times the elastic work the plastic work of a trial is. The factor has settled to 0.01% by then."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Equilibrium and yield on a mesh. The first stress points are three to a triangle, at `rule`; then structures."""

    ground: MeshedSite
    rule: Floats
    operator: Operator
    load: Floats
    cones: YieldConditions
    elastic: bool
    structures: Structures

    @classmethod
    def of(
        cls, ground: MeshedSite, rule: Floats, soil: Block, sides: Sides, load: Floats, flow: Flow, *, elastic: bool
    ) -> Self:  # fmt: skip
        """From the soil's part of the operator and of the load, with the site's structures added."""
        structures = Structures(ground, sides, flow)
        operator = Operator([soil, *structures.blocks()], structures.unknowns)
        groups = [*soil_conditions(ground, rule, flow), *structures.conditions(ground.mesh.triangles.size)]
        load = structures.load + np.pad(load, (0, structures.unknowns - len(load)))
        return cls(ground, rule, operator, load, YieldConditions.joined(groups), elastic, structures)

    @cached_property
    def hosts(self) -> Ints:
        """For each cone, the two triangles that its slip counts towards: twice its own in the soil, or -1 for none."""
        own = np.repeat(np.arange(len(self.ground.mesh.triangles)), 6).reshape(-1, 2)
        return np.asarray(np.vstack([own, self.structures.hosts])[self.cones.owner])

    @cached_property
    def in_ground(self) -> Bools:
        """Whether each cone is a strength of the soil or of an interface, and not of a support."""
        return self.cones.owner < self.ground.mesh.triangles.size + self.structures.in_ground

    @cached_property
    def starts(self) -> Ints:
        """The first cone of each stress point."""
        return np.searchsorted(self.cones.owner, np.arange(self.operator.points + 1))

    def programme(self, factor: float) -> Programme:
        """The trial at a reduction factor.

        m is a share of each point's own strength, so a skin slide on sand registers as strongly as a deep slide.
        Cones that are not reduced shear strengths take next to none of it: they would hold m up while the slope stands.
        """
        cones = self.cones
        a, b = cones.at(factor)
        shear = cones.fixed_b == 0
        size = a + np.abs(b) * cones.confinement
        g = np.where(shear, size, a) * np.where(cones.reduced, 1.0, 1e-3)
        start = np.where(shear, size + 0.02 * cones.unit, size + 0.5 * cones.unit)
        return Programme(
            self.operator, self.load, self._compliance, self.starts, a, b, g, start, self.elastic, tilt=cones.tilt(b)
        )

    @cached_property
    def _compliance(self) -> Floats:
        """One stiffness throughout, with Poisson's ratio 0.3: the collapse of plastic ground does not depend on it."""
        areas = self.ground.mesh.areas
        stress = self.ground.confinement.mean(axis=1) + self.ground.stress_scale
        soil = np.repeat(areas / 3, 3) / (areas @ stress**2)
        shear = np.append(soil, self.structures.flexibility) / PLASTIC_TO_ELASTIC
        # In rigid ground it only damps the steps. Much less, and thin triangles of undrained soil cannot be balanced.
        return np.column_stack([0.4 * shear, shear]) * (1.0 if self.elastic else 0.1)

    @cached_property
    def allowed_imbalance(self) -> float:
        """The most that any trial may end with. What is left acts as tension, which would hold up a thin slab."""
        return 1e-6 if slab_lines(self.ground.site) else 1.0

    def slope(self, factor: float, state: Iterate) -> float:
        """dm / d(ln F) = -Σ z0 d(a - b p - t·q) / d(ln F), with the symbols of `Programme`."""
        (a, b), (next_a, next_b) = self.cones.at(factor), self.cones.at(factor * (1 + 1e-6))
        x = state.x[self.cones.owner]
        fall = a - next_a - (b - next_b) * x[:, 0]
        if len(turned := self.cones.tilt(b) - self.cones.tilt(next_b)):
            fall -= np.sum(turned[:, :2] * x[:, 1:], axis=1)
        return float(state.z[:, 0] @ fall / 1e-6)

    def shearing(self, state: Iterate) -> Floats:
        """The plastic shear strain of each cone, times its area."""
        return np.where(self.cones.sense == 0, np.hypot(state.z[:, 1], state.z[:, 2]), state.z[:, 0])

    def shear_and_radius(self, factor: float, state: Iterate) -> tuple[Floats, Floats]:
        """The part of each cone's strength that is used, and all of it."""
        shear, radius = np.hypot(state.s[:, 1], state.s[:, 2]), state.s[:, 0]
        if len(tilt := self.cones.tilt(self.cones.at(factor)[1])):
            along = np.maximum(np.sum(tilt[:, :2] * state.x[self.cones.owner, 1:], axis=1), 0.0)
            return shear + along, radius + along
        return shear, radius

    def by_triangle(self, values: Floats) -> Floats:
        """A value of each cone, summed over each triangle."""
        slots = len(self.ground.mesh.triangles) + 1
        return np.asarray(sum(np.bincount(host + 1, values / 2, slots)[1:] for host in self.hosts.T), dtype=np.float64)

    def with_cohesion(self, extra: Floats) -> "Problem":
        """The same problem with more strength in each cone."""
        return replace(self, cones=replace(self.cones, strength=self.cones.strength + extra))


def displacement_problem(elements: Elements, flow: Flow) -> Problem:
    """The problem on six-node triangles, with yield checked at their Gauss points."""
    return Problem.of(elements.ground, GAUSS, elements.block(GAUSS), elements.sides, elements.load, flow, elastic=True)
