"""The edges of a mesh that a line follows, in order, and the triangles on either hand."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse

from ...meshing.mesh import Mesh
from ...model import Floats, Ints, NoAnswerError, Site
from ...model.structures.lines import corners_of, stations_of


@dataclass(frozen=True, eq=False)
class Path:
    """`edges` from end to end, the `points` between them, and the distance of each of those along the line.

    `left` and `right` hold the side of a triangle on each hand, as 3 x triangle + side, or -1 where there is none.
    A side on the left runs the same way as the path.
    """

    edges: Ints
    points: Ints
    stations: Floats
    corners: Floats
    """The coordinates of `points`."""
    left: Ints
    right: Ints

    @property
    def lengths(self) -> Floats:
        """Of each edge."""
        return np.asarray(np.linalg.norm(np.diff(self.corners, axis=0), axis=1))

    @property
    def tangents(self) -> Floats:
        """The direction of each edge."""
        return np.diff(self.corners, axis=0) / self.lengths[:, None]

    @property
    def normals(self) -> Floats:
        """Of each edge, to the left."""
        return np.asarray(self.tangents[:, ::-1] * [-1, 1])

    @property
    def upper(self) -> Ints:
        """Of the sides of each edge, the one that lies above it, if it has two."""
        is_left = (self.right < 0) | ((self.left >= 0) & (self.tangents[:, 0] >= 0))
        return np.where(is_left, self.left, self.right)


def path_along(site: Site, mesh: Mesh, line: Floats, name: str) -> Path:
    """That of a line which the mesh was made to follow. `name` is for the error, if it does not."""
    reach = 1.5 * site.section.reach
    edges, points = chain(mesh, line, mesh.edges_along(line, reach))
    corners = mesh.points[points]
    if not len(edges) or stations_of(corners)[-1] < stations_of(line)[-1] - 3 * reach:
        raise NoAnswerError(f"{name}: the mesh has no edges along it")
    start = shapely.line_locate_point(shapely.LineString(line), shapely.Point(corners[0]))
    sides = np.full((len(mesh.edges), 2), -1)
    sides[mesh.side_edges.ravel(), (mesh.sides[..., 0] > mesh.sides[..., 1]).ravel().astype(np.int64)] = np.arange(
        mesh.triangles.size
    )
    falls = (points[:-1] > points[1:]).astype(np.int64)
    return Path(edges, points, start + stations_of(corners), corners, sides[edges, falls], sides[edges, 1 - falls])


def chain(mesh: Mesh, line: Floats, edges: Ints) -> tuple[Ints, Ints]:
    """The way through `edges` that keeps closest to a line, and its points. Many may lie within rounding of it."""
    if not len(edges):
        return edges, edges
    points, ends = np.unique(mesh.edges[edges], return_inverse=True)
    ends, path, nodes = ends.reshape(-1, 2), shapely.LineString(line), np.asarray(shapely.points(mesh.points[points]))
    along, off = shapely.line_locate_point(path, nodes), shapely.distance(path, nodes)
    ends = np.take_along_axis(ends, np.argsort(along[ends], axis=1), axis=1)
    spans = mesh.points[points[ends]]
    astray = off[ends].sum(axis=1) + 2 * shapely.distance(path, shapely.points(spans.mean(axis=1)))
    cost = (astray + 1e-6 * path.length) * np.linalg.norm(spans[:, 1] - spans[:, 0], axis=1)
    graph = sparse.csr_array((cost, tuple(ends.T)), shape=(len(points),) * 2)
    first, last = np.argmin(along + 2 * off), np.argmax(along - 2 * off)
    before = sparse.csgraph.dijkstra(graph, indices=[int(first)], return_predecessors=True)[1][0]
    way = [int(last)]
    while before[way[-1]] >= 0:
        way.append(int(before[way[-1]]))
    way.reverse()
    number = {(a, b): edge for (a, b), edge in zip(ends.tolist(), edges.tolist(), strict=True)}
    return np.array([number[pair] for pair in pairwise(way)], dtype=np.int64), points[way]


def interface_lines(site: Site) -> list[Floats]:
    """The ends and bends of each of the model's interfaces."""
    return [corners_of(interface.along, site.section.tolerance) for interface in site.model.interfaces]
