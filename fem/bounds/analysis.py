"""Limit analysis from start to finish."""

import math

from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import Finding, InputError, NoAnswerError, Progress, Site, silent
from ..ground.patches import PatchedSite, set_aside
from ..plastic.elements import Elements
from ..plastic.inputs import check_inputs, each_direction
from ..plastic.mechanism import trace_mechanism
from ..plastic.mesh_lines import layout_for
from ..plastic.sizing import first_mesh
from ..plastic.slide_findings import local_failure_findings, mechanism_findings, near
from ..plastic.windows import patch_gain
from ..reduction.analysis import lent_gain, reduce_strength, with_specks_held
from ..reduction.result import SrfResult
from ..strength.yield_conditions import Flow, flow_rule
from ..threads import one_thread
from .bracket import Bracket, Solved
from .proof import prove_collapse, prove_standing
from .result import BoundsResult, StressCheck, relative_gap
from .terms import proven_terms

_MARGIN = 0.05
"""The share of the wanted gap by which each proof keeps clear of its solver's factor, at the first attempt."""

_WIDE = 0.05
"""A gap that falls short of what was asked is a warning only beyond this."""


def find_bounds(
    site: Site, *, gap: float = 0.01, after: SrfResult | None = None, rough: bool = False, progress: Progress = silent
) -> BoundsResult:
    """Bounds on the factor of safety, refined until they differ by no more than the share `gap` of their mean.

    Local failures are set aside as in strength reduction. `after` is its result for this site, if there is one.
    `rough` bounds may end a few percent apart, where closing them would take the finest meshes.
    """
    if not 1e-3 <= gap <= 0.5:
        raise InputError(f"gap: should be a fraction from 0.001 to 0.5, not {gap}")
    notes, flow = check_inputs(site, "bounds"), flow_rule(site)
    progress("bounds: first meshes")
    if site.model.search.min_depth:
        after = after or reduce_strength(site, tolerance=0.02)
        if any(finding.code == "search-limit" for finding in after.warnings):
            raise _no_proof(site)
    with one_thread():
        site, layout, first = _after(site, after) if after else with_specks_held(site)
        gain = after.lent_gain if after else lent_gain(site, layout, first)
        brackets = _narrow(site, layout, first, flow, gap, rough, progress)
        progress("bounds: checking the stress field and the mechanism")
        best = min(brackets, key=lambda bracket: bracket.upper)
        upper, kinematic = _proven_upper(best, _MARGIN * gap)
        lower, check = _proven_lower(brackets, flow, _MARGIN * gap)
    if lower > upper:
        raise NoAnswerError(f"the bounds contradict each other ({lower:.5g} above {upper:.5g}); trust neither")
    mechanism = trace_mechanism(Elements(kinematic.problem.ground), kinematic.problem, kinematic.collapse.state)
    if mechanism.depth < 0.97 * (site.model.search.min_depth or 0.0):
        raise _no_proof(site)
    notes += _shortfall(relative_gap(lower, upper), max(gap, 1.1 * _lent_share(kinematic)), check)
    # Any lower figure is a lower bound too. This one takes no credit for what patches lend to the slope's own slide.
    lower = max(lower - max(gain, lower * _lent_share(kinematic)), 0.0)
    proven = proven_terms(site, flow, [bracket.direction for bracket in brackets]) + _patch_terms(site)
    elements, failures = len(mechanism.mesh.triangles), set_aside(site)
    warnings = (*mechanism_findings(site, mechanism), *local_failure_findings(site, failures), *notes)
    converged = relative_gap(lower, upper) <= gap
    return BoundsResult(lower, upper, converged, elements, flow, proven, check, mechanism, warnings, failures)


def _shortfall(reached: float, wanted: float, check: StressCheck | None) -> list[Finding]:
    if check is None:
        text = (
            "no stress field was found that carries the loads and passes the check, so the lower bound is 0. "
            "An anchor plate on soil with no cohesion is the usual cause"
        )
        return [Finding("no-lower-bound", text)]
    text = f"the bounds are {reached:.1%} apart, not {wanted:.1%}, and the budget of elements will not close them"
    return [Finding("not-converged", text, "warning" if reached > _WIDE else "note")] if reached > wanted else []


