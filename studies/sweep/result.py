"""What a sweep gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...model import Finding, Result, SearchShape, Warned


@dataclass(frozen=True)
class SweepRow(Warned):
    """The factor with these `values` set, or the `reason` why there is none. Only "fem" has an `error_estimate`."""

    values: Mapping[str, float]
    factor_of_safety: float | None
    error_estimate: float | None = None
    reason: str | None = None
    warnings: tuple[Finding, ...] = ()
    search: SearchShape | None = None
    """The shape that gave this factor; None for finite elements and for given surfaces."""


@dataclass(frozen=True)
class Swing:
    """The least and greatest factor as one key alone varies, with its value at each, and how many cases had none."""

    key: str
    least: float
    least_at: float
    greatest: float
    greatest_at: float
    unsolved: int


@dataclass(frozen=True, eq=False)
class SweepResult(Result, kind="sweep"):
    """`layout` is "grid", "one-at-a-time" or "cases". `units` has each key that was varied, in order.

    `tornado` holds the swing of each key about the row numbered `reference` (from 0), the widest first.
    """

    method: str
    layout: str
    units: Mapping[str, str]
    rows: tuple[SweepRow, ...]
    reference: int | None
    tornado: tuple[Swing, ...]
    warnings: tuple[Finding, ...]
    search: SearchShape | None = field(default=None, kw_only=True)
    """It is "noncircular" if any row's is, and `method` is then the one that solved those."""
