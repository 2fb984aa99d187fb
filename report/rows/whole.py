"""A whole run, and the verdict against a required factor."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...studies.run.verdict import Requirement, verdict_on
from ..numbers import Row, Values, factor_text
from .drawdown import drawdown_row
from .earthquake import seismic_rows
from .elements import factor_row, interval_rows
from .seepage import discharge_row
from .slices import lem_rows

if TYPE_CHECKING:
    from ...model.model import Model

PARTS = {
    "seepage": "Seepage",
    "srf": "Finite elements",
    "bounds": "Bounds",
    "lem": "Slices",
    "drawdown": "Rapid drawdown",
    "seismic": "Earthquake",
    "after_earthquake": "After the earthquake",
}
_COMPARED = {"bishop": "Bishop", "spencer": "Spencer", "noncircular": "non-circular", "mechanism": "mechanism"}


def requirement_of(kind: str, values: Values, model: "Model | None") -> Requirement | None:
    """The verdict that a run holds, or that on one analysis of stability alone."""
    if kind in ("srf", "bounds", "lem"):
        return verdict_on(model, {kind: values})
    return Requirement(**values["required"]) if values.get("required") else None


def required_rows(kind: str, values: Values, model: "Model | None") -> Iterator[Row]:
    """One row, if there is a verdict."""
    if found := requirement_of(kind, values, model):
        yield f"Required F ≥ {found.factor:g}", found.verdict.upper(), found.reason


def run_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The answer of each part, why any is missing, and the cross-check."""
    if values["seepage"]:
        yield discharge_row(values["seepage"], model)
    yield from _stability_rows(values, model)
    for gap in values["omissions"]:
        yield PARTS[gap["part"]], "refused" if gap["refused"] else "no answer", "; ".join(gap["reason"].splitlines())
    if check := values["cross_check"]:
        differences = ", ".join(f"{_COMPARED[key]} {value:+z.1%}" for key, value in check["differences"].items())
        verdict = "they agree" if check["agree"] else "they DO NOT agree"
        yield "Cross-check", verdict, f"{differences} from finite elements"
    elif values["srf"] or values["lem"]:
        yield "Cross-check", "not made", "it needs a factor from both finite elements and slices"
    if values.get("drawdown"):
        yield drawdown_row(values["drawdown"], model)


def earthquake_rows(values: Values, model: "Model") -> Iterator[Row]:
    """What a run found during the earthquake, and after it."""
    if values["seismic"]:
        yield from seismic_rows(values["seismic"], model)
    if values["after_earthquake"]:
        yield (PARTS["after_earthquake"],)
        yield from ((f"  {name}", *cells) for name, *cells in run_rows(values["after_earthquake"], model))


def _stability_rows(values: Values, model: "Model") -> Iterator[Row]:
    if values["srf"]:
        yield factor_row(values["srf"], model)
    if values["bounds"]:
        yield from interval_rows(values["bounds"])
    if values["within_bounds"] is False:
        yield "Conflict", "THE BOUNDS RULE", "the finite-element factor lies outside them by more than its estimate"
    if davis := values["no_dilation"]:
        change = f"{-davis['fall']:+z.1%} from associated flow, by Davis's reduced strengths"
        yield "With no dilation", factor_text(davis["factor_of_safety"], davis["error_estimate"]), change
    if values["lem"]:
        yield from lem_rows(values["lem"], model)
