"""Shallow failures at the toe of a dam, where seepage lifts a cohesive fill off its foundation.

Such a failure has a size of its own, and larger ones are only a little safer. Cohesion that just held it would add much
to the next one too. So its patch is too strong to be cut, and is the least that makes the next slide deep-seated.
"""

from contextlib import suppress
from dataclasses import replace

import shapely

from ...model import NoAnswerError, Site
from ...model.site.singular_points import DEEP_SEATED, SingularPoint, singular_points
from ..ground.patches import PatchedSite, toe_window
from ..mechanism import LocalFailure
from ..plastic.mechanism import relief
from ..plastic.mesh_lines import layout_for
from ..plastic.sizing import first_mesh, mesh_round
from .contest import Contest
from .refinement import Goal, Refinement
from .solution import Scope

_RADII = (0.025, 0.035, 0.045)
"""The patches that are tried in turn, as shares of the slope's height."""

_SAME_SLIDE = 1.3
"""A slide that is more times deeper than it need be takes its size from something else than the patch."""

_FINEST = 0.012
"""The least element of the first mesh round a toe, as a share of the slope's height."""

_CLEARLY = 0.97
"""A failure is set aside only if its factor is under this share of what is left."""

_OVERRATED = 1.3
"""How many times too high the factor of a toe may be on its first mesh."""


def with_toe_failures(site: Site, held: tuple[LocalFailure, ...]) -> tuple[LocalFailure, ...]:
    """The local failures that are `held` already, and those of the toes."""
    for toe in singular_points(site):
        if toe.is_toe:
            with suppress(NoAnswerError):  # nothing is set aside, so the analysis proper will meet the same ground
                held = _with_toe(site, held, toe)
    return held


def _with_toe(site: Site, held: tuple[LocalFailure, ...], toe: SingularPoint) -> tuple[LocalFailure, ...]:
    height = relief(site)
    known = next((each for each in held if (each.place, each.cause) == (toe.at, "toe")), None)
    # A rerun keeps the patch that it was given, so that the factors can be compared, unless that is far too small.
    deep = DEEP_SEATED * height * (0.5 if known else 1.0)
    slope = _run(site, held)
    local = _run(site, held, toe, slope.factor)
    if local.factor > _OVERRATED * slope.factor:
        return held
    mechanism = _refined(local, 4).latest.mechanism
    if mechanism.depth >= deep or not toe.widened().holds(mechanism.surface):
        return held
    if local.factor > slope.factor and not toe.widened().holds(slope.latest.mechanism.surface):
        return held
    failure = known or LocalFailure(toe.at, "toe", mechanism.depth, local.factor, 0.0, 0.0)
    weight = float(local.latest.problem.ground.unit_weight.max())

    def with_patch(radius: float) -> tuple[LocalFailure, ...]:
        patch = replace(failure, radius=radius, lent_cohesion=weight * radius)
        return (*(_under(each, patch, _RADII[-1] * height) for each in held if each is not known), patch)

    patched, beyond = held, local
    for radius in (share * height for share in _RADII if share * height > failure.radius):
        patched = with_patch(radius)
        beyond = _refined(_run(site, patched, toe, beyond.factor), 3)
        if (excess := beyond.latest.mechanism.depth / deep) >= 1:
            if excess < _SAME_SLIDE and not known:  # its depth grows about as the root of the radius
                patched = with_patch(radius * max(excess**-2, _RADII[0] / _RADII[1]))
            break
    left = min(beyond.factor, _refined(_run(site, patched, guess=slope.factor), 3).factor)
    return patched if local.factor < _CLEARLY * left else held


def _under(speck: LocalFailure, patch: LocalFailure, widest: float) -> LocalFailure:
    """A speck at the toe is held by the toe's patch. One of its own that reached further would add to the factor."""
    covered = speck.place == patch.place and speck.radius <= 1.001 * widest
    return replace(speck, radius=patch.radius) if covered else speck


def _run(
    site: Site, held: tuple[LocalFailure, ...], toe: SingularPoint | None = None, guess: float = 1.2
) -> Refinement:
    """The weakest slide on a first mesh: of those round a `toe`, if one is given."""
    site = PatchedSite(site, held)
    layout = layout_for(site)
    mesh, scope = first_mesh(site, layout), Scope()
    if toe:
        mesh, scope = mesh_round(layout, mesh, (shapely.Point(toe.at), _FINEST * relief(site))), Scope(toe_window(toe))
    return Contest(site, layout, mesh, Goal(0.02), scope=scope, guess=guess).leader


def _refined(run: Refinement, meshes: int) -> Refinement:
    while len(run.passes) < meshes:
        run.refine()
    return run
