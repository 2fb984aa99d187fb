"""Linings of very thin triangles along boundaries, in which a slip that follows a boundary can be all but a jump."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..model import Bools, Floats, Ints
from .mesh import Mesh
from .splitting import split_edges


@dataclass(frozen=True, eq=False)
class LinedMesh(Mesh):
    """A mesh made by cutting triangles of `host`: the `parent` of each, and whether it is in a `lining`."""

    host: Mesh
    parent: Ints
    lining: Bools

    def pooled(self, values: Floats) -> Floats:
        """A value of each triangle, summed over each triangle of the host."""
        return np.asarray(np.bincount(self.parent, values), dtype=np.float64)


def with_linings(mesh: Mesh, edges: Ints, chosen: Bools) -> Mesh:
    """The mesh with a lining along `edges`, in the `chosen` triangles that touch them.

    It has one thickness throughout: slip along a lining that thickened would have to change its volume.
    """
    on_line = np.zeros(len(mesh.points), dtype=bool)
    on_line[mesh.edges[edges]] = True
    lines = shapely.STRtree(np.asarray(shapely.linestrings(mesh.points[mesh.edges[edges]])))
    # An edge that spans a seam needs a cut near each end, so it is halved first.
    across = np.setdiff1d(mesh.side_edges[chosen], edges)
    across = across[on_line[mesh.edges[across]].all(axis=1)]
    halved, whole = split_edges(mesh, across, mesh.points[mesh.edges[across]].mean(axis=1))
    on_line = np.append(on_line, np.zeros(len(across), dtype=bool))
    spokes = np.unique(halved.side_edges[chosen[whole]])
    spokes = spokes[on_line[halved.edges[spokes]].sum(axis=1) == 1]
    if not len(spokes):
        return mesh
    ends = halved.edges[spokes]
    foot, tip = halved.points[np.take_along_axis(ends, np.argsort(~on_line[ends], axis=1), axis=1).T]
    height = lines.query_nearest(shapely.points(tip), return_distance=True, all_matches=False)[1]
    thickness = 0.1 * float(np.percentile(height, 10))
    keep = height > 2 * thickness
    cuts = foot + (thickness / height)[:, None] * (tip - foot)
    cut, parent = split_edges(halved, spokes[keep], cuts[keep])
    near = np.append(on_line, np.ones(int(keep.sum()), dtype=bool))[cut.triangles].all(axis=1)
    lining = near & (np.bincount(parent)[parent] > 1)
    return LinedMesh(cut.points, cut.triangles, cut.material, mesh, whole[parent], lining)
