"""A run of ever finer meshes, each adapted to the mechanism on the one before."""

from dataclasses import dataclass

from ...meshing.generate import generate
from ...meshing.layout import Layout
from ..ground.meshed_site import MeshedSite
from ..plastic.boundary_lining import with_boundary_lining
from ..plastic.sizing import band_density, hinges_of, next_sizes, tips_of
from ..plastic.trials import find_collapse
from ..strength.yield_conditions import flow_rule
from .estimate import extrapolate, least_likely
from .result import MeshPass
from .solution import Finder, Scope, Solution, solve_mesh

ELEMENT_BUDGET = 25_000

FIRST_ADAPTED = 300
"""About how many elements the first adapted mesh has."""

_SKIN_ERROR = 0.003
"""The least error claimed for a skin slide. It shrinks with the elements, so its factor settles about 0.2% too high."""

_SLAB_ERROR = 0.004
"""The same for a slab that topples from a vertical face, which is drawn this thick for its height."""


@dataclass(frozen=True)
class Goal:
    """What is sought: the relative `tolerance` of the factor that `find` gives, from at least so many `meshes`."""

    tolerance: float
    find: Finder = find_collapse
    meshes: int = 5
    share: float = 1.0
    """Of the budget of elements."""


class Refinement:
    """The meshes for one scope and one direction of the seismic force. `refine` adds one with twice the elements."""

    def __init__(self, layout: Layout, first: Solution, goal: Goal, scope: Scope) -> None:
        self.layout, self.goal, self.scope, self.latest = layout, goal, scope, first
        self.passes: list[MeshPass] = [first.summary]
        self.next_elements = min(max(FIRST_ADAPTED, 0.7 * self.passes[0].elements), 5 * FIRST_ADAPTED)

    @classmethod
    def start(
        cls, layout: Layout, ground: MeshedSite, goal: Goal, scope: Scope | None = None, guess: float = 1.2
    ) -> "Refinement":
        """Solve on a first mesh. The scope is the model's own, unless one is given."""
        scope = scope or Scope(min_depth=ground.site.model.search.min_depth or 0.0)
        flow = flow_rule(ground.site)
        return cls(
            layout,
            solve_mesh(ground, flow, guess, precision=2e-3, reach=0.15, scope=scope, find=goal.find),
            goal,
            scope,
        )

    def refine(self) -> None:
        """Solve on the next mesh, the more precisely the more it counts in the estimate."""
        before, count, tolerance = self.latest, len(self.passes), self.goal.tolerance
        ground = before.problem.ground
        density = band_density(before.problem, before.collapse)
        hinges = [*hinges_of(before.problem, before.collapse), *tips_of(ground, self.next_elements)]
        mesh = generate(self.layout, next_sizes(ground.site, ground.mesh, density, self.next_elements, hinges=hinges))
        mesh = with_boundary_lining(mesh, before.problem, before.collapse)
        factors = self._factors
        fall = 0.02 * factors[-1] if count == 1 else max(factors[-2] - factors[-1], 0) * (0.4 if count == 2 else 0.5)
        self.latest = solve_mesh(
            MeshedSite(ground.site, mesh, ground.direction),
            flow_rule(ground.site),
            before.collapse.factor - min(fall, 0.2 * factors[-1]),
            precision=tolerance * {1: 0.4, 2: 0.15}.get(count, 0.08),
            reach=tolerance * {1: 12, 2: 4, 3: 2}.get(count, 1),
            scope=self.scope,
            skin_cohesion=before.skin_cohesion,
            find=self.goal.find,
        )
        self.passes.append(self.latest.summary)
        self.next_elements *= 2

    @property
    def _factors(self) -> list[float]:
        return [mesh.factor_of_safety for mesh in self.passes]

    @property
    def factor(self) -> float:
        """The best estimate of the mesh-converged factor."""
        return max(extrapolate(self._factors, self.goal.meshes)[0], 0.5 * min(self._factors))

    @property
    def error(self) -> float:
        """How far that may be out."""
        error = extrapolate(self._factors, self.goal.meshes)[1] + self.latest.collapse.uncertainty
        if error >= _SLAB_ERROR * self.factor:
            return error
        mechanism = self.latest.mechanism
        is_slab = mechanism.area < 0.02 * mechanism.depth**2
        return max(error, self.factor * (_SLAB_ERROR if is_slab else _SKIN_ERROR * (mechanism.kind == "skin")))

    @property
    def converged(self) -> bool:
        """Whether the error is within the tolerance, or is small beside the doubt that lent cohesion leaves."""
        return self.error <= max(self.goal.tolerance * self.factor, 0.25 * self.latest.gain)

    @property
    def vanishing(self) -> bool:
        """Whether the mechanism shrinks with the elements while its factor falls without end."""
        factors = self._factors
        if len(factors) < 4 or min(factors) > 0.5 * max(factors) or abs(factors[-1] / factors[-2] - 1) < 0.05:
            return False
        return self.latest.mechanism.kind != "deep"

    @property
    def finished(self) -> bool:
        """Whether it has converged, is vanishing, or has used up its budget."""
        return self.converged or self.vanishing or self.next_elements > self.goal.share * ELEMENT_BUDGET

    @property
    def worst(self) -> float:
        """A factor that further meshes are not expected to go below."""
        if self.error < self.factor:
            return self.factor - self.error
        return least_likely(self._factors) - self.latest.collapse.uncertainty
