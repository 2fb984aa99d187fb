"""Spencer's method on the slip surface traced from the finite-element mechanism."""

from typing import TYPE_CHECKING

import numpy as np
import shapely

from ...model import Floats, InputError, NoAnswerError, Site

if TYPE_CHECKING:
    from ...fem.mechanism import Mechanism
    from ...lem.results import SurfaceResult

NAME = "finite-element mechanism"


def slices_on_mechanism(site: Site, mechanism: "Mechanism") -> "SurfaceResult | None":
    """The result on the mechanism's underside; None where that is no surface that slices can take."""
    from ...lem import analyse_slices

    if mechanism.facing == "both" or mechanism.kind != "deep" or {"left", "right"} & set(mechanism.touches):
        return None
    try:
        model = site.model.replace({"surfaces": [{"name": NAME, "polyline": slip_surface(site, mechanism.surface)}]})
        return analyse_slices(Site(model, site.water), methods=("spencer",)).results[0]
    except (InputError, NoAnswerError):
        return None


def slip_surface(site: Site, underside: Floats) -> Floats:
    """The lower convex hull of the traced points, which drops the mesh's ripples, with both ends on the ground."""
    ground = shapely.LineString(site.section.ground)
    points = underside.copy()
    points[[0, -1]] = shapely.get_coordinates(shapely.shortest_line(ground, shapely.points(points[[0, -1]])))[::2]
    inner = points[1:-1][(points[1:-1, 0] > points[0, 0]) & (points[1:-1, 0] < points[-1, 0])]
    hull: list[Floats] = []
    for point in (points[0], *inner, points[-1]):
        while len(hull) > 1 and np.linalg.det([hull[-1] - hull[-2], point - hull[-2]]) <= 0:
            hull.pop()
        hull.append(point)
    return np.array(hull)
