"""What limit analysis proves."""

from dataclasses import asdict, dataclass
from typing import Any

from ...model.result import Result
from ..plastic.mechanism import Mechanism
from ..plastic.yield_conditions import Flow


@dataclass(frozen=True)
class StressCheck:
    """The worst faults found in the lower bound's stress field, each as a share of a typical stress in the section."""

    equilibrium: float
    overstress: float


@dataclass(frozen=True, eq=False)
class BoundsResult(Result):
    """The factor of safety lies between `lower` and `upper`, for the problem that `proven` describes.

    `converged` says whether the gap is as small as was asked. `mechanism` is the one that gives the upper bound.
    `check` is None only when no stress field was found, and the lower bound is 0.
    """

    lower: float
    upper: float
    converged: bool
    elements: int
    flow: Flow
    proven: str
    check: StressCheck | None
    mechanism: Mechanism
    warnings: tuple[str, ...] = ()

    @property
    def gap(self) -> float:
        """(upper - lower) as a share of their mean."""
        return relative_gap(self.lower, self.upper)

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        names = ("lower", "upper", "gap", "converged", "elements", "flow", "proven")
        return {
            **{name: getattr(self, name) for name in names},
            "check": asdict(self.check) if self.check else None,
            "mechanism": self.mechanism.to_dict(),
            "warnings": list(self.warnings),
        }


def relative_gap(lower: float, upper: float) -> float:
    """(upper - lower) as a share of their mean."""
    return 2 * (upper - lower) / (upper + lower)
