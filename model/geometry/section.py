"""The cross-section as solvers see it: zones that tile it, its boundary, and how that is held."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely

from ..errors import InputError
from ..findings import Finding
from ..types import Floats, Ints
from .snapping import place
from .survey import Survey
from .tiling import ROUNDING, Zone

_NEAR_END = 0.005
"""An upright edge within this share of the section's size of its far left or right was meant as an end."""


class Support(IntEnum):
    """How a piece of the boundary is held."""

    FREE = 0
    ROLLER = 1
    FIXED = 2


@dataclass(frozen=True, eq=False)
class Section:
    """Snapped and noded geometry, in the model's coordinates. Points within `tolerance` of each other meet."""

    zones: tuple[Zone, ...]
    tolerance: float
    on_rollers: tuple[bool, bool]
    """Whether a vertical edge at the far left, and at the far right, is a cut through the ground."""
    notes: tuple[Finding, ...] = ()
    survey: Survey | None = None

    def smoothed(self, line: Floats, name: str) -> tuple[Floats, list[Finding]]:
        """A water line kept on any smoothed ground that it follows, and smoothed if it is dense itself; and notes."""
        survey = self.survey or Survey(self.lower_left, self.upper_right, self.reach)
        lines, _, notes = survey.smooth([line], [name])
        return lines[0], notes

    @cached_property
    def outline(self) -> shapely.Polygon:
        """The whole section."""
        return shapely.Polygon(self.boundary)

    @cached_property
    def boundary(self) -> Floats:
        """The closed outer boundary, anticlockwise, through every zone's corner that lies on it."""
        whole = shapely.get_parts(shapely.union_all([zone.polygon for zone in self.zones]))[0]
        return _read_only(shapely.get_coordinates(shapely.orient_polygons(whole).exterior))

    @cached_property
    def lower_left(self) -> Floats:
        """The least x and y: the local origin for any sum that survey coordinates would spoil."""
        return _read_only(self.boundary.min(axis=0))

    @cached_property
    def upper_right(self) -> Floats:
        """The greatest x and y."""
        return _read_only(self.boundary.max(axis=0))

    @cached_property
    def size(self) -> float:
        """The greater of width and height: the scale of every tolerance on length."""
        return float((self.upper_right - self.lower_left).max())

    @property
    def reach(self) -> float:
        """How far a load or boundary line may miss the section. It exceeds `tolerance` only beside very thin seams."""
        return 1.0001 * ROUNDING * self.size

    @cached_property
    def edge_supports(self) -> Ints:
        """The support of each edge of `boundary`: fixed if it faces down or is a step in the base; rollers at a cut."""
        x = np.stack([self.boundary[:-1, 0], self.boundary[1:, 0]])
        run, rise = np.diff(self.boundary, axis=0).T
        vertical = (np.abs(run) <= self.tolerance) & (np.abs(run) < 0.05 * np.abs(rise))
        # The underside runs anticlockwise from the far left to the far right. An upright edge at either is an end.
        along = (np.arange(len(run)) - x[0].argmin()) % len(run)
        inner = (x[0] - x.min() > _NEAR_END * self.size) & (x.max() - x[0] > _NEAR_END * self.size)
        step = (along < along[x[0].argmax()]) & inner & (np.abs(run) < 0.05 * np.abs(rise))
        support = np.where(((run > 0) & ~vertical) | step, Support.FIXED, Support.FREE)
        for roller, end in zip(self.on_rollers, (self.lower_left[0], self.upper_right[0]), strict=True):
            if roller:
                support[vertical & (np.abs(x - end).max(axis=0) <= self.tolerance)] = Support.ROLLER
        return support.astype(np.int64)

    @cached_property
    def free_edges(self) -> Floats:
        """The edges of `boundary` that nothing holds, shaped (edge, end, xy), with the soil on their left."""
        edges = np.stack([self.boundary[:-1], self.boundary[1:]], axis=1)
        return _read_only(edges[self.edge_supports == Support.FREE])

    @cached_property
    def ground(self) -> Floats:
        """The ground surface from left to right, vertical steps and free end faces included."""
        ring = self.boundary[:-1]
        free = np.flatnonzero(self.edge_supports == Support.FREE)
        # Anticlockwise, the ground starts at its right end, on the first free edge after the base.
        lowest_fixed = np.argmin(np.where(self.edge_supports == Support.FIXED, ring[:, 1], np.inf))
        order = (free - lowest_fixed) % len(ring)
        corners = (lowest_fixed + np.arange(order.min(), order.max() + 2)) % len(ring)
        return _read_only(ring[corners][::-1])

    def nearest_edge(self, points: Floats) -> Ints:
        """For each point, the nearest edge of `boundary`."""
        edges = np.asarray(shapely.linestrings(np.stack([self.boundary[:-1], self.boundary[1:]], axis=1)))
        return np.asarray(shapely.STRtree(edges).nearest(shapely.points(points)), dtype=np.int64)

    def require_within(self, line: Floats, shape: shapely.Geometry, where: str, what: str) -> None:
        """Refuse a line, or a point, of which any part lies farther from `shape` than rounding explains."""
        given = shapely.linestrings(line) if len(line) > 1 else shapely.points(line[0])
        outside = shapely.difference(given, shapely.buffer(shape, self.reach))
        if not shapely.is_empty(outside):
            points = shapely.get_coordinates(shapely.segmentize(outside, self.size / 50))
            distance = shapely.distance(shapely.points(points), shape)
            raise InputError(f"{where}: {place(points[distance.argmax()])} lies {distance.max():.3g} {what}")


def _read_only(points: Floats) -> Floats:
    """Every solver shares these arrays, and a change in place would alter the model for the next one."""
    points = np.array(points)
    points.flags.writeable = False
    return points
