"""The stream function psi, with velocity (d psi / dy, -d psi / dx): it rises to the left of the flow.

The flow along a side of a triangle is the rise of psi from the middle of that side to the triangle's centre. Those
flows balance round every point, so psi follows by adding them up. Going round a drain, psi does not come back to its
value, so it is kept triangle by triangle, and only a flow net joins the triangles up.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from ...meshing.cutting import pieces
from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class FlowNet:
    """The solution as plain arrays: contours of `head` and of `stream_function` make the flow net.

    Those two and `pore_pressure` are given at `points`; Darcy's `velocity` and `material` in anticlockwise `triangles`.
    Points are doubled along barriers, along inner drains, and where the stream function steps by a drain's flow.
    The zero contour of `pressure_head` is the phreatic line: unlike `pore_pressure`, it goes negative just above it.
    """

    points: Floats
    triangles: Ints
    material: Ints
    head: Floats
    pressure_head: Floats
    pore_pressure: Floats
    stream_function: Floats
    velocity: Floats


def corner_stream(mesh: Mesh, along: Floats, border: Bools, inflow: Floats) -> Floats:
    """psi at the corners of each triangle, less that at its centre. What leaves one triangle enters the next.

    `along` is the flow along each side. `border` marks the edges that have a condition, and `inflow` is the flow in
    through each half of each edge.
    """
    flow, count = along.ravel(), along.size
    after, before = _next_corners(count, -1), _next_corners(count, 1)
    one, other = _side_pairs(mesh, border)
    first, second = np.append(one, after[one]), np.append(after[other], other)
    fan = pieces(count, first, second)
    centre = _tree_sums(count, first, second, np.tile(flow[other] - flow[one], 2), np.ones(len(first)))

    # Each triangle's estimate errs in proportion to its flow, so tight or dry soil has the last word.
    size = np.abs(along).sum(axis=1).repeat(3)
    weight = 1 / (size / size.max() + 1e-15) if size.any() else np.ones(count)
    value = np.bincount(fan, weight * (centre - flow - flow[before] + flow[after])) / np.bincount(fan, weight)
    low, high = np.full(len(value), np.inf), np.full(len(value), -np.inf)
    np.minimum.at(low, fan, centre - flow)
    np.maximum.at(high, fan, centre - flow)
    value = np.clip(value, low, high)  # a peak at a point would be an eddy, which seepage cannot have

    rim = np.setdiff1d(np.arange(count), np.append(one, other))
    leaving, arriving = rim[np.argsort(fan[rim])], rim[np.argsort(fan[after[rim]])]
    edge, ends = mesh.side_edges.ravel(), mesh.sides.reshape(-1, 2)
    backward = (ends[:, 0] > ends[:, 1]).astype(np.int64)
    banks = np.bincount(edge)[edge]
    length = np.linalg.norm(mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]], axis=1) * (border[edge] + 1e-12)
    start = centre[after[arriving]] - flow[arriving] - inflow[edge[arriving], 1 - backward[arriving]] / banks[arriving]
    end = centre[leaving] - flow[leaving] + inflow[edge[leaving], backward[leaving]] / banks[leaving]
    value[fan[leaving]] = start + (end - start) * length[arriving] / (length[arriving] + length[leaving])
    return np.asarray((value[fan] - centre).reshape(-1, 3))


def joined_stream(mesh: Mesh, corner: Floats, border: Bools, speed: Floats, negligible: float) -> tuple[Ints, Floats]:
    """The triangles renumbered so that psi is continuous, and psi at their points, from zero at its least.

    Triangles are joined in order of `speed`, which leaves any step where the water is slowest.
    """
    local, after = corner.ravel(), _next_corners(corner.size, -1)
    one, other = _side_pairs(mesh, border)
    rise = local[one] - local[after[other]]
    cost = 1 + np.argsort(np.argsort(-speed[one // 3] - speed[other // 3]))
    psi = local + _tree_sums(len(corner), one // 3, other // 3, rise, cost.astype(np.float64)).repeat(3)
    smooth = np.abs(psi[one] - psi[after[other]]) <= negligible
    one, other = one[smooth], other[smooth]
    point = pieces(len(psi), np.append(one, after[one]), np.append(after[other], other))
    values = np.bincount(point, psi) / np.bincount(point)
    return point.reshape(-1, 3), np.asarray(values - values.min(), dtype=np.float64)


def _next_corners(count: int, shift: int) -> Ints:
    """For each corner, counted through all triangles, the next (-1) or the last (1) of its triangle."""
    return np.roll(np.arange(count).reshape(-1, 3), shift, axis=1).ravel()


def _side_pairs(mesh: Mesh, border: Bools) -> tuple[Ints, Ints]:
    """The pairs of sides that lie against each other with no drain between them."""
    edge = mesh.side_edges.ravel()
    order = np.argsort(edge, kind="stable")
    paired = (np.diff(edge[order]) == 0) & ~border[edge[order[1:]]]
    return order[:-1][paired], order[1:][paired]


def _tree_sums(count: int, first: Ints, second: Ints, rise: Floats, cost: Floats) -> Floats:
    """Values that `rise` from `first` to `second` along the cheapest tree of those pairs, from zero in each piece."""
    roots = np.unique(pieces(count, first, second), return_index=True)[1]
    rows, columns = np.append(first, np.full(len(roots), count)), np.append(second, roots)
    shape = count + 1, count + 1
    places = rows.astype(np.int32), columns.astype(np.int32)  # older SciPy takes no wider index here
    tree = minimum_spanning_tree(coo_array((np.append(cost, np.ones(len(roots))), places), shape).tocsr())
    parent = breadth_first_order(tree, count, directed=False)[1].astype(np.int64)
    parent[count] = count
    value = np.zeros(count + 1)
    down, up = parent[second] == first, parent[first] == second
    value[second[down]], value[first[up]] = rise[down], -rise[up]
    while (parent != count).any():
        value, parent = value + value[parent], parent[parent]
    return value[:-1]
