"""Finding which triangle of a mesh holds each of many points."""

from functools import cached_property

import numpy as np
import shapely

from ..model import Bools, Floats, Ints
from .mesh import Mesh

_CELLS_PER_TRIANGLE = 8
_MAX_CELLS = 300_000
_MAX_STEPS = 200
_BATCH = 16_384  # small enough for the working arrays to stay in the processor's cache
_ON_SIDE = 1e-10
_ON_RIM = 1e-6


class Locator:
    """A grid gives each point a triangle near it, and from there it walks across the side that it lies beyond.

    A point whose walk meets the boundary (it is outside, or behind a notch or a slit) is looked up in a tree instead.
    """

    def __init__(self, mesh: Mesh) -> None:
        from scipy.ndimage import distance_transform_edt

        self.mesh = mesh
        self._origin = mesh.points.min(axis=0)
        corners = mesh.corners - self._origin
        first, second = ((corners[:, k] - corners[:, 0]) / (2 * mesh.areas[:, None]) for k in (1, 2))
        self._maps = np.column_stack([corners[:, 0], second[:, 1], -second[:, 0], -first[:, 1], first[:, 0]])
        self._beyond = np.roll(mesh_neighbours(mesh), -1, axis=1)  # across the side that faces each corner
        # Rounding may leave a point just outside the mesh. Beside a slit, that would put it on the wrong side.
        outer = mesh.outer_sides
        _, twins, count = np.unique(
            mesh.points[mesh.sides[outer]].sum(axis=1), axis=0, return_inverse=True, return_counts=True
        )
        by_slit = np.isin(mesh.triangles, mesh.sides[outer][count[twins.ravel()] > 1]).any(axis=1)
        self._allowed = np.where(by_slit, _ON_SIDE, _ON_RIM)

        extent = np.ptp(mesh.points, axis=0)
        cells = min(_CELLS_PER_TRIANGLE * len(corners), _MAX_CELLS)
        self._shape = np.clip(extent * np.sqrt(cells / extent.prod()), 1, cells).astype(np.int64)
        self._per_length = self._shape / extent
        start = np.full(self._shape.prod(), -1)
        start[self._cell(*corners.mean(axis=1).T)] = np.arange(len(corners))
        grid = start.reshape(self._shape)
        filled = np.asarray(distance_transform_edt(grid < 0, return_distances=False, return_indices=True))
        self._start = grid[filled[0], filled[1]].ravel()
        x, y = (np.indices(grid.shape).reshape(2, -1) + 0.5) / self._per_length[:, None]
        self._start = self._walk(x, y)[0]

    def __reduce__(self) -> tuple[type["Locator"], tuple[Mesh]]:
        return Locator, (self.mesh,)

    def find(self, x: Floats, y: Floats) -> tuple[Ints, Floats]:
        """The triangle that holds each point, and the weights of its three corners there (on a new last axis).

        The points may have any shape. One outside the mesh, however far, is taken at the nearest point of the mesh.
        """
        x, y = np.broadcast_arrays(x, y)
        shape = x.shape
        x, y = x.ravel() - self._origin[0], y.ravel() - self._origin[1]
        triangle, weights, lost = np.empty(len(x), np.int64), np.empty((len(x), 3)), np.empty(len(x), bool)
        for start in range(0, len(x), _BATCH):
            part = slice(start, start + _BATCH)
            triangle[part], weights[part], lost[part] = self._walk(x[part], y[part])
        if lost.any():
            triangle[lost], weights[lost] = self._nearest(x[lost], y[lost])
        return triangle.reshape(shape), weights.reshape(*shape, 3)

    def _cell(self, x: Floats, y: Floats) -> Ints:
        # fmax and fmin put a NaN in the first cell; its weights then come out as NaN.
        column = np.fmin(np.fmax(x * self._per_length[0], 0), self._shape[0] - 1).astype(np.int64)
        row = np.fmin(np.fmax(y * self._per_length[1], 0), self._shape[1] - 1).astype(np.int64)
        return np.asarray(column * self._shape[1] + row)

    def _weights(self, triangle: Ints, x: Floats, y: Floats) -> Floats:
        x0, y0, a, b, c, d = self._maps.take(triangle, axis=0).T
        dx, dy = x - x0, y - y0
        second, third = a * dx + b * dy, c * dx + d * dy
        return np.stack([1 - second - third, second, third])

    def _walk(self, x: Floats, y: Floats) -> tuple[Ints, Floats, Bools]:
        """Where each walk ends, the weights there, and whether it ended short of its point."""
        triangle = self._start.take(self._cell(x, y))
        weights = self._weights(triangle, x, y)
        walking = np.flatnonzero(weights.min(axis=0) < -_ON_SIDE)
        for _ in range(_MAX_STEPS):
            if not len(walking):
                break
            onward = self._beyond[triangle[walking], weights.take(walking, axis=1).argmin(axis=0)]
            walking, onward = walking[onward >= 0], onward[onward >= 0]
            triangle[walking] = onward
            weights[:, walking] = found = self._weights(onward, x[walking], y[walking])
            walking = walking[found.min(axis=0) < -_ON_SIDE]
        return triangle, weights.T, weights.min(axis=0) < -self._allowed[triangle]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.polygons(self.mesh.corners - self._origin)))

    def _nearest(self, x: Floats, y: Floats) -> tuple[Ints, Floats]:
        points = np.asarray(shapely.points(x, y))
        triangle = np.asarray(self._tree.nearest(points), dtype=np.int64)
        x, y = shapely.get_coordinates(shapely.shortest_line(self._tree.geometries[triangle], points))[::2].T
        return triangle, self._weights(triangle, x, y).T


def mesh_neighbours(mesh: Mesh) -> Ints:
    """The triangle across each side of each triangle, or -1 where there is none."""
    edge = mesh.side_edges.ravel()
    own = np.arange(len(edge)) // 3
    other = np.bincount(edge, own + 1).astype(np.int64)[edge] - own - 2
    return np.asarray(other.reshape(-1, 3))
