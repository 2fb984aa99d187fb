"""Polylines from which to start: arcs, wedges that slide on the floor of each zone, and those of loads and bars."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
import shapely

from ....model import Floats
from ...slices import Circles, Polylines
from .space import PolylineSpace, lower_hull

TOE_ANGLES = np.radians([-40.0, -20.0, 5.0])
HEAD_ANGLES = np.radians([45.0, 62.0])
_UPRIGHT = np.radians(78.0)
STATIONS = 10
KINK_TOE_ANGLES = np.radians([-35.0, -15.0, 8.0, 25.0])
KINK_HEAD_ANGLES = np.radians([48.0, 61.0, 74.0])
MOST_KINKS = 24
MOST_TOES = 10


def on_arcs(circles: Circles, count: int) -> Floats:
    """`count` points, evenly along each arc."""
    x = np.hstack([circles.start, circles.divisions(count - 1), circles.end])
    return np.stack([x, circles.level(x)], axis=-1)


def wedges(space: PolylineSpace, count: int) -> Iterator[Floats]:
    """For each floor, trials of `count` nodes that run along a length of it and climb straight to the ground."""
    for floor in space.floors:
        runs = []
        for first, last in combinations(_stations(space, floor), 2):
            inset = 0.01 * (last - first)  # leaves room for a ramp where the floor crops out
            x = np.array([first + inset, *floor[(floor[:, 0] > first + 2 * inset), 0], np.inf])
            x = np.append(x[x < last - 2 * inset], last - inset)
            line = np.column_stack([x, np.interp(x, *floor.T)])
            runs.append((resampled if space.ridden is None else _sunk)(line, count - 2))
        run = np.add(runs, [0, space.clearance])
        toes = [_daylight(space, run[:, 0], angle + np.pi, 0.0) for angle in TOE_ANGLES]
        heads = [_daylight(space, run[:, -1], angle, space.frame.crack_depth) for angle in HEAD_ANGLES]
        points = np.concatenate([np.hstack([toe[:, None], run, head[:, None]]) for toe in toes for head in heads])
        yield space.nodes(points)
        if space.ridden is not None:
            yield space.nodes(_from_outcrops(space, floor, count))


def _from_outcrops(space: PolylineSpace, floor: Floats, count: int) -> Floats:
    """Trials that follow a floor right out to one of its ends, or to both."""
    ground, trials = shapely.linestrings(space.family.ground), [_sunk(floor, count)]
    crops_out = [shapely.dwithin(ground, shapely.points(end), space.frame.site.section.reach) for end in floor[[0, -1]]]
    for x in _stations(space, floor)[1:-1]:
        at = np.array([[x, np.interp(x, *floor.T)]])
        for angle in (*HEAD_ANGLES, _UPRIGHT) if crops_out[0] else ():
            head = _daylight(space, at, angle, space.frame.crack_depth)
            trials.append(np.vstack([_sunk(np.vstack([floor[floor[:, 0] < x], at]), count - 1), head]))
        for angle in TOE_ANGLES if crops_out[1] else ():
            toe = _daylight(space, at, angle + np.pi, 0.0)
            trials.append(np.vstack([toe, _sunk(np.vstack([at, floor[floor[:, 0] > x]]), count - 1)]))
    return np.array(trials)


def along_bedding(space: PolylineSpace, count: int) -> Iterator[Floats]:
    """For each bedding, trials that follow it: right through, up to a scarp, or down to a wedge at the toe."""
    frame, family = space.frame, space.family
    stations = np.union1d(family.marks, np.linspace(0, family.distance[-1], 25)[1:-1])
    toes = np.column_stack(family.point(stations))
    beds = (frame.site.materials[zone.material].bedding for zone in frame.site.section.zones)
    for angle in {np.radians((frame.sign * bed.angle + 90) % 180 - 90) for bed in beds if bed}:
        ends = _daylight(
            space, toes + 1e3 * frame.tiny * np.array([np.cos(angle), np.sin(angle)]), angle, frame.crack_depth
        )
        trials = [np.linspace(toes, ends, count, axis=1)]
        for share, rise in product((0.2, 0.4, 0.6, 0.8), HEAD_ANGLES):
            bends = toes + share * (ends - toes)
            head = _daylight(space, bends, rise, frame.crack_depth)
            trials.append(np.hstack([np.linspace(toes, bends, count - 1, axis=1), head[:, None]]))
        down = np.array([np.cos(angle), np.sin(angle)])
        for exit_ in np.column_stack(family.point(_thinned(family.marks[1:-1], 4))):  # under a toe, and out through it
            bends = toes - np.outer(toes[:, 0] - exit_[0], down / down[0]) + 0.1 * frame.height * down
            for way in TOE_ANGLES[:2]:
                toe = _daylight(space, bends, way + np.pi, 0.0)
                trials.append(np.hstack([toe[:, None], np.linspace(bends, toes, count - 1, axis=1)]))
        points = np.concatenate(trials)
        if len(points := points[(np.diff(points[..., 0]) > 0).all(axis=1)]):
            yield space.nodes(points)


def kinked(space: PolylineSpace, count: int) -> Iterator[Floats]:
    """Trials of two straight parts: an active wedge under a load or behind bars, and the block that it pushes out."""
    marks = np.column_stack(space.family.point(_thinned(space.family.marks[1:-1], MOST_TOES)))
    for tips, heads in (_under_loads(space), _behind_bars(space)):
        if not len(tips):
            continue
        rays = [_daylight(space, tips, angle + np.pi, 0.0) for angle in KINK_TOE_ANGLES]
        toes = np.concatenate([rays, np.broadcast_to(marks[:, None], (len(marks), *tips.shape))])
        corners = np.stack(np.broadcast_arrays(toes, tips, heads), axis=2).reshape(-1, 3, 2)
        corners = corners[(np.diff(corners[..., 0]) > 0).all(axis=1)]
        place = np.append(np.linspace(0, 1, count - 2), [1.5, 2.0])
        yield space.nodes(np.maximum(1 - np.abs(place[:, None] - np.arange(3)), 0.0) @ corners)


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
    for crossing in np.sort(Polylines.through(points[None]).crossings(space.frame.boundaries)[0]):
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


def _sunk(line: Floats, count: int) -> Floats:
    """A concave line of `count` points with the same ends, and otherwise under the given one."""
    x, y = line.T
    run = resampled(np.column_stack([x, lower_hull(x[None], y[None])[0]]), count)
    run[1:-1, 1] -= np.max(np.interp(x, *run.T) - y)
    return run


def _under_loads(space: PolylineSpace) -> tuple[Floats, Floats]:
    """The tip and the head of the active wedges that come up at the end of a load, or just behind a line load."""
    frame = space.frame
    ends = _thinned(np.unique(frame.load_ends if frame.site.model.loads else []), MOST_TOES)
    widths = np.diff(ends, prepend=-np.inf)[:, None] * [0.5, 1.0]
    runs = np.hstack([widths, frame.height * np.tile([0.04, 0.12, 0.3], (len(ends), 1))])
    x = np.broadcast_to(ends[:, None] + space.clearance, runs.shape)[runs < frame.height]
    runs = runs[runs < frame.height]
    heads = np.tile(np.column_stack([x, frame.top.at(x) - frame.crack_depth]), (len(KINK_HEAD_ANGLES), 1))
    return heads - np.concatenate([np.outer(runs, [1, np.tan(angle)]) for angle in KINK_HEAD_ANGLES]), heads


def _behind_bars(space: PolylineSpace) -> tuple[Floats, Floats]:
    """The tip and the head of active wedges on the end of a bar, pile or wall, or part of the way along a bar."""
    frame = space.frame
    along = [bar[0] + share * (bar[1] - bar[0]) for bar in frame.bars for share in (0.3, 0.7)]
    tips = np.vstack([_thinned(space.family.heels, MOST_KINKS), _thinned(np.reshape(along, (-1, 2)), MOST_KINKS // 2)])
    if not len(tips):
        return tips, tips
    heads = [_daylight(space, tips, angle, frame.crack_depth) for angle in KINK_HEAD_ANGLES]
    return np.tile(tips, (len(heads), 1)), np.concatenate(heads)


def _thinned(values: Floats, most: int) -> Floats:
    return values if len(values) <= most else values[np.linspace(0, len(values) - 1, most).round().astype(int)]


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
