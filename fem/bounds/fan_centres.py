"""The points at which a lower bound's stress must turn through a wide fan."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...meshing.layout import Layout
from ...model import Floats, Site
from ..ground.meshed_site import MeshedSite
from ..plastic.mesh_lines import load_changes

_MOST_FANS = 8
"""Of each kind."""


def fan_centres(ground: MeshedSite, layout: Layout) -> Floats:
    """The points of the layout where the traction on the ground jumps the most, or where soil meets a structure."""
    points, changes = load_changes(ground.site)
    jumps = np.linalg.norm(changes[:, :2], axis=1)
    order = np.argsort(-jumps, kind="stable")[:_MOST_FANS]
    edges = points[order[jumps[order] > 0.05 * ground.stress_scale]]
    chosen = np.vstack([edges, _feet_of_structures(ground.site), _ends_of_cuts(ground)])
    return layout.points[np.unique(KDTree(layout.points).query(chosen)[1])]


def _ends_of_cuts(ground: MeshedSite) -> Floats:
    """The ends of walls and interfaces, and where a wall enters the ground."""
    ends = [path.corners[[0, -1]] for path in (*ground.wall_paths, *ground.interface_paths)]
    ends += [path.corners[1:-1][np.diff(np.minimum(path.left, path.right) < 0)] for path in ground.wall_paths]
    return np.vstack([np.empty((0, 2)), *ends])[:_MOST_FANS]


def _feet_of_structures(site: Site) -> Floats:
    """The lowest points of the ground at which an impenetrable zone meets soil, such as the toe of a wall."""
    corners: dict[bool, set[tuple[float, ...]]] = {True: set(), False: set()}
    for zone in site.section.zones:
        corners[bool(site.impenetrable[zone.material])] |= set(map(tuple, shapely.get_coordinates(zone.polygon)))
    shared = np.reshape(sorted(corners[True] & corners[False], key=lambda point: point[::-1]), (-1, 2))
    on_ground = shapely.dwithin(shapely.LineString(site.section.ground), shapely.points(shared), site.section.tolerance)
    return np.asarray(shared[on_ground][:_MOST_FANS])
