"""The slice table, and the curves of Ff and Fm, as rows of text."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..lem.results import FactorCurves, SliceTable, SurfaceResult
from ..model import Floats, Model
from .figures.slices import least_first
from .kind import Table
from .wording import Row, factor_text, length_text, surface_name

_MOST_TABLES = 12


def slice_rows(table: SliceTable, size: float) -> list[Row]:
    """The heads, and then a row for each slice."""

    def lengths(values: Floats) -> list[str]:
        return ["-" if math.isnan(value) else length_text(value, size / 10) for value in values]

    columns = {
        "slice": [str(number + 1) for number in range(len(table.x))],
        "x": lengths(table.x),
        "y": lengths(table.y),
        "width": lengths(table.width),
        "height": lengths(table.height),
        "alpha": _to_decimals(table.base_angle, 1),
        "length": lengths(table.base_length),
        "material": list(table.material),
        "c": _figures(table.cohesion),
        "phi": _to_decimals(table.friction_angle, 1),
        "W": _figures(table.weight),
        "u": _figures(table.pore_pressure),
    }
    if table.load_x.any() or table.load_y.any():
        columns |= {"load x": _figures(table.load_x), "load y": _figures(table.load_y)}
    columns |= {"N'": _figures(table.normal_force), "S": _figures(table.shear_force)}
    columns |= {"E": _figures(table.side_normal_force), "X": _figures(table.side_shear_force)}
    return _rows(columns | {"thrust y": lengths(table.thrust_y)})


def curve_rows(curves: FactorCurves) -> list[Row]:
    """The heads, and then a row for each lambda."""
    columns = {"lambda": curves.side_force_ratio, "Ff": curves.force_factor, "Fm": curves.moment_factor}
    return _rows({head: _to_decimals(column, 3) for head, column in columns.items()})


def _to_decimals(values: Floats, decimals: int) -> list[str]:
    return ["-" if math.isnan(value) else f"{value:z.{decimals}f}" for value in values]


def _figures(values: Floats) -> list[str]:
    """The largest value gets four figures, and the others as many decimals."""
    largest = max((abs(value) for value in values if abs(value) > 0), default=1000)
    return _to_decimals(values, max(0, 3 - math.floor(math.log10(largest))))


def _rows(columns: dict[str, list[str]]) -> list[Row]:
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def slice_tables(results: Sequence[SurfaceResult], model: Model) -> Iterator[Table]:
    """Those of the least factor, and of the least with a line of thrust, are open. The others are folded."""
    units, solved = model.unit_names, [(row, row.slices) for row in least_first(results) if row.slices]
    note = (
        f"From the toe. Lengths in {units.length}; alpha (the base's angle) and phi in degrees; c and u in "
        f"{units.stress}; forces in {units.line_force}. x and y are the middle of the base, and c and phi its "
        "unreduced strength. W is the weight, N' and S act on the base, and E and X on the side towards the head."
    )
    with_thrust = next((row for row, table in solved if np.isfinite(table.thrust_y).any()), None)
    for rank, (row, table) in enumerate(solved[:_MOST_TABLES]):
        heads, *rows = slice_rows(table, model.section.size)
        caption = f"Slice table: {row.method.title()}, {surface_name(row.surface)}, {factor_text(row.factor_of_safety)}"
        if row.side_force_ratio is not None:
            caption += f", λ = {row.side_force_ratio:z.3f}"
        yield Table(rows, caption, heads, numeric=True, folded=rank > 0 and row is not with_thrust, note=note)
