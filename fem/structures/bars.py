"""Reinforcement as chains of links that are bonded to the soil, and carry tension alone.

A link's strain is its lengthening. For displacements one lies between each two control values of the bar's edges, with
the capacity that makes its work exact. For a stress field one lies at each point of the mesh, and the tension is linear
between them. Further links reach a plate or a wall, span a free length, and pass round a bend.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Bools, Floats, Site
from ..ground.paths import Path
from ..strength.yield_conditions import YieldConditions
from .bar_paths import MeshedBar
from .beams import Chain
from .points import Points
from .sides import Rows, Sides, rows_of, stacked


@dataclass(frozen=True, eq=False)
class Links:
    """The links of one bar from start to end: the `stations` at which they lie, and their `capacity`.

    Those that are `used` have a stress point, and the rest carry nothing.
    """

    meshed: MeshedBar
    stations: Floats
    capacity: Floats
    used: Bools

    def tensions(self, stresses: Floats) -> Floats:
        """That of each link, from the stresses of their points."""
        laid = np.zeros(len(self.used))
        laid[self.used] = stresses[:, 0]
        return laid


@dataclass(frozen=True, eq=False)
class _Leg:
    """The axial `motion` of successive places; and the `stations` and `capacity` of the links between each two.

    `at_ends` is the most that a further link may hand to either end.
    """

    motion: Rows
    stations: Floats
    capacity: Floats
    at_ends: tuple[float, float]


def bar_points(site: Site, meshed: MeshedBar, sides: Sides, walls: Sequence[Chain]) -> tuple[Links, Points]:
    """One bar's links, and their stress points."""
    bar = meshed.bar
    legs = [_leg(meshed, leg, axis, sides) for leg, axis in zip(meshed.legs, meshed.axes, strict=True)]
    parts = [_corner_link(meshed, 0, legs, sides, walls)]
    for corner, leg in enumerate(legs, 1):
        parts.append((Rows(leg.motion[1:] - leg.motion[:-1]), leg.stations, leg.capacity))
        parts.append(_corner_link(meshed, corner, legs, sides, walls))
    stretch, stations, capacity = zip(*parts, strict=True)
    rows, limits = stacked(list(stretch)), np.concatenate(capacity)
    rows.data[np.abs(rows.data) < 1e-14] = 0.0
    rows.eliminate_zeros()
    used = (limits > 0) & (np.diff(rows.indptr) > 0)
    at, unit, factored = np.arange(used.sum()), limits[used], bar.given.factored
    kept, strength = bar.split(unit) if factored else (0 * unit, unit)
    cones = [
        YieldConditions.of(at, strength=strength, kept=kept, fixed_b=1.0, reduced=factored, unit=unit),
        YieldConditions.of(at, fixed_b=-1.0, reduced=False, unit=unit),
    ]
    points = Points(rows[np.flatnonzero(used)], None, 1 / (len(site.bars) * len(at) * unit**2), cones)
    return Links(meshed, np.concatenate(stations), limits, used), points


def _corner_link(
    meshed: MeshedBar, corner: int, legs: list[_Leg], sides: Sides, walls: Sequence[Chain]
) -> tuple[Rows, Floats, Floats]:
    """The stretch, station and capacity of the link at an end or a bend. A loose end has one that cannot stretch."""
    station = meshed.bar.stations[[corner]]
    stretch, limit = rows_of(np.full((1, 1), -1), np.zeros(1), sides.unknowns), meshed.bar.capacity.at(station)
    for leg, end, sign in ((corner - 1, -1, -1), (corner, 0, 1)):
        if 0 <= leg < len(legs) and (held := _bearing(meshed, corner, meshed.axes[leg], sides, walls)) is not None:
            stretch = Rows(stretch + sign * (legs[leg].motion[[end]] - held))
            limit = np.minimum(limit, legs[leg].at_ends[end])
    return stretch, station, limit


def _bearing(meshed: MeshedBar, corner: int, axis: Floats, sides: Sides, walls: Sequence[Chain]) -> Rows | None:
    """The displacement along an axis of what an end or a bend bears on, if anything."""
    if corner in (0, len(meshed.legs)) and (wall := meshed.bar.walls[corner > 0]) is not None:
        return walls[wall].point_motion(meshed.bar.line[corner], axis, sides.unknowns)
    if not (paths := meshed.bearings[corner]):
        return None
    weights = np.concatenate([sides.weights(path) for path in paths])
    return Rows(Rows(weights[None] / weights.sum()) @ stacked([sides.along(path, axis) for path in paths]))


def _leg(meshed: MeshedBar, path: Path, axis: Floats, sides: Sides) -> _Leg:
    motion, ends, profile = sides.along(path, axis), path.stations, meshed.bar.capacity
    if sides.is_static:
        below = profile.from_below(ends, 0.0)
        return _Leg(
            sides.means(motion), ends[1:-1], np.minimum(below[:-1, 1], below[1:, 0]), (below[0, 0], below[-1, 1])
        )
    # The third link of each edge joins it to the next, and stretches only where an interface parts them.
    capacity = np.column_stack([profile.weighted_means(ends, 0.0, degree=1), profile.at(ends[1:])])
    stations = ends[:-1, None] + np.diff(ends)[:, None] * [1 / 3, 2 / 3, 1]
    return _Leg(motion, stations.ravel()[:-1], capacity.ravel()[:-1], (np.inf, np.inf))
