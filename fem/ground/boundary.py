"""The supports and the pressures on the outer sides of a mesh."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Floats, Ints, Site, Support


@dataclass(frozen=True, eq=False)
class Boundary:
    """For each outer side: its triangle and side, its support, and the traction (side, end, xy) at its two ends."""

    triangle: Ints
    side: Ints
    support: Ints
    traction: Floats


def boundary_of(site: Site, mesh: Mesh) -> Boundary:
    """The site's supports, ponded water and loads, laid on the mesh."""
    triangle, side = mesh.outer_sides
    ends = mesh.points[mesh.sides[triangle, side]]
    support = site.section.edge_supports[site.section.nearest_edge(ends.mean(axis=1))]
    traction = np.zeros_like(ends)
    free = support == Support.FREE
    traction[free] = _tractions(site, ends[free])
    return Boundary(triangle, side, support, traction)


def _tractions(site: Site, ends: Floats) -> Floats:
    """The linear traction on each side that has the same force and moment as the loads on it.

    That is the load itself on a side within one loaded segment, as the sides of a mesh made for the site are.
    """
    segments, vectors = site.ground_tractions
    reach = 2 * site.section.tolerance
    loaded = shapely.STRtree(np.asarray(shapely.linestrings(segments)))
    side, load = loaded.query(shapely.linestrings(ends), "dwithin", reach)
    run, span = ends[side, 1] - ends[side, 0], segments[load, 1] - segments[load, 0]
    length = np.linalg.norm(run, axis=1)
    # Where each loaded segment starts and ends along each side near it, from 0 to 1.
    at = np.einsum("nek,nk->ne", segments[load] - ends[side, :1], run) / length[:, None] ** 2
    low, high = np.clip(at, 0, 1).T
    middle = ends[side, 0] + 0.5 * (low + high)[:, None] * run - segments[load, 0]
    offset = np.abs(middle[:, 0] * span[:, 1] - middle[:, 1] * span[:, 0]) / np.linalg.norm(span, axis=1)
    keep = (high - low > 1e-7) & (offset <= reach)
    side, load, at, low, high = side[keep], load[keep], at[keep], low[keep], high[keep]
    traction = np.zeros_like(ends)
    for gauss in (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3)):
        t = low + gauss * (high - low)
        share = ((t - at[:, 0]) / (at[:, 1] - at[:, 0]))[:, None]
        force = 0.5 * (high - low)[:, None] * ((1 - share) * vectors[load, 0] + share * vectors[load, 1])
        dual = np.column_stack([4 - 6 * t, 6 * t - 2])  # the basis dual to the side's two linear shape functions
        np.add.at(traction, side, dual[:, :, None] * force[:, None, :])
    return traction
