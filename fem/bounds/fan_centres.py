"""The points at which a lower bound's stress must turn through a wide fan."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...meshing.layout import Layout
from ...model import Floats, Site
from ..plastic.mesh_lines import load_changes
from ..plastic.meshed_site import MeshedSite

_MOST_FANS = 8
"""Of each kind."""


def fan_centres(ground: MeshedSite, layout: Layout) -> Floats:
    """The points of the layout where the traction on the ground jumps the most, or where soil meets a structure."""
    points, changes = load_changes(ground.site)
    jumps = np.linalg.norm(changes[:, :2], axis=1)
    order = np.argsort(-jumps, kind="stable")[:_MOST_FANS]
    edges = points[order[jumps[order] > 0.05 * ground.stress_scale]]
    chosen = np.vstack([edges, _feet_of_structures(ground.site)])
    return layout.points[np.unique(KDTree(layout.points).query(chosen)[1])]


def _feet_of_structures(site: Site) -> Floats:
    """The lowest points of the ground at which an impenetrable zone meets soil, such as the toe of a wall."""
    corners: dict[bool, set[tuple[float, ...]]] = {True: set(), False: set()}
    for zone in site.section.zones:
        corners[bool(site.impenetrable[zone.material])] |= set(map(tuple, shapely.get_coordinates(zone.polygon)))
    shared = np.reshape(sorted(corners[True] & corners[False], key=lambda point: point[::-1]), (-1, 2))
    on_ground = shapely.dwithin(shapely.LineString(site.section.ground), shapely.points(shared), site.section.tolerance)
    return np.asarray(shared[on_ground][:_MOST_FANS])
