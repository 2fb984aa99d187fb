"""Rival mechanisms. A mesh that is refined for one slide overrates every other, and the smaller ones the most.

So each face and each load gets a run of meshes of its own, on which only the ground near it can yield.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...model import Site
from ...model.site.singular_points import singular_points
from ..ground.patches import toe_window
from ..mechanism import Mechanism
from ..plastic.features import Feature, features, gaps_between_plates, least_factor
from ..plastic.mechanism import relief
from ..plastic.windows import share_of_work
from .refinement import Refinement
from .solution import Scope

_MOST = 12
"""How many windows on faces are tried at most: those that seem the weakest."""

_SAME = 0.7
"""A window that holds more than this share of a mechanism has nothing new to show."""

_ACROSS = 8
"""How many elements lie along a feature in the first mesh of its window."""


@dataclass(frozen=True, eq=False)
class Rival:
    """Where another slide may lie. Its first mesh has elements of `size` along `line`; without one, it is the usual."""

    scope: Scope
    line: shapely.Geometry | None = None
    size: float = 0.0


def rivals_of(run: Refinement, ceiling: float, known: Mechanism | None = None) -> list[Rival]:
    """The places where a slide other than that of the run might have a factor under `ceiling`."""
    ground = run.latest.problem.ground
    site, min_depth = ground.site, run.scope.min_depth
    ranked: list[tuple[float, Rival]] = []
    for feature in features(site):
        if feature.downhill * ground.direction >= 0 and feature.reach > 0.5 * min_depth:
            ranked += _beside(run, feature, ceiling)
    ranked.sort(key=lambda pair: pair[0])
    loads = len(site.model.loads)
    return [
        *(rival for _, rival in ranked[: _MOST + loads]),
        *_toes(run),
        *_gaps(run),
        *_shallower(run),
        *_elsewhere(run),
        *_again(run, known),
    ]


def _again(run: Refinement, known: Mechanism | None) -> Iterator[Rival]:
    """The mechanism that the same section had with other strengths, unless the run has come upon it."""
    if known is None or {"left": -1, "right": 1, "both": 0}[known.facing] * run.latest.problem.ground.direction < 0:
        return
    line, size = shapely.LineString(known.surface), max(float(np.ptp(known.surface[:, 0])), known.depth)
    if shapely.hausdorff_distance(line, shapely.LineString(run.latest.mechanism.surface)) > 0.2 * size:
        window = line.convex_hull.buffer(0.06 * size + known.depth if known.kind == "skin" else size, quad_segs=4)
        yield Rival(replace(run.scope, window=window), line, size / (_ACROSS * (3 if known.kind == "skin" else 1)))


def _gaps(run: Refinement) -> Iterator[Rival]:
    """A large slide can squeeze soil out beside a plate, but only a mesh that is fine there shows it.

    The pressure is greatest at the lowest gap.
    """
    site = run.latest.problem.ground.site
    for way in (-1, 1):
        gaps = [gap for gap in gaps_between_plates(site) if gap.downhill == way]
        if gaps and way * run.latest.problem.ground.direction >= 0:
            gap = min(gaps, key=lambda gap: gap.ends[:, 1].min())
            line, at = shapely.LineString(gap.ends), run.latest.mechanism.squeezed_at
            if not (at and shapely.dwithin(line, shapely.Point(at), gap.length)):
                yield Rival(replace(run.scope, window=site.section.outline), line, gap.length / _ACROSS)


def _toes(run: Refinement) -> Iterator[Rival]:
    """Seepage can make a slide at a toe the weakest, though it is small beside the face."""
    for toe in singular_points(run.latest.problem.ground.site):
        if toe.is_toe and share_of_work(run.latest.problem, run.latest.collapse, toe_window(toe)) < _SAME:
            yield Rival(Scope(toe_window(toe)), shapely.Point(toe.at), toe.furthest / (2 * _ACROSS))


def _beside(run: Refinement, feature: Feature, ceiling: float) -> Iterator[tuple[float, Rival]]:
    """The windows on one feature, each with a figure below its factor."""
    site, min_depth = run.latest.problem.ground.site, run.scope.min_depth
    line, around = shapely.LineString(feature.ends), feature.surroundings(max(feature.reach, 1.5 * min_depth))
    zones = [zone for zone in site.section.zones if not site.impenetrable[zone.material]]
    near = {zone.material for zone in zones if zone.polygon.intersects(around)}
    least = {material: least_factor(site, feature, material) for material in near}
    touch = feature.surroundings(0.02 * feature.length)
    exposed = [
        zone for zone in zones if zone.material in near and zone.polygon.intersection(touch).area > 0.1 * touch.area
    ]
    own = shapely.union_all([zone.polygon for zone in exposed])

    def is_new(window: shapely.Geometry) -> bool:
        return share_of_work(run.latest.problem, run.latest.collapse, window) < _SAME

    # Failing the whole of its surroundings, the face's own soil; and sand slides in a skin, whatever lies deeper.
    whole = min(least.values(), default=np.inf)
    outcrop = min((least[zone.material] for zone in exposed), default=np.inf)
    if whole < ceiling and is_new(around):
        yield whole, Rival(Scope(around, min_depth), line, feature.length / _ACROSS)
    elif outcrop < ceiling and is_new(around & own):
        yield outcrop, Rival(Scope(around & own, min_depth), line, feature.length / _ACROSS)
    if feature.downhill and not min_depth and len(exposed) == 1 and _is_sand(site, exposed[0].material):
        skin = feature.surroundings(0.06 * feature.length) & own
        if outcrop < ceiling and is_new(skin):
            yield outcrop, Rival(Scope(skin), line, feature.length / (3 * _ACROSS))


def _is_sand(site: Site, material: int) -> bool:
    lines = site.strengths[material]
    return bool(lines.cohesion.min() <= 0 and lines.friction.any())


def _shallower(run: Refinement) -> Iterator[Rival]:
    """The cohesion that passes over a skin also lifts the slides just under it, maybe above a deeper one."""
    section, depth = run.latest.problem.ground.site.section, 2 * run.scope.min_depth
    ground = shapely.LineString(section.ground)
    while run.latest.skin_cohesion and depth < run.latest.mechanism.depth:
        yield Rival(replace(run.scope, window=shapely.buffer(ground, depth, quad_segs=4)))
        depth *= 3


def _elsewhere(run: Refinement) -> Iterator[Rival]:
    """A small slide that the first mesh happened to resolve can hide a large one that it did not."""
    site, mechanism = run.latest.problem.ground.site, run.latest.mechanism
    if mechanism.kind != "skin" and mechanism.area < 0.1 * relief(site) ** 2:
        mass = shapely.MultiPoint(mechanism.surface).convex_hull.buffer(0.5 * mechanism.depth)
        yield Rival(replace(run.scope, window=site.section.outline - mass))
