"""Local failures: specks of soil at singular points, and the least cohesion that holds each.

A speck lies wholly within the reach of one singular point, and is clearly weaker than the slide that is left when it
is held. So a footing on clay, whose edge is as strong as its whole width, has none.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import NoAnswerError, Site
from ...model.site.singular_points import SingularPoint, singular_points
from ..conic.programme import Iterate, cold_start
from ..conic.step import advance
from ..mechanism import Cause, LocalFailure
from ..plastic.elements import Elements
from ..plastic.features import load_ends
from ..plastic.mechanism import trace_mechanism
from ..plastic.mesh_lines import layout_for
from ..plastic.meshed_site import MeshedSite
from ..plastic.patches import PatchedSite, patch_outline
from ..plastic.problem import Problem, displacement_problem
from ..plastic.sizing import first_mesh, mesh_round
from ..plastic.trials import find_collapse
from ..plastic.windows import at_cones, confined
from ..plastic.yield_conditions import flow_rule
from .contest import Contest
from .refinement import Goal, Refinement
from .solution import Scope

_CLEARLY: dict[Cause, float] = {"load": 0.9, "seepage": 0.97}
"""A speck's factor is under this share of the slope's. That of seepage keeps falling, if slowly, as it shrinks."""

_FINEST = 0.004
"""The least element of the mesh round a singular point, as a share of its reach."""

_SPARE = 1.5
"""How many times the cohesion that just holds a speck is lent: a lower bound needs more than a mechanism does."""

_OF_A_LOAD = 0.3
"""A patch at the edge of a load reaches at most this share of its width, so that its bearing failure is left."""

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
        return LocalFailure(self.place, self.cause, mechanism.depth, own, float(self.radius), _SPARE * cohesion)


def find_local_failures(site: Site, layout: Layout, first: Mesh) -> tuple[LocalFailure, ...]:
    """The specks to set aside, so that the slope's own factor can be found."""
    points = _suspects(site)
    if not points:
        return ()
    patches = shapely.union_all([shapely.Polygon(patch_outline(point.at, point.reach)) for point in points])
    scope = Scope(site.section.outline - patches, site.model.search.min_depth or 0.0)
    rough = Contest(site, layout, first, Goal(0.02), scope=scope).leader
    direction = rough.latest.problem.ground.direction
    probes = [probe for point in points if (probe := _probe(site, layout, first, point, direction))]
    found = {probe: failure for probe in probes if (failure := probe.failure(rough.factor))}
    if not (found := _clearly_under(found, rough.factor)):
        return ()
    run = _held(site, found, rough.factor)
    # The first factor was that of a coarse mesh whose patches could not yield. Less cohesion holds a load at this one.
    held = min(run.latest.collapse.factor, rough.factor)
    return tuple(
        replace(each, lent_cohesion=_SPARE * probe.cohesion_for(held)[0] or each.lent_cohesion)
        if each.cause == "load" and held < 0.95 * rough.factor
        else each
        for probe, each in _clearly_under(found, run.factor).items()
    )


def _held(site: Site, found: dict[_Probe, LocalFailure], guess: float) -> Refinement:
    """A few meshes with the specks held. One that only grows round its patch has its cohesion doubled, in `found`."""
    layout = layout_for(PatchedSite(site, list(found.values())))
    first = first_mesh(site, layout)
    for attempts_left in (2, 1, 0):
        contest = Contest(PatchedSite(site, list(found.values())), layout, first, Goal(0.02), guess=guess)
        contest.advance(lambda *_: None, meshes=3)
        surface = contest.leader.latest.mechanism.surface
        grown = [probe for probe in found if np.linalg.norm(surface - probe.place, axis=1).max() < 2 * probe.radius]
        if not (grown and attempts_left):
            break
        found |= {probe: replace(found[probe], lent_cohesion=2 * found[probe].lent_cohesion) for probe in grown}
    return contest.leader


def _clearly_under(found: dict[_Probe, LocalFailure], factor: float) -> dict[_Probe, LocalFailure]:
    return {probe: each for probe, each in found.items() if each.factor_of_safety < _CLEARLY[each.cause] * factor}


def _probe(site: Site, layout: Layout, first: Mesh, point: SingularPoint, direction: int) -> _Probe | None:
    least = max(_FINEST * point.reach, site.section.tolerance)
    elements = Elements(MeshedSite(site, mesh_round(layout, first, shapely.Point(point.at), least), direction))
    with suppress(NoAnswerError):
        window = shapely.Polygon(patch_outline(point.at, point.reach))
        problem = confined(displacement_problem(elements, flow_rule(site)), window)
        return _Probe(point.at, "seepage" if point.cause == "seepage" else "load", point.reach, elements, problem)
    return None


def _suspects(site: Site) -> list[SingularPoint]:
    """The singular points at which the soil has too little cohesion to rule a speck out."""
    points = singular_points(site)
    found = [point for point in points if point.cause == "seepage" and _seeps_out(site, point)]
    ends = site.section.ground[[0, -1], 0]
    for load in load_ends(site):
        width = float(np.linalg.norm(load[1] - load[0]))
        for edge in load[np.abs(load[:, :1] - ends).min(axis=1) > site.section.reach]:
            nearest = min(points, key=lambda point: (np.linalg.norm(edge - point.at), point.reach))
            point = SingularPoint((float(edge[0]), float(edge[1])), min(nearest.reach, _OF_A_LOAD * width), "load edge")
            # Where its weight adds little to the soil's strength, a load is as safe at its edge as in its middle.
            if any(c < 0.25 * weight * width * friction for c, friction, weight in _soils(site, point)):
                found.append(point)
    return list({point.at: point for point in found}.values())


def _seeps_out(site: Site, point: SingularPoint) -> bool:
    """Whether the head under the point exceeds that at it, by enough to matter beside the soil's cohesion."""
    x, y = np.full(2, point.at[0]), point.at[1] - np.array([0.0, point.reach])
    excess = float(np.diff(site.water.pressure(x, y))[0]) - site.model.water_unit_weight * point.reach
    return any(cohesion < 2 * excess for cohesion, _, _ in _soils(site, point))


def _soils(site: Site, point: SingularPoint) -> list[tuple[float, float, float]]:
    """Of each soil at the point: its cohesion, or tensile strength if that is less; tan(phi); and unit weight."""
    at, near = shapely.Point(point.at), 0.1 * point.reach
    used = {zone.material for zone in site.section.zones if shapely.dwithin(zone.polygon, at, near)}
    found = []
    for index in sorted(index for index in used if not site.impenetrable[index]):
        soil, lines = site.materials[index], site.strengths[index]
        cohesion = min(
            float(lines.cohesion.min()), math.inf if soil.tensile_strength is None else soil.tensile_strength
        )
        found.append((cohesion, float(lines.friction.max()), soil.unit_weight or 0.0))
    return found
