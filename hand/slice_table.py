"""A table of slices as read from a file, with every known force on a slice brought to the middle of its base."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..model import Finding, Floats, InputError
from ..model.files.headings import is_heading_of
from ..model.files.tables import header_of, numbers_in, read_cells
from .working import Sheet

_NEEDED = ("weight", "base_angle", "cohesion", "friction_angle")
_LOADS = ("load_x", "load_y", "load_moment", "seismic_x", "seismic_y", "side_water_force")
_OPTIONAL = ("base_length", "width", "pore_pressure", "ru", "x", "y", "centroid_y", *_LOADS)
_NO_INPUT = (
    *("slice", "slice_no", "slice_no.", "no", "no.", "n", "i", "number", "material", "soil", "height", "thrust_y"),
    *("normal_force", "shear_force", "side_normal_force", "side_shear_force"),
)
_RANGES: dict[str, tuple[Callable[[float], bool], str]] = {
    **dict.fromkeys(("weight", "cohesion"), (lambda value: value >= 0, "0 or more")),
    **dict.fromkeys(("base_length", "width"), (lambda value: value > 0, "greater than 0")),
    "base_angle": (lambda value: abs(value) < 90, "between -90 and 90 degrees"),
    "friction_angle": (lambda value: 0 <= value < 90, "from 0 to under 90 degrees"),
    "ru": (lambda value: 0 <= value <= 1, "from 0 to 1"),
}
_MOST_SLICES = 20_000

Columns = dict[str, Floats]


@dataclass(frozen=True)
class Slices:
    """Angles are in radians. `vertical` is the weight and any load; `level` and `moment` are positive if they drive.

    `arms` are those of each base's shear and normal force about the circle's centre, where the table fixes one.
    """

    weight: Floats
    angle: Floats
    length: Floats
    cohesion: Floats
    friction_angle: Floats
    pore_pressure: Floats
    vertical: Floats
    level: Floats
    moment: Floats
    arms: tuple[Floats, Floats] | None
    has_places: bool


def read_slices(file: Path, sheet: Sheet) -> Slices:
    """The slices in the table's order. Doubts about it go on the `sheet`."""
    given = _columns(file, sheet)
    angle, zero = np.radians(given["base_angle"]), np.zeros(len(given["weight"]))
    length = given["base_length"] if "base_length" in given else given["width"] / np.cos(angle)
    width = length * np.cos(angle)
    if len(odd := np.flatnonzero(np.abs(given.get("width", width) / width - 1) > 0.05)):
        sheet.warn("input-doubt", f"slice {odd[0] + 1}: its width is not base_length × cos(base_angle), which is used")
    if np.abs(given["base_angle"]).max() < 1.6 and given["friction_angle"].max() < 1.6:
        sheet.warn("unit-doubt", "every angle is under 1.6; they are read as degrees, not radians")
    pressure = given.get("pore_pressure", given.get("ru", zero) * given["weight"] / width)
    if len(sucked := np.flatnonzero(pressure < 0)):
        sheet.warn("input-doubt", f"slice {sucked[0] + 1}: its pore pressure is negative, and adds strength in full")
    vertical = given["weight"] - given.get("load_y", zero) - given.get("seismic_y", zero)
    placed = "x" in given and "y" in given
    sign = _headwards(given["x"], given["y"], angle) if placed else 0.0
    level, moment = _level_forces(given, sign, file)
    arms = _arms(sign * (given["x"] - given["x"][0]), given["y"] - given["y"][0], angle) if sign else None
    strength = given["cohesion"], np.radians(given["friction_angle"])
    return Slices(given["weight"], angle, length, *strength, pressure, vertical, level, moment, arms, placed)


