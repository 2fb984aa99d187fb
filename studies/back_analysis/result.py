"""What a back analysis finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

from pydantic import BeforeValidator, PlainSerializer

from ...model import Finding, Result, SearchShape, Warned
from ..sweep.result import SweepRow

_Surface = Annotated[
    tuple[tuple[float, float], ...],
    PlainSerializer(lambda points: {"points": points} if points else None),
    BeforeValidator(lambda values: values["points"] if values else ()),
]


@dataclass(frozen=True)
class BackAnalysisPair(Warned):
    """The `value` that gives the target when the second key is `against`, or the `reason` why none does."""

    against: float
    value: float | None
    error_estimate: float | None = None
    reason: str | None = None
    warnings: tuple[Finding, ...] = ()
    search: SearchShape | None = None
    """The shape that governs at this value."""


@dataclass(frozen=True, eq=False)
class BackAnalysisResult(Result, kind="back-analyse"):
    """`value` gives `factor_of_safety`, which is `target` to within the method's precision, on `surface`.

    `error_estimate` is the value's, from the mesh of "fem". `value` is None only where some of `pairs` has one, and
    `reason` then says why. `trials` are the analyses made on the way to it, and `units` has each key.
    """

    key: str
    target: float
    method: str
    value: float | None
    error_estimate: float | None
    factor_of_safety: float | None
    reason: str | None
    model_value: float | None
    between: tuple[float, float]
    surface: _Surface
    trials: tuple[SweepRow, ...]
    against: str | None
    pairs: tuple[BackAnalysisPair, ...]
    units: Mapping[str, str]
    warnings: tuple[Finding, ...]
    search: SearchShape | None = field(default=None, kw_only=True)
    """The shape that governs at the value; None for finite elements and for given surfaces."""
