"""What `run` finds."""

from dataclasses import dataclass

from ...fem.bounds.result import BoundsResult
from ...fem.reduction.result import SrfResult
from ...fem.seepage.result import SeepageResult
from ...lem.drawdown.results import DrawdownResult
from ...lem.results import LemResult
from ...model import Finding, Result, listed
from ...seismic.assessment import SeismicResult
from .cross_check import CrossCheck, reaches_bounds
from .dilation import NoDilation
from .verdict import Requirement


@dataclass(frozen=True)
class Omission:
    """Why a `part` is missing: it `refused` an input, or failed.

    The parts are "seepage", "srf", "bounds", "lem", "drawdown", "seismic" and "after_earthquake".
    """

    part: str
    reason: str
    refused: bool = False


@dataclass(frozen=True)
class RunResult(Result, kind="run"):
    """A part is None where the model does not call for it, or where `omissions` says why it has no answer.

    `lem` holds the model's own surfaces first, then the critical ones, then the one traced from `srf`.
    `after_earthquake` has the `srf`, `lem` and `cross_check` of the slope at rest with the strengths that are left.
    `required` is the verdict against the model's `required_factor`, which does not apply after the earthquake
    or the `drawdown`.
    """

    seepage: SeepageResult | None = None
    srf: SrfResult | None = None
    bounds: BoundsResult | None = None
    no_dilation: NoDilation | None = None
    lem: LemResult | None = None
    cross_check: CrossCheck | None = None
    omissions: tuple[Omission, ...] = ()
    warnings: tuple[Finding, ...] = ()
    seismic: SeismicResult | None = None
    after_earthquake: "RunResult | None" = None
    required: Requirement | None = None
    drawdown: DrawdownResult | None = None

    @listed
    def within_bounds(self) -> bool | None:
        """Whether `srf`, give or take its error estimate, reaches `bounds`; None without both."""
        return reaches_bounds(self.srf, self.bounds) if self.srf and self.bounds else None
