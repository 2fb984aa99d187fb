"""Making lines that nearly meet, meet exactly.

Overlays and gmsh join only what coincides. So before either sees a line, points within a tolerance of each other
become one, and a point within it of an edge becomes a corner of that edge.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from ..types import Floats, Ints


def snap(lines: Sequence[Floats], tolerance: float) -> tuple[list[Floats], list[Floats]]:
    """The lines snapped to one another, and the point to which each of their own points went.

    Where points merge, the earliest keeps its place. A line may be a single point.
    """
    points = np.concatenate(lines)
    leader = _leaders(points, tolerance)
    chains = np.split(leader, np.cumsum([len(line) for line in lines])[:-1])
    moved = [points[chain] for chain in chains]
    corners = np.unique(leader)
    tree = shapely.STRtree(np.asarray(shapely.points(points[corners])))
    return [points[_with_near_corners(_without_repeats(c), points, corners, tree, tolerance)] for c in chains], moved


def _leaders(points: Floats, tolerance: float) -> Ints:
    """For each point, the earliest point within the tolerance that has not itself been moved."""
    shapes = np.asarray(shapely.points(points))
    first, second = shapely.STRtree(shapes).query(shapes, predicate="dwithin", distance=tolerance)
    leader = np.arange(len(points))
    for earlier, later in sorted(zip(first[first < second].tolist(), second[first < second].tolist(), strict=True)):
        if leader[earlier] == earlier and leader[later] == later:
            leader[later] = earlier
    return leader


def _without_repeats(chain: Ints) -> Ints:
    kept: Ints = chain[np.append(True, np.diff(chain) != 0)]
    return kept


def _with_near_corners(chain: Ints, points: Floats, corners: Ints, tree: shapely.STRtree, tolerance: float) -> Ints:
    if len(chain) < 2:
        return chain
    ends = np.stack([points[chain[:-1]], points[chain[1:]]], axis=1)
    edge, found = tree.query(shapely.linestrings(ends), predicate="dwithin", distance=tolerance)
    corner = corners[found]
    run, offset = ends[edge, 1] - ends[edge, 0], points[corner] - ends[edge, 0]
    along = np.sum(offset * run, axis=1) / np.sum(run * run, axis=1)
    # A line's own corners stay out of its edges, or a sharp tip would fold onto itself.
    keep = (along > 0) & (along < 1) & ~np.isin(corner, chain)
    edge, corner, along = edge[keep], corner[keep], along[keep]
    # Near a sharp tip a point may be close to two edges of one line: it joins the nearer.
    by_distance = np.argsort(np.linalg.norm(offset[keep] - along[:, None] * run[keep], axis=1), kind="stable")
    nearest = by_distance[np.unique(corner[by_distance], return_index=True)[1]]
    position = np.concatenate([np.arange(len(chain)), (edge + along)[nearest]])
    joined: Ints = np.concatenate([chain, corner[nearest]])[np.argsort(position, kind="stable")]
    return joined


def node(lines: Sequence[Floats], tolerance: float) -> list[Floats]:
    """The lines snapped to one another, with a shared corner also wherever two cross."""
    snapped = snap(lines, tolerance)[0]
    corners = np.unique(shapely.get_coordinates(linework(snapped)), axis=0)
    return snap([*snapped, *corners[:, None]], tolerance)[0][: len(lines)]


def linework(lines: Sequence[Floats]) -> shapely.Geometry:
    """The lines, cut wherever they meet, with each shared stretch once. Single points are left out."""
    return shapely.union_all([shapely.LineString(line) for line in lines if len(line) > 1])


def faces(lines: Sequence[Floats]) -> list[shapely.Polygon]:
    """The polygons into which the lines divide the plane."""
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(linework(lines)))))


def place(point: Sequence[float] | Floats) -> str:
    """A point as a message shows it, with digits enough for survey coordinates."""
    return "({:.10g}, {:.10g})".format(*(round(float(value), 6) + 0.0 for value in point))
