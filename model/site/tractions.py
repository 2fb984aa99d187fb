"""Pressures on the ground, from loads and from ponded water alike."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.section import Section
from ..inputs.loads import Load
from ..types import Floats


@dataclass(frozen=True, eq=False)
class Tractions:
    """Normal pressures that vary linearly along segments of the ground. Segments may overlap, and then add up.

    `segments` is shaped (n, end, xy), with the soil on the left; `pressures`, (n, end), is positive into the soil.
    """

    segments: Floats
    pressures: Floats

    def __add__(self, other: "Tractions") -> "Tractions":
        return Tractions(np.vstack([self.segments, other.segments]), np.vstack([self.pressures, other.pressures]))

    def pressure_at(self, x: Floats) -> Floats:
        """The pressure on the ground above each x."""
        total = np.zeros(np.shape(x))
        for (right, left), (at_right, at_left) in zip(self.segments[:, :, 0], self.pressures, strict=True):
            if right > left:
                total += np.where((x >= left) & (x < right), np.interp(x, [left, right], [at_left, at_right]), 0.0)
        return total

    def pressure_on(self, points: Floats, reach: float) -> Floats:
        """The pressure at points of the ground, steep faces included, where the segments do not overlap."""
        start, run = self.segments[:, 0], self.segments[:, 1] - self.segments[:, 0]
        offset, square = points[:, None] - start, np.sum(run**2, axis=1)
        share = np.clip(np.sum(offset * run, axis=2) / np.where(square > 0, square, 1.0), 0.0, 1.0)
        distance = np.linalg.norm(offset - share[..., None] * run, axis=2)
        each, nearest = np.arange(len(points)), distance.argmin(axis=1)
        pressure = self.pressures[nearest, 0] + share[each, nearest] * np.diff(self.pressures)[nearest, 0]
        return np.where(distance[each, nearest] <= reach, pressure, 0.0)


def surface_loads(section: Section, loads: Sequence[Load]) -> Tractions:
    """The loads' pressures, laid on the ground itself however roughly their lines follow it.

    An inclined one is the normal pressure that has the same vertical force; `level_pushes` gives the rest.
    """
    ground = section.ground[::-1]
    path = shapely.linestrings(ground)
    corners = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(ground, axis=0), axis=1)))
    total = Tractions(np.empty((0, 2, 2)), np.empty((0, 2)))
    for load in loads:
        if load.along is None or load.pressure is None:
            continue
        ends = shapely.line_locate_point(path, shapely.points([load.along[0], load.along[-1]]))
        nearest = corners[np.abs(corners[:, None] - ends).argmin(axis=0)]
        if nearest[0] != nearest[1]:
            ends = np.where(np.abs(nearest - ends) <= section.tolerance, nearest, ends)
        stations = np.unique([*ends, *corners[(corners > ends.min()) & (corners < ends.max())]])
        points = np.column_stack([np.interp(stations, corners, ground[:, axis]) for axis in (0, 1)])
        pressure = np.interp(stations, np.sort(ends), np.array(load.pressure)[np.argsort(ends)])
        pressure *= np.cos(np.radians(load.inclination or 0.0))
        total += Tractions(np.stack([points[:-1], points[1:]], axis=1), np.column_stack([pressure[:-1], pressure[1:]]))
    return total


def level_pushes(section: Section, loads: Sequence[Load]) -> Tractions:
    """The force towards +x, on each unit of area in plan, that inclined pressures have beyond `surface_loads`."""
    total = Tractions(np.empty((0, 2, 2)), np.empty((0, 2)))
    for load in loads:
        if load.inclination is not None:
            normal = surface_loads(section, [load])
            run, rise = np.diff(normal.segments, axis=1)[:, 0].T
            real = np.abs(run) > 0.01 * np.abs(rise)
            lean = np.tan(np.radians(load.inclination)) - rise[real] / run[real]
            total += Tractions(normal.segments[real], normal.pressures[real] * lean[:, None])
    return total
