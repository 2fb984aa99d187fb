"""The lines along which a site's pore pressure and strength bend or jump."""

from functools import cached_property
from typing import Protocol, runtime_checkable
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from numpy.typing import NDArray

from ...meshing.mesh import Mesh
from ...model import OUTSIDE, Bools, Floats, Ints, Site
from ...model.site.pressure_grid import PressureGrid, zero_lines
from ...model.site.water import WaterTable

_CLEAR = 2e-5
"""A bend that keeps within this share of a triangle's height from a side runs along that side."""

_NONE = np.empty((0, 2, 2))


@runtime_checkable
class _Solved(Protocol):
    """Water that was solved on a mesh of its own."""

    @property
    def mesh(self) -> Mesh: ...

    @property
    def pressure_head(self) -> Floats: ...


class Bends:
    """Segments that cut each zone into cells, in which pore pressure, overburden and cohesion are all linear.

    `given` are those that the model's own lines and readings make, shaped (n, end, xy), each within one zone. A seepage
    solution adds the edges of its mesh. SHANSEP's strength is not linear in a cell, but its stresses are.
    """

    def __init__(self, site: Site) -> None:
        self.given = _within_zones(site, np.concatenate([_of_water(site), _of_overburden(site), _of_depth(site)]))
        self._segments = self.given
        if isinstance(water := site.water, _Solved):
            mesh, head = water.mesh, water.pressure_head
            felt = (head[mesh.edges] > 0).any(axis=1) | any(soil.suction_angle for soil in site.materials)
            solved = np.concatenate([mesh.points[mesh.edges[felt]], zero_lines(mesh.points, head, mesh.triangles)])
            self._segments = _noded(np.concatenate([self.given, solved])) if len(self.given) else solved

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.linestrings(self._segments)))

    def cell_corners(self, mesh: Mesh) -> tuple[Ints, Floats]:
        """The corners of the cells into which the bends cut triangles: each one's triangle, and barycentric place.

        Each is taken just inside its cell, so that both sides of a jump are seen. A field that is linear in each cell
        is at its greatest and least at these points, or at the corners of the triangle.
        """
        if not len(self._segments):
            return np.empty(0, dtype=np.int64), np.empty((0, 3))
        corners = mesh.corners
        triangle, segment = self._tree.query(shapely.box(*corners.min(axis=1).T, *corners.max(axis=1).T))
        inverse = np.linalg.inv(corners[:, 1:] - corners[:, :1])[triangle]
        local = (self._segments[segment] - corners[triangle, :1]) @ inverse
        start, end = (np.stack([1 - s - t, s, t]) for s, t in local.transpose(1, 2, 0))
        run = end - start
        with np.errstate(divide="ignore", invalid="ignore"):
            meets = (_CLEAR - start) / run
        enters, leaves = np.where(run > 0, meets, 0.0).max(axis=0), np.where(run < 0, meets, 1.0).min(axis=0)
        enters, leaves = np.maximum(enters, 0.0), np.minimum(leaves, 1.0)
        cuts = (enters < leaves) & (np.maximum(start, end) > _CLEAR).all(axis=0)
        start, run, enters, leaves = start[:, cuts], run[:, cuts], enters[cuts], leaves[cuts]
        aside = np.roll(run, 1, axis=0) - np.roll(run, -1, axis=0)
        aside *= 1e-7 / np.abs(aside).max(axis=0)
        step = np.minimum(1e-5 / np.abs(run).max(axis=0), 0.3 * (leaves - enters))
        places = [start + at * run + side for at in (enters + step, leaves - step) for side in (aside, -aside)]
        return np.tile(triangle[cuts], 4), np.hstack(places).T


_known: WeakKeyDictionary[Site, Bends] = WeakKeyDictionary()


def bends_of(site: Site) -> Bends:
    """The site's bends, found once for all its meshes."""
    if site not in _known:
        _known[site] = Bends(site)
    return _known[site]


def heavier_when_wet(site: Site) -> bool:
    """Whether any unit weight changes at the line of zero pressure."""
    soils = (site.materials[zone.material] for zone in site.section.zones)
    return any(soil.ru is None and soil.saturated_unit_weight not in (None, soil.unit_weight) for soil in soils)


def _of_water(site: Site) -> Floats:
    if isinstance(site.water, PressureGrid):
        return site.water.bends
    if isinstance(site.water, WaterTable):
        line = site.water.kinks()[0]
        return np.concatenate([np.stack([line[:-1], line[1:]], axis=1), _verticals(site, line[:, 0])])
    return _NONE


def _of_overburden(site: Site) -> Floats:
    """The weight above a point bends under each corner of what lies above it, and where the soil becomes wet."""
    if not any(soil.ru or soil.b_bar or soil.shansep for soil in site.materials):
        return _NONE
    stations = [site.columns.x, site.ponds.segments[..., 0], site.surcharges.segments[..., 0]]
    outline = _NONE
    if heavier_when_wet(site) or any(soil.undrained_load for soil in site.materials):
        wet = shapely.intersection(site.water.wet_area(), [zone.polygon for zone in site.section.zones])
        outline = _segments_of(shapely.get_rings(shapely.get_parts(shapely.get_parts(wet))))
        stations.append(outline[..., 0])
    return np.concatenate([outline, _verticals(site, np.concatenate([np.ravel(x) for x in stations]))])


def _of_depth(site: Site) -> Floats:
    """Cohesion bends at its datum, and where a falling one reaches zero."""
    levels = []
    for soil in site.materials:
        if gradient := soil.cohesion_gradient:
            datum = soil.cohesion_datum or 0.0
            levels += [datum, datum + (soil.cohesion or 0.0) / gradient] if gradient < 0 else [datum]
    left, right = site.section.lower_left[0], site.section.upper_right[0]
    return np.reshape([[[left, y], [right, y]] for y in levels], (-1, 2, 2))


def _verticals(site: Site, stations: Floats) -> Floats:
    bottom, top = site.section.lower_left[1], site.section.upper_right[1]
    return np.reshape([[[x, bottom], [x, top]] for x in np.unique(stations)], (-1, 2, 2))


def _within_zones(site: Site, segments: Floats) -> Floats:
    """The segments cut wherever they meet, without the pieces outside the section or along the sides of its zones."""
    if not len(segments):
        return segments
    rings = shapely.get_rings([zone.polygon for zone in site.section.zones])
    pieces = _noded(np.concatenate([segments, _segments_of(rings)]))
    x, y = pieces.mean(axis=1).T
    keep: Bools = site.columns.material_at(x, y) != OUTSIDE
    sides = shapely.STRtree(np.asarray(shapely.linestrings(_segments_of(rings))))
    keep[sides.query(shapely.points(x, y), "dwithin", 1e-9 * site.section.size)[0]] = False
    return np.asarray(pieces[keep])


def _noded(segments: Floats) -> Floats:
    real = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    lines = shapely.multilinestrings(np.asarray(shapely.linestrings(real)))
    return _segments_of(shapely.get_parts(shapely.union_all(lines)))


def _segments_of(lines: NDArray[np.object_]) -> Floats:
    points, line = shapely.get_coordinates(lines, return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[np.diff(line) == 0])
