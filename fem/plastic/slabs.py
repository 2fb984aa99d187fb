"""Lines that let a thin slab topple from a vertical face.

With no tensile strength a cut stands only to a height of 2 c / unit weight, at which a slab that is thinner than any
element cracks off and crushes its own foot (Drucker and Prager 1952). Adapted meshes come near that very slowly,
since the crack does no work. So the slab is drawn for them.
"""

import numpy as np
import shapely

from ...model import Floats, Site

_UPRIGHT = 30.0
"""The least gradient of a face that is taken as vertical. On a flatter one a thin slab leans back on the soil."""

_THICKNESS = 0.004
"""Of the slab, as a share of its height. The factor is too high by about as much."""

_WEAK = 0.02
"""A tensile strength above this share of the overburden at the foot holds any thin slab."""


def slab_lines(site: Site) -> list[Floats]:
    """For each vertical face that could shed a slab: the slab, a strip for the crack behind it, and a foot to crush."""
    lines: list[Floats] = []
    for foot, top, inwards in _faces(site):
        height = float(np.linalg.norm(top - foot))
        thickness = max(_THICKNESS * height, 4 * site.section.tolerance)
        if thickness < 0.05 * height:
            over = height / thickness + 4
            shapes = [[[1, 0], [1, over]], [[2, 0], [2, over]], [[0, 0], [1, 1], [0, 2]], [[1, 0], [0, 1], [2, 1]]]
            axes = thickness * np.array([inwards, (top - foot) / height])
            lines += [foot + np.array(shape) @ axes for shape in [*shapes, [[0, 0], [2, 0]]]]
    return lines


def _faces(site: Site) -> list[tuple[Floats, Floats, Floats]]:
    """The foot, top and inward normal of each straight, vertical face of soil with next to no tensile strength."""
    section = site.section
    run, rise = (section.free_edges[:, 1] - section.free_edges[:, 0]).T
    edges = section.free_edges[np.abs(rise) > _UPRIGHT * np.abs(run)]
    limit = np.array([np.inf if soil.tensile_strength is None else soil.tensile_strength for soil in site.materials])
    if not len(edges) or np.isinf(limit).all():
        return []
    joined = shapely.line_merge(shapely.multilinestrings(np.asarray(shapely.linestrings(edges))), directed=True)
    faces = []
    for line in shapely.get_parts(joined):
        points = shapely.get_coordinates(line)
        start, end = points[[0, -1]]
        inwards = (end - start)[::-1] * [-1, 1] / np.linalg.norm(end - start)
        x, y = ((points[:-1] + points[1:]) / 2 + section.tolerance * inwards).T
        material = site.columns.material_at(x, y)
        overburden = site.unit_weight(x, y, material) * abs(end[1] - start[1])
        if np.any((limit[material] < _WEAK * overburden) & ~site.impenetrable[material]):
            faces.append((start, end, inwards) if start[1] < end[1] else (end, start, inwards))
    return faces
