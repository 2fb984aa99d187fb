"""A seepage result with the points and lines that the `seep` command was asked about."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Annotated

from pydantic import Field

from ...model import Unlisted, listed
from .heave import ExitGradient
from .lines import Uplift
from .result import Probe, SeepageResult

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class FlowAcross:
    """The net flow across a line, from its left to its right."""

    along: Points
    flow: float


@dataclass(frozen=True)
class UpliftOn(Uplift):
    """The force of the pore water on a line."""

    along: Points


@dataclass(frozen=True, eq=False)
class QueriedSeepage(SeepageResult, kind="seep"):
    """The result, with the answers to those questions."""

    probes: tuple[Probe, ...] = ()
    across: tuple[FlowAcross, ...] = ()
    uplifts: Annotated[tuple[UpliftOn, ...], Field(alias="uplift")] = ()
    exits: Unlisted[tuple[ExitGradient, ...]] = ()

    @listed
    def _exit_gradients(self) -> tuple[ExitGradient, ...]:
        return self.exits


def query_seepage(
    result: SeepageResult, points: Points, across: Sequence[Points], uplift: Sequence[Points], exit_length: float | None
) -> QueriedSeepage:
    """The water at `points`, the flow `across` lines and the `uplift` on others, and exits over `exit_length`."""
    return QueriedSeepage(
        **{part.name: getattr(result, part.name) for part in fields(result)},
        probes=tuple(result.probe(x, y) for x, y in points),
        across=tuple(FlowAcross(line, result.flow_across(line)) for line in across),
        uplifts=tuple(UpliftOn(along=line, **vars(result.uplift(line))) for line in uplift),
        exits=result.exit_gradients(length=exit_length),
    )
