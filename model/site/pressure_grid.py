"""Pore pressures interpolated between readings."""

from functools import cached_property

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.section import Section
from ..geometry.snapping import faces, place
from ..types import Bools, Floats, Ints
from .water import positive_part


class PressureGrid:
    """Linear interpolation on the Delaunay triangles of (x, y, u) readings.

    Outside the readings' convex hull the pressure is that of the nearest point of the hull. A positive pressure on the
    ground is taken to be ponded water.
    """

    def __init__(self, section: Section, readings: Floats) -> None:
        from scipy.interpolate import LinearNDInterpolator
        from scipy.spatial import Delaunay

        self._section = section
        readings = np.unique(readings.reshape(-1, 3), axis=0)
        if (twice := np.flatnonzero((np.diff(readings[:, :2], axis=0) == 0).all(axis=1))).size:
            raise InputError(f"water.grid: two different readings at {place(readings[twice[0], :2])}")
        self._readings = readings
        self.hull = shapely.convex_hull(shapely.multipoints(readings[:, :2]))
        if not shapely.area(self.hull) > (1e-6 * section.size) ** 2:
            raise InputError("water.grid: it needs three or more readings that are not in one line")
        self._delaunay = Delaunay(readings[:, :2] - section.lower_left)
        self._interpolate = LinearNDInterpolator(self._delaunay, readings[:, 2])

    def pressure(self, x: Floats, y: Floats) -> Floats:
        points = np.column_stack([np.ravel(x), np.ravel(y)])
        values = self._interpolate(points - self._section.lower_left)
        if (outside := np.isnan(values)).any():
            rim = shapely.get_coordinates(shapely.shortest_line(self.hull, shapely.points(points[outside])))[::2]
            just_inside = rim + 1e-7 * (self._readings[:, :2].mean(axis=0) - rim)
            values[outside] = self._interpolate(just_inside - self._section.lower_left)
        return np.asarray(values, dtype=np.float64).reshape(np.shape(x))

    def ponds(self) -> tuple[Floats, Floats]:
        bends = shapely.STRtree(np.asarray(shapely.linestrings(self.bends)))
        pieces = []
        for start, end in self._section.free_edges:
            edge = shapely.LineString([start, end])
            crossings = shapely.get_coordinates(edge & bends.geometries[bends.query(edge, "intersects")])
            along, near = (crossings - start) @ (end - start) / edge.length**2, self._section.tolerance / edge.length
            along = np.sort(along[(along > near) & (along < 1 - near)])
            points = np.vstack([start, start + np.outer(along[np.diff(along, prepend=0) > near], end - start), end])
            pieces.append(np.stack([points[:-1], points[1:]], axis=1))
        edges = np.concatenate(pieces)
        negligible = 1e-6 * float(np.abs(self._readings[:, 2]).max())
        return positive_part(edges, self.pressure(edges[..., 0], edges[..., 1]), negligible)

    def wet_area(self) -> shapely.Geometry:
        section = self._section
        margin = 0.01 * section.size
        box = shapely.box(*(section.lower_left - margin), *(section.upper_right + margin))
        parts = np.array(faces([shapely.get_coordinates(box), *self._zero_lines]))
        parts = shapely.intersection(parts, box)
        parts = parts[shapely.area(parts) > 0]
        x, y = shapely.get_coordinates(shapely.point_on_surface(parts)).T
        return shapely.simplify(shapely.union_all(parts[self.pressure(x, y) > self._tiny]), section.tolerance)

    def kinks(self) -> list[Floats]:
        """None: a grid may have far more `bends` than slices or a mesh could follow."""
        return []

    @cached_property
    def bends(self) -> Floats:
        """Segments, shaped (n, end, xy), between which the pressure is linear and keeps its sign."""
        triangles = self._delaunay.simplices.astype(np.int64)
        sides = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1), axis=0)
        rim, outwards = self._rim
        rays = [self._readings[rim[:, end], None, :2] + outwards for end in (0, 1)]
        return np.concatenate([self._readings[sides, :2], *rays, self._zero_lines])

    @property
    def _tiny(self) -> float:
        return 1e-9 * float(np.abs(self._readings[:, 2]).max())

    @cached_property
    def _rim(self) -> tuple[Ints, Floats]:
        """The two readings of each side of the hull; and for each, a ray from (0, 0) to beyond the section."""
        rim = self._delaunay.convex_hull.astype(np.int64)
        points = self._readings[:, :2]
        normal = (points[rim[:, 1]] - points[rim[:, 0]])[:, ::-1] * [1, -1]
        normal *= np.sign(np.sum(normal * (points[rim[:, 0]] - points.mean(axis=0)), axis=1, keepdims=True))
        far = np.abs(points - self._section.lower_left).max() + self._section.size
        normal *= 2 * far / np.linalg.norm(normal, axis=1, keepdims=True)
        return rim, np.stack([np.zeros_like(normal), normal], axis=1)

    @cached_property
    def _zero_lines(self) -> Floats:
        points, values = self._readings[:, :2], self._readings[:, 2]
        values = np.where(np.abs(values) > self._tiny, values, 0.0)
        rim, outwards = self._rim
        crossed, starts = _crossings(points, values, rim)
        inside = zero_lines(points, values, self._delaunay.simplices.astype(np.int64))
        return np.concatenate([inside, starts[:, None] + outwards[crossed]])


def zero_lines(points: Floats, values: Floats, triangles: Ints) -> Floats:
    """Where a field that is linear in each triangle stops being positive: segments, shaped (n, end, xy)."""
    ends = _crossings(points, values, triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))[1].reshape(-1, 2, 2)
    return np.asarray(ends[(ends[:, 0] != ends[:, 1]).any(axis=1)])


def _crossings(points: Floats, values: Floats, sides: Ints) -> tuple[Bools, Floats]:
    """Which sides have one positive end, and the point of each at which the field is zero."""
    positive = values[sides] > 0
    crossed = positive[:, 0] != positive[:, 1]
    wet, dry = np.where(positive[crossed, :1], sides[crossed], sides[crossed, ::-1]).T
    share = values[dry] / (values[dry] - values[wet])
    return crossed, points[dry] + share[:, None] * (points[wet] - points[dry])
