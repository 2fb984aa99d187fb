"""Pore pressures interpolated between readings."""

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.section import Section
from ..geometry.snapping import place
from ..types import Floats
from .water import positive_part


class PressureGrid:
    """Linear interpolation on the Delaunay triangles of (x, y, u) readings.

    Outside the readings' convex hull the pressure is that of the nearest point of the hull. A positive pressure on the
    ground is taken to be ponded water.
    """

    def __init__(self, section: Section, readings: Floats) -> None:
        from scipy.interpolate import LinearNDInterpolator

        self._section = section
        readings = np.unique(readings.reshape(-1, 3), axis=0)
        if (twice := np.flatnonzero((np.diff(readings[:, :2], axis=0) == 0).all(axis=1))).size:
            raise InputError(f"water.grid: two different readings at {place(readings[twice[0], :2])}")
        self._readings = readings
        self.hull = shapely.convex_hull(shapely.multipoints(readings[:, :2]))
        if not shapely.area(self.hull) > (1e-6 * section.size) ** 2:
            raise InputError("water.grid: it needs three or more readings that are not in one line")
        self._interpolate = LinearNDInterpolator(readings[:, :2] - section.lower_left, readings[:, 2])

    def pressure(self, x: Floats, y: Floats) -> Floats:
        points = np.column_stack([np.ravel(x), np.ravel(y)])
        values = self._interpolate(points - self._section.lower_left)
        if (outside := np.isnan(values)).any():
            rim = shapely.get_coordinates(shapely.shortest_line(self.hull, shapely.points(points[outside])))[::2]
            just_inside = rim + 1e-7 * (self._readings[:, :2].mean(axis=0) - rim)
            values[outside] = self._interpolate(just_inside - self._section.lower_left)
        return np.asarray(values, dtype=np.float64).reshape(np.shape(x))

    def ponds(self) -> tuple[Floats, Floats]:
        lines = shapely.segmentize(shapely.linestrings(self._section.free_edges), self._section.size / 40)
        points, line = shapely.get_coordinates(lines, return_index=True)
        edges = np.stack([points[:-1], points[1:]], axis=1)[np.diff(line) == 0]
        negligible = 1e-6 * float(np.abs(self._readings[:, 2]).max())
        return positive_part(edges, self.pressure(edges[..., 0], edges[..., 1]), negligible)

    def wet_area(self) -> shapely.Geometry:
        import contourpy

        (left, bottom), (right, top) = self._section.lower_left, self._section.upper_right
        x, y = np.meshgrid(np.linspace(left, right, 201), np.linspace(bottom, top, 201))
        tiny = 1e-9 * float(np.abs(self._readings[:, 2]).max())
        filled = contourpy.contour_generator(x, y, self.pressure(x, y), fill_type="OuterOffset").filled(tiny, np.inf)
        rings = [np.split(np.asarray(p), np.asarray(offsets)[1:-1]) for p, offsets in zip(*filled, strict=True)]
        wet = shapely.union_all([shapely.make_valid(shapely.Polygon(outer, holes)) for outer, *holes in rings])
        return shapely.simplify(wet, self._section.tolerance)

    def kinks(self) -> list[Floats]:
        return []
