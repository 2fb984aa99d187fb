"""Which doubts about a factor deserve a warning, and how those of several methods are said once."""

from collections.abc import Iterable

from ..model import Code, Finding, Model, reworded
from ..model.findings import Severity
from .results import SurfaceResult

MATERIAL_CHANGE = 0.1
"""A doubt that moves the factor by less than this share is routine."""

_ONE_CAUSE: set[Code] = {
    "not-admissible", "crest-tension", "surface-slide", "local-failure", "reaches-base", "minimum-too-high",
    "minimum-too-low", "drawdown-failure",
}  # fmt: skip
"""Findings with these codes have the same cause, whatever the figures and words that each method gives them."""


def severity_of(model: Model, factor: float, other: float) -> Severity:
    """A warning if the `other` value that the factor might have is 10% off, unknown, or across the required factor."""
    required = model.required_factor
    across = required is not None and (factor < required) != (other < required)
    return "note" if abs(other - factor) <= MATERIAL_CHANGE * factor and not across else "warning"


def merged_findings(rows: Iterable[SurfaceResult]) -> list[Finding]:
    """One finding for each cause, after the names of the rows that have it: the gravest, on the least factor."""
    causes: dict[tuple[Code, str], list[tuple[SurfaceResult, Finding]]] = {}
    for row in rows:
        for finding in row.warnings:
            words = "" if finding.code in _ONE_CAUSE else finding.replace(" circle", " surface")
            causes.setdefault((finding.code, words), []).append((row, finding))
    merged = []
    for cause in causes.values():
        _, gravest = min(cause, key=lambda pair: (pair[1].severity == "note", pair[0].factor_of_safety or 0.0))
        same = dict.fromkeys(_label(row) for row, finding in cause if finding == gravest)
        others = dict.fromkeys(_label(row) for row, _ in cause if _label(row) not in same)
        likewise = f" (likewise by {', '.join(others)})" if others else ""
        merged.append(reworded(gravest, f"{', '.join(same)}: {gravest}{likewise}"))
    return merged


def _label(row: SurfaceResult) -> str:
    if row.surface.name:
        return f"{row.method} on {row.surface.name!r}"
    return row.method if row.surface.center else f"{row.method} (non-circular)"
