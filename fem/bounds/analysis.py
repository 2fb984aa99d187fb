"""Limit analysis from start to finish."""

from ...model import Finding, InputError, NoAnswerError, Progress, Site, silent
from ..plastic.elements import Elements
from ..plastic.inputs import check_inputs, each_direction
from ..plastic.mechanism import mechanism_findings, trace_mechanism
from ..plastic.mesh_lines import layout_for
from ..plastic.sizing import first_mesh
from ..plastic.yield_conditions import Flow, flow_rule
from ..threads import one_thread
from .bracket import Bracket, Solved
from .proof import prove_collapse, prove_standing, rounding_gain
from .result import BoundsResult, StressCheck, relative_gap
from .terms import proven_terms

_MARGIN = 0.05
"""The share of the wanted gap by which each proof keeps clear of its solver's factor, at the first attempt."""


def find_bounds(site: Site, *, gap: float = 0.01, progress: Progress = silent) -> BoundsResult:
    """Bounds on the factor of safety, refined until they differ by no more than the share `gap` of their mean."""
    if not 1e-3 <= gap <= 0.5:
        raise InputError(f"gap: should be a fraction from 0.001 to 0.5, not {gap}")
    notes, flow = check_inputs(site, "bounds"), flow_rule(site)
    with one_thread():
        brackets = _narrow(site, flow, gap, progress)
        progress("bounds: checking the stress field and the mechanism")
        best = min(brackets, key=lambda bracket: bracket.upper)
        upper, kinematic = _proven_upper(best, _MARGIN * gap)
        lower, check = _proven_lower(brackets, flow, _MARGIN * gap)
    if lower > upper:
        raise NoAnswerError(f"the bounds contradict each other ({lower:.5g} above {upper:.5g}); trust neither")
    mechanism = trace_mechanism(Elements(kinematic.problem.ground), kinematic.problem, kinematic.collapse.state)
    reached = relative_gap(lower, upper)
    if check is None:
        text = (
            "no stress field was found that carries the loads and passes the check, so the lower bound is 0. "
            "The edge of a load, or a plate, on soil with no cohesion is the usual cause"
        )
        notes.append(Finding("no-lower-bound", text))
    elif reached > gap:
        text = f"the bounds are {reached:.1%} apart, not {gap:.1%}, and the budget of elements will not close them"
        notes.append(Finding("not-converged", text))
    proven = proven_terms(site, flow, [bracket.direction for bracket in brackets])
    elements = len(mechanism.mesh.triangles)
    warnings = (*mechanism_findings(site, mechanism), *notes)
    return BoundsResult(lower, upper, reached <= gap, elements, flow, proven, check, mechanism, warnings)


def _narrow(site: Site, flow: Flow, gap: float, progress: Progress) -> list[Bracket]:
    progress("bounds: first meshes")
    layout = layout_for(site)
    first = first_mesh(site, layout)
    brackets = each_direction(site, lambda direction: Bracket(site, layout, first, direction, flow, gap))
    while True:
        worst, upper = min(brackets, key=lambda bracket: bracket.lower), min(bracket.upper for bracket in brackets)
        progress(f"bounds: so far {worst.lower:.3f} to {upper:.3f}")
        finished = relative_gap(worst.lower, upper) <= (1 - 2.1 * _MARGIN) * gap or not worst.refine()
        if finished and not worst.polish(_MARGIN * gap):
            return brackets


def _proven_upper(bracket: Bracket, margin: float) -> tuple[float, Solved]:
    """The least factor at which a mechanism passes the check. Rounding may fail the finest mesh's."""
    options = [(solved.factor * (1 + margin * wider), solved) for solved in bracket.uppers for wider in (1, 4, 30)]
    for factor, solved in sorted(options, key=lambda option: option[0]):
        if prove_collapse(solved.problem, factor):
            return factor, solved
    raise NoAnswerError(f"no mechanism near a factor of {bracket.upper:.4g} passed the check of an upper bound")


def _proven_lower(brackets: list[Bracket], flow: Flow, margin: float) -> tuple[float, StressCheck | None]:
    """A factor at which a checked stress field stands for every direction of the seismic force; failing that, 0."""
    found = min(bracket.lower for bracket in brackets)
    for attempt in range(5 if found else 0):
        factor = found / (1 + margin * 3**attempt)
        checks = [c for b in brackets if b.static and (c := prove_standing(b.static.problem, flow, factor))]
        if len(checks) == len(brackets):
            gain = max(rounding_gain(b.static.problem) for b in brackets if b.static)
            worst = StressCheck(max(c.equilibrium for c in checks), max(c.overstress for c in checks))
            return factor / (1 + gain), worst
    return 0.0, None