def _after(site: Site, srf: SrfResult) -> tuple[Site, Layout, Mesh]:
    """The site with the patches that strength reduction gave it, its layout, and its first mesh."""
    site = PatchedSite(site, srf.local_failures) if srf.local_failures else site
    layout = layout_for(site)
    return site, layout, first_mesh(site, layout)


def _no_proof(site: Site) -> InputError:
    return InputError(
        f"search.min_depth: slides less than {site.model.search.min_depth:g} {site.model.unit_names.length} deep are "
        "weaker, and a proof cannot pass over them, so there are no bounds. In their place stand the error estimate "
        "of strength reduction and its agreement with slices. For bounds, leave min_depth out"
    )


def _patch_terms(site: Site) -> str:
    """What the bounds take of local failures, as a further sentence."""
    units = site.model.unit_names
    patches = [
        f"{each.lent_cohesion:.2g} {units.stress} within {each.radius:.2g} {units.length} of {near(site, each.place)}"
        for each in set_aside(site)
    ]
    return f" Local failures are set aside by added cohesion: {'; '.join(patches)}." if patches else ""


def _narrow(
    site: Site, layout: Layout, first: Mesh, flow: Flow, gap: float, rough: bool, progress: Progress
) -> list[Bracket]:
    brackets = each_direction(site, lambda direction: Bracket(site, layout, first, direction, flow, gap))
    while True:
        worst, upper = min(brackets, key=lambda bracket: bracket.lower), min(bracket.upper for bracket in brackets)
        progress(f"bounds: so far {worst.lower:.3f} to {upper:.3f}, not yet checked")
        wanted = max(gap, _lent_share(min(brackets, key=lambda bracket: bracket.upper).kinematic))
        finished = relative_gap(worst.lower, upper) <= (1 - 2.1 * _MARGIN) * wanted or not worst.refine(rough=rough)
        if finished and not worst.polish(_MARGIN * gap):
            return brackets


def _lent_share(kinematic: Solved) -> float:
    """The share of a mechanism's factor that it owes to patches. The bounds are widened by it, and no finer than it."""
    return patch_gain(kinematic.problem, kinematic.collapse) / kinematic.collapse.factor


def _attempts(run: list[Solved], margin: float) -> list[tuple[float, Solved]]:
    """The factors at which to try a proof, and the mesh for each, the closest bound first.

    Rounding may fail a fine mesh. The best has three tries and every other one has one, which limits the work.
    """
    ranked = sorted(run, key=lambda solved: solved.sign * solved.factor)
    shares = [(margin * wider, solved) for solved in ranked[:1] for wider in (1, 4, 30)]
    shares += [(4 * margin + solved.collapse.uncertainty / solved.factor, solved) for solved in ranked[1:]]
    attempts = [(solved.factor * (1 + share) ** solved.sign, solved) for share, solved in shares]
    return sorted(attempts, key=lambda attempt: attempt[1].sign * attempt[0])


def _proven_upper(bracket: Bracket, margin: float) -> tuple[float, Solved]:
    """The least factor at which a mechanism passes the check."""
    for factor, solved in _attempts(bracket.uppers, margin):
        if prove_collapse(solved.problem, factor):
            return factor, solved
    raise NoAnswerError(f"no mechanism near a factor of {bracket.upper:.4g} passed the check of an upper bound")


def _proven_lower(brackets: list[Bracket], flow: Flow, margin: float) -> tuple[float, StressCheck | None]:
    """A factor at which a checked stress field stands for every direction of the seismic force; failing that, 0."""
    lower, checks = math.inf, []
    for bracket in sorted(brackets, key=lambda bracket: bracket.lower):
        for found, solved in _attempts(bracket.lowers, margin):
            factor = min(found / (1 + bracket.setback), lower)
            if check := prove_standing(solved.problem, flow, factor):
                break
        else:
            return 0.0, None
        lower = factor  # the fields before this one stand at any lower factor too
        checks.append(check)
    return lower, StressCheck(max(c.equilibrium for c in checks), max(c.overstress for c in checks))
