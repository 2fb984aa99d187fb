"""Local failures: specks of soil at singular points, and the least cohesion that holds each.

A speck lies wholly within the reach of one singular point, and is clearly weaker than the slide that is left when it
is held. So a footing on clay, whose edge is as strong as its whole width, has none.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import NoAnswerError, Site
from ...model.site.singular_points import SingularPoint
from ..conic.programme import Iterate, cold_start
from ..conic.step import advance
from ..ground.meshed_site import MeshedSite
from ..ground.patches import PatchedSite, has_grown_round, patch_outline, set_aside
from ..mechanism import Cause, LocalFailure
from ..plastic.elements import Elements
from ..plastic.mechanism import trace_mechanism
from ..plastic.mesh_lines import layout_for
from ..plastic.problem import Problem, displacement_problem
from ..plastic.sizing import first_mesh, mesh_round
from ..plastic.suspects import suspects
from ..plastic.trials import NoCollapseError, find_collapse
from ..plastic.windows import at_cones, confined
from ..strength.yield_conditions import flow_rule
from .contest import Contest
from .refinement import Goal, Refinement
from .solution import Scope

_CLEARLY: dict[Cause, float] = {"load": 0.9, "seepage": 0.97}
"""A speck's factor is under this share of the slope's. That of seepage keeps falling, if slowly, as it shrinks."""

_FINEST = 0.004
"""The least element of the mesh round a singular point, as a share of its reach."""

_SPARE = 1.5
"""How many times the cohesion that just holds a speck is lent: a lower bound needs more than a mechanism does."""

_LEAST = 0.02
"""The least cohesion lent, as a share of unit weight times radius: finer meshes find thinner skins than a probe."""

_MAX_STEPS = 80


@dataclass(frozen=True, eq=False)
class _Probe:
    """A mesh that is graded towards one singular point, and on which only the ground within `radius` can yield."""

    place: tuple[float, float]
    cause: Cause
    radius: float
    elements: Elements
    problem: Problem

    def cohesion_for(self, factor: float) -> tuple[float, Iterate]:
        """The least cohesion to add for the ground to stand at a factor, and the mechanism that needs it."""
        problem, ground = self.problem, self.problem.ground
        unit = 0.2 * self.radius * float(ground.unit_weight.max()) or 0.1 * ground.stress_scale
        soil = at_cones(problem, np.ones(len(ground.mesh.triangles)))
        trial = problem.programme(factor)
        lent = problem.with_cohesion(unit * soil).cones.at(factor)[0] - trial.a
        programme = replace(trial, g=np.where(soil > 0, lent, trial.g), stress_scale=trial.stress_scale + lent)
        state = cold_start(programme)
        with suppress(ArithmeticError):
            for _ in range(_MAX_STEPS):
                state = advance(programme, state)
                if state.imbalance < 1e-3 and (state.m < 0 or state.gap < max(0.05 * state.m, 1e-4)):
                    return (float(unit * state.m) if state.m > 2 * state.gap else 0.0), state
        return 0.0, state

    def failure(self, factor: float) -> LocalFailure | None:
        """The speck that fails here before the ground at large does at this factor, if any."""
        cohesion, state = self.cohesion_for(factor)
        if not cohesion:
            return None
        own = 0.0  # unless some strength holds it
        with suppress(NoAnswerError):
            collapse = find_collapse(self.problem, 0.6 * factor, 0.01, 0.1)
            own, state = collapse.factor, collapse.state
        mechanism = trace_mechanism(self.elements, self.problem, state)
        if own and np.linalg.norm(mechanism.surface - self.place, axis=1).max() > 0.75 * self.radius:
            return None  # it would be larger if it could, so it is the edge of a real slide
        return LocalFailure(self.place, self.cause, mechanism.depth, own, float(self.radius), self.ample(cohesion))

    def ample(self, cohesion: float) -> float:
        """What to lend, where this cohesion just holds the speck."""
        return max(_SPARE * cohesion, _LEAST * self.radius * float(self.problem.ground.unit_weight.max()))


def find_local_failures(site: Site, layout: Layout, first: Mesh) -> tuple[LocalFailure, ...]:
    """The specks to set aside, so that the slope's own factor can be found."""
    points = suspects(site)
    if not points:
        return ()
    patches = shapely.union_all([shapely.Polygon(patch_outline(point.at, point.reach)) for point in points])
    scope = Scope(site.section.outline - patches, site.model.search.min_depth or 0.0)
    try:
        rough = Contest(site, layout, first, Goal(0.02), scope=scope).leader
    except NoCollapseError:
        return ()  # there is no other slide for a speck to hide
    direction = rough.latest.problem.ground.direction
    probes = [probe for point in points if (probe := _probe(site, layout, first, point, direction))]
    found = {probe: failure for probe in probes if (failure := probe.failure(rough.factor))}
    if not (found := _clearly_under(found, rough.factor)):
        return ()
    run = _held(site, found, rough.factor)
    # The first factor was that of a coarse mesh whose patches could not yield. Less cohesion holds a load at this one.
    held = min(run.latest.collapse.factor, rough.factor)
    return tuple(
        replace(each, lent_cohesion=probe.ample(probe.cohesion_for(held)[0]))
        if each.cause == "load" and held < 0.95 * rough.factor
        else each
        for probe, each in _clearly_under(found, run.factor).items()
    )


def _held(site: Site, found: dict[_Probe, LocalFailure], guess: float) -> Refinement:
    """A few meshes with the specks held. One that only grows round its patch has its cohesion doubled, in `found`."""
    layout = layout_for(PatchedSite(site, [*set_aside(site), *found.values()]))
    first = first_mesh(site, layout)
    for attempts_left in (2, 1, 0):
        contest = Contest(
            PatchedSite(site, [*set_aside(site), *found.values()]), layout, first, Goal(0.02), guess=guess
        )
        contest.advance(lambda *_: None, meshes=3)
        surface = contest.leader.latest.mechanism.surface
        grown = [probe for probe, failure in found.items() if has_grown_round(surface, failure)]
        if not (grown and attempts_left):
            break
        found |= {probe: replace(found[probe], lent_cohesion=2 * found[probe].lent_cohesion) for probe in grown}
    return contest.leader


def _clearly_under(found: dict[_Probe, LocalFailure], factor: float) -> dict[_Probe, LocalFailure]:
    return {probe: each for probe, each in found.items() if each.factor_of_safety < _CLEARLY[each.cause] * factor}


def _probe(site: Site, layout: Layout, first: Mesh, point: SingularPoint, direction: int) -> _Probe | None:
    window = shapely.Polygon(patch_outline(point.at, point.reach))
    wanted: list[tuple[shapely.Geometry, float]]
    wanted = [(shapely.Point(point.at), max(_FINEST * point.reach, site.section.tolerance))]
    if point.cause == "seepage":  # it may lift off as a thin skin
        wanted.append((shapely.linestrings(site.section.ground) & window, max(point.reach / 25, site.section.reach)))
    elements = Elements(MeshedSite(site, mesh_round(layout, first, *wanted), direction))
    with suppress(NoAnswerError):
        problem = confined(displacement_problem(elements, flow_rule(site)), window)
        return _Probe(point.at, "seepage" if point.cause == "seepage" else "load", point.reach, elements, problem)
    return None
