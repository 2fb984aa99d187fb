"""Elastic-perfectly plastic ground on one mesh, and one increment of its loading.

An increment is the backward Euler step, written as a convex problem: of the stresses that balance the load and satisfy
yield, take the nearest to the last ones in complementary energy, (x - x0)'C(x - x0) / 2. The multipliers of equilibrium
are the increments of displacement, and those of yield the plastic strains, normal to the cones.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...model import Bools, Floats, NoAnswerError
from ..conic.programme import Iterate, Programme
from ..conic.step import advance
from ..ground.meshed_site import MeshedSite
from ..plastic.elements import Elements
from ..plastic.problem import displacement_problem
from ..strength.yield_conditions import flow_rule
from .inputs import USUAL_POISSONS_RATIO

_MAX_ITERATIONS = 100
_GAP, _USABLE_GAP = 1e-8, 1e-5
"""The duality gap to aim for, and the greatest to accept when rounding ends the iteration, as shares of the energy."""

_AT_YIELD = 2e-3
"""A stress within this share of the local strength from its cone is at yield."""

_BAR_COMPLIANCE = 1e-5
"""Of each link of a bar, as a share of that of the stiffest ground: next to rigid."""


@dataclass(frozen=True, eq=False)
class State:
    """Stresses x (tension positive), displacements u, and at the soil's stress points what has yielded."""

    x: Floats
    u: Floats
    yielded: Bools
    plastic_shear_strain: Floats


class Body:
    """A meshed site with its stiffness. In plane strain, ex + ey = p (1 - 2 nu) / G and (ex - ey, gxy) = q / G."""

    def __init__(self, ground: MeshedSite) -> None:
        self.ground = ground
        self.elements = Elements(ground)
        self.problem = displacement_problem(self.elements, flow_rule(ground.site))
        soils, material = ground.site.materials, np.repeat(ground.mesh.material, 3)
        ratios = [USUAL_POISSONS_RATIO if soil.poissons_ratio is None else soil.poissons_ratio for soil in soils]
        self.poissons_ratio: Floats = np.array(ratios)[material]
        self.weights: Floats = np.repeat(ground.mesh.areas / 3, 3)
        per_shear = (
            2 * (1 + self.poissons_ratio) / np.array([soil.youngs_modulus or np.nan for soil in soils])[material]
        )
        self._compliance = np.full((self.problem.operator.points, 2), _BAR_COMPLIANCE * per_shear.min())
        self._compliance[: len(material), 0] = self.weights * per_shear * (1 - 2 * self.poissons_ratio)
        self._compliance[: len(material), 1] = self.weights * per_shear

    def unstressed(self) -> State:
        """The state before gravity."""
        operator, count = self.problem.operator, len(self.weights)
        return State(
            np.zeros((operator.points, 3)), np.zeros(operator.unknowns), np.zeros(count, bool), np.zeros(count)
        )

    def increment(self, before: State, load: Floats, factor: float = 1.0) -> State:
        """The state under the total `load`, with strengths divided by `factor`. The ground must be known to stand."""
        if not load.any():
            return before
        trial = self.problem.programme(factor)
        programme = replace(trial, load=load, compliance=self._compliance, previous=before.x)
        end = _solve(programme, before.x)
        if end is None:
            raise NoAnswerError(
                f"the solver stalled in a step of deformation at a reduction factor of {factor:.4g}; that is no sign "
                "of collapse. Look for a material with next to no strength or stiffness, or try another mesh size"
            )
        count, owner = len(self.weights), programme.owner
        spare = end.s[:, 0] - np.hypot(end.s[:, 1], end.s[:, 2])
        at_yield = spare <= _AT_YIELD * np.maximum(end.s[:, 0], 0.05 * programme.stress_scale)
        yielded = np.bincount(owner, at_yield, count)[:count] > 0
        plastic = (
            programme.operator.strain(end.u)[:count, 1:] - (self._compliance[:, 1:] * (end.x - before.x)[:, 1:])[:count]
        )
        shear = yielded * np.linalg.norm(plastic, axis=1) / self.weights
        return State(end.x, before.u + end.u, yielded, before.plastic_shear_strain + shear)

    def at_nodes(self, u: Floats) -> Floats:
        """Displacements as a vector at each node: the mesh's points first, and then the middles of its edges."""
        return np.asarray(np.append(u, 0.0)[self.elements.dofs])

    def greatest(self, u: Floats) -> float:
        """The greatest length of displacement at any node."""
        return float(np.linalg.norm(self.at_nodes(u), axis=1).max())

    def share(self, marked: Bools) -> float:
        """The share of the section's area that some stress points stand for."""
        return float(np.average(marked, weights=self.weights))

    def effective_stress(self, state: State) -> Floats:
        """(xx, yy, zz, xy), compression positive. With no plastic strain out of the plane, zz = nu (xx + yy)."""
        p, q1, q2 = -state.x[: len(self.weights)].T
        return np.column_stack([p + q1, p - q1, 2 * self.poissons_ratio * p, q2])

    def beyond_yield_out_of_plane(self, state: State) -> Bools:
        """Where the out-of-plane stress is not the intermediate one, and makes a Mohr circle 5% too large to stand."""
        count, cones = len(self.weights), self.problem.cones
        p, radius = state.x[:count, 0], np.linalg.norm(state.x[:count, 1:], axis=1)
        across = 2 * self.poissons_ratio * p
        high, low = np.maximum(p + radius, across), np.minimum(p - radius, across)
        shear = (cones.owner < count) & (cones.fixed_b == 0)
        a, b, owner = (values[shear] for values in (*cones.at(1.0), cones.owner))
        allowed = a - b * (high + low)[owner] / 2
        return np.bincount(owner, (high - low)[owner] / 2 > 1.05 * allowed + 1e-3 * cones.unit[shear], count) > 0


def _solve(programme: Programme, x: Floats) -> Iterate | None:
    """The optimum, from a start on the central path whose plastic strains are as large as the elastic ones."""
    scale = programme.stress_scale
    s, z = np.zeros((2, len(scale), 3))
    s[:, 0] = scale
    z[:, 0] = np.mean(programme.compliance[programme.owner, 1] * scale**2) / scale
    state, usable = Iterate(x, np.zeros(programme.operator.unknowns), 0.0, s, z), None
    for _ in range(_MAX_ITERATIONS):
        try:
            state = advance(programme, state)
        except ArithmeticError:
            break
        energy = np.vdot(programme.compliance[:, [0, 1, 1]], state.x**2)
        if state.gap <= _USABLE_GAP * energy and state.imbalance <= _USABLE_GAP:
            unbalanced = np.abs(programme.load - programme.operator.force(state.x)).sum()
            if unbalanced <= _USABLE_GAP * np.abs(programme.load).sum():
                usable = state
            if state.gap <= _GAP * energy and state.imbalance <= 100 * _GAP:
                break
    return usable
