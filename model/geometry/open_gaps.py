"""Finding gaps that are open at one end. They enclose nothing, so they pass for part of the ground surface."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..types import Floats
from .section import Section


@dataclass(frozen=True)
class OpenGap:
    """Two stretches of the boundary that face each other, with the material of each and a point between them."""

    materials: tuple[int, int]
    point: Floats
    width: float
    length: float


def find_open_gaps(section: Section) -> Iterator[OpenGap]:
    """Slots up to 2% of the section wide and over five times as long as wide, one for each pair of materials."""
    ring = section.boundary
    run, middle = np.diff(ring, axis=0), (ring[:-1] + ring[1:]) / 2
    length = np.linalg.norm(run, axis=1)
    outwards = run[:, ::-1] * [1, -1] / length[:, None]
    edges = np.asarray(shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1)))
    rays = np.asarray(shapely.linestrings(np.stack([middle, middle + 0.02 * section.size * outwards], axis=1)))
    edge, other = shapely.STRtree(edges).query(rays, predicate="intersects")
    facing = np.sum(outwards[edge] * outwards[other], axis=1) < -0.98
    edge, other = edge[facing], other[facing]
    if not edge.size:
        return
    width = shapely.distance(shapely.points(middle[edge]), edges[other])
    zone = shapely.STRtree([zone.polygon for zone in section.zones]).nearest(shapely.points(middle))
    material = np.array([zone.material for zone in section.zones])[zone]
    pairs = np.sort([material[edge], material[other]], axis=0).T
    for pair in np.unique(pairs, axis=0):
        among = np.flatnonzero((pairs == pair).all(axis=1))
        shared = np.minimum(length[edge[among]], length[other[among]])
        mean_width, total = np.average(width[among], weights=shared), max(shared.sum() / 2, shared.max())
        if total > 5 * mean_width:
            i = among[shared.argmax()]
            point = middle[edge[i]] + outwards[edge[i]] * width[i] / 2
            yield OpenGap((int(pair[0]), int(pair[1])), point, float(mean_width), float(total))
