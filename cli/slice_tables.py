"""The slice table, and the curves of Ff and Fm, in the terminal."""

from collections.abc import Sequence

from ..lem.results import LemResult
from ..model.model import Model
from ..report.slice_tables import curve_rows, slice_rows
from ..report.wording import Row, point_text
from .terminal import print_rows


def print_details(result: LemResult, model: Model, *, table: bool) -> None:
    """For each method and surface, its slices if `table` is set, and its curves if it has any."""
    units, size = model.unit_names, model.section.size
    for row in result.results:
        title = f"\n{row.method.title()}, {row.surface.name or 'critical surface'}"
        if table and row.slices:
            legend = f"{units.length}, degrees, {units.stress}, {units.line_force}; E and X on the head side"
            print_rows(f"{title}: slices from the toe ({legend})", _flush_right(slice_rows(row.slices, size)))
        if curves := row.curves:
            axis = point_text(curves.axis, size)
            print_rows(f"{title}: factors for forces, and for moments about {axis}", _flush_right(curve_rows(curves)))


def _flush_right(rows: Sequence[Row]) -> list[Row]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [tuple(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
