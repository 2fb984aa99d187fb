"""Whether a result meets the model's `required_factor`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ...model import Code, Dry, Model, Site
from .cross_check import CrossCheck, reaches_bounds
from .dilation import NoDilation, dilation_is_assumed

if TYPE_CHECKING:  # so that a verdict on slices alone loads no finite elements
    from ...fem.bounds.result import BoundsResult
    from ...fem.reduction.result import SrfResult
    from ...lem.drawdown.results import DrawdownResult
    from ...lem.results import LemResult, SurfaceResult

_ELEMENT_DOUBTS: dict[Code, str] = {
    "reaches-side": "the mechanism reaches the side of the section, so a wider one may give less",
}
"""The findings of strength reduction or bounds that keep a result from passing, with what the verdict says of each."""


@dataclass(frozen=True)
class Requirement:
    """The `factor` of safety that is required, whether it is met, and why."""

    factor: float
    verdict: Literal["pass", "fail", "undecided"]
    reason: str


@dataclass(frozen=True)
class Evidence:
    """What was found, as in a `RunResult`. `missing` names the parts that gave no answer."""

    srf: "SrfResult | None" = None
    bounds: "BoundsResult | None" = None
    lem: "LemResult | None" = None
    no_dilation: NoDilation | None = None
    cross_check: CrossCheck | None = None
    drawdown: "DrawdownResult | None" = None
    missing: tuple[str, ...] = ()
    earthquake: bool = False

    @property
    def has_elements(self) -> bool:
        """Whether strength reduction or the bounds gave an answer."""
        return bool(self.srf or self.bounds)

    @property
    def solved(self) -> list["SurfaceResult"]:
        """The slice results that have a factor."""
        return [row for row in (self.lem.results if self.lem else ()) if row.factor_of_safety is not None]

    def methods_below(self, required: float) -> set[str]:
        """The slice methods that give less than the required factor on some surface."""
        return {row.method for row in self.solved if (row.factor_of_safety or 0.0) < required}


def verdict_on(model: Model, found: Evidence) -> Requirement | None:
    """The verdict, or None if no factor is required. A pass needs everything that was found to reach the factor."""
    if (required := model.required_factor) is None:
        return None
    if failure := _failure(required, found):
        return Requirement(required, "fail", failure)
    if doubts := [*_element_doubts(required, model, found), *_slice_doubts(required, model, found)]:
        return Requirement(required, "undecided", "; ".join(doubts))
    return Requirement(required, "pass", _grounds(model, found))


def _failure(required: float, found: Evidence) -> str | None:
    srf, bounds = found.srf, found.bounds
    if bounds and bounds.upper < required:
        return "the proven upper bound is below it"
    if srf and (not bounds or reaches_bounds(srf, bounds)) and srf.factor_of_safety + srf.error_estimate < required:
        return "the finite-element factor is below it by more than its error estimate"
    methods = {row.method for row in found.solved}
    if methods and not found.has_elements and found.methods_below(required) == methods:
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
    codes = {finding.code for part in (srf, bounds) if part for finding in part.warnings}
    yield from (doubt for code, doubt in _ELEMENT_DOUBTS.items() if code in codes)
    if found.has_elements and model.tension_crack and not found.solved:
        yield "only slices take the tension crack, and they gave no factor"


def _slice_doubts(required: float, model: Model, found: Evidence) -> Iterator[str]:
    if below := found.methods_below(required):
        yield f"slices give less ({', '.join(sorted(below))})"
    if "lem" in found.missing:
        yield "an analysis by slices is missing"
    if found.drawdown and found.drawdown.factor_of_safety < 1:
        yield "the slope fails in rapid drawdown"
    if found.has_elements:
        return
    searched = [row.surface for row in found.solved if row.surface.name is None]
    if not found.solved:
        yield "no factor of safety was found"
    elif not searched:
        yield "only the given surfaces were tried"
    elif all(surface.center for surface in searched):
        yield "only circles were searched, and they may miss a weak layer"
    elif model.search.entry or model.search.exit or model.search.facing:
        yield "the search was limited to a part of the section"


def _grounds(model: Model, found: Evidence) -> str:
    reached = ["the least factor by slices"] if found.solved else []
    if found.bounds:
        reached.insert(0, "the proven lower bound")
    elif found.srf:
        reached.insert(0, "the finite-element factor less its error estimate")
    reason = f"it is reached by {' and by '.join(reached)}"
    if found.cross_check and not found.cross_check.agree:
        reason += ", though the two methods do not agree"
    if model.search.min_depth:
        reason += f"; slides less than {model.search.min_depth:g} {model.unit_names.length} deep were passed over"
    if model.srf.excluded and found.has_elements:
        reason += "; excluded ground kept its full strength"
    if model.seismic.pga or model.seismic.records or found.earthquake:
        reason += "; sliding in the earthquake, and the slope after it, are not judged"
    if model.drawdown:
        reason += "; rapid drawdown, for which codes set a factor of its own, is not judged"
    return reason
