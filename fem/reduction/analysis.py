"""Strength reduction from start to finish."""

import math
from dataclasses import replace

from ...meshing.generate import generate, size_for
from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import Finding, InputError, NoAnswerError, Progress, Site, silent
from ...model.site.singular_points import DEEP_SEATED
from ..ground.meshed_site import MeshedSite
from ..ground.patches import PatchedSite, set_aside
from ..mechanism import DeepSeated, LocalFailure, Mechanism
from ..plastic.inputs import check_inputs
from ..plastic.mechanism import relief
from ..plastic.mesh_lines import layout_for
from ..plastic.own_mesh import own_mesh
from ..plastic.sizing import first_mesh, require_affordable
from ..plastic.slide_findings import local_failure_findings, mechanism_findings
from ..plastic.support_forces import CollapseForces
from ..strength.yield_conditions import flow_rule
from ..threads import one_thread
from .contest import Contest, Weakest
from .refinement import Goal, Refinement
from .result import SrfResult
from .solution import Scope, solve_mesh
from .specks import find_local_failures
from .toes import with_toe_failures

_LOOSE = 0.02
"""A tolerance at which four meshes do for a factor that stands beside the main one."""

_THINNEST_REAL = 0.005
"""A skin that is thinner than this share of the slope's height takes its depth from the mesh."""

_END_EFFECT = 0.45
"""Its factor was seen to be too high by up to 0.4 times its depth over its length."""


def reduce_strength(
    site: Site,
    *,
    size: float | None = None,
    adapt: bool = True,
    tolerance: float = 0.005,
    start: tuple[Layout, Mesh] | None = None,
    after: SrfResult | None = None,
    progress: Progress = silent,
) -> SrfResult:
    """The factor of safety, on meshes refined until its error estimate is within the relative `tolerance`.

    `size` is that of the first mesh's elements. Without `adapt` the factor is that of one uniform mesh; adapted meshes
    are solved all the same, since nothing else can tell how far off that one is. A model's own mesh takes the place
    of the uniform one, whatever `adapt` says. `start` is the layout and first mesh of a site that differs only in
    its strengths or weights. `after` is the result for the same section with more dilation or tensile strength.
    Its local failures stay set aside, and its mechanism is tried. The deep-seated factor is then not sought.
    """
    size = size if size is not None else site.model.mesh.size
    _check_options(site, size, tolerance)
    notes = check_inputs(site, "reduction")
    given = own_mesh(site) if site.model.mesh.file is not None else None
    with one_thread():
        progress("strength reduction: mesh 1")
        known = after.local_failures if after else ()
        site, layout, first = with_specks_held(site, size if adapt else None, start, known)
        goal = Goal(tolerance, meshes=4, share=1 / 3) if after and tolerance >= _LOOSE else Goal(tolerance)
        contest = Contest(site, layout, first, goal, guess=after.factor_of_safety if after else 1.2)

        def report(number: int, factor: float) -> None:
            progress(f"strength reduction: mesh {number}, factor so far {factor:.3f}")

        weakest, deep = contest.settle(report, after.mechanism if after else None), None
        if weakest.run.latest.mechanism.kind == "skin" and not after:
            progress("strength reduction: the least deep-seated factor")
            weakest, deep = _look_deeper(site, layout, first, contest, weakest)
        if given is None and not adapt:
            given = generate(layout, size or size_for(site.section, 2000))
        if given is not None:
            progress(f"strength reduction on the mesh of {len(given.triangles):,} elements")
        result = _result(site, weakest, given, tolerance)
    if after:
        _require_no_rise(result, after)
    held = set_aside(site)
    findings = (*mechanism_findings(site, result.mechanism, deep), *local_failure_findings(site, held))
    return replace(result, warnings=(*findings, *notes, *result.warnings), local_failures=held, deep_seated=deep)


def with_specks_held(
    site: Site,
    size: float | None = None,
    start: tuple[Layout, Mesh] | None = None,
    known: tuple[LocalFailure, ...] = (),
) -> tuple[Site, Layout, Mesh]:
    """The site with a patch on each of its local failures, and on any `known` ones; its layout; and its first mesh."""
    if toes := [each for each in known if each.cause == "toe"]:  # any further speck then needs less cohesion
        site, start = PatchedSite(site, toes), None
    layout = start[0] if start else layout_for(site)
    first = start[1] if start else first_mesh(site, layout, size)
    found = find_local_failures(site, layout, first)
    by_cohesion = sorted((*known, *found), key=lambda each: each.lent_cohesion)
    strongest = {(each.place, each.cause == "toe"): each for each in by_cohesion}
    failures = with_toe_failures(site, tuple(strongest.values()))
    if len(failures) > len(strongest):  # ground may still float beside the new patch of a toe
        return with_specks_held(site, size, None, failures)
    if not failures:
        return site, layout, first
    site = PatchedSite(site, sorted(failures, key=lambda each: (each.place, each.cause)))
    layout = layout_for(site)
    return site, layout, first_mesh(site, layout, size)


def lent_gain(site: Site, layout: Layout, first: Mesh) -> float:
    """What the patches of a site add to the factor of its weakest slide."""
    if not set_aside(site):
        return 0.0
    return Contest(site, layout, first, Goal(_LOOSE, meshes=4)).settle(lambda *_: None).run.latest.gain


