"""A run of ever finer meshes, each adapted to the mechanism on the one before."""

from collections.abc import Callable

from ...meshing.generate import generate
from ...meshing.layout import Layout
from ..plastic.boundary_lining import with_boundary_lining
from ..plastic.meshed_site import MeshedSite
from ..plastic.sizing import band_density, next_sizes
from ..plastic.trials import find_collapse
from ..plastic.yield_conditions import flow_rule
from .estimate import extrapolate
from .result import MeshPass
from .solution import Finder, Solution, solve_mesh

ELEMENT_BUDGET = 25_000

FIRST_ADAPTED = 300
"""About how many elements the first adapted mesh has."""

_SKIN_ERROR = 0.003
"""The least error claimed for a skin slide. It shrinks with the elements, so its factor settles about 0.2% too high."""


class Refinement:
    """The meshes for one direction of the seismic force. `refine` adds one with twice the elements."""

    def __init__(self, layout: Layout, ground: MeshedSite, tolerance: float, find: Finder = find_collapse) -> None:
        self._layout, self._flow, self._tolerance, self._find = layout, flow_rule(ground.site), tolerance, find
        self.next_elements = min(max(FIRST_ADAPTED, 0.7 * len(ground.mesh.triangles)), 5 * FIRST_ADAPTED)
        self.latest: Solution = solve_mesh(ground, self._flow, 1.2, precision=2e-3, reach=0.15, find=find)
        self.passes: list[MeshPass] = [self.latest.summary]

    def refine(self) -> None:
        """Solve on the next mesh, the more precisely the more it counts in the estimate."""
        before, count = self.latest, len(self.passes)
        ground = before.problem.ground
        density = band_density(before.problem, before.collapse)
        mesh = generate(self._layout, next_sizes(ground.site, ground.mesh, density, self.next_elements))
        mesh = with_boundary_lining(mesh, before.problem, before.collapse)
        factors = self._factors
        fall = 0.02 * factors[-1] if count == 1 else max(factors[-2] - factors[-1], 0) * (0.4 if count == 2 else 0.5)
        self.latest = solve_mesh(
            MeshedSite(ground.site, mesh, ground.direction),
            self._flow,
            before.collapse.factor - min(fall, 0.2 * factors[-1]),
            precision=self._tolerance * {1: 0.4, 2: 0.15}.get(count, 0.08),
            reach=self._tolerance * {1: 12, 2: 4, 3: 2}.get(count, 1),
            skin_cohesion=before.skin_cohesion,
            find=self._find,
        )
        self.passes.append(self.latest.summary)
        self.next_elements *= 2

    @property
    def _factors(self) -> list[float]:
        return [mesh.factor_of_safety for mesh in self.passes]

    @property
    def factor(self) -> float:
        """The best estimate of the mesh-converged factor."""
        return max(extrapolate(self._factors)[0], 0.5 * min(self._factors))

    @property
    def error(self) -> float:
        """How far that may be out."""
        error = extrapolate(self._factors)[1] + self.latest.collapse.uncertainty
        if error < _SKIN_ERROR * self.factor and self.latest.mechanism.kind == "skin":
            return _SKIN_ERROR * self.factor
        return error

    @property
    def converged(self) -> bool:
        """Whether the error is within the tolerance."""
        return self.error <= self._tolerance * self.factor

    @property
    def worst(self) -> float:
        """A factor that further meshes are not expected to go below."""
        return self.factor - min(self.error, self.factor * 0.6 ** len(self.passes))


def converge(runs: list[Refinement], report: Callable[[int, float], None]) -> Refinement:
    """Refine whichever direction of the seismic force could still be the worse, until that one is done."""
    while True:
        best = min(runs, key=lambda run: run.factor)
        unfinished = [run for run in runs if not run.converged and run.next_elements <= ELEMENT_BUDGET]
        rivals = [run for run in unfinished if run.worst <= best.factor]
        if not rivals:
            return best
        run = min(rivals, key=lambda run: run.factor)
        report(len(run.passes) + 1, run.factor)
        run.refine()
