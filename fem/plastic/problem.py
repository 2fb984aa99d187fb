"""Collapse on one mesh, as a cone programme for each trial factor."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model import Floats, Ints
from ..conic.operator import Operator
from ..conic.programme import Iterate, Programme
from .bars import Links
from .elements import Elements
from .meshed_site import GAUSS, MeshedSite
from .slabs import slab_lines
from .yield_conditions import Flow, YieldConditions, yield_conditions

PLASTIC_TO_ELASTIC = 1000.0
"""How many times the elastic work the plastic work of a trial is. The factor has settled to 0.01% by then."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Equilibrium and yield on a mesh. The first stress points are three to a triangle, at `rule`; bars follow."""

    ground: MeshedSite
    rule: Floats
    operator: Operator
    load: Floats
    cones: YieldConditions
    elastic: bool
    links: Links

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
        return Programme(self.operator, self.load, self._compliance, self.starts, a, b, g, start, self.elastic)

    @cached_property
    def _compliance(self) -> Floats:
        """One stiffness throughout, with Poisson's ratio 0.3: the collapse of plastic ground does not depend on it."""
        areas = self.ground.mesh.areas
        stress = self.ground.confinement.mean(axis=1) + self.ground.stress_scale
        soil = np.repeat(areas / 3, 3) / (areas @ stress**2)
        capacity = self.cones.unit[self.starts[len(soil) : -1]]
        shear = np.append(soil, 1 / (len(capacity) * capacity**2)) / PLASTIC_TO_ELASTIC
        # In rigid ground it only damps the steps. Much less, and thin triangles of undrained soil cannot be balanced.
        return np.column_stack([0.4 * shear, shear]) * (1.0 if self.elastic else 0.1)

    @cached_property
    def allowed_imbalance(self) -> float:
        """The most that any trial may end with. What is left acts as tension, which would hold up a thin slab."""
        return 1e-6 if slab_lines(self.ground.site) else 1.0

    def slope(self, factor: float, state: Iterate) -> float:
        """dm / d(ln F) = -Σ z0 d(a - b p) / d(ln F), with the symbols of `Programme`. It comes with the solution."""
        (a, b), (next_a, next_b) = self.cones.at(factor), self.cones.at(factor * (1 + 1e-6))
        return float(state.z[:, 0] @ (a - next_a - (b - next_b) * state.x[self.cones.owner, 0]) / 1e-6)

    def by_triangle(self, values: Floats) -> Floats:
        """A value of each cone, summed over each triangle."""
        count = len(self.ground.mesh.triangles)
        return np.asarray(np.bincount(self.cones.owner // 3, values, count)[:count], dtype=np.float64)

    def with_cohesion(self, extra: Floats) -> "Problem":
        """The same problem with more strength in each cone."""
        return replace(self, cones=replace(self.cones, strength=self.cones.strength + extra))


def displacement_problem(elements: Elements, flow: Flow) -> Problem:
    """The problem on six-node triangles, with yield checked at their Gauss points."""
    links = elements.links()
    operator = Operator([elements.block(GAUSS), *links.blocks], elements.unknowns)
    cones = yield_conditions(elements.ground, GAUSS, links, flow)
    return Problem(elements.ground, GAUSS, operator, elements.load, cones, elastic=True, links=links)