def _check_options(site: Site, size: float | None, tolerance: float) -> None:
    if size is not None and not 0 < size < float("inf"):
        raise InputError(f"size: should be a length greater than 0, not {size}")
    if not 1e-4 <= tolerance <= 0.2:
        raise InputError(f"tolerance: should be a fraction from 0.0001 to 0.2, not {tolerance}")
    if size is not None and site.model.mesh.file is not None:
        raise InputError("size: it has no meaning for the mesh in mesh.file; give one or the other")
    require_affordable(site, size)


def _require_no_rise(result: SrfResult, after: SrfResult) -> None:
    """Weaker ground cannot be safer. If it seems so, the patches that it needs have hidden the slide."""
    if result.factor_of_safety - result.error_estimate > (1 + _LOOSE) * after.factor_of_safety + after.error_estimate:
        raise NoAnswerError("the ground of the critical slide breaks up in local failures, which hide its factor")


def _look_deeper(
    site: Site, layout: Layout, first: Mesh, contest: Contest, skin: Weakest
) -> tuple[Weakest, DeepSeated | None]:
    """The least deep-seated factor beside that of a surface slide. It may prove the less of the two, and govern."""
    depth = DEEP_SEATED * relief(site)
    try:
        deeper = Contest(site, layout, first, Goal(_LOOSE, meshes=4), scope=Scope(None, depth), guess=skin.run.factor)
        deep = deeper.settle(lambda *_: None)
    except NoAnswerError:
        return skin, None
    run, solution = deep.run, deep.run.latest
    if run.factor + solution.skin_gain < skin.run.factor:
        again = Refinement.start(layout, solution.problem.ground, skin.run.goal, guess=run.factor)
        contest.runs.append(again)
        skin = contest.finish(lambda *_: None)
        if skin.run.latest.mechanism.kind != "skin":
            return skin, None
    # No slide is weaker than the weakest of all, whatever the first-order correction says.
    factor = max(run.factor, skin.run.factor)
    return skin, DeepSeated(factor, deep.error + solution.doubt, solution.mechanism.depth, depth)


def _held_by_its_ends(site: Site, mechanism: Mechanism) -> float:
    """The share by which the factor of a skin of sand may be too high. An endless one would have no ends to shear."""
    if mechanism.kind != "skin" or mechanism.depth > _THINNEST_REAL * relief(site):
        return 0.0
    return _END_EFFECT * mechanism.depth / math.dist(*mechanism.surface[[0, -1]])


def _result(site: Site, weakest: Weakest, given: Mesh | None, tolerance: float) -> SrfResult:
    """The factor on adapted meshes, or on the `given` one, with the findings of how it was reached."""
    run, notes = weakest.run, list(weakest.warnings)
    solution, meshes, factor, error = run.latest, tuple(run.passes), run.factor, weakest.error
    if given is not None:
        ground = MeshedSite(site, given, solution.problem.ground.direction)
        # Uniform meshes converge as the size of their elements, and the first mesh was one.
        excess = (meshes[0].factor_of_safety - factor) * (meshes[0].elements / len(given.triangles)) ** 0.5
        scope = replace(run.scope, window=None)
        guess = factor + max(excess, 0.0)
        solution = solve_mesh(ground, flow_rule(site), guess, precision=0.05 * tolerance, reach=tolerance, scope=scope)
        meshes = (solution.summary,)
        factor, error = meshes[0].factor_of_safety, abs(meshes[0].factor_of_safety - factor) + error
    if given is not None and error > tolerance * factor:
        text = f"this mesh is too coarse for the tolerance: adapted meshes converge on {run.factor:.3f}"
        notes.append(Finding("not-converged", text))
    elif run.vanishing:
        text = "the slide shrinks, and its factor falls, with each finer mesh: the ground's surface cannot stand there"
        notes.append(Finding("not-converged", text))
    elif error > max(tolerance * factor, 0.25 * solution.gain):
        text = (
            f"the budget of elements ran out with an error estimate of {error / factor:.1%}, "
            f"above the tolerance of {tolerance:.2%}; the factor may fall further on finer meshes"
        )
        notes.append(Finding("not-converged", text, "warning" if error > _LOOSE * factor else "note"))
    if solution.skin_cohesion:
        text = (
            f"search.min_depth: shallower mechanisms are weaker. They were held by {solution.skin_cohesion:.2g} "
            f"{site.model.unit_names.stress} of cohesion near the surface, whose gain of {solution.skin_gain:.3f} "
            "is left out of the factor"
        )
        notes.append(Finding("search-limit", text, "note"))
    if (ends := factor * _held_by_its_ends(site, solution.mechanism)) > max(error, tolerance * factor):
        text = f"the surface slide is short for its depth, and its ends may add {ends / factor:.1%} to the factor"
        notes.append(Finding("not-converged", text, "note"))
    error = max(error, ends) + solution.doubt
    converged = error <= tolerance * factor
    forces = CollapseForces(solution.problem, solution.collapse)
    return SrfResult(
        factor, error, converged, flow_rule(site), meshes, solution.mechanism, tuple(notes), lent_gain=solution.gain,
        supports=forces.supports, diagrams=forces.diagrams,
    )  # fmt: skip
