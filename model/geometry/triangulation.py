"""From the cells of a mesh file to triangles that tile one piece of ground, or to the place where they do not."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..types import Bools, Floats, Ints
from .snapping import place

_MERGING = 1e-5
"""Nodes within this fraction of the mesh's size are one, unless its elements are nearly as small."""


@dataclass(frozen=True, eq=False)
class Cells:
    """A file's nodes, its blocks of plane cells (3, 4, 6, 8 or 9 nodes, corners first), and who is in each group."""

    points: Floats
    blocks: list[Ints]
    groups: dict[str, Bools]


@dataclass(frozen=True, eq=False)
class Triangulation:
    """Anticlockwise triangles that meet edge to edge and use every point, with the triangles of each named group."""

    points: Floats
    triangles: Ints
    groups: dict[str, Bools]
    notes: tuple[str, ...]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Triangulation) or list(self.groups) != list(other.groups):
            return False
        mine, theirs = ((mesh.points, mesh.triangles, *mesh.groups.values()) for mesh in (self, other))
        return all(map(np.array_equal, mine, theirs))

    def __hash__(self) -> int:
        return hash(self.triangles.shape)

    def middle(self, triangle: int | np.integer) -> str:
        """A triangle's place, for a message."""
        return place(self.points[self.triangles[triangle]].mean(axis=0))


def triangulate(cells: Cells) -> Triangulation:
    """Split, join and turn the cells. A fault is a `ValueError` that gives its place."""
    if not sum(map(len, cells.blocks)):
        raise ValueError("it has no triangles or quadrilaterals (in gmsh, put each surface in a physical group)")
    used = np.unique(np.concatenate([block.ravel() for block in cells.blocks]))
    if used[0] < 0 or used[-1] >= len(cells.points) or not np.all(np.abs(cells.points[used]) <= 1e15):
        raise ValueError("an element names a node that is missing, or whose coordinates are not numbers")
    blocks = [np.searchsorted(used, block) for block in cells.blocks]
    points, notes = _in_plane(np.asarray(cells.points[used], dtype=np.float64))
    notes += _curved_side_notes(points, blocks)
    triangles, cell = _split(points, blocks)
    reach = _merging_distance(points, triangles)
    triangles = _first_within(points, np.unique(triangles), reach)[triangles]
    real = np.all(triangles != np.roll(triangles, 1, axis=1), axis=1)  # a quadrilateral may be collapsed to a triangle
    triangles, cell = triangles[real], cell[real]
    # gmsh's format 2 lists an element once for each group that it is in.
    _, first, same = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True, return_inverse=True)
    order = np.argsort(first)
    groups = {name: np.bincount(same.ravel(), member[cell])[order] > 0 for name, member in cells.groups.items()}
    kept, triangles = np.unique(triangles[first[order]], return_inverse=True)
    points = points[kept]
    triangles = _anticlockwise(points, triangles.reshape(-1, 3).astype(np.int64))
    _require_one_piece(points, triangles, reach)
    points.flags.writeable = triangles.flags.writeable = False
    return Triangulation(points, triangles, {name: member for name, member in groups.items() if member.any()}, notes)


def sides_of(triangles: Ints) -> tuple[Ints, Ints]:
    """The two points of every side, three to a triangle, and the same side in the next triangle, or -1."""
    sides = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)
    count = triangles.max() + 1
    forward, backward = sides @ [count, 1], sides @ [1, count]
    order = np.argsort(forward)
    twin = order[np.minimum(np.searchsorted(forward[order], backward), len(order) - 1)]
    return sides, np.where(forward[twin] == backward, twin, -1)


def _in_plane(points: Floats) -> tuple[Floats, tuple[str, ...]]:
    spread = np.ptp(points, axis=0)
    flat = spread <= 1e-6 * spread.max()
    if points.shape[1] == 2 or flat[2]:
        return points[:, :2], ()
    if flat[1]:
        return points[:, ::2], ("it is drawn in the x-z plane, so z is taken as the elevation",)
    raise ValueError("it lies in neither the x-y nor the x-z plane")


def _corner_count(block: Ints) -> int:
    return 3 if block.shape[1] in (3, 6) else 4


