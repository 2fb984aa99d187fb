"""The floors of the zones of soil, and the families of surfaces that ride over the humps of a weak zone's floor."""

import copy

import numpy as np
import shapely

from ....model import OUTSIDE, Floats
from ...slices import Frame
from ...slices.frame import Pieces
from ..circular.circles import CircleFamily

MOST_FLOORS = 24
MOST_RIDDEN = 3
_STEEPEST = np.tan(np.radians(80))


def floors_of(family: CircleFamily) -> list[Floats]:
    """The undersides of the zones of soil, thinnest zone first. In a weak zone a slide runs along the floor."""
    frame, floors = family.frame, []
    zones = [zone.polygon for zone in frame.site.section.zones if not frame.site.impenetrable[zone.material]]
    for polygon in sorted(zones, key=lambda polygon: polygon.area / polygon.length):
        for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
            points = frame.local(shapely.get_coordinates(ring))[:: int(frame.sign)]
            edges = np.stack([points[:-1], points[1:]], axis=1)[np.diff(points[:, 0]) > frame.tiny]
            lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges)))
            floors += [shapely.get_coordinates(line) for line in shapely.simplify(lines, frame.tiny)]
    floors = [floor[np.argsort(floor[:, 0])] for floor in floors if np.ptp(floor[:, 0]) > family.shortest]
    return floors[:MOST_FLOORS]


def plane_floors(family: CircleFamily) -> list[Floats]:
    """Each buried stretch of an interface, or of the face of a wall, that is flat enough for a mass to slide on."""
    floors = []
    for _, line in family.frame.planes:
        run, rise = np.diff(line, axis=0).T
        x, y = (line[1:] + line[:-1]).T / 2
        buried = family.frame.top.at(x) - y > 2 * family.frame.site.section.reach
        way = np.sign(run) * (np.abs(rise) < _STEEPEST * np.abs(run)) * buried
        parts = np.split(np.arange(len(way)), np.flatnonzero(np.diff(way)) + 1)
        floors += [line[part[0] : part[-1] + 2][:: int(way[part[0]])] for part in parts if way[part[0]]]
    return [floor for floor in floors if np.ptp(floor[:, 0]) > family.shortest]


def humped_floors(family: CircleFamily) -> list[Floats]:
    """The floors that no concave line can follow, and that lie on stronger soil."""
    humped = [
        floor
        for floor in floors_of(family)
        if np.diff(np.arctan2(*np.diff(floor, axis=0).T[::-1])).min(initial=0.0) < -1e-3
    ]
    return [floor for floor in humped if _on_stronger_soil(family.frame, floor)][:MOST_RIDDEN]


def riding_on(family: CircleFamily, floor: Floats) -> CircleFamily:
    """The same family, in a frame whose slices treat a floor as the top of impenetrable ground."""
    frame, riding = family.frame, copy.copy(family)
    x, level = frame.top.x, np.interp(frame.top.x, *floor.T)
    middle = (x[1:] + x[:-1]) / 2
    on = (middle > floor[0, 0]) & (middle < floor[-1, 0])
    start = np.where(on, level[:-1] + frame.tiny, frame.floor.start)
    slope = np.where(on, np.diff(level) / np.diff(x), frame.floor.slope)
    riding.frame = frame.changed(floor=Pieces(x, start, slope), has_bedrock=True)
    return riding


def _on_stronger_soil(frame: Frame, floor: Floats) -> bool:
    """Whether, along a quarter of a floor or more, the soil below can be cut but is stronger than that above."""
    site, x = frame.site, np.linspace(floor[0, 0], floor[-1, 0], 42)[1:-1]
    x, y = frame.world(np.array([x, x]), np.interp(x, *floor.T) + 20 * frame.tiny * np.array([[1], [-1]]))
    material = site.columns.material_at(x, y)
    soil = ((material != OUTSIDE) & ~site.impenetrable[material]).all(axis=0)
    stress = np.maximum(site.vertical_stress(x, y) - site.pore_pressure(x, y, material), 0.0)
    strength = site.added_cohesion(x, y, material)
    for index, lines in enumerate(site.strengths):
        cohesion, friction = lines.tangent(stress[material == index])
        strength[material == index] += cohesion + friction * stress[material == index]
    return bool(np.mean(soil & (strength[1] > 1.05 * strength[0])) >= 0.25)
