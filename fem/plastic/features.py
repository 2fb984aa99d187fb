"""The features of the ground that can each have a slide of their own: faces, the outcrops on them, and loads."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ...model import Floats, Site
from ..structures.bar_paths import plate_lines

_SMOOTHING = (0.04, 0.01, 0.002)
"""The ground is smoothed by each of these shares of the section's height, to find faces of every size."""

_FLATTEST = 0.1
"""Ground that rises less than this for each unit of its run is no face."""


@dataclass(frozen=True, eq=False)
class Feature:
    """A face or a load, from end to end. `reach` is how far from it a slide of its own may go.

    `downhill` is -1 if a face falls to the left, +1 if to the right, and 0 for a load.
    """

    ends: Floats
    reach: float
    downhill: int

    @property
    def length(self) -> float:
        """From end to end."""
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    def surroundings(self, reach: float | None = None) -> shapely.Polygon:
        """All that lies within `reach` of it."""
        return shapely.LineString(self.ends).buffer(reach or self.reach, quad_segs=4)


def features(site: Site) -> list[Feature]:
    """Every face, whole and in pieces, and every load."""
    loads = [Feature(ends, 2.5 * float(np.linalg.norm(ends[1] - ends[0])), 0) for ends in load_ends(site)]
    return [*_faces(site), *loads]


def load_ends(site: Site) -> list[Floats]:
    """The two ends of each load, a line load being spread as finite elements take it."""
    return [
        (site.spread(load)[0] if load.along is None else np.array(load.along))[[0, -1]] for load in site.ground_loads
    ]


def _faces(site: Site) -> list[Feature]:
    section = site.section
    ground = shapely.LineString(section.ground)
    height = float(section.upper_right[1] - section.lower_left[1])
    cuts = _cuts(site, ground)
    spans: list[tuple[float, float]] = []
    for share in _SMOOTHING:
        corners = np.asarray(shapely.points(shapely.get_coordinates(shapely.simplify(ground, share * height))))
        for start, end in pairwise(shapely.line_locate_point(ground, corners)):
            pieces = pairwise([start, *cuts[(cuts > start) & (cuts < end)], end])
            for low, high in [(start, end), *pieces]:
                if all(abs(low - a) + abs(high - b) > 0.25 * (high - low) for a, b in spans):
                    spans.append((low, high))
    found = []
    for span in spans:
        ends = shapely.get_coordinates(shapely.line_interpolate_point(ground, span))
        run, rise = ends[1] - ends[0]
        if abs(rise) > max(_FLATTEST * abs(run), 5 * section.reach):
            found.append(Feature(ends, max(1.2 * abs(rise), 0.5 * abs(run)), -int(np.sign(rise))))
    return found


def gaps_between_plates(site: Site) -> list[Feature]:
    """The pieces of faces that plates leave bare, and that are short beside those plates."""
    plates = [shapely.LineString(plate) for plate in _plates(site)]
    gaps = []
    for face in _faces(site) if plates else ():
        line, middle = shapely.LineString(face.ends), shapely.Point(face.ends.mean(axis=0))
        beside = [plate.length for plate in plates if shapely.dwithin(plate, line, site.section.reach)]
        if face.length < 0.5 * max(beside, default=0) and not shapely.dwithin(plates, middle, site.section.reach).any():
            gaps.append(face)
    return gaps


def _plates(site: Site) -> list[Floats]:
    return [plate for bar in site.bars for plate in plate_lines(site, bar) if plate is not None]


def _cuts(site: Site, ground: shapely.LineString) -> Floats:
    """How far along the ground its material changes, a water line meets it, or an anchor plate ends."""
    section = site.section
    corners = np.vstack([np.unique(shapely.get_coordinates(zone.polygon), axis=0) for zone in section.zones])
    corners, zones = np.unique(corners, axis=0, return_counts=True)
    shores = shapely.line_merge(shapely.intersection(ground, shapely.buffer(site.water.wet_area(), section.reach)))
    lines = [*_plates(site), *(shapely.get_coordinates(part) for part in shapely.get_parts(shores) if part.length > 0)]
    points = np.asarray(shapely.points(np.vstack([corners[zones > 1], *(line[[0, -1]] for line in lines)])))
    return np.unique(shapely.line_locate_point(ground, points[shapely.dwithin(points, ground, section.reach)]))


def least_factor(site: Site, feature: Feature, material: int) -> float:
    """A quick figure below the factor of any slide that a face has of its own in one material:

        F = N c / (γ H + q) + (1 - ru / cos² β) tan φ / tan β

    The first term is that of an upright cut in clay, with N = 3.8, or 2 if tension is limited; the second is that of
    an endless slope of sand. kh steepens β. A load has no such figure, and gets 0.
    """
    soil, lines, seismic = site.materials[material], site.strengths[material], site.model.seismic
    run, rise = np.abs(feature.ends[1] - feature.ends[0])
    segments, tractions = site.ground_tractions
    loaded = shapely.dwithin(shapely.linestrings(segments), shapely.LineString(feature.ends), feature.reach)
    along, down = np.meshgrid(np.linspace(0.05, 0.95, 5), [0.03, 0.2, 0.5, 1.0])
    x, y = (feature.ends[0] + along.reshape(-1, 1) * (feature.ends[1] - feature.ends[0])).T
    y, soils = y - down.ravel() * rise, np.full(len(x), material)
    shaking = math.hypot(1 - seismic.kv, seismic.kh)
    stress = shaking * rise * site.unit_weight(x, y, soils).max() + np.abs(tractions[loaded]).max(initial=0)
    if not (feature.downhill and stress):
        return 0.0
    cohesion = lines.cohesion.min() + site.added_cohesion(x, y, soils).min()
    friction = lines.friction.min() + site.added_friction(x, y, soils).min()
    ru = np.max(site.pore_pressure(x, y, soils) / np.maximum(site.vertical_stress(x, y), 1e-9 * stress))
    slope = min(math.atan2(rise, run) + math.atan2(seismic.kh, 1 - seismic.kv), math.pi / 2)
    sand = max(math.cos(slope) ** 2 - ru, 0.0) * friction / (math.sin(slope) * math.cos(slope))
    return float((3.8 if soil.tensile_strength is None else 2.0) * cohesion / stress + sand)