def _curved_side_notes(points: Floats, blocks: list[Ints]) -> tuple[str, ...]:
    for block in blocks:
        if block.shape[1] > (n := _corner_count(block)):
            start, middle = points[block[:, :n]], points[block[:, n : 2 * n]]
            run = np.roll(start, -1, axis=1) - start
            curved = np.abs(_cross(run, middle - start)) > 1e-3 * np.sum(run * run, axis=2)
            if curved.any():
                return (f"curved sides, as at {place(middle[curved][0])}, are taken as straight",)
    return ()


def _cross(first: Floats, second: Floats) -> Floats:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _twice_area(corners: Floats) -> Floats:
    return _cross(corners[..., 1, :] - corners[..., 0, :], corners[..., 2, :] - corners[..., 0, :])


def _split(points: Floats, blocks: list[Ints]) -> tuple[Ints, Ints]:
    """The triangles, and the cell of each. A quadrilateral is cut where the smaller half is the largest."""
    triangles, halves = [], []
    for block in blocks:
        if _corner_count(block) == 3:
            triangles.append(block[:, :3])
        else:
            cuts = block[:, [[[0, 1, 2], [0, 2, 3]], [[0, 1, 3], [1, 2, 3]]]]
            areas = _twice_area(points[cuts])
            smaller = np.min(areas * np.sign(areas.sum(axis=2, keepdims=True)), axis=2)
            second = smaller[:, 1] > smaller[:, 0] + 1e-6 * np.abs(smaller[:, 0])  # rounding must not break a tie
            triangles.append(cuts[np.arange(len(block)), second.astype(int)].reshape(-1, 3))
        halves.append(np.full(len(block), _corner_count(block) - 2))
    counts = np.concatenate(halves)
    return np.concatenate(triangles), np.repeat(np.arange(len(counts)), counts)


def _merging_distance(points: Floats, triangles: Ints) -> float:
    lengths = np.linalg.norm(points[triangles] - points[np.roll(triangles, 1, axis=1)], axis=2)
    return float(np.min(0.01 * lengths[lengths > 0], initial=_MERGING * np.ptp(points, axis=0).max()))


def _first_within(points: Floats, corners: Ints, reach: float) -> Ints:
    """For each point, the first of the corners that coincide with it."""
    from scipy.spatial import KDTree

    pairs = corners[KDTree(points[corners]).query_pairs(reach, output_type="ndarray")]
    first = np.arange(len(points))
    np.minimum.at(first, pairs[:, 1], pairs[:, 0])
    return first


def _anticlockwise(points: Floats, triangles: Ints) -> Ints:
    corners = points[triangles]
    area = _twice_area(corners)
    if not len(area):
        raise ValueError("its elements have no area")
    if (flat := np.abs(area) <= 1e-7 * np.ptp(corners, axis=1).max(axis=1) ** 2).any():
        raise ValueError(f"the element at {place(corners[flat][0].mean(axis=0))} has no area")
    return np.where(area[:, None] > 0, triangles, triangles[:, [0, 2, 1]])


def _require_one_piece(points: Floats, triangles: Ints, reach: float) -> None:
    """Anticlockwise triangles tile a polygon if none repeats a side and their free sides form one simple loop."""
    sides, twin = sides_of(triangles)
    _, first, count = np.unique(sides @ [len(points), 1], return_index=True, return_counts=True)
    if count.max() > 1:
        raise ValueError(f"elements overlap at {place(points[sides[first[count.argmax()]]].mean(axis=0))}")
    free = shapely.multilinestrings(np.asarray(shapely.linestrings(points[sides[twin < 0]])))
    loops = sorted(shapely.get_parts(shapely.line_merge(free)), key=lambda loop: loop.envelope.area)
    cause = "the mesh must be one piece, with no hole, slit or hanging node"
    if len(loops) > 1:
        where = shapely.get_coordinates(shapely.shortest_line(loops[0], shapely.multilinestrings(loops[1:])))[0]
        raise ValueError(f"elements do not meet edge to edge at {place(where)}; {cause}")
    outline = shapely.Polygon(loops[0])
    if not outline.is_valid or shapely.minimum_clearance(outline) < reach:
        crossing = shapely.is_valid_reason(outline).partition("[")[2].rstrip("]").split()
        where = np.array(crossing, float) if crossing else np.array(shapely.minimum_clearance_line(outline).coords[0])
        raise ValueError(f"its boundary touches itself at {place(where)}; {cause}")
