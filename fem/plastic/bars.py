"""Reinforcement as bars that are bonded to the soil, carry tension alone, and may end in anchor plates."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse

from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Ints, NoAnswerError, Site
from ..conic.operator import Block


@dataclass(frozen=True, eq=False)
class Bar:
    """One reinforcement on a mesh: its `edges` in order, the points and `stations` between them, and its plates."""

    index: int
    axis: Floats
    edges: Ints
    points: Ints
    stations: Floats
    plates: tuple[Ints | None, Ints | None]


@dataclass(frozen=True, eq=False)
class Links:
    """Stress points that each hold one axial force, between zero and `capacity`. Their strain is a lengthening.

    `places` says where in each bar's chain its links stand; a place with no link, such as a free end, carries nothing.
    """

    blocks: list[Block]
    capacity: Floats
    factored: Bools
    places: list[Bools]

    def forces(self, tensions: Floats) -> list[Floats]:
        """The links' tensions, laid out along each bar's chain from end to end."""
        if not self.places:
            return []
        laid = np.zeros(sum(map(len, self.places)))
        laid[np.concatenate(self.places)] = tensions
        return np.split(laid, np.cumsum([len(place) for place in self.places])[:-1])


def plate_lines(site: Site, index: int) -> tuple[Floats | None, Floats | None]:
    """The plate at the start and at the end of a bar: on the ground if the bar ends there, else square to the bar.

    A bar with no `bond` has its full capacity up to both ends, and so has a plate at each.
    """
    bar = site.model.reinforcement[index]
    ends = np.array([bar.along[0], bar.along[-1]])
    width = bar.plate_width or site.bearing_width
    across = 0.5 * width * (ends[1] - ends[0])[::-1] * [-1, 1] / np.linalg.norm(ends[1] - ends[0])

    def plate(point: Floats, name: str) -> Floats | None:
        if bar.bond is not None and bar.anchored not in (name, "both"):
            return None
        if shapely.dwithin(shapely.LineString(site.section.ground), shapely.Point(point), site.section.reach):
            return site.ground_around(point, width)
        return np.array([point - across, point + across])

    return plate(ends[0], "start"), plate(ends[1], "end")


def bars_on(site: Site, mesh: Mesh) -> list[Bar]:
    """The model's reinforcement, found among the edges of a mesh that follows it."""
    reach = 1.5 * site.section.reach
    bars = []
    for index, given in enumerate(site.model.reinforcement):
        start, end = line = np.array([given.along[0], given.along[-1]])
        axis = (end - start) / np.linalg.norm(end - start)
        edges, points = _chain(mesh, line, mesh.edges_along(line, reach))
        stations = (mesh.points[points] - start) @ axis
        first, last = (None if plate is None else _plate(site, mesh, plate) for plate in plate_lines(site, index))
        whole = len(edges) and np.ptp(stations) > np.linalg.norm(end - start) - 3 * reach
        if not whole or any(plate is not None and not len(plate) for plate in (first, last)):
            raise NoAnswerError(f"reinforcement.{index}: the mesh has no edges along the bar, or along its plates")
        bars.append(Bar(index, axis, edges, points, stations, (first, last)))
    return bars


def _plate(site: Site, mesh: Mesh, line: Floats) -> Ints:
    """The edges on which a plate bears: one chain for each piece of it that is in the section."""
    section = site.section
    pieces = shapely.get_parts(shapely.LineString(line) & shapely.buffer(section.outline, section.reach))
    lines = [shapely.get_coordinates(piece) for piece in pieces if piece.length > 0]
    chains = [_chain(mesh, piece, mesh.edges_along(piece, 1.5 * section.reach))[0] for piece in lines]
    return np.unique(np.concatenate([np.empty(0, dtype=np.int64), *chains]))


def _chain(mesh: Mesh, line: Floats, edges: Ints) -> tuple[Ints, Ints]:
    """The path through `edges` that keeps closest to a line: small elements put many within rounding of it."""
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
    chain = [int(last)]
    while before[chain[-1]] >= 0:
        chain.append(int(before[chain[-1]]))
    chain.reverse()
    number = {(a, b): edge for (a, b), edge in zip(ends.tolist(), edges.tolist(), strict=True)}
    return np.array([number[pair] for pair in pairwise(chain)], dtype=np.int64), points[chain]


Rows = sparse.csr_array
EdgeMeans = Callable[[Ints, Floats], Rows]
"""For some edges and a direction: the rows that give each edge's mean displacement in that direction."""

Joints = Callable[[Bar], tuple[Rows, Floats]]
"""For a bar: rows that give its axial displacement at successive places, and the capacity between each two."""


def links(site: Site, mesh: Mesh, joints: Joints, means: EdgeMeans) -> Links:
    """Every bar as a chain of links. A plate joins the chain by the mean displacement of its edges."""
    blocks: list[Block] = []
    capacity: list[float] = []
    factored: list[bool] = []
    places = []
    for bar in bars_on(site, mesh):
        chain, limits = joints(bar)
        for end, plate in zip((0, -1), bar.plates, strict=True):
            if plate is not None:
                length = np.linalg.norm(np.diff(mesh.points[mesh.edges[plate]], axis=1)[:, 0], axis=1)
                row = Rows(length[None] / length.sum()) @ means(plate, bar.axis)
                chain = Rows(sparse.vstack([chain, row] if end else [row, chain]))
                limits = np.insert(limits, len(limits) if end else 0, site.bar_capacity(bar.index, bar.stations[end]))
        stretch = Rows(chain[1:] - chain[:-1])
        used = (limits > 0) & (np.diff(stretch.indptr) > 0)
        for first, last in zip(stretch.indptr[:-1][used], stretch.indptr[1:][used], strict=True):
            values = np.zeros((1, 1, last - first, 3))
            values[0, 0, :, 0] = stretch.data[first:last]
            blocks.append((stretch.indices[None, first:last].astype(np.int64), values))
        capacity += limits[used].tolist()
        factored += [site.model.reinforcement[bar.index].factored] * int(used.sum())
        places.append(np.pad(used, (int(bar.plates[0] is None), int(bar.plates[1] is None))))
    return Links(blocks, np.array(capacity), np.array(factored, dtype=bool), places)


def rows_of(dofs: Ints, values: Floats, unknowns: int) -> Rows:
    """One sparse row for each first index of `dofs` and `values`; held unknowns are left out."""
    dofs, values = np.broadcast_arrays(dofs, values)
    row = np.indices(dofs.shape)[0]
    return Rows((values[dofs >= 0], (row[dofs >= 0], dofs[dofs >= 0])), shape=(len(dofs), unknowns))
