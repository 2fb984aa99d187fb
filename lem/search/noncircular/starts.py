"""Polylines from which to start: arcs, and wedges that slide on the floor of each zone."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from ....model import Floats
from ...slices import Circles, Polylines
from .space import PolylineSpace

TOE_ANGLES = np.radians([-40.0, -20.0, 5.0])
HEAD_ANGLES = np.radians([45.0, 62.0])
STATIONS = 10
MOST_FLOORS = 24


def on_arcs(circles: Circles, count: int) -> Floats:
    """`count` points, evenly along each arc."""
    x = np.hstack([circles.start, circles.divisions(count - 1), circles.end])
    return np.stack([x, circles.level(x)], axis=-1)


def wedges(space: PolylineSpace, count: int, *, only_humped: bool = False) -> Iterator[Floats]:
    """For each floor, trials of `count` nodes that run along a length of it and climb straight to the ground."""
    for floor in _floors(space):
        if only_humped and np.diff(np.arctan2(*np.diff(floor, axis=0).T[::-1])).min(initial=0.0) > -1e-3:
            continue
        runs = []
        for first, last in combinations(_stations(space, floor), 2):
            inset = 0.01 * (last - first)  # leaves room for a ramp where the floor crops out
            x = np.array([first + inset, *floor[(floor[:, 0] > first + 2 * inset), 0], np.inf])
            x = np.append(x[x < last - 2 * inset], last - inset)
            runs.append(resampled(np.column_stack([x, np.interp(x, *floor.T)]), count - 2))
        run = np.add(runs, [0, space.clearance])
        toes = [_daylight(space, run[:, 0], angle + np.pi, 0.0) for angle in TOE_ANGLES]
        heads = [_daylight(space, run[:, -1], angle, space.frame.crack_depth) for angle in HEAD_ANGLES]
        points = np.concatenate([np.hstack([toe[:, None], run, head[:, None]]) for toe in toes for head in heads])
        yield space.nodes(points)


def resampled(points: Floats, count: int, weights: Floats | None = None) -> Floats:
    """A line with `count` points: the least telling are dropped, or its pieces divided by their weighted lengths."""
    while len(points) > count:
        points = np.delete(points, 1 + _offsets(points).argmin(), axis=0)
    if len(points) == count:
        return points
    length = np.hypot(*np.diff(points, axis=0).T) * (1.0 if weights is None else weights)
    parts = np.ones(len(length), dtype=int)
    for _ in range(count - len(points)):
        parts[np.round(length / parts / length.max(), 6).argmax()] += 1
    share = np.append(0.0, np.cumsum(np.repeat(1 / parts, parts)))
    return np.column_stack([np.interp(share, np.arange(len(points)), column) for column in points.T])


def renoded(space: PolylineSpace, nodes: Floats, count: int) -> Floats:
    """The same surface with `count` nodes: none idle, one where it changes soil, and the rest where it is free."""
    points = space.points(nodes)
    span = points[-1, 0] - points[0, 0]
    while len(points) > 2 and (offsets := _offsets(points)).min() < 1e-5 * span:
        points = np.delete(points, 1 + offsets.argmin(), axis=0)
    x = points[:, 0]
    for crossing in np.sort(Polylines.through(points[None]).crossings(space.frame.interfaces)[0]):
        if len(x) < count - 2 and np.abs(x - crossing).min() > 4e-3 * span:
            x = np.sort(np.append(x, crossing))
    points = np.column_stack([x, np.interp(x, *points.T)])
    held = np.abs(space.boundaries((points[1:] + points[:-1]) / 2)[0]).min(axis=1) < 3 * space.clearance
    finer = resampled(points, count, np.where(held, 0.3, 1.0))
    finer[[0, -1]] = nodes[[0, -1]]
    return finer


def _offsets(points: Floats) -> Floats:
    """How far each inner point lies from the line between its neighbours."""
    (x, y), (run, rise) = (points[1:-1] - points[:-2]).T, (points[2:] - points[:-2]).T
    return np.asarray(np.abs(x * rise - y * run) / np.hypot(run, rise))


def _floors(space: PolylineSpace) -> list[Floats]:
    """The undersides of the zones of soil, thinnest zone first. In a weak zone a slide runs along the floor."""
    frame, floors = space.frame, []
    zones = [zone.polygon for zone in frame.site.section.zones if not frame.site.impenetrable[zone.material]]
    for polygon in sorted(zones, key=lambda polygon: polygon.area / polygon.length):
        for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
            points = frame.local(shapely.get_coordinates(ring))[:: int(frame.sign)]
            edges = np.stack([points[:-1], points[1:]], axis=1)[np.diff(points[:, 0]) > frame.tiny]
            lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges)))
            floors += [shapely.get_coordinates(line) for line in shapely.simplify(lines, frame.tiny)]
    floors = [floor[np.argsort(floor[:, 0])] for floor in floors if np.ptp(floor[:, 0]) > space.family.shortest]
    return floors[:MOST_FLOORS]


def _stations(space: PolylineSpace, floor: Floats) -> Floats:
    """The x at which a wedge may join or leave a floor: closest under slopes and loads, and at its chief bends."""
    frame = space.frame
    x = np.linspace(floor[0, 0], floor[-1, 0], 201)
    marks = space.family.point(np.append(space.family.marks[1:-1], space.family.ranges[:2].mean(axis=1)))[0]
    away = np.maximum(np.maximum(marks.min() - x, x - marks.max()), 0.0)
    density = np.cumsum(1 / (1 + (away / frame.height) ** 2))
    even = np.interp(np.linspace(density[0], density[-1], STATIONS), density, x)
    bends = resampled(floor, min(len(floor), 6))[:, 0]
    return np.sort(np.append(bends, even[np.abs(even[:, None] - bends).min(axis=1) > 0.2 * np.diff(even).min()]))


def _daylight(space: PolylineSpace, points: Floats, angle: float, depth: float) -> Floats:
    """Where a ray from each point first comes within `depth` of the ground; the section's end if it never does."""
    ground, ray = space.family.ground - [0, depth], np.array([np.cos(angle), np.sin(angle)])
    rays = Polylines.through(np.stack([points, points + 2 * space.frame.size * ray], axis=1))
    reach = (rays.crossings(np.stack([ground[:-1], ground[1:]], axis=1)) - points[:, :1]) / ray[0]
    reach = np.fmin.reduce(reach, axis=1)[:, None]
    return np.asarray(np.where(np.isnan(reach), ground[-1 if ray[0] > 0 else 0], points + reach * ray))
