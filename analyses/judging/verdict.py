"""Whether a result meets the model's `required_factor`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...model import Code, Dry, Finding, Model, Site
from ...model.requirement import Requirement
from ...model.site.oriented import has_slip_planes
from ...model.site.structure_findings import estimated_by_slices, has_assumed_facing, toppling
from ...model.site.walls import cannot_overturn, free_standing
from .assumptions import NoDilation, NoTension, dilation_is_assumed, soils_with_assumed_tension
from .cross_check import CrossCheck, reaches_bounds
from .disagreement import TOLERANCE, is_set_aside

if TYPE_CHECKING:  # so that a verdict on slices alone loads no finite elements
    from ...fem.bounds.result import BoundsResult
    from ...fem.reduction.result import SrfResult
    from ...lem.drawdown.results import DrawdownResult
    from ...lem.results import LemResult, SurfaceResult
    from ...model.site.uplift import UpliftCheck

_DOUBTS: dict[Code, str] = {
    "uplift": "pore pressure may lift the ground, which a factor against sliding does not cover",
    "water-twice": "the weight of ponded water seems to be counted twice",
    "drawdown-doubt": "the fall of the water may not be the one that was meant",
    "reaches-side": "the slide reaches the side of the section, so a wider one may give less",
}
"""The warnings that keep a result from passing, with what the verdict says of each."""
_SLICE_DOUBTS: dict[Code, str] = {
    "minimum-too-high": "a surface with a lower factor may exist",
    "local-failure": "the ground fails locally, and slices cannot tell how much that matters; use `run`",
}
"""Those that do so only where there are no finite elements."""


@dataclass(frozen=True)
class Evidence:
    """What was found, as in a `RunResult`. `missing` names the parts that gave no answer.

    `other` holds findings that belong to none of the parts. With `one_face`, the verdict is asked of the face that
    `search.facing` names, and of no other. With `is_cramped`, finite elements may have missed its slide.
    """

    srf: "SrfResult | None" = None
    bounds: "BoundsResult | None" = None
    lem: "LemResult | None" = None
    no_dilation: NoDilation | None = None
    cross_check: CrossCheck | None = None
    drawdown: "DrawdownResult | None" = None
    missing: tuple[str, ...] = ()
    earthquake: bool = False
    no_tension: NoTension | None = None
    other: tuple[Finding, ...] = ()
    one_face: bool = False
    has_load_cases: bool = False
    uplift: "UpliftCheck | None" = None
    is_cramped: bool = False

    @property
    def warned(self) -> set[Code]:
        """The codes of the warnings, notes aside. Where there are finite elements, slices are only their check."""
        parts = (self.srf, self.bounds) if self.has_elements else (self.lem,)
        findings = [*self.other, *(finding for part in parts if part for finding in part.warnings)]
        return {finding.code for finding in findings if finding.severity == "warning"}

    @property
    def has_elements(self) -> bool:
        """Whether strength reduction or the bounds gave an answer."""
        return bool(self.srf or self.bounds)

    @property
    def solved(self) -> list["SurfaceResult"]:
        """The slice results that have a factor, local failures aside."""
        rows = self.lem.results if self.lem else ()
        return [row for row in rows if row.factor_of_safety is not None and not is_set_aside(row, self.srf)]

    def methods_below(self, required: float) -> set[str]:
        """The slice methods that give less than the required factor on some surface."""
        return {row.method for row in self.solved if (row.factor_of_safety or 0.0) < required}


def verdict_on(model: Model, found: Evidence) -> Requirement | None:
    """The verdict, or None if no factor is required. A pass needs everything that was found to reach the factor."""
    if (required := model.required_factor) is None:
        return None
    if failure := _failure(required, model, found):
        return Requirement(required, "fail", failure)
    known = _DOUBTS if found.has_elements else _DOUBTS | _SLICE_DOUBTS
    doubts = [doubt for code, doubt in known.items() if code in found.warned]
    if doubts := [*doubts, *_element_doubts(required, model, found), *_slice_doubts(required, model, found)]:
        return Requirement(required, "undecided", "; ".join(doubts))
    return Requirement(required, "pass", _grounds(model, found))


def _failure(required: float, model: Model, found: Evidence) -> str | None:
    srf, bounds = found.srf, found.bounds
    if found.uplift and found.uplift.factor < 1:
        return f"water lifts the ground: the factor against {found.uplift.kind} is {found.uplift.factor:.2f}"
    if bounds and bounds.upper < required:
        return "the proven upper bound is below it"
    if srf and (not bounds or reaches_bounds(srf, bounds)) and srf.factor_of_safety + srf.error_estimate < required:
        return "the finite-element factor is below it by more than its error estimate"
    methods = {row.method for row in found.solved}
    if has_slip_planes(model):  # a method that takes only circles has not tried them
        methods = {row.method for row in found.solved if not row.surface.center} or methods
    decide = model.tension_crack or not found.has_elements
    # A surface that crosses a wall or a pile rests on an estimate, which may well be low.
    crossed = (each for row in found.solved for each in row.supports if each.limit != "not crossed")
    is_estimate = estimated_by_slices(model) and any(each.name.startswith(("walls", "piles")) for each in crossed)
    if methods and decide and not is_estimate and found.methods_below(required) >= methods:
        return "every slice method gives less"
    return None


def _element_doubts(required: float, model: Model, found: Evidence) -> Iterator[str]:
    srf, bounds, davis = found.srf, found.bounds, found.no_dilation
    if bounds:
        if bounds.lower < required:
            yield "it lies between the bounds"
    elif srf and srf.factor_of_safety - srf.error_estimate < required:
        yield "it lies within the error estimate of the finite-element factor"
    elif srf and not srf.converged:
        yield "the finite-element factor has not converged"
    if davis and davis.factor_of_safety - davis.error_estimate < required:
        yield "with no dilation the factor may not reach it"
    elif found.has_elements and not davis and dilation_is_assumed(Site(model, Dry())):
        yield "it rests on associated flow, which the model does not state; give dilation angles or [srf] flow"
    cracked, leans = found.no_tension, "tension" in found.warned
    if cracked and leans and cracked.factor_of_safety - cracked.error_estimate < required:
        yield f"it rests on tension, without which F = {cracked.factor_of_safety:.3f}; give each tensile_strength"
    elif leans and not cracked:
        yield "it may rest on tension; give each tensile_strength"
    if model.reinforcement and has_assumed_facing(Site(model, Dry())):
        yield "it rests on a facing that the model does not state; give each plate_width"
    if found.has_elements and model.tension_crack and not found.solved:
        yield "only slices take the tension crack, and they gave no factor"


def _slice_doubts(required: float, model: Model, found: Evidence) -> Iterator[str]:
    proven = found.bounds if estimated_by_slices(model) and not (model.tension_crack or model.srf.excluded) else None
    if (below := found.methods_below(required)) and not (proven and not proven.local_failures):
        yield f"slices give less ({', '.join(sorted(below))})"
    if "lem" in found.missing:
        yield "an analysis by slices is missing"
    if found.drawdown and found.drawdown.factor_of_safety < 1:
        yield "the slope fails in rapid drawdown"
    elif found.drawdown and found.drawdown.uplift and found.drawdown.uplift.factor < 1:
        yield "water lifts the ground after the drawdown"
    if _shrinks_to_a_failure(required, found):
        yield "the factor falls as the slide shrinks, towards a local failure that does not reach it"
    if not found.has_elements or found.is_cramped:
        yield from _doubts_of_slices_alone(model, found)


def _doubts_of_slices_alone(model: Model, found: Evidence) -> Iterator[str]:
    if walls := free_standing(model):
        yield cannot_overturn(walls)
    if beds := toppling(model):
        yield beds
    if estimate := estimated_by_slices(model):
        yield estimate
    searched = [row.surface for row in found.solved if row.surface.name is None]
    if not found.solved:
        yield "no factor of safety was found"
    elif not searched:
        yield "only the given surfaces were tried"
    elif all(surface.center for surface in searched):
        yield "only circles were searched, and they may miss a weak layer"
    elif model.search.entry or model.search.exit or (model.search.facing and not found.one_face):
        yield "the search was limited to a part of the section"


def _shrinks_to_a_failure(required: float, found: Evidence) -> bool:
    """Whether the factor rests on the size at which a slide is set aside, and the smaller ones fall short."""
    srf = found.srf
    if srf is None or all(each.factor_of_safety >= required for each in srf.local_failures):
        return False
    lower = [row for row in found.solved if (row.factor_of_safety or 0.0) < (1 - TOLERANCE) * srf.factor_of_safety]
    return any(each.code == "local-failure" and each.severity == "warning" for row in lower for each in row.warnings)


def _reached_by(model: Model, found: Evidence) -> str:
    by_slices = found.solved and not found.methods_below(model.required_factor or 0.0)
    reached = ["the least factor by slices"] if by_slices else []
    if found.bounds:
        reached.insert(0, "the proven lower bound")
    elif found.srf:
        reached.insert(0, "the finite-element factor less its error estimate")
    reason = f"it is reached by {' and by '.join(reached)}"
    if found.solved and not by_slices:
        reason += f", though {estimated_by_slices(model)}, and give less"
    elif found.cross_check and not found.cross_check.agree:
        reason += ", though the two methods do not agree"
    return reason


def _grounds(model: Model, found: Evidence) -> str:
    reason = _reached_by(model, found)
    if found.no_tension and "tension" in found.warned:
        reason += f"; it leans on tension, but passes without it too, at F = {found.no_tension.factor_of_safety:.3f}"
    elif not found.no_tension and not model.tension_crack and soils_with_assumed_tension(Site(model, Dry())):
        reason += "; the ground is taken to carry tension" + ", which `run` checks" * (not found.one_face)
    if "local-failure" in found.warned:
        reason += "; a local failure is named in the warnings"
    if model.search.min_depth:
        reason += f"; slides less than {model.search.min_depth:g} {model.unit_names.length} deep were passed over"
    if model.srf.excluded and found.has_elements:
        reason += "; excluded ground kept its full strength"
    if model.seismic.pga or model.seismic.records or found.earthquake:
        reason += "; sliding in the earthquake, and the slope after it, are not judged"
    if model.load_cases and not found.has_load_cases:
        reason += "; the load cases are not judged, for which use `run`"
    if model.drawdown:
        reason += "; rapid drawdown, for which codes set a factor of its own, is not judged"
    return reason
