"""The search for the weakest mechanism: runs of meshes for each candidate, refined while any could still be it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import Finding, NoAnswerError, Site, place
from ..ground.meshed_site import MeshedSite
from ..ground.patches import has_grown_round, set_aside
from ..mechanism import Mechanism
from ..plastic.inputs import each_direction
from ..plastic.problem import Problem
from ..plastic.sizing import mesh_round
from ..plastic.trials import Collapse, NoCollapseError, NoEquilibriumError, find_collapse, try_factor
from ..strength.yield_conditions import flow_rule
from .estimate import least_likely
from .refinement import FIRST_ADAPTED, Goal, Refinement
from .rivals import Rival, rivals_of
from .solution import Scope, TooShallowError, solve_mesh

Report = Callable[[int, float], None]
"""Told the number of the next mesh, and the factor so far."""


@dataclass(frozen=True, eq=False)
class Weakest:
    """The run with the least factor. `error` also covers any rival that could not be told from it."""

    run: Refinement
    error: float
    warnings: tuple[Finding, ...]


class Contest:
    """Runs for each direction of the seismic force, and for their rivals."""

    def __init__(
        self, site: Site, layout: Layout, first: Mesh, goal: Goal, *,
        scope: Scope | None = None, guess: float = 1.2, shaken: bool = False,
    ) -> None:  # fmt: skip
        self._first, self._goal = first, goal
        self._warnings: list[Finding] = []
        self.runs = each_direction(
            site, lambda way: Refinement.start(layout, MeshedSite(site, first, way), goal, scope, guess), shaken=shaken
        )

    @property
    def leader(self) -> Refinement:
        """The run with the least factor so far."""
        return min(self.runs, key=lambda run: run.factor)

    def settle(self, report: Report, known: Mechanism | None = None) -> Weakest:
        """Enter the rivals, and refine until the weakest run has converged and no other can be weaker.

        A `known` mechanism is one of the rivals.
        """
        self.advance(report, meshes=3)
        for run in [run for run in self.runs if run.scope.window is None]:
            ceiling = self.leader.factor / least_likely([1.0])
            for rival in rivals_of(run, self.leader.factor, known):
                self._enter(run, rival, ceiling)
        return self.finish(report)

    def finish(self, report: Report) -> Weakest:
        """Refine the runs that have been entered."""
        self.advance(report)
        best = self.leader
        error = max(best.error, best.factor - min(run.worst for run in self.runs))
        return Weakest(best, best.factor if best.vanishing else error, tuple(self._warnings))

    def advance(self, report: Report, meshes: float = float("inf")) -> None:
        """Refine each run that could be the weakest, up to so many meshes."""
        while True:
            best = self.leader
            floor = best.factor - max(self._goal.tolerance * best.factor, 0.25 * best.latest.gain)
            open_ = [run for run in self.runs if run is best or run.worst < floor]
            open_ = [run for run in open_ if not run.finished and len(run.passes) < meshes]
            if not open_:
                return
            # Early meshes are cheap, and show which run to put first.
            run = min(open_, key=lambda run: (min(len(run.passes), 3), run.factor))
            report(len(run.passes) + 1, best.factor)
            self._refine(run)

    def _refine(self, run: Refinement) -> None:
        others = [other for other in self.runs if other is not run]
        if run.scope.window is None or not others:
            run.refine()
            return
        # Once it is clear of the others, a rival needs its window no more, and might be cramped by it.
        if not run.scope.min_depth and all(run.latest.collapse.factor < other.worst for other in others):
            run.scope = replace(run.scope, window=None)
        try:
            run.refine()
        except NoAnswerError as error:
            self._give_up(run.scope, error)
            self.runs.remove(run)
            return
        if _is_local(run) or any(_follows(run, other) for other in others):
            self.runs.remove(run)

    def _enter(self, run: Refinement, rival: Rival, ceiling: float) -> None:
        """Add a run for the rival, unless it stands at the `ceiling` on its first mesh."""
        ground = run.latest.problem.ground
        mesh = self._first
        if rival.line is not None:
            mesh = mesh_round(run.layout, self._first, (rival.line, rival.size))

        def find(problem: Problem, guess: float, precision: float, reach: float) -> Collapse:
            plain = self._goal.find is find_collapse
            if plain and try_factor(problem, ceiling, 10 * precision)[0].verdict == "stands":
                raise NoCollapseError("it is no rival")
            return self._goal.find(problem, guess, precision, reach)

        try:
            first = solve_mesh(
                MeshedSite(ground.site, mesh, ground.direction), flow_rule(ground.site), self.leader.factor,
                precision=2e-3, reach=0.15, scope=rival.scope, find=self._goal.find if rival.scope.min_depth else find,
            )  # fmt: skip
        except NoAnswerError as error:
            self._give_up(rival.scope, error)
        else:
            entered = Refinement(run.layout, first, self._goal, rival.scope)
            entered.next_elements = FIRST_ADAPTED
            self.runs.append(entered)

    def _give_up(self, scope: Scope, error: NoAnswerError) -> None:
        """A window with no slide in it is no fault. Ground that cannot stand at all is, and a stall is a doubt."""
        if isinstance(error, NoEquilibriumError):
            raise error
        if scope.window is not None and not isinstance(error, NoCollapseError | TooShallowError):
            near = place(shapely.get_coordinates(shapely.centroid(scope.window))[0].round(1))
            text = f"the solver stalled on a small slide near {near}, which may be weaker; check it by slices or bounds"
            self._warnings.append(Finding("not-converged", text))


def _is_local(run: Refinement) -> bool:
    """Whether a run has come upon a speck that is set aside, and is held: its factor less the gain means nothing."""
    surface = run.latest.mechanism.surface
    return any(has_grown_round(surface, each) for each in set_aside(run.latest.problem.ground.site))


def _follows(run: Refinement, other: Refinement) -> bool:
    """Whether a run has come upon the slide that another has resolved as finely, or better."""
    mine, theirs = run.latest.mechanism, other.latest.mechanism
    same_way = run.latest.problem.ground.direction == other.latest.problem.ground.direction
    if not same_way or len(other.passes) < len(run.passes) or other.factor > 1.01 * run.factor:
        return False
    line, other_line = shapely.multipoints(mine.surface), shapely.multipoints(theirs.surface)
    if mine.kind == theirs.kind == "skin":  # it may lie anywhere on its face
        return bool(mine.surface[0, 0] < theirs.surface[-1, 0] and theirs.surface[0, 0] < mine.surface[-1, 0])
    alike = abs(mine.depth - theirs.depth) < 0.15 * theirs.depth
    return bool(alike and shapely.hausdorff_distance(line, other_line) < 0.08 * np.ptp(theirs.surface, axis=0).max())
