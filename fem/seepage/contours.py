"""The outline of the wet soil, and the part of it that is the phreatic line."""

from itertools import groupby

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Bools, Floats

_Key = tuple[int, int]
"""A wet point twice over, or the wet and the dry end of an edge: the place on it where the pressure is zero."""


def wet_rings(mesh: Mesh, pressure: Floats) -> list[tuple[Floats, Bools]]:
    """Closed lines with positive pressure on their left, and whether each of their segments is inside the soil."""
    wet = pressure > 0
    outer = np.zeros(mesh.triangles.shape, bool)
    outer[mesh.outer_sides] = True
    onward: dict[_Key, tuple[_Key, bool]] = {}
    rim = mesh.sides[outer]
    for a, b in rim[wet[rim].any(axis=1)].tolist():
        onward[(a, a) if wet[a] else (b, a)] = ((b, b) if wet[b] else (a, b)), False

    ends = wet[mesh.sides]
    leaving, entering = ends[..., 0] & ~ends[..., 1], ~ends[..., 0] & ends[..., 1]
    start, end = mesh.sides[leaving], mesh.sides[entering][:, ::-1]
    # A seepage face is at zero pressure too, but it is no part of the phreatic line.
    face = (outer & (pressure[mesh.sides] == 0).all(axis=2)).any(axis=1)[leaving.any(axis=1)]
    for (a, b), (c, d), on_face in zip(start.tolist(), end.tolist(), face.tolist(), strict=True):
        onward[a, b] = (c, d), not on_face

    rings = []
    while onward:
        keys, inside = [next(iter(onward))], []
        while keys[-1] in onward:
            key, free = onward.pop(keys[-1])
            keys.append(key)
            inside.append(free)
        inner, beyond = np.array(keys).T
        share = pressure[inner] / np.where(inner == beyond, np.inf, pressure[inner] - pressure[beyond])
        points = mesh.points[beyond] + (1 - share[:, None]) * (mesh.points[inner] - mesh.points[beyond])
        rings.append((points, np.array(inside)))
    return rings


def enclosed(rings: list[tuple[Floats, Bools]], tolerance: float) -> shapely.Geometry:
    """The area inside anticlockwise rings and outside clockwise ones."""
    area: shapely.Geometry = shapely.Polygon()
    for polygon in sorted((shapely.Polygon(p) for p, _ in rings if len(p) > 3), key=lambda p: -p.area):
        x, y = (shapely.get_coordinates(polygon) - polygon.bounds[:2]).T
        valid = shapely.make_valid(shapely.simplify(polygon, tolerance), method="structure", keep_collapsed=False)
        area = shapely.union(area, valid) if x[:-1] @ y[1:] > x[1:] @ y[:-1] else shapely.difference(area, valid)
    return area


def free_lines(rings: list[tuple[Floats, Bools]], tolerance: float) -> list[Floats]:
    """The parts of the rings that lie inside the soil, each from its left end, simplified, and the longest first."""
    lines = []
    for points, inside in rings:
        length = np.linalg.norm(np.diff(points, axis=0), axis=1)
        order = np.roll(np.arange(len(inside)), -int(inside.argmin()))
        for free, run in groupby(order.tolist(), key=inside.tolist().__getitem__):
            segments = list(run)
            if free and length[segments].sum() > 4 * tolerance:
                lines.append(shapely.simplify(shapely.LineString(points[[*segments, segments[-1] + 1]]), tolerance))
    found = [shapely.get_coordinates(line) for line in sorted(lines, key=lambda line: -line.length)]
    return [line if line[0, 0] <= line[-1, 0] else line[::-1] for line in found]


def main_line(lines: list[Floats], tolerance: float) -> Floats:
    """One line from left to right, made of the longest lines that do not lie over one another."""
    kept: list[Floats] = []
    for line in lines:
        if all(min(line[-1, 0], other[-1, 0]) - max(line[0, 0], other[0, 0]) <= tolerance for other in kept):
            kept.append(line)
    return np.vstack([np.empty((0, 2)), *sorted(kept, key=lambda line: line[0, 0] + line[-1, 0])])
