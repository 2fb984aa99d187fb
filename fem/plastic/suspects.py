"""The singular points at which finite elements should look for a speck."""

import math

import numpy as np
import shapely

from ...model import Floats, Site
from ...model.site.singular_points import SingularPoint, singular_points
from .features import load_ends
from .mechanism import relief

_OF_A_LOAD = 0.25
"""A patch at the edge of a load reaches at most this share of its width, so that its bearing failure is left."""

_WIDEST = 0.2
"""Ground that floats further than this share of the slope's height from one point is no local matter."""


def suspects(site: Site) -> list[SingularPoint]:
    """The singular points at which the soil has too little cohesion to rule a speck out."""
    points = singular_points(site)
    exits = [point for point in points if point.cause == "seepage" and _seeps_out(site, point)]
    for stretch in _floating(site):
        at = min([np.array(point.at) for point in exits], key=lambda at: _distances(stretch, at).min(), default=None)
        if at is None or _distances(stretch, at).min() > 0.05 * relief(site):
            at = stretch[len(stretch) // 2]
        reach = max(1.5 * float(_distances(stretch, at).max()), 0.025 * relief(site))
        if reach <= 1.5 * _WIDEST * relief(site):
            exits.append(SingularPoint((float(at[0]), float(at[1])), reach, "seepage"))
    found = sorted([*exits, *_load_edges(site, points)], key=lambda point: point.reach)
    found = [point for point in found if not shapely.intersects(site.firm_ground, shapely.Point(point.at))]
    return list({point.at: point for point in found}.values())


def _distances(points: Floats, at: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points - at, axis=1))


def _load_edges(site: Site, points: tuple[SingularPoint, ...]) -> list[SingularPoint]:
    found, sides = [], site.section.ground[[0, -1], 0]
    for load in load_ends(site):
        width = float(np.linalg.norm(load[1] - load[0]))
        for edge in load[np.abs(load[:, :1] - sides).min(axis=1) > site.section.reach]:
            nearest = min(points, key=lambda point: (np.linalg.norm(edge - point.at), point.reach))
            point = SingularPoint((float(edge[0]), float(edge[1])), min(nearest.reach, _OF_A_LOAD * width), "load edge")
            # Where its weight adds little to the soil's strength, a load is as safe at its edge as in its middle.
            if any(
                c < 0.25 * weight * width * friction for c, friction, weight in _soils(site, point, site.section.reach)
            ):
                found.append(point)
    return found


def _floating(site: Site) -> list[Floats]:
    """The stretches of ground where water all but lifts off a skin that can take no tension, each as a row of points.

    With n the ground's outward normal, the effective stress across it grows with depth d at the rate

        γ ((1 - kv) n_y - kh |n_x|) - du/dd
    """
    loose = np.array([_bond(site, index) <= 0 for index in range(len(site.materials))]) & ~site.impenetrable
    if not loose.any():
        return []
    step, seismic = max(0.004 * relief(site), 1e-4 * site.section.size), site.model.seismic
    line = shapely.get_coordinates(shapely.segmentize(shapely.linestrings(site.section.ground), step))
    middle, run = (line[1:] + line[:-1]) / 2, np.diff(line, axis=0)
    normal = run[:, ::-1] * [-1, 1] / np.linalg.norm(run, axis=1, keepdims=True)
    shallow, deep = (middle - share * step * normal for share in (0.05, 0.55))
    soil = site.columns.material_at(*deep.T)
    within, soil = soil >= 0, np.maximum(soil, 0)
    rise = site.pore_pressure(deep[:, 0], deep[:, 1], soil) - site.pore_pressure(shallow[:, 0], shallow[:, 1], soil)
    press = (1 - seismic.kv) * normal[:, 1] - seismic.kh * np.abs(normal[:, 0])
    weight = 0.5 * step * site.unit_weight(deep[:, 0], deep[:, 1], soil) * press
    floats = np.flatnonzero(within & loose[soil] & (rise > 0) & (rise > 0.95 * weight))
    return [middle[part] for part in np.split(floats, np.flatnonzero(np.diff(floats) > 5) + 1) if len(part)]


def _seeps_out(site: Site, point: SingularPoint) -> bool:
    """Whether the head under the point exceeds that at it, by enough to matter beside the soil's cohesion."""
    x, y = np.full(2, point.at[0]), point.at[1] - np.array([0.0, point.reach])
    excess = float(np.diff(site.water.pressure(x, y))[0]) - site.model.water_unit_weight * point.reach
    return any(cohesion < 2 * excess for cohesion, _, _ in _soils(site, point, 0.1 * point.reach))


def _soils(site: Site, point: SingularPoint, near: float) -> list[tuple[float, float, float]]:
    """The bond, greatest tan(phi) and unit weight of each soil that comes so `near` to the point."""
    at = shapely.Point(point.at)
    used = {zone.material for zone in site.section.zones if shapely.dwithin(zone.polygon, at, near)}
    return [
        (_bond(site, i), float(site.strengths[i].friction.max()), site.materials[i].unit_weight or 0.0)
        for i in sorted(used)
        if not site.impenetrable[i]
    ]


def _bond(site: Site, material: int) -> float:
    """What holds a soil together under no stress: its cohesion, or its tensile strength if that is less."""
    tension = site.materials[material].tensile_strength
    return min(float(site.strengths[material].cohesion.min()), math.inf if tension is None else tension)
