"""Cutting a mesh open along lines."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..model import Ints
from .mesh import Mesh


def pieces(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` things, the number of the connected piece that it is in, given the pairs that are joined."""
    graph = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def cut_open(mesh: Mesh, cuts: Ints) -> Ints:
    """The triangles renumbered so that two share a point only if a way round it joins them, and crosses no cut edge."""
    edge = mesh.side_edges.ravel()
    order = np.argsort(edge, kind="stable")
    joined = (np.diff(edge[order]) == 0) & ~np.isin(edge[order[1:]], cuts)
    one, other = order[:-1][joined], order[1:][joined]
    following = np.roll(np.arange(len(edge)).reshape(-1, 3), -1, axis=1).ravel()
    return pieces(len(edge), np.append(one, following[one]), np.append(following[other], other)).reshape(-1, 3)
