"""The lines that the meshes of a collapse analysis follow."""

import numpy as np
import shapely

from ...meshing.layout import Layout, lay_out
from ...model import Floats, Site
from ..ground.bedding_planes import bedding_planes
from ..ground.patches import patch_lines
from ..ground.paths import interface_lines
from ..structures.bar_paths import bar_mesh_lines
from .sharp_bends import sharp_bends
from .slabs import slab_lines


def layout_for(site: Site, *, slabs: bool = True) -> Layout:
    """The section with its water lines, the sharp bends of its fields, load ends, structures and excluded zones.

    With `slabs`, also those that can topple from vertical faces. A mechanism needs them, but a stress field does not.
    """
    lines = [*site.water.kinks(), *load_changes(site)[0][:, None], *(at[None] for _, at, _ in site.wall_loads)]
    lines += [*interface_lines(site), *(beam.line for beam in (*site.walls, *site.piles))]
    lines += [line for _, line in bedding_planes(site)]
    lines += [line for bar in site.bars for line in bar_mesh_lines(site, bar)]
    lines += [np.array([*zone.polygon, zone.polygon[0]]) for zone in site.model.srf.excluded if zone.polygon]
    lines += [shapely.get_coordinates(strip) for strip in shapely.get_parts(site.firm_ground)]
    (left, _), (right, _) = site.section.lower_left, site.section.upper_right
    for zone in site.section.zones:  # strength bends where it starts to grow with depth
        if (datum := site.materials[zone.material].cohesion_datum) is not None:
            inside = shapely.intersection(shapely.LineString([(left, datum), (right, datum)]), zone.polygon)
            lines += [shapely.get_coordinates(part) for part in shapely.get_parts(inside) if part.length > 0]
    return lay_out(
        site.section, [*lines, *sharp_bends(site).lines, *(slab_lines(site) if slabs else ()), *patch_lines(site)]
    )


def load_changes(site: Site) -> tuple[Floats, Floats]:
    """The points at which the load on the ground jumps or bends; and for each, the change in traction and in its slope.

    The traction is taken along and across the ground, so that a steady pressure round a corner is no change.
    """
    segments, vectors = site.ground_tractions
    run = segments[:, 1] - segments[:, 0]
    length = np.linalg.norm(run, axis=1, keepdims=True)
    local = np.einsum("nek,njk->nej", vectors, np.stack([run, run[:, ::-1] * [-1, 1]], axis=1) / length[:, None])
    rate = np.diff(local, axis=1) * site.section.size / length[:, None]
    state = np.concatenate([local, np.repeat(rate, 2, axis=1)], axis=2) * np.array([[1], [-1]])
    ends = segments.reshape(-1, 2)
    keys = np.round((ends - site.section.lower_left) / site.section.tolerance)
    _, first, place = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    change = np.zeros((len(first), 4))
    np.add.at(change, place.ravel(), state.reshape(-1, 4))
    changed = np.abs(change).max(axis=1, initial=0) > 1e-6 * np.abs(vectors).max(initial=0)
    return ends[first[changed]], change[changed]
