"""The lines of bars, walls, piles and interfaces."""

import numpy as np
import shapely

from ..inputs.part import Line
from ..types import Floats


def corners_of(along: Line, reach: float) -> Floats:
    """The ends of a line and its true bends: a point within `reach` of a straight length is none."""
    return shapely.get_coordinates(shapely.simplify(shapely.LineString(along), reach, preserve_topology=False))


def from_the_head(along: Line, reach: float) -> Floats:
    """The corners of a wall or a pile, from its upper end."""
    line = corners_of(along, reach)
    return line[::-1] if line[-1, 1] > line[0, 1] + reach else line


def stations_of(line: Floats) -> Floats:
    """The distance along a line to each of its points."""
    return np.append(0.0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))


def points_at(line: Floats, distance: Floats | float) -> Floats:
    """The point at each distance along a line, shaped (..., xy)."""
    return np.stack([np.interp(distance, stations_of(line), column) for column in line.T], axis=-1)


def part_of(line: Floats, start: float, end: float) -> Floats:
    """The line between two distances along it."""
    stations = stations_of(line)
    return points_at(line, np.array([start, *stations[(stations > start) & (stations < end)], end]))
