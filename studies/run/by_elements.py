"""The finite-element parts of a run: strength reduction, its reruns with no dilation and no tension, and the bounds."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ...analyses.judging.assumptions import (
    NoDilation,
    NoTension,
    dilation_effect,
    dilation_is_assumed,
    soils_with_assumed_tension,
    tension_effect,
    without_dilation,
    without_tension,
)
from ...analyses.judging.cross_check import reaches_bounds
from ...fem.bounds import find_bounds
from ...fem.bounds.result import BoundsResult
from ...fem.reduction import reduce_strength
from ...fem.reduction.result import SrfResult
from ...model import Code, Finding, NoAnswerError, Progress, Site, headed
from .omissions import Omission, omit_on_failure
from .solved import Solved
from .triage import as_warning, once_each, set_apart

_GAP = 0.015
"""Wider than the default of `bounds`, to save time."""
_RERUN_TOLERANCE = 0.02
_CLOSE_CALL = 0.005
"""The gap or the tolerance that is tried next, when the required factor lies within the first."""
_NEAR = 0.06
"""A factor within this share of the required one needs close bounds, whatever they cost."""


@dataclass
class ByElements:
    """Each is None where it is not called for, or where `omissions` or `findings` say why it is missing."""

    srf: SrfResult | None = None
    bounds: BoundsResult | None = None
    no_dilation: NoDilation | None = None
    no_tension: NoTension | None = None
    omissions: list[Omission] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def by_elements(site: Site, solved: Solved, progress: Progress) -> ByElements:
    """All that finite elements can say of the site."""
    found = ByElements()
    with omit_on_failure("srf", found.omissions):
        found.srf = solved.once_on("srf", site, lambda: reduce_strength(site, progress=progress))
    if srf := found.srf:
        # The answer passes over a local failure, so whoever signs it must know of that.
        found.findings += [as_warning(each) if each.code == "local-failure" else each for each in srf.warnings]
        if dilation_is_assumed(site) and (rerun := _rerun("dilation", without_dilation(site), found, solved, progress)):
            found.no_dilation = dilation_effect(site.model, srf, rerun)
        # Ground that water lifts has no factor at all without tension, and has its warning already.
        is_tried = soils_with_assumed_tension(site) and not (site.uplift and site.uplift.factor < 1)
        if is_tried and (rerun := _rerun("tension", without_tension(site), found, solved, progress)):
            found.no_tension = tension_effect(site, srf, rerun)
        found.findings += [each for part in (found.no_dilation, found.no_tension) if part for each in part.warnings]
    if site.firm_ground is None:
        _add_bounds(site, found, solved, progress)
    return found


def _rerun(lacking: Code, site: Site, found: ByElements, solved: Solved, progress: Progress) -> SrfResult | None:
    """Strength reduction on a site that is `lacking` something, no more closely than the verdict needs."""

    def solve(tolerance: float) -> SrfResult:
        again = partial(reduce_strength, site, tolerance=tolerance, after=found.srf, progress=tell)
        return solved.once_on(f"srf to {tolerance}", site, again)

    def tell(line: str) -> None:
        progress(f"no {lacking}, {line}")

    try:
        rerun, required = solve(_RERUN_TOLERANCE), site.model.required_factor
        if required and abs(rerun.factor_of_safety - required) < rerun.error_estimate < _NEAR * required:
            return solve(_CLOSE_CALL)
    except NoAnswerError as error:
        text = f"{lacking}: the factor may rest on it, since with no {lacking} there is no answer: {error}"
        found.findings.append(Finding(lacking, text))
        return None
    return rerun


def _add_bounds(site: Site, found: ByElements, solved: Solved, progress: Progress) -> None:
    srf, required, gaps = found.srf, site.model.required_factor, list[Omission]()
    rough = srf is not None and not (required and abs(srf.factor_of_safety / required - 1) < _NEAR)

    def solve(gap: float) -> BoundsResult:
        prove = partial(find_bounds, site, gap=gap, after=srf, rough=rough, progress=progress)
        return solved.once_on(f"bounds to {gap}, {rough=}", site, prove)

    with omit_on_failure("bounds", gaps):
        found.bounds = bounds = solve(_GAP)
        if required and bounds.converged and bounds.lower < required <= bounds.upper:
            with suppress(NoAnswerError):  # the wider ones hold all the same
                found.bounds = bounds = solve(_CLOSE_CALL)
        found.findings = once_each(found.findings, headed("bounds", set_apart(bounds.warnings, found.findings)))
        if srf and not reaches_bounds(srf, bounds):
            side = "above the proven upper" if srf.factor_of_safety > bounds.upper else "below the proven lower"
            text = (
                f"THE BOUNDS RULE: strength reduction gives {srf.factor_of_safety:.3f}, which is {side} bound by more "
                "than its error estimate. Do not use that factor; the factor of safety is taken from the bounds"
            )
            found.findings.append(Finding("outside-bounds", text))
    for gap in gaps:
        if gap.reason.startswith("search.min_depth"):  # the user asked for what no proof can give
            found.findings.append(Finding("no-lower-bound", gap.reason, "note"))
        else:
            found.omissions.append(gap)
