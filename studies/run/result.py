"""What `run` finds."""

from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import field_serializer

from ...analyses.judging.assumptions import NoDilation, NoTension
from ...analyses.judging.cross_check import CrossCheck, reaches_bounds
from ...fem.bounds.result import BoundsResult
from ...fem.reduction.result import SrfResult
from ...fem.seepage.result import SeepageResult
from ...lem.drawdown.results import DrawdownResult
from ...lem.results import LemResult
from ...model import Finding, JsonObject, Result, Unlisted, listed
from ...model.requirement import Requirement
from ...model.site.uplift import UpliftCheck
from ...seismic.assessment import SeismicResult
from .answer import Analysis, Answer
from .omissions import Omission


class _Answered:
    """The parts of an `answer` that most programs want."""

    answer: Answer | None

    @listed
    def factor_of_safety(self) -> float | None:
        """The one factor to report; None if no analysis gave any."""
        return self.answer.factor_of_safety if self.answer else None

    @listed
    def error_estimate(self) -> float | None:
        """The error that the mesh leaves in it; None for a factor by slices."""
        return self.answer.error_estimate if self.answer else None

    @listed
    def governed_by(self) -> Analysis | None:
        """The analysis that gave it: "srf", "bounds", "lem" or, in a load case, "drawdown"."""
        return self.answer.governed_by if self.answer else None


@dataclass(frozen=True, eq=False)
class LoadCaseResult(_Answered, JsonObject):
    """One of the model's load cases. `verdict` is None if no factor is required of it, and `reason` explains it.

    `run` holds all that was found for the case. It is not in the JSON.
    """

    name: str
    answer: Answer | None
    required_factor: float | None
    verdict: Literal["pass", "fail", "undecided"] | None
    reason: str
    run: Unlisted[Any] = field(repr=False)


@dataclass(frozen=True)
class RunResult(_Answered, Result, kind="run"):
    """The `answer`, and the parts that it was drawn from.

    A part is None where the model does not call for it, or where `omissions` says why it has no answer.
    `lem` holds the model's own surfaces first, then the critical ones, then the one traced from `srf`.
    `after_earthquake` has the `srf`, `lem` and `cross_check` of the slope at rest with the strengths that are left.
    `required` is the verdict against the model's `required_factor`, which does not apply after the earthquake
    or the `drawdown`. It is no better than that of any of the `load_cases`.
    `warnings` are what may change the answer or the verdict, and `notes` are what is routine.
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
    answer: Answer | None = None
    no_tension: NoTension | None = None
    uplift: UpliftCheck | None = None
    load_cases: tuple[LoadCaseResult, ...] = ()
    notes: tuple[Finding, ...] = ()

    @listed
    def within_bounds(self) -> bool | None:
        """Whether `srf`, give or take its error estimate, reaches `bounds`; None without both."""
        return reaches_bounds(self.srf, self.bounds) if self.srf and self.bounds else None

    @field_serializer("notes")
    def _with_their_codes(self, notes: tuple[Finding, ...]) -> Any:
        return [note.to_dict() for note in notes]
