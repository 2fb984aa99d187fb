"""Bedding planes through the toes of faces, along which a mesh is cut so that a slide can follow them exactly.

A band of elements converges very slowly on a plane of one inclination. A cut with the bedding's strength allows only
what the soil itself does, so it changes nothing but the speed of convergence.
"""

import numpy as np
import shapely

from ...model import Floats, Site

_MOST_TOES = 8
"""For each material, the lowest."""


def bedding_planes(site: Site) -> list[tuple[int, Floats]]:
    """The material and the ends of each. Where a fan of planes is weak, they lie at its two edges."""
    section, found = site.section, []
    given = [*site.model.interfaces, *site.model.walls]
    taken = [shapely.LineString(section.boundary), *(shapely.LineString(dict(each)["along"]) for each in given)]
    for index, soil in enumerate(site.materials) if site.model.mesh.file is None else ():
        zones = [zone.polygon for zone in section.zones if zone.material == index]
        if soil.bedding is None or soil.impenetrable or not zones:
            continue
        body = shapely.union_all(zones)
        for toe in _toes(site, body):
            for angle in np.radians(np.unique(soil.bedding.angle + soil.bedding.within * np.array([-1, 1]))):
                ray = 2 * section.size * np.array([np.cos(angle), np.sin(angle)]) * (-1 if np.sin(angle) < 0 else 1)
                for way in (1, -1) if abs(np.sin(angle)) < 1e-9 else (1,):
                    pieces = shapely.get_parts(
                        shapely.line_merge(_lines(shapely.LineString([toe, toe + way * ray]) & body))
                    )
                    for piece in pieces[shapely.dwithin(pieces, shapely.Point(toe), section.reach)]:
                        beside = shapely.length(shapely.intersection(piece, shapely.buffer(taken, 3 * section.reach)))
                        if piece.length > 200 * section.reach and beside.max() < 0.1 * piece.length:
                            found.append((index, shapely.get_coordinates(piece)[[0, -1]]))
                            taken.append(piece)
    return found


def _lines(shape: shapely.Geometry) -> shapely.MultiLineString:
    return shapely.MultiLineString(
        [part for part in shapely.get_parts(shape) if isinstance(part, shapely.LineString) and part.length]
    )


def _toes(site: Site, body: shapely.Geometry) -> Floats:
    """Where the ground turns upwards, or ends, or comes to another material, on a body of bedded ground."""
    section = site.section
    ground = shapely.LineString(section.ground)
    turns = shapely.get_coordinates(shapely.simplify(ground, 0.01 * float(np.ptp(section.ground[:, 1]))))
    (run, rise), (next_run, next_rise) = np.diff(turns, axis=0)[:-1].T, np.diff(turns, axis=0)[1:].T
    outcrops = [
        shapely.get_coordinates(part)[[0, -1]] for part in shapely.get_parts(shapely.line_merge(_lines(ground & body)))
    ]
    points = np.unique(np.vstack([turns[1:-1][run * next_rise > rise * next_run], *outcrops]), axis=0)
    points = points[shapely.dwithin(body, shapely.points(points), section.tolerance)]
    return np.asarray(points[np.argsort(points[:, 1], kind="stable")[:_MOST_TOES]])
