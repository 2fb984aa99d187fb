"""Fans of thin triangles at the points where stress turns sharply.

A linear stress field can turn at a point only by jumping from one triangle to the next, so it needs many there.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..model import Floats
from .generate import SizeField, generate
from .layout import Layout
from .mesh import Mesh, signed_areas
from .splitting import split_edges

_MOST_SMALL_FANS = 30


def generate_with_fans(layout: Layout, sizes: SizeField, centres: Floats, angle: float) -> Mesh:
    """A mesh with a wide fan, of triangles about `angle` radians across, at each of `centres` (points of the layout).

    Beyond a fan, elements subtend no more than the same angle, or the field could not go on turning there.
    """
    wanted, radii = sizes.sizes, []
    for centre in centres:
        distance = np.linalg.norm(sizes.mesh.points - centre, axis=1)
        radii.append(0.25 * _clearance(layout, centre))
        wanted = np.minimum(wanted, angle * np.maximum(distance, radii[-1]))
        wanted = np.where(distance < 0.7 * radii[-1], angle * radii[-1], wanted)
    mesh = generate(layout, SizeField(sizes.mesh, wanted))
    for centre, radius in zip(centres, radii, strict=True):
        mesh = _collapse_to_centre(mesh, centre, radius)
    return with_small_fans(mesh, layout.points)


def _clearance(layout: Layout, centre: Floats) -> float:
    """The distance from a point of the layout to the nearest line or point that is not joined to it."""
    pairs = [np.column_stack([ring[:-1], ring[1:]]) for face in layout.faces for ring in face.rings]
    pairs += [np.array(face.inner_edges) for face in layout.faces if face.inner_edges]
    edges = np.concatenate(pairs)
    distance = np.linalg.norm(layout.points - centre, axis=1)
    own = np.argmin(distance)
    others = shapely.linestrings(layout.points[edges[(edges != own).all(axis=1)]])
    return float(min(np.delete(distance, own).min(), shapely.distance(shapely.Point(centre), others).min()))


def _collapse_to_centre(mesh: Mesh, centre: Floats, radius: float) -> Mesh:
    """The mesh with every point within `radius` drawn into the centre. Only lines through the centre lie that near."""
    distance = np.linalg.norm(mesh.points - centre, axis=1)
    hub, inside = np.argmin(distance), distance < radius
    while distance[inside].max(initial=0) < 2 * radius:
        triangles = np.where(inside[mesh.triangles], hub, mesh.triangles)
        kept = np.sum(triangles == hub, axis=1) < 2
        spokes = triangles[kept & (triangles == hub).any(axis=1)]
        folded = spokes[signed_areas(mesh.points[spokes]) < 0.01 * radius**2]
        if not len(folded):
            used, renumbered = np.unique(triangles[kept], return_inverse=True)
            return Mesh(mesh.points[used], renumbered.reshape(-1, 3), mesh.material[kept])
        nearer = np.where(folded == hub, np.inf, distance[folded]).argmin(axis=1)
        inside[folded[np.arange(len(folded)), nearer]] = True
    return mesh


def with_small_fans(mesh: Mesh, corners: Floats) -> Mesh:
    """The mesh with up to four times the triangles round those of the `corners` where it is finest.

    A corner of the mesh with a single triangle gets a fan too: one stress could not meet two different tractions.
    Any other of the `corners` that has only two gets four. A bend of free ground leaves no stress in two triangles, and
    a row of such bends, as a survey has, can carry next to nothing.
    """
    count = np.bincount(mesh.triangles.ravel())
    given = np.unique(KDTree(mesh.points).query(corners)[1])
    given = given[count[given] < 9]
    finest = given[np.argsort(mesh.to_points(mesh.areas)[given], kind="stable")[:_MOST_SMALL_FANS]]
    centres = np.union1d(finest, np.flatnonzero(count == 1))
    for fanned in (np.union1d(centres, given[count[given] == 2]), centres):
        facing = np.unique(mesh.side_edges[np.isin(np.roll(mesh.triangles, 1, axis=1), fanned)])
        mesh = split_edges(mesh, facing, mesh.points[mesh.edges[facing]].mean(axis=1))[0]
    return mesh
