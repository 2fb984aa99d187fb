"""Refining a mesh while keeping it Delaunay as each soil sees it.

Stretch a soil until it is isotropic. The conductance of an edge is then proportional to the sum of the cotangents of
the angles that face it. None is negative if inner edges are Delaunay and no obtuse angle faces an edge of a zone, and
that is what gives the discrete flow a maximum principle.
"""

import numpy as np

from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Ints
from .domain import Domain

_FLAT = 1e-7
"""A cotangent this small is a right angle, whatever the rounding."""

_MAX_FLIP_ROUNDS = 200
_MAX_SPLIT_ROUNDS = 8
_SHORTEST = 1e-6


def refined(domain: Domain, shape: Floats, marked: Bools, values: Floats) -> tuple[Domain, Floats]:
    """The domain with the long sides of `marked` triangles halved, and `values` at its points carried over linearly.

    `shape` is each material's permeability tensor, scaled to a determinant of one.
    """
    mesh = domain.mesh
    metric = np.linalg.inv(shape).astype(np.float64)
    squares = _squares(mesh, metric)
    halved = np.zeros(len(mesh.edges), bool)
    halved[mesh.side_edges[marked[:, None] & (squares > 0.3 * squares.max(axis=1, keepdims=True))]] = True
    # Rivara's rule grades the mesh: a triangle that loses a short side loses its longest too.
    longest = mesh.side_edges[np.arange(len(squares)), squares.argmax(axis=1)]
    short = squares < 0.5 * squares.max(axis=1, keepdims=True)
    while (behind := (halved[mesh.side_edges] & short).any(axis=1) & ~halved[longest]).any():
        halved[longest[behind]] = True
    edges = np.flatnonzero(halved)
    domain, values = _split(domain, edges, np.full(len(edges), 0.5), values)
    domain = _flip_edges(domain, metric)
    for _ in range(_MAX_SPLIT_ROUNDS):
        edges, share = _encroached_edges(domain, metric)
        if not len(edges):
            break
        domain, values = _split(domain, edges, share, values)
        domain = _flip_edges(domain, metric)
    return domain, values


def _squares(mesh: Mesh, metric: Floats) -> Floats:
    """The squared length of each side in its soil's stretched plane."""
    dx, dy = np.moveaxis(np.roll(mesh.corners, -1, axis=1) - mesh.corners, 2, 0)
    xx, xy, _, yy = metric.reshape(-1, 4)[mesh.material].T[:, :, None]
    return np.asarray(xx * dx**2 + 2 * xy * dx * dy + yy * dy**2)


def _cotangents(mesh: Mesh, squares: Floats) -> Floats:
    """The cotangent of the angle that faces each side."""
    return np.asarray((squares.sum(axis=1, keepdims=True) - 2 * squares) / (4 * mesh.areas[:, None]))


def _numbers(mesh: Mesh, pairs: Ints) -> Ints:
    """Which of the mesh's edges each pair of points is."""
    weights = np.array([len(mesh.points), 1])
    return np.asarray(np.searchsorted(mesh.edges @ weights, np.sort(pairs, axis=1) @ weights))


def _free_edges(domain: Domain) -> tuple[Ints, Ints]:
    """The two sides (3 x triangle + side) of each edge that lies inside one soil and has no condition."""
    mesh = domain.mesh
    edge, side = mesh.side_edges.ravel(), np.arange(mesh.triangles.size)
    one = np.empty(len(mesh.edges), np.int64)
    one[edge] = side
    other = np.bincount(edge, side).astype(np.int64) - one
    free = (np.bincount(edge) == 2) & (mesh.material[one // 3] == mesh.material[other // 3])
    free[_numbers(mesh, domain.edges)] = False
    return one[free], other[free]


def _flip_edges(domain: Domain, metric: Floats) -> Domain:
    """Lawson's flips, in rounds: each triangle takes part in the worst of its flips only."""
    for _ in range(_MAX_FLIP_ROUNDS):
        mesh = domain.mesh
        one, other = _free_edges(domain)
        cotangent = _cotangents(mesh, _squares(mesh, metric)).ravel()
        total = cotangent[one] + cotangent[other]
        bad = np.flatnonzero(total < -_FLAT)
        if not len(bad):
            break
        bad = bad[np.argsort(total[bad], kind="stable")]
        one, other, rank = one[bad], other[bad], np.arange(len(bad))
        worst = np.full(len(mesh.triangles), len(bad))
        np.minimum.at(worst, np.append(one, other) // 3, np.append(rank, rank))
        chosen = (worst[one // 3] == rank) & (worst[other // 3] == rank)
        (left, k), (right, j) = np.divmod(one[chosen], 3), np.divmod(other[chosen], 3)
        triangles = mesh.triangles.copy()
        triangles[left, (k + 1) % 3] = mesh.triangles[right, (j + 2) % 3]
        triangles[right, (j + 1) % 3] = mesh.triangles[left, (k + 2) % 3]
        domain = Domain(Mesh(mesh.points, triangles, mesh.material), domain.edges, domain.boundary)
    return domain


def _encroached_edges(domain: Domain, metric: Floats) -> tuple[Ints, Floats]:
    """The edges that cannot flip and face an obtuse angle, and how far along each the foot of that corner lies."""
    mesh = domain.mesh
    squares = _squares(mesh, metric)
    obtuse = (_cotangents(mesh, squares) < -_FLAT) & (squares > _SHORTEST**2)
    obtuse.ravel()[np.concatenate(_free_edges(domain))] = False
    triangle, k = np.nonzero(obtuse)
    own, after, before = (squares[triangle, (k + turn) % 3] for turn in range(3))
    share = np.clip((own + before - after) / (2 * own), 0.1, 0.9)
    start, end = mesh.sides[triangle, k].T
    edges, first = np.unique(mesh.side_edges[triangle, k], return_index=True)
    return edges, np.where(start < end, share, 1 - share)[first]


def _split(domain: Domain, edges: Ints, share: Floats, values: Floats) -> tuple[Domain, Floats]:
    """A new point on each of `edges`, `share` of the way from its lower-numbered end."""
    mesh = domain.mesh
    start, end = mesh.edges[edges].T
    points, values = (np.vstack([v, v[start] + share[:, None] * (v[end] - v[start])]) for v in (mesh.points, values))
    new = np.full(len(mesh.edges), -1)
    new[edges] = len(mesh.points) + np.arange(len(edges))

    triangles, material, pending = mesh.triangles.copy(), mesh.material, new[mesh.side_edges]
    while len(rows := np.flatnonzero(pending.max(axis=1) >= 0)):
        turned = (pending[rows].argmax(axis=1)[:, None] + np.arange(3)) % 3
        (a, b, c), (middle, on_bc, on_ca) = triangles[rows[:, None], turned].T, pending[rows[:, None], turned].T
        none = np.full(len(rows), -1)
        triangles[rows], pending[rows] = np.column_stack([a, middle, c]), np.column_stack([none, none, on_ca])
        triangles = np.vstack([triangles, np.column_stack([middle, b, c])])
        pending = np.vstack([pending, np.column_stack([none, on_bc, none])])
        material = np.append(material, material[rows])

    middle = new[_numbers(mesh, domain.edges)]
    cut = middle >= 0
    halves = [np.column_stack([ends[cut], middle[cut]]) for ends in domain.edges.T]
    boundary = np.concatenate([domain.boundary[~cut], domain.boundary[cut], domain.boundary[cut]])
    return Domain(Mesh(points, triangles, material), np.vstack([domain.edges[~cut], *halves]), boundary), values
