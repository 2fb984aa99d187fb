"""Patches of ground that are lent cohesion, so that a speck at a singular point does not hide the slope's own slide."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Site
from ...model.site.singular_points import SingularPoint
from ..mechanism import LocalFailure

_SIDES = 12


class PatchedSite(Site):
    """A site with the patch of each local failure. All else is shared with the plain one."""

    def __init__(self, site: Site, failures: Sequence[LocalFailure]) -> None:
        vars(self).update(vars(site))
        self.failures = tuple(failures)


def patch_outline(centre: Floats | tuple[float, float], radius: float) -> Floats:
    """A closed regular polygon, with no corner level with its centre or straight under it, where lines often run."""
    turn = (np.arange(_SIDES + 1) % _SIDES + 0.5) * 2 * np.pi / _SIDES
    return np.asarray(centre + radius * np.column_stack([np.cos(turn), np.sin(turn)]))


def in_patch(mesh: Mesh, centre: Floats | tuple[float, float], radius: float) -> Bools:
    """Whether the middle of each triangle lies in the patch."""
    return np.asarray(shapely.contains_xy(shapely.Polygon(patch_outline(centre, radius)), mesh.corners.mean(axis=1)))


def set_aside(site: Site) -> tuple[LocalFailure, ...]:
    """The local failures that have a patch on this site."""
    return site.failures if isinstance(site, PatchedSite) else ()


def has_grown_round(surface: Floats, failure: LocalFailure) -> bool:
    """Whether a slide is no more than the speck, grown just large enough to pass round its patch."""
    return failure.cause != "toe" and bool(np.linalg.norm(surface - failure.place, axis=1).max() < 2 * failure.radius)


def toe_window(toe: SingularPoint) -> shapely.Polygon:
    """The ground round a toe, with room for its local failures and for the least slides that are not."""
    return shapely.Polygon(patch_outline(toe.at, 1.5 * toe.furthest))


def patch_lines(site: Site) -> list[Floats]:
    """The outlines of the site's patches, which its meshes must follow."""
    return [patch_outline(failure.place, failure.radius) for failure in set_aside(site)]


def lent_cohesion(site: Site, mesh: Mesh) -> Floats:
    """What each triangle is lent: the most of any patch that it lies in."""
    lent = np.zeros(len(mesh.triangles))
    for failure in set_aside(site):
        lent = np.maximum(lent, failure.lent_cohesion * in_patch(mesh, failure.place, failure.radius))
    return lent
