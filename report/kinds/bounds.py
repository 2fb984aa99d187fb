"""Lower and upper bounds, and the upper bound's mechanism."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR

from ...analyses.judging.verdict import Evidence, verdict_on
from ...fem.bounds.result import BoundsResult
from ..figures.mechanism import mechanism_arrays, mechanism_figures
from ..kind import Kind, Shown
from ..wording import Row, rounded_text
from .srf import continuum_assumptions, local_failure_rows, mechanism_row


def interval_rows(bounds: BoundsResult) -> Iterator[Row]:
    """The bounds, rounded outwards so that the printed ones hold too, and what they are proven for."""
    interval = f"{rounded_text(bounds.lower, ROUND_FLOOR)} ≤ F ≤ {rounded_text(bounds.upper, ROUND_CEILING)}"
    detail = f"{bounds.gap:.1%} apart; {bounds.elements:,} elements"
    yield "Bounds", interval, detail + ("" if bounds.converged else ", not converged")
    yield "Proven for", bounds.proven


def _rows(shown: Shown[BoundsResult]) -> Iterator[Row]:
    """The interval, the upper bound's mechanism, and the check of the lower bound's stresses."""
    yield from interval_rows(shown.result)
    yield mechanism_row(shown.result.mechanism, shown.model)
    yield from local_failure_rows(shown.result.local_failures, shown.model)
    if check := shown.result.check:
        faults = f"equilibrium to {check.equilibrium:.0e}, and yield to {check.overstress:.0e}"
        yield "Stress field", "checked", f"{faults}, of a typical stress"


def _assumptions(shown: Shown[BoundsResult]) -> Iterator[str]:
    result, model = shown.result, shown.model
    yield "The lower bound rests on stresses in equilibrium and within yield, and the upper bound on a mechanism."
    yield from continuum_assumptions(result.flow, model)


def bounds_answer(result: BoundsResult) -> str:
    """Rounded outwards, so that they are still bounds."""
    lower, upper = rounded_text(result.lower, ROUND_FLOOR), rounded_text(result.upper, ROUND_CEILING)
    return f"Upper bound's mechanism, {lower} ≤ F ≤ {upper}"


KIND = Kind(
    BoundsResult,
    "Lower and upper bounds",
    rows=_rows,
    verdict=lambda shown: verdict_on(shown.model, Evidence(bounds=shown.result)),
    assumptions=_assumptions,
    figures=lambda shown: mechanism_figures(shown, shown.result.mechanism, bounds_answer(shown.result)),
    arrays=lambda result: mechanism_arrays(result.mechanism),
)
