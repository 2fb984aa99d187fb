"""Cutting edges of a mesh."""

import numpy as np

from ..model import Floats, Ints
from .mesh import Mesh


def split_edges(mesh: Mesh, edges: Ints, cuts: Floats) -> tuple[Mesh, Ints]:
    """The mesh with `edges` cut at the points `cuts`, each triangle on one being cut to its far corner.

    Also gives the triangle that each new one is part of.
    """
    new = np.full(len(mesh.edges), -1)
    new[edges] = len(mesh.points) + np.arange(len(edges))
    triangles, parent, pending = mesh.triangles, np.arange(len(mesh.triangles)), new[mesh.side_edges]
    while (cut := pending.max(axis=1) >= 0).any():
        turn = (pending[cut].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[cut], turn, axis=1).T
        ab, bc, ca = np.take_along_axis(pending[cut], turn, axis=1).T
        none = np.full_like(ab, -1)
        triangles = np.vstack([triangles[~cut], np.column_stack([a, ab, c]), np.column_stack([ab, b, c])])
        pending = np.vstack([pending[~cut], np.column_stack([none, none, ca]), np.column_stack([none, bc, none])])
        parent = np.concatenate([parent[~cut], parent[cut], parent[cut]])
    return Mesh(np.vstack([mesh.points, cuts]), triangles, mesh.material[parent]), parent
