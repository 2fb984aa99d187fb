"""What a sweep gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ...model.result import Result


@dataclass(frozen=True)
class SweepRow:
    """The factor with these `values` set, or the `reason` why there is none. Only "fem" has an `error_estimate`."""

    values: Mapping[str, float]
    factor_of_safety: float | None
    error_estimate: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        return {**vars(self), "values": dict(self.values), "warnings": list(self.warnings)}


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
class SweepResult(Result):
    """`layout` is "grid", "one-at-a-time" or "cases". `units` has each key that was varied, in order.

    `tornado` holds the swing of each key about the row numbered `reference` (from 0), the widest first.
    """

    method: str
    layout: str
    units: Mapping[str, str]
    rows: tuple[SweepRow, ...]
    reference: int | None
    tornado: tuple[Swing, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        return {
            "method": self.method,
            "layout": self.layout,
            "units": dict(self.units),
            "rows": [row.to_dict() for row in self.rows],
            "reference": self.reference,
            "tornado": [asdict(swing) for swing in self.tornado],
            "warnings": list(self.warnings),
        }
