"""The earthquake in a run: each yield coefficient, and the sliding under each record."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from ...model import Result
from ...seismic.assessment import SeismicResult
from ..figures.sliding import histories
from ..kind import Arrays, Kind, Shown, arrays_of_parts, arrays_under, figures_under
from ..rendering import Figure
from ..wording import Row
from .newmark import BLOCK, history_tables
from .yield_ import YIELD_ASSUMPTIONS, damage_rows, yield_cells


def _rows(shown: Shown[SeismicResult]) -> Iterator[Row]:
    """The coefficient that was used, the others, the verdict, and the displacement under each record."""
    result, model = shown.result, shown.model
    least, *others = result.yields
    value, where = yield_cells(least, model)
    yield "Yield coefficient", value, f"{where}; the least, used below"
    yield from (("  also found", *yield_cells(other, model)) for other in others)
    yield from damage_rows(least)
    for slide in result.records:
        name = PureWindowsPath(slide.file).name  # it knows both separators, wherever the result was saved
        normal, inverse = slide.normal_displacement_m, slide.inverse_displacement_m
        both = f"{normal:.3f} m as recorded, {inverse:.3f} m turned over"
        yield "Sliding block", f"{slide.displacement_m:.3f} m", f"{name} at {slide.pga_g:.3g} g: {both}"


def _assumptions(shown: Shown[SeismicResult]) -> Iterator[str]:
    yield from YIELD_ASSUMPTIONS
    if shown.result.records:
        yield f"{BLOCK} The block is rigid, and the larger of the two polarities is given."


def _figures(shown: Shown[SeismicResult]) -> Iterator[Figure]:
    """The main figure of each yield analysis, and the worse direction of each record."""
    for i, found in enumerate(shown.result.yields):
        yield from figures_under(f"yields.{i}", shown.part(f"yields.{i}", found).figures()[:1])
    for i, slide in enumerate(shown.result.records):
        inverse = slide.inverse_displacement_m > slide.normal_displacement_m
        arrays = arrays_under(shown.arrays, f"records.{i}.{'inverse' if inverse else 'normal'}")
        name = f"{slide.file} at {slide.pga_g:.3g} g"
        block = histories(arrays, name, shown.result.yield_coefficient, "rigid", inverse=inverse)
        yield from figures_under(f"records.{i}", [block])


def _arrays(result: SeismicResult) -> Arrays:
    parts: dict[str, Result] = {f"yields.{i}": found for i, found in enumerate(result.yields)}
    for i, slide in enumerate(result.records):
        parts |= {f"records.{i}.normal": slide.normal, f"records.{i}.inverse": slide.inverse}
    return arrays_of_parts(parts)


KIND = Kind(
    SeismicResult, "Earthquake", rows=_rows, assumptions=_assumptions, figures=_figures, arrays=_arrays,
    csv_tables=history_tables,
)  # fmt: skip
