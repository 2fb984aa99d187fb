"""What limit analysis proves."""

from dataclasses import dataclass

from ...model import Finding, Result, listed
from ...model.requirement import Judged
from ..mechanism import LocalFailure, Mechanism
from ..strength.yield_conditions import Flow


@dataclass(frozen=True)
class StressCheck:
    """The worst faults found in the lower bound's stress field, each as a share of a typical stress in the section."""

    equilibrium: float
    overstress: float


@dataclass(frozen=True, eq=False)
class BoundsResult(Judged, Result, kind="bounds"):
    """The factor of safety lies between `lower` and `upper`, for the problem that `proven` describes.

    `converged` says whether the gap is as small as was asked. `mechanism` is the one that gives the upper bound.
    `check` is None only when no stress field was found, and the lower bound is 0. `local_failures` were set aside.
    """

    lower: float
    upper: float
    converged: bool
    elements: int
    flow: Flow
    proven: str
    check: StressCheck | None
    mechanism: Mechanism
    warnings: tuple[Finding, ...] = ()
    local_failures: tuple[LocalFailure, ...] = ()

    @listed
    def gap(self) -> float:
        """(upper - lower) as a share of their mean."""
        return relative_gap(self.lower, self.upper)


def relative_gap(lower: float, upper: float) -> float:
    """(upper - lower) as a share of their mean."""
    return 2 * (upper - lower) / (upper + lower)
