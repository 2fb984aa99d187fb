"""Whether a result meets the model's `required_factor`. It reads plain values, so a loaded result is judged alike."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from ...model.model import Model

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Requirement:
    """The `factor` of safety that is required, whether it is met, and why."""

    factor: float
    verdict: Literal["pass", "fail", "undecided"]
    reason: str


def verdict_on(model: "Model | None", parts: Values) -> Requirement | None:
    """The verdict, or None if no factor is required. A pass needs everything that was found to reach the factor.

    `parts` has any of the keys of a run's `to_dict()`.
    """
    if model is None or (required := model.required_factor) is None:
        return None
    if failure := _failure(required, parts):
        return Requirement(required, "fail", failure)
    if doubts := [*_element_doubts(required, model, parts), *_slice_doubts(required, model, parts)]:
        return Requirement(required, "undecided", "; ".join(doubts))
    return Requirement(required, "pass", _grounds(model, parts))


def _solved(parts: Values) -> list[Values]:
    return [row for row in (parts.get("lem") or {}).get("results", ()) if row["factor_of_safety"] is not None]


def _methods_below(required: float, parts: Values) -> set[str]:
    return {row["method"] for row in _solved(parts) if row["factor_of_safety"] < required}


def _failure(required: float, parts: Values) -> str | None:
    srf, bounds = parts.get("srf"), parts.get("bounds")
    if bounds and bounds["upper"] < required:
        return "the proven upper bound is below it"
    trusted = srf and parts.get("within_bounds") is not False
    if srf and trusted and srf["factor_of_safety"] + srf["error_estimate"] < required:
        return "the finite-element factor is below it by more than its error estimate"
    methods = {row["method"] for row in _solved(parts)}
    if methods and not (srf or bounds) and _methods_below(required, parts) == methods:
        return "every slice method gives less"
    return None


def _element_doubts(required: float, model: "Model", parts: Values) -> Iterator[str]:
    srf, bounds, davis = parts.get("srf"), parts.get("bounds"), parts.get("no_dilation")
    if bounds:
        if bounds["lower"] < required:
            yield "it lies between the bounds"
    elif srf and srf["factor_of_safety"] - srf["error_estimate"] < required:
        yield "it lies within the error estimate of the finite-element factor"
    elif srf and not srf["converged"]:
        yield "the finite-element factor has not converged"
    if davis and davis["factor_of_safety"] - davis["error_estimate"] < required:
        yield "with no dilation the factor may not reach it"
    elif (srf or bounds) and not davis and _dilation_is_assumed(model):
        yield "it rests on associated flow, which the model does not state; give dilation angles or [srf] flow"
    if any({"left", "right"} & set(part["mechanism"]["touches"]) for part in (srf, bounds) if part):
        yield "the mechanism reaches the side of the section, so a wider one may give less"
    if (srf or bounds) and model.tension_crack and not _solved(parts):
        yield "only slices take the tension crack, and they gave no factor"


def _dilation_is_assumed(model: "Model") -> bool:
    # Late, since the command line imports this module before it knows the command.
    from ...model.site.site import Site
    from ...model.site.water import Dry
    from .dilation import dilation_is_assumed

    return dilation_is_assumed(Site(model, Dry()))


def _slice_doubts(required: float, model: "Model", parts: Values) -> Iterator[str]:
    if below := _methods_below(required, parts):
        yield f"slices give less ({', '.join(sorted(below))})"
    if any(gap["part"] == "lem" for gap in parts.get("omissions", ())):
        yield "an analysis by slices is missing"
    if (drawdown := parts.get("drawdown")) and drawdown["factor_of_safety"] < 1:
        yield "the slope fails in rapid drawdown"
    if parts.get("srf") or parts.get("bounds"):
        return
    searched = [row["surface"] for row in _solved(parts) if "name" not in row["surface"]]
    if not _solved(parts):
        yield "no factor of safety was found"
    elif not searched:
        yield "only the given surfaces were tried"
    elif all("center" in surface for surface in searched):
        yield "only circles were searched, and they may miss a weak layer"
    elif model.search.entry or model.search.exit or model.search.facing:
        yield "the search was limited to a part of the section"


def _grounds(model: "Model", parts: Values) -> str:
    reached = ["the least factor by slices"] if _solved(parts) else []
    if parts.get("bounds"):
        reached.insert(0, "the proven lower bound")
    elif parts.get("srf"):
        reached.insert(0, "the finite-element factor less its error estimate")
    reason = f"it is reached by {' and by '.join(reached)}"
    if (check := parts.get("cross_check")) and not check["agree"]:
        reason += ", though the two methods do not agree"
    if model.search.min_depth:
        reason += f"; slides less than {model.search.min_depth:g} {model.unit_names.length} deep were passed over"
    if model.srf.excluded and (parts.get("srf") or parts.get("bounds")):
        reason += "; excluded ground kept its full strength"
    if model.seismic.pga or model.seismic.records or parts.get("seismic") or parts.get("after_earthquake"):
        reason += "; sliding in the earthquake, and the slope after it, are not judged"
    if model.drawdown:
        reason += "; rapid drawdown, for which codes set a factor of its own, is not judged"
    return reason
