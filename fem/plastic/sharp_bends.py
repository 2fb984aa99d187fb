"""The bends of pore pressure and strength that are sharp enough for a coarse mesh to miss a slide along them."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from ...meshing.generate import size_for
from ...model import Bools, Floats, Ints, Site
from ...model.site.pressure_grid import PressureGrid
from .bends import bends_of, heavier_when_wet

_SHARP = 0.1
"""The share of the strength that a first mesh may miss at a bend which it does not follow."""

_MOST_POINTS = 400
_COARSE_ELEMENTS = 250


@dataclass(frozen=True, eq=False)
class SharpBends:
    """The `lines` that a mesh follows; and of those the `troughs`, where the ground is weaker than on either side."""

    lines: list[Floats]
    troughs: list[Floats]


_known: WeakKeyDictionary[Site, SharpBends] = WeakKeyDictionary()


def sharp_bends(site: Site) -> SharpBends:
    """The sharpest bends, as many as a first mesh can afford."""
    if site not in _known:
        segments = bends_of(site).given
        (sharpness, trough), least = _sharpness(site, segments), _SHARP
        while sum(map(len, lines := _joined(site, segments[sharpness > least]))) > _MOST_POINTS:
            least *= 1.3
        _known[site] = SharpBends([*lines, *_wet_outline(site)], _joined(site, segments[(sharpness > least) & trough]))
    return _known[site]


def _wet_outline(site: Site) -> list[Floats]:
    """Where a grid's pressure falls to zero, if the unit weight changes there."""
    if not (isinstance(site.water, PressureGrid) and heavier_when_wet(site)):
        return []
    rings = shapely.get_rings(shapely.get_parts(site.water.wet_area()))
    affordable = shapely.get_num_coordinates(rings).sum() <= _MOST_POINTS
    return [shapely.get_coordinates(ring) for ring in rings] if affordable else []


def _joined(site: Site, segments: Floats) -> list[Floats]:
    if not len(segments):
        return []
    merged = shapely.line_merge(shapely.multilinestrings(np.asarray(shapely.linestrings(segments))))
    straight = shapely.simplify(shapely.get_parts(merged), 1e-3 * site.section.tolerance)
    return [shapely.get_coordinates(line) for line in straight]


def _sharpness(site: Site, segments: Floats) -> tuple[Floats, Bools]:
    """The share of the strength s that a coarse element, h across, could miss at each segment; and which are troughs.

    The share is the greatest |s(d) - 2 s(0) + s(-d)| / 2 for distances d up to h / 2 on either side, but no more than
    the segment's own bend would give at h / 2: the rest belongs to its neighbours.
    """
    if not len(segments):
        return np.empty(0), np.empty(0, dtype=bool)
    run = segments[:, 1] - segments[:, 0]
    normal = np.repeat(run[:, ::-1] * [-1, 1] / np.linalg.norm(run, axis=1, keepdims=True), 2, axis=0)
    points = (segments[:, :1] + np.array([[0.15], [0.85]]) * run[:, None]).reshape(-1, 2)
    material = np.repeat(site.columns.material_at(*segments.mean(axis=1).T), 2)
    # Pore pressure counts against friction, or against a tension cut-off.
    friction = np.array([lines.friction.mean() for lines in site.strengths])
    friction = np.maximum(friction, [0.3 * (soil.tensile_strength is not None) for soil in site.materials])
    cohesion = np.array([lines.cohesion.mean() for lines in site.strengths])

    def strength(at: Ints, distance: float) -> Floats:
        x, y = (points[at] + distance * normal[at]).T
        here = material[at]
        return np.asarray(site.added_cohesion(x, y, here) - friction[here] * site.pore_pressure(x, y, here))

    every, half, near = np.arange(len(points)), size_for(site.section, _COARSE_ELEMENTS) / 2, site.section.tolerance
    x, y = points.T
    own = cohesion[material] + site.added_cohesion(x, y, material)
    own += friction[material] * np.maximum(site.columns.above(x, y)[0], 2 * half * site.unit_weight(x, y, material))
    own = np.where(site.impenetrable[material] | (own <= 0), np.inf, own)
    middle = strength(every, 0.0)

    def rises(at: Ints, distance: float) -> Floats:
        return np.asarray((np.array([strength(at, distance), strength(at, -distance)]) - middle[at]) / own[at])

    slopes = rises(every, near) * half / near
    sharpness = np.abs(slopes.mean(axis=0))
    bent = np.flatnonzero(sharpness > _SHARP)
    missed = np.max([np.abs(rises(bent, half / 3**k).mean(axis=0)) for k in range(4)], axis=0)
    sharpness[bent] = np.minimum(sharpness[bent], missed)
    return sharpness.reshape(-1, 2).max(axis=1), np.asarray((slopes.min(axis=0) > _SHARP).reshape(-1, 2).any(axis=1))
