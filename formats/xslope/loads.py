"""The loads, reinforcement and piles of an xslope workbook."""

import math
from itertools import pairwise

import numpy as np
import shapely

from ...model import Floats, Model
from ...model.site.water import WaterTable
from .materials import Keys
from .sheets import Book, Row

_SAME_PRESSURE = 0.01
"""The share of the greatest ponded pressure within which a typed load is that water."""


def pressures(book: Book, sheet: str, version: int, model: Model, *, typed_water: bool) -> list[Keys]:
    """The loads of a sheet, less the ponded water of `model`, which acts by itself.

    With `typed_water` the workbook applies only the water that is on the sheet, so all of it must be found there.
    """
    first = 7 if version >= 22 else 5 if version == 21 else 4
    ground = _samples(model.section.free_edges)
    pond = _pond_pressure(model, ground)
    slack = _SAME_PRESSURE * pond.max()
    missing = pond > slack
    loads = []
    for column, rows in book.blocks(sheet, first, 2, 4, width=3):
        pieces = np.array([pair for pair in pairwise(rows) if pair[0][:2] != pair[1][:2]]).reshape(-1, 2, 3)
        direction = book.text(sheet, first - 2, column + 2).lower() if version >= 21 else ""
        if not len(pieces):
            book.refuse(sheet, first, column, "a load needs two different points")
            continue
        if direction not in ("", "normal") and (direction != "vertical" or np.ptp(pieces[:, :, 1])):
            book.refuse(sheet, first - 2, column + 2, f"a {direction} load on sloping ground cannot be carried over")
        points = _samples(pieces)
        if slack and np.abs(points[:, 2] - _pond_pressure(model, points[:, :2])).max() <= slack and points[:, 2].any():
            covered = shapely.dwithin(shapely.LineString(rows), shapely.points(ground), 10 * model.section.tolerance)
            if not typed_water or (covered & ~missing & (pond > slack)).sum() > 2:
                book.refuse(sheet, first, column, "this load is ponded water that the workbook applies already")
            missing &= ~covered
            book.notes.append(f"{sheet}: load {column // 4 + 1} is the ponded water, which acts by itself; left out")
        else:
            loads += [{"along": p[:, :2].tolist(), "pressure": p[:, 2].tolist()} for p in pieces if p[:, 2].any()]
    if typed_water and missing.any():
        x, y = ground[np.argmax(pond * missing)]
        book.problems.append(
            f"{sheet}: water stands on the ground at ({x:.6g}, {y:.6g}), and no load equals its pressure. It always"
            " acts in slipline: enter it as a load of its own, or lower the water to the ground"
        )
    return loads


def _samples(segments: Floats) -> Floats:
    """Points spread along segments that are shaped (n, end, values)."""
    shares = np.linspace(0.01, 0.99, 25)[:, None, None]
    return np.asarray(segments[:, 0] * (1 - shares) + segments[:, 1] * shares).reshape(-1, segments.shape[2])


def _pond_pressure(model: Model, points: Floats) -> Floats:
    """The pressure of free water at points on the ground."""
    x, y = points.T
    if model.water.table is not None:
        table = WaterTable(model.section, np.array(model.water.table), model.water_unit_weight)
        return np.maximum(table.pressure(x, y), 0.0)
    depth = np.zeros(len(points))
    for line in model.seepage.boundaries if model.seepage else ():
        if line.head is not None:
            near = shapely.dwithin(shapely.LineString(line.along), shapely.points(points), 10 * model.section.tolerance)
            depth = np.maximum(depth, near * (line.head - y))
    return model.water_unit_weight * depth


def line_load(row: Row) -> Keys:
    """A force whose angle is anticlockwise from x, and straight down when blank."""
    angle = math.radians(-90 if row.given("angle") is None else row["angle"])
    force = [row.required("p") * round(share, 15) + 0.0 for share in (math.cos(angle), math.sin(angle))]
    return {"at": [row["x"], row.required("y")], "force": force}


def _along(row: Row) -> list[list[float]]:
    return [[row.required(f"x{end}"), row.required(f"y{end}")] for end in "12"]


def bar(row: Row) -> Keys:
    """A bar that gains Tmax over the length Lp from each end. Forces are per bar where it has a spacing."""
    capacity = row.required("tmax")
    keys: Keys = {"along": _along(row), "tensile_capacity": capacity}
    if row.given("spacing") is not None:
        keys["spacing"] = row["spacing"]
    axial = row.choice("type", "", "geosynthetic", "nail", "tieback", "anchor") in ("nail", "tieback", "anchor")
    keys["direction"] = row.choice("dir", "axial" if axial else "tangent", "axial", "tangent")
    keys["factored"] = row.choice("appl", "active", "passive") == "passive"
    row.choice("joint", "", "no")
    if row.given("adhesion") is not None or row.given("delta") is not None:
        row.refuse("adhesion", "pull-out from Adhesion and Delta cannot be carried over; give Lp1 and Lp2")
        return keys
    if row.given("tres") is not None and row["tres"] < capacity:
        row.refuse("tres", "a residual capacity, Tres, cannot be carried over")
    bonded = {end: row[f"lp{end}"] for end in "12" if row.required(f"lp{end}") > 0 and row[f"tend{end}"] < capacity}
    for end in bonded:
        if row[f"tend{end}"]:
            row.refuse(f"tend{end}", f"Tend{end} is below Tmax; an end either holds in full or not at all")
    if len(set(bonded.values())) > 1:
        row.refuse("lp2", "Lp1 and Lp2 differ; a bar has one bond")
    if bonded:
        keys["bond"] = capacity / max(bonded.values())
    return keys | ({"anchored": "start" if "2" in bonded else "end"} if len(bonded) == 1 else {})


def pile(row: Row) -> Keys:
    """A row of piles with a stated force H, per unit of slope width."""
    if row.given("h") is None:
        row.refuse("h", "a pile force worked out from D and S cannot be carried over; give H")
    for name in ("vcap", "mcap", "qp", "theta"):
        if row.given(name) is not None:
            row.refuse(name, f"a pile's {name} cannot be carried over; give H alone, as the least capacity")
    passive = row.choice("appl", "active", "passive") == "passive"
    return {"along": _along(row), "shear_capacity": row["h"], "factored": passive}
