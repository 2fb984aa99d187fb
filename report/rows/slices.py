"""The methods of slices: their factors, the slice table, and the curves of Ff and Fm."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..numbers import Row, Values, factor_text, length_text, point_text

if TYPE_CHECKING:
    from ...model.model import Model


def surface_name(surface: Values) -> str:
    """The name of a given surface, or else what was searched for."""
    return surface.get("name") or ("critical circle" if "center" in surface else "critical surface")


def lem_rows(values: Values, model: "Model") -> Iterator[Row]:
    """Each method's factor on each surface, and where that surface lies."""
    size = model.section.size
    for row in values["results"]:
        surface, method = row["surface"], row["method"].title()
        if row["factor_of_safety"] is None:
            yield method, "no answer", f"{surface_name(surface)}: {row['reason']}"
            continue
        where = f"{slides(surface, model)}; {surface_name(surface)}"
        if "center" in surface:
            where += f", centre {point_text(surface['center'], size)}, radius {length_text(surface['radius'], size)}"
        yield method, factor_text(row["factor_of_safety"]), where + inadmissible(row)
        for low in row["minima"][1:]:
            ends = " to ".join(point_text(low["surface"]["points"][end], size) for end in (0, -1))
            where = f"{slides(low['surface'], model)}, from {ends}"
            yield "  local minimum", factor_text(low["factor_of_safety"]), where


def slides(mass: Values, model: "Model") -> str:
    """The way and the depth of a slip surface or a mechanism."""
    way = "both ways" if mass["facing"] == "both" else mass["facing"]
    return f"slides {way}, {mass['depth']:.3g} {model.unit_names.length} deep"


def inadmissible(row: Values) -> str:
    """The words to add for a solution whose forces soil could not carry."""
    return "; not admissible" if row["admissibility"] and not row["admissibility"]["admissible"] else ""


def slice_rows(table: Values, size: float) -> list[Row]:
    """The heads, and then a row for each slice."""

    def lengths(name: str) -> list[str]:
        return ["-" if value is None else length_text(value, size / 10) for value in table[name]]

    columns = {
        "slice": [str(number + 1) for number in range(len(table["x"]))],
        **{name: lengths(name) for name in ("x", "y", "width", "height")},
        "alpha": _fixed(table["base_angle"], 1),
        "length": lengths("base_length"),
        "material": list(table["material"]),
        "c": _figures(table["cohesion"]),
        "phi": _fixed(table["friction_angle"], 1),
        "W": _figures(table["weight"]),
        "u": _figures(table["pore_pressure"]),
    }
    if any(table["load_x"]) or any(table["load_y"]):
        columns |= {"load x": _figures(table["load_x"]), "load y": _figures(table["load_y"])}
    columns |= {
        "N'": _figures(table["normal_force"]),
        "S": _figures(table["shear_force"]),
        "E": _figures(table["side_normal_force"]),
        "X": _figures(table["side_shear_force"]),
        "thrust y": lengths("thrust_y"),
    }
    return _rows(columns)


def curve_rows(curves: Values) -> list[Row]:
    """The heads, and then a row for each lambda."""
    names = {"lambda": "side_force_ratio", "Ff": "force_factor", "Fm": "moment_factor"}
    return _rows({head: _fixed(curves[name], 3) for head, name in names.items()})


def _fixed(values: Iterable[float | None], decimals: int) -> list[str]:
    return ["-" if value is None else f"{value:z.{decimals}f}" for value in values]


def _figures(values: Sequence[float | None]) -> list[str]:
    """The largest value gets four figures, and the others as many decimals."""
    largest = max((abs(value) for value in values if value), default=1000)
    return _fixed(values, max(0, 3 - math.floor(math.log10(largest))))


def _rows(columns: dict[str, list[str]]) -> list[Row]:
    return [tuple(columns), *zip(*columns.values(), strict=True)]
