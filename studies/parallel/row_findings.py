"""The findings at the end of a row, as a checkpoint holds them. That of uplift has its `factor` too."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...model import Finding


def stored_findings(findings: Iterable[Finding], uplift: float | None) -> list[dict[str, str]]:
    """The end of a row."""
    factor = {} if uplift is None else {"factor": repr(uplift)}
    return [finding.to_dict() | (factor if finding.code == "uplift" else {}) for finding in findings]


def stored_uplift(stored: Sequence[Any]) -> float | None:
    """The factor against uplift, from the end of a row."""
    return next((float(each["factor"]) for each in stored if isinstance(each, Mapping) and "factor" in each), None)
