"""One sliding block under one record."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...seismic.blocks.result import HISTORIES, NewmarkResult
from ..figures.sliding import histories
from ..kind import Columns, Kind, Shown, arrays_named
from ..rendering import Figure
from ..wording import Row

BLOCK = "The mass slides downslope only, as one block, whenever its acceleration exceeds ky. No vertical shaking acts."


def _rows(shown: Shown[NewmarkResult]) -> Iterator[Row]:
    """One block under one record."""
    result = shown.result
    error = f"; time-step error {result.error_estimate_m:.1g} m" if result.error_estimate_m else ""
    polarity = "inverse" if result.inverse else "normal"
    fallen = f"falls to {result.final_ky:.3g}" if result.final_ky < result.ky else ""
    yield "Displacement", f"{result.displacement_m:.4g} m", f"{result.method}, {polarity} polarity{error}"
    yield "Yield coefficient", f"{result.ky:g}", fallen
    yield "Peak acceleration", f"{result.pga_g:.3g} g", ""
    yield "Arias intensity", f"{result.arias_intensity_m_s:.3g} m/s", ""
    if mass := result.response:
        yield "kmax", f"{mass.kmax:.3g}", "of the mass if it does not slide"
        yield "Period", f"{mass.period_s:.3g} s", f"Vs {mass.vs_m_s:.0f} m/s, at a strain of {mass.strain:.3%}"
        yield "Damping", f"{mass.damping:.3f}", "radiation into the base included"


def _figures(shown: Shown[NewmarkResult]) -> list[Figure]:
    """The histories of one block."""
    result = shown.result
    figure = histories(shown.arrays, result.record, result.ky, result.method, inverse=result.inverse)
    if result.final_ky != result.ky:
        change = f"The ky drawn is that at the start; slip takes it to {result.final_ky:.3g} g."
        figure = replace(figure, caption=f"{figure.caption} {change}")
    return [figure]


def history_tables(shown: Shown[Any]) -> dict[str, Columns]:
    """The time histories of each block among the arrays."""
    starts = (name.removesuffix("time_s") for name in shown.arrays if name.endswith("time_s"))
    return {f"{start}histories": {name: shown.arrays[start + name].tolist() for name in HISTORIES} for start in starts}


KIND = Kind(
    NewmarkResult,
    "Sliding block",
    heading=lambda shown: shown.result.record,
    rows=_rows,
    assumptions=lambda _: [BLOCK],
    figures=_figures,
    arrays=lambda result: arrays_named(result, *HISTORIES),
    csv_tables=history_tables,
)