def _columns(file: Path, sheet: Sheet) -> Columns:
    table = read_cells(file)
    found, others = header_of(table, (*_NEEDED, *_OPTIONAL))
    others = [cell for cell in others if not any(is_heading_of(cell, name) for name in _NO_INPUT)]
    missing = [name for name in _NEEDED if name not in found]
    missing += ["base_length (or width)"] * (not {"base_length", "width"} & set(found))
    dry = not {"pore_pressure", "ru"} & set(found)
    missing += ["pore_pressure (or ru)"] * (dry and bool(others))  # one of the others may be meant for it
    if missing:
        unread = f"; these are not known: {', '.join(others)}" if others else ""
        raise InputError(f"the header has no column {', '.join(missing)}{unread}", str(file))
    if "pore_pressure" in found and "ru" in found:
        raise InputError("pore_pressure, ru: give one of these columns, not both", str(file))
    sheet.warnings += [Finding("default-taken", "the table has no pore_pressure or ru, so it is taken to be dry")] * dry
    sheet.warnings += [Finding("no-part", f"these columns play no part: {', '.join(others)}")] * bool(others)
    rows = numbers_in(table, found, sheet.units)
    if len(rows) > _MOST_SLICES:
        raise InputError(f"{len(rows):,} slices are more than the limit of {_MOST_SLICES:,}", str(file))
    problems = [
        f"slice {number}: {name} should be {_RANGES[name][1] if abs(value) < 1e15 else 'under 1e15'}, not {value:g}"
        for number, row in enumerate(rows, 1)
        for name, value in zip(found, row, strict=True)
        if abs(value) >= 1e15 or (name in _RANGES and not _RANGES[name][0](value))
    ]
    if problems:
        raise InputError(problems[:10], str(file))
    return dict(zip(found, np.array(rows).T, strict=True))


def _headwards(x: Floats, y: Floats, angle: Floats) -> float:
    """1 if the head of the slide is to the right, and -1 if to the left: a positive base angle rises towards it."""
    return float(np.sign(np.sum(np.diff(x) * np.diff(y) * (angle[1:] + angle[:-1]))))


def _level_forces(given: Columns, sign: float, file: Path) -> tuple[Floats, Floats]:
    """From the model's axes, as `lem` writes them, to the sense of sliding."""
    zero = np.zeros_like(given["weight"])
    load, turn, quake, water = (
        given.get(name, zero) for name in ("load_x", "load_moment", "seismic_x", "side_water_force")
    )
    if not (load.any() or turn.any() or quake.any() or water.any()):
        return zero, zero
    if not sign:
        raise InputError("x, y: horizontal loads and moments need these columns, to show which way they act", str(file))
    if quake.any() and "centroid_y" not in given:
        raise InputError("centroid_y: seismic_x acts there, so it needs that column", str(file))
    y, order, push = given["y"], np.argsort(sign * given["x"]), np.empty_like(zero)
    push[order] = np.diff(water[order], prepend=0.0)
    # The water between slices acts within the mass, so its couples undo the moment of its pushes.
    moment = -sign * turn + sign * quake * (given.get("centroid_y", y) - y) + push * (y - y[0])
    return push - sign * (load + quake), moment


def _arms(x: Floats, y: Floats, angle: Floats) -> tuple[Floats, Floats] | None:
    """The centre is where most normals to neighbouring bases meet. A base that rides on rock points elsewhere."""
    order = np.argsort(x)
    points, normals = np.column_stack([x, y]), np.column_stack([-np.sin(angle), np.cos(angle)])
    along = np.column_stack([np.cos(angle), np.sin(angle)])
    turned = np.diff(angle[order]) > 1e-5
    this, following = order[:-1][turned], order[1:][turned]
    if len(this) < 2:
        return None
    reach = np.sum((points[following] - points[this]) * along[following], axis=1) / np.sin(
        angle[following] - angle[this]
    )
    meetings = points[this] + reach[:, None] * normals[this]
    centre = meetings[np.argsort(reach)[len(reach) // 2]]
    agreed = np.linalg.norm(meetings - centre, axis=1) < 1e-3 * np.median(reach)
    if agreed.sum() < max(2, len(reach) / 2):
        return None
    radial = np.median(meetings[agreed], axis=0) - points
    return np.sum(radial * normals, axis=1), np.sum(radial * along, axis=1)
