"""Where each bar lies: nails from their heads, rows from their pattern, and what each anchored end bears on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.snapping import place
from ..inputs.reinforcement import Reinforcement
from ..inputs.tables import ModelTables
from ..types import Floats
from .lines import corners_of, stations_of

_SNAP = 0.02
"""A head within this share of its bar's length of the face is put on it."""
_NEIGHBOURLY = 0.5
_LONE_PLATE = 0.1
"""Unless given, a plate is as wide as the way to the next, if that is within the first of these shares of the bar's
length. Otherwise it takes the second."""


@dataclass(frozen=True, eq=False)
class BarLine:
    """One `row`, counted from 1, of the model's reinforcement `index`. `line` holds its ends and bends.

    At its start and at its end it may bear on one of the model's `walls`, or on a plate of one of `plate_widths`.
    `gaps` say whether such a plate leaves soil bare between itself and the next.
    """

    index: int
    row: int
    given: Reinforcement
    line: Floats
    walls: tuple[int | None, int | None] = (None, None)
    plate_widths: tuple[float | None, float | None] = (None, None)
    gaps: tuple[bool, bool] = (False, False)

    @property
    def name(self) -> str:
        """Its key, and its row if there are several."""
        return f"reinforcement.{self.index}" + f", row {self.row}" * (self.given.rows > 1)

    @cached_property
    def stations(self) -> Floats:
        """The distance from its start to each point of `line`."""
        return stations_of(self.line)

    @property
    def length(self) -> float:
        """From end to end."""
        return float(self.stations[-1])

    @property
    def held(self) -> tuple[bool, bool]:
        """Whether the start, and the end, can carry tension. A bar with no bond has its capacity up to both."""
        return self.given.anchored_ends if self.given.is_bonded else (True, True)

    @property
    def bonded(self) -> tuple[float, float]:
        """The distances between which it touches the soil."""
        free = self.given.free_length or 0.0
        return (free, self.length) if self.held[0] else (0.0, self.length - free)


def bar_lines(model: ModelTables) -> list[BarLine]:
    """Every bar. Raises `InputError` for a row that has no place on the face, or no way into the slope."""
    bars = [
        BarLine(index, row, given, line)
        for index, given in enumerate(model.reinforcement)
        for row, line in enumerate(_rows(model, given, f"reinforcement.{index}"), 1)
    ]
    bars = [replace(bar, walls=(_wall_at(model, bar, 0), _wall_at(model, bar, -1))) for bar in bars]
    plates = np.reshape([bar.line[end] for bar in bars for end in (0, -1) if _has_plate(bar, end)], (-1, 2))

    def plate(bar: BarLine, end: int) -> tuple[float | None, bool]:
        if not _has_plate(bar, end):
            return None, False
        away = np.linalg.norm(plates - bar.line[end], axis=1)
        near = away[(away > _SNAP * bar.length) & (away <= _NEIGHBOURLY * bar.length)]
        width = bar.given.plate_width or float(near.min() if len(near) else _LONE_PLATE * bar.length)
        return width, bool(len(near) and near.min() > 1.001 * width)

    ends = ((bar, plate(bar, 0), plate(bar, -1)) for bar in bars)
    return [replace(bar, plate_widths=(first[0], last[0]), gaps=(first[1], last[1])) for bar, first, last in ends]


def _has_plate(bar: BarLine, end: int) -> bool:
    return bar.held[end] and bar.walls[end] is None and (bar.given.head_capacity != 0 or not bar.given.is_bonded)


def wall_at(model: ModelTables, point: Floats | tuple[float, float]) -> int | None:
    """Which of the model's walls a point lies on, if any."""
    lines = (shapely.LineString(wall.along) for wall in model.walls)
    return next((i for i, line in enumerate(lines) if line.dwithin(shapely.Point(point), model.section.reach)), None)


def _wall_at(model: ModelTables, bar: BarLine, end: int) -> int | None:
    return wall_at(model, bar.line[end]) if bar.held[end] else None


def _rows(model: ModelTables, given: Reinforcement, where: str) -> Iterator[Floats]:
    """The line of each row. Each keeps to the wall or the ground that the first one starts from."""
    reach = model.section.reach
    first = np.array([given.head]) if given.along is None else corners_of(given.along, reach)
    faces = [*(shapely.LineString(wall.along) for wall in model.walls), shapely.LineString(model.section.ground)]
    near = max(reach, _SNAP * (given.length or 0.5 * stations_of(first)[-1]))
    ends = first[::-1] if given.anchored == "end" else first
    face, on_face = next(((f, at) for at in ends for f in faces if f.dwithin(shapely.Point(at), near)), (None, ends[0]))
    if given.head is not None and face is None:
        away = min(each.distance(shapely.Point(on_face)) for each in faces)
        raise InputError(f"{where}.head: {place(on_face)} lies {away:.3g} off the ground's surface, and on no wall")
    at = on_face
    for row in range(given.rows):
        level = on_face[1] + row * (given.row_spacing or 0.0)
        if face is None:
            at = np.array([at[0], level])
        elif row:
            at = _at_level(face, level, at, reach, f"{where}.rows: row {row + 1}")
        else:
            on_face = at = shapely.get_coordinates(shapely.shortest_line(face, shapely.Point(at)))[0]
        yield first + (at - on_face) if given.head is None else _into_the_slope(model, given, at, where)


def _at_level(face: shapely.LineString, level: float, before: Floats, reach: float, where: str) -> Floats:
    """Where a face comes to some level from the head before, by the way that turns back the least."""
    start, line, ways = face.project(shapely.Point(before)), shapely.get_coordinates(face), []
    stations, sign = stations_of(line), np.sign(level - before[1])
    for onward in (line[stations > start], line[stations < start][::-1]):
        path = np.vstack([before, onward])
        if len(reached := np.flatnonzero(sign * (path[1:, 1] - level) >= -reach)):
            path = path[: reached[0] + 2]
            share = min((level - path[-2, 1]) / (path[-1, 1] - path[-2, 1] or np.inf), 1.0)
            path[-1] = path[-2] + share * (path[-1] - path[-2])
            back = float(np.maximum(-sign * np.diff(path[:, 1]), 0.0).sum())
            ways.append((max(back, reach), stations_of(path)[-1], path[-1]))
    if not ways or min(way[0] for way in ways) > max(0.5 * abs(level - before[1]), reach):
        raise InputError(f"{where} would lie at a level of {level:.6g}, where there is no face to put its head on")
    return np.asarray(min(ways, key=lambda way: way[:2])[2])


def _into_the_slope(model: ModelTables, given: Reinforcement, head: Floats, where: str) -> Floats:
    """A nail from its head, to the side on which more of it is in the ground; or else on which that is higher."""
    section, dip, length = model.section, np.radians(given.inclination or 0.0), given.length or 0.0
    lines = [np.array([head, head + length * np.array([way * np.cos(dip), -np.sin(dip)])]) for way in (-1, 1)]
    buried = [(shapely.LineString(line) & section.outline).length for line in lines]
    if abs(buried[0] - buried[1]) > _SNAP * length or np.cos(dip) < 1e-9:
        return lines[int(buried[1] > buried[0])]
    top = section.upper_right[1] + length
    cover = [(shapely.box(head[0], head[1], line[1, 0], top) & section.outline).area for line in lines]
    if abs(cover[0] - cover[1]) <= section.reach * length:
        raise InputError(f"{where}.head: the ground is as high on both sides of {place(head)}; give the bar by `along`")
    return lines[int(cover[1] > cover[0])]
