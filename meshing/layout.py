"""The points, edges and faces that a mesh must follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ..model import Floats, Ints, Section
from ..model.geometry.snapping import faces, linework, node


@dataclass(frozen=True, eq=False)
class Face:
    """One polygon: its rings of points (the outer first), its material, and the loose edges and points inside it."""

    rings: list[Ints]
    material: int
    inner_edges: list[tuple[int, int]]
    inner_points: list[int]


@dataclass(frozen=True, eq=False)
class Layout:
    """A section divided by further lines, with every meeting of lines at a shared point."""

    section: Section
    points: Floats
    faces: list[Face]


def lay_out(section: Section, lines: Sequence[Floats] = ()) -> Layout:
    """Divide the section along `lines`, each shaped (n, xy); a line of one point just puts a node there.

    Parts of a line outside the section are dropped. What is within rounding of the section's own lines joins them.
    """
    rings = [shapely.get_coordinates(ring) for zone in section.zones for ring in shapely.get_rings(zone.polygon)]
    noded = node([*rings, *(piece for line in lines for piece in _laid_on(section, rings, line))], section.tolerance)
    numbers: dict[tuple[float, float], int] = {}

    def numbered(points: Floats) -> list[int]:
        return [numbers.setdefault((x, y), len(numbers)) for x, y in points.tolist()]

    zones = shapely.STRtree([zone.polygon for zone in section.zones])
    polygons = faces(noded)
    found, drawn = [], set()
    for polygon in polygons:
        loops = [numbered(shapely.get_coordinates(ring)) for ring in shapely.get_rings(polygon)]
        drawn |= {frozenset(pair) for loop in loops for pair in pairwise(loop)}
        material = section.zones[int(zones.nearest(polygon.point_on_surface()))].material
        found.append(Face([np.array(loop) for loop in loops], material, [], []))

    holders = shapely.STRtree(polygons)
    extra = noded[len(rings) :]
    for part in shapely.get_parts(linework(noded)) if extra else ():
        for start, end in pairwise(shapely.get_coordinates(part)):
            pair = [numbers.get((x, y)) for x, y in (start.tolist(), end.tolist())]
            if frozenset(pair) not in drawn:
                for face in holders.query(shapely.points((start + end) / 2), predicate="within"):
                    first, second = numbered(np.array([start, end]))
                    found[face].inner_edges.append((first, second))
    for line in extra:
        if len(line) == 1 and tuple(line[0].tolist()) not in numbers:
            for face in holders.query(shapely.points(line[0]), predicate="within"):
                found[face].inner_points.extend(numbered(line))
    return Layout(section, np.array(list(numbers)), found)


def _laid_on(section: Section, rings: list[Floats], line: Floats) -> list[Floats]:
    """The pieces of a line that are in the section, with points that nearly lie on the section's lines put on them."""
    own = shapely.MultiLineString([shapely.LineString(ring) for ring in rings])
    joins = shapely.shortest_line(own, shapely.points(line))
    near = shapely.length(joins) <= np.where(
        shapely.contains_xy(section.outline, line), section.tolerance, section.reach
    )
    line = np.where(near[:, None], shapely.get_coordinates(joins)[::2], line)
    if len(np.unique(line, axis=0)) == 1:
        return [line[:1]] if shapely.dwithin(section.outline, shapely.points(line[0]), section.tolerance) else []
    path = shapely.linestrings(line)
    if shapely.buffer(section.outline, section.tolerance).covers(path):
        return [line]
    pieces = shapely.get_parts(shapely.intersection(path, section.outline))
    return [shapely.get_coordinates(piece) for piece in pieces if piece.length > section.tolerance]
