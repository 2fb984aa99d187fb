"""A mesh of triangles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..model import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """`points` in the model's coordinates, anticlockwise `triangles`, and each triangle's `material`."""

    points: Floats
    triangles: Ints
    material: Ints

    @cached_property
    def corners(self) -> Floats:
        """The corners of each triangle, shaped (triangle, corner, xy)."""
        return self.points[self.triangles]

    @cached_property
    def areas(self) -> Floats:
        """The area of each triangle."""
        return signed_areas(self.corners)

    @cached_property
    def sides(self) -> Ints:
        """Side k of each triangle runs from corner k to the next: its two points, shaped (triangle, side, end)."""
        return np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=2)

    @cached_property
    def _edge_table(self) -> tuple[Ints, Ints]:
        low, high = np.sort(self.sides, axis=2).reshape(-1, 2).T
        keys, edge = np.unique(low * len(self.points) + high, return_inverse=True)
        return np.column_stack(np.divmod(keys, len(self.points))), edge.reshape(-1, 3)

    @property
    def edges(self) -> Ints:
        """The two points of each edge, the lower number first."""
        return self._edge_table[0]

    @property
    def side_edges(self) -> Ints:
        """Which of `edges` each side of each triangle is."""
        return self._edge_table[1]

    @cached_property
    def outer_sides(self) -> tuple[Ints, Ints]:
        """The triangle and the side of every edge that has only one triangle."""
        triangle, side = np.nonzero(np.bincount(self.side_edges.ravel())[self.side_edges] == 1)
        return triangle, side

    def edges_along(self, line: Floats, tolerance: float) -> Ints:
        """Those of `edges` that lie along a line which the mesh was made to follow."""
        path = shapely.linestrings(line)
        shapely.prepare(path)
        boxed = np.all((self.points >= line.min(axis=0) - tolerance) & (self.points <= line.max(axis=0) + tolerance), 1)
        near = np.zeros(len(self.points), dtype=bool)
        near[boxed] = shapely.dwithin(path, shapely.points(self.points[boxed]), tolerance)
        edges = np.flatnonzero(near[self.edges].all(axis=1))
        return edges[shapely.dwithin(path, shapely.points(self.points[self.edges[edges]].mean(axis=1)), tolerance)]

    def to_points(self, values: Floats) -> Floats:
        """Values of triangles averaged onto the points that they meet at."""
        corners = self.triangles.ravel()
        return np.asarray(np.bincount(corners, np.repeat(values, 3)) / np.bincount(corners), dtype=np.float64)


def signed_areas(corners: Floats) -> Floats:
    """The areas of triangles, shaped (triangle, corner, xy): positive where the corners run anticlockwise."""
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.asarray(0.5 * (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]))
