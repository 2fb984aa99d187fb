"""The search for the critical circle: a survey of the whole section, then descents from its best places."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....model import Bools, Floats, Ints
from ...slices import Circles
from .circles import Chords, CircleFamily

Objective = Callable[[Circles, bool], Floats]
"""The value to minimise on each circle, infinite where there is none; a rough one will do if the flag is set."""

STATIONS = 18
SAGS = np.array([0.0, 0.2, 0.45, 0.7, 1.0])
STARTS = 8
REACH = 1.6
"""Hollows are explored up to this many times the least value."""
_COARSE = 0.02
_STENCIL = np.array([(toe, head) for toe in (0, -1, 1) for head in (0, -1, 1)], dtype=float)
CHORDS_PER_PROBE = len(_STENCIL) + 2


@dataclass(frozen=True, eq=False)
class Minimum:
    """The least value found in a hollow, and its (toe, head, sag) in the family."""

    family: CircleFamily
    place: Floats
    value: float

    @property
    def circle(self) -> Circles:
        """The circle, as a batch of one."""
        return self.family.circles(self.place[None])


def survey(family: CircleFamily, objective: Objective) -> tuple[Floats, Floats]:
    """Rough values and places of the best circles that differ from one another, best first."""
    values, places = scan(family, objective)
    chosen = starts(values, places, np.inf)
    return values[chosen], places[chosen]


def scan(family: CircleFamily, objective: Objective) -> tuple[Floats, Floats]:
    """Rough values and places of circles of every size, all over the section."""
    toe, head = _pairs(family).T
    chords = family.chords(toe, head)
    touching = np.sort(_tangent_sags(family, chords), axis=1)[:, :6]
    sags = np.hstack([np.broadcast_to(SAGS, (len(toe), len(SAGS))), touching])
    values = _evaluate(family, objective, chords, sags, rough=True)
    chord, column = np.nonzero(np.isfinite(values))
    return values[chord, column], np.column_stack([toe[chord], head[chord], sags[chord, column]])


def starts(values: Floats, places: Floats, ceiling: float, most: int = STARTS) -> list[int]:
    """Which of a scan's places under `ceiling` are the best that differ from one another, best first."""
    chosen: list[int] = []
    left = np.where(values <= ceiling, values, np.inf)
    length = places[:, 1] - places[:, 0]
    while len(chosen) < most and np.isfinite(left).any():
        chosen.append(best := int(left.argmin()))
        apart = np.abs(places - places[best])
        left[(apart[:, :2].sum(axis=1) < 0.45 * np.maximum(length, length[best])) & (apart[:, 2] < 0.35)] = np.inf
    return chosen


def refine(family: CircleFamily, objective: Objective, places: Floats) -> list[Minimum]:
    """The minima near `places`, least first.

    Each end of the best circle is then swept with the other held, for a hollow that the survey was too rough to see.
    """
    minima = descend(family, objective, places)
    if not minima:
        return []
    best = minima[0]
    shifts = (best.place[1] - best.place[0]) * np.array([-0.4, -0.25, -0.15, -0.07, 0.07, 0.15, 0.3])
    ends = best.place[:2] + np.concatenate([np.outer(shifts, [-1, 0]), np.outer(shifts, [0, 1])])
    ends = np.clip(ends, *family.ranges[:2].T)
    sags = np.tile(np.unique([best.place[2], *SAGS[1:]]), (len(ends), 1))
    values = _evaluate(family, objective, family.chords(*ends.T), sags, rough=False)
    row, column = np.unravel_index(values.argmin(), values.shape)
    if values[row, column] >= best.value:
        return minima
    return descend(family, objective, np.append(ends[row], sags[row, column])[None]) + minima


def descend(family: CircleFamily, objective: Objective, places: Floats) -> list[Minimum]:
    """The ends of pattern searches from several places at once, least first.

    Kinks would stall them, so each stencil also holds the nearest mark on the ground and the nearest arc that touches a
    layer. A search is dropped if it has met a better one, and ends at a coarser step if it is well above the best.
    """
    places, values = places.copy(), np.full(len(places), np.inf)
    steps, moves = np.full(len(places), 0.12), np.zeros_like(places)
    active = np.arange(len(places))
    for _ in range(80):
        if not len(active):
            break
        tried, found = probe(family, objective, places[active], steps[active], moves[active])
        each, best = np.arange(len(active)), found.argmin(axis=1)
        place, value = tried[each, best], found[each, best]
        gain = (values[active] - value) / np.maximum(np.abs(value), 1e-3)
        better = value < values[active]
        moves[active] = np.where(better[:, None], place - places[active] + moves[active] / 2, 0.0)
        places[active[better]], values[active[better]] = place[better], value[better]
        # A gain that is small for the step shows that the step is too long for the valley.
        steps[active] *= np.where(gain > 0.3 * steps[active] ** 2 + 2e-5, 1.0, np.where(better, 0.5, 0.35))
        active = active[_worth_descent(places, values, steps)[active]]
    order = np.argsort(values, kind="stable")
    settled = [i for i in order if np.isfinite(values[i]) and (steps[i] < _COARSE or i == order[0])]
    return [Minimum(family, places[i], float(values[i])) for i in settled]


def _worth_descent(places: Floats, values: Floats, steps: Floats) -> Bools:
    length = places[:, 1] - places[:, 0]
    apart = np.abs(places[:, None] - places) / np.column_stack([length, length, np.full_like(length, 2)])[:, None]
    rank = np.argsort(np.argsort(values, kind="stable"))
    met = ((apart.max(axis=2) < np.maximum(steps[:, None] / 2, 0.02)) & (rank < rank[:, None])).any(axis=1)
    behind = values - values.min() > 3 * steps * max(abs(values.min()), 0.1)
    return np.asarray((steps > 1.5e-3) & ~met & ~(behind & (steps < _COARSE)))


def probe(
    family: CircleFamily, objective: Objective, places: Floats, steps: Floats, moves: Floats
) -> tuple[Floats, Floats]:
    """The places around each given one, and their values."""
    reach = steps * (places[:, 1] - places[:, 0])
    ends = places[:, None, :2] + reach[:, None, None] * _STENCIL
    for axis in (0, 1):
        nearest = np.abs(ends[:, :, axis, None] - family.marks).argmin(axis=2)
        snap = (np.abs(family.marks[nearest] - ends[:, :, axis]) < 0.7 * reach[:, None]) & (_STENCIL[:, axis] != 0)
        ends[:, :, axis] = np.where(snap, family.marks[nearest], ends[:, :, axis])
    ahead = places[:, None] + moves[:, None] * np.array([[1.0], [2.5]])
    ends = np.clip(np.concatenate([ends, ahead[:, :, :2]], axis=1), *family.ranges[:2].T).reshape(-1, 2)
    middle = np.hstack([np.repeat(places[:, 2:], len(_STENCIL), axis=1), ahead[:, :, 2]]).reshape(-1, 1)
    step = np.repeat(steps, CHORDS_PER_PROBE)[:, None]
    chords = family.chords(*ends.T)
    sags = np.clip(middle + step * [0, -1, 1], 0, 1)
    sags[:, 1:][sags[:, 1:] == sags[:, :1]] = np.nan
    if len(family.layers) or len(family.heels):
        touching = _tangent_sags(family, chords)
        nearest = np.take_along_axis(touching, np.abs(touching - middle).argmin(axis=1)[:, None], axis=1)
        sags = np.hstack([sags, np.where(np.abs(nearest - middle) < 3 * step, nearest, np.nan)])
    values = _evaluate(family, objective, chords, sags, rough=False)
    tried = np.column_stack([np.repeat(ends, sags.shape[1], axis=0), sags.ravel()])
    return tried.reshape(len(places), -1, 3), values.reshape(len(places), -1)


def _tangent_sags(family: CircleFamily, chords: Chords) -> Floats:
    """The sags at which arcs just miss each layer's boundary, or just clear each wall, pile or bar; or infinity."""
    angles = np.hstack([chords.touching(family.layers) * (1 - 1e-7), chords.through(family.heels) * (1 + 1e-6)])
    sags = chords.sag(angles)
    return np.where((sags > 0) & (sags < 1), sags, np.inf)


def evaluate(family: CircleFamily, objective: Objective, places: Floats) -> Floats:
    """The value at each place."""
    return _evaluate(family, objective, family.chords(places[:, 0], places[:, 1]), places[:, 2:], rough=False)[:, 0]


def _evaluate(family: CircleFamily, objective: Objective, chords: Chords, sags: Floats, *, rough: bool) -> Floats:
    values = np.full(sags.shape, np.inf)
    chord, column = np.nonzero(np.isfinite(sags) & np.isfinite(chords.least)[:, None])
    size = max(16, 40_000 // (40 + len(family.frame.corners) + 2 * len(family.frame.lines)))
    for first in range(0, len(chord), size):
        some = chord[first : first + size], column[first : first + size]
        values[some] = objective(chords.circles(some[0], sags[some]), rough)
    return values


def _pairs(family: CircleFamily) -> Floats:
    """The (toe, head) of the survey: all pairs from a grid, and pairs of every size about and between the marks."""
    frame, marks = family.frame, family.marks
    if np.isnan(family.ranges).any():
        return np.empty((0, 2))
    marks = marks[np.unique(np.linspace(0, len(marks) - 1, 40).round().astype(int))]
    fine = np.linspace(0, family.distance[-1], 1001)
    x, y = family.point(fine)
    busy = (np.abs(np.gradient(y, fine)) > 0.03) | (frame.pressure.at(x) != frame.pond.at(x))
    busy = np.concatenate([fine[busy], family.station(frame.load_ends), marks[1:-1]])
    away = np.abs(fine[:, None] - busy).min(axis=1) if len(busy) else 0 * fine
    density = np.cumsum(1 / (1 + away / frame.height))
    grids = []
    for low, high in family.ranges[:2]:
        first, last = (float(np.interp(end, fine, density)) for end in (low, high))
        grid = np.interp(np.linspace(first, last, STATIONS), density, fine)
        inside = marks[(marks >= low) & (marks <= high)]
        if len(inside):
            inside = inside[np.unique(np.linspace(0, len(inside) - 1, 16).round().astype(int))]
        grids.append(np.unique(np.append(grid[1:-1], [*inside, low, high])))
    pairs = [np.stack(np.meshgrid(*grids), axis=-1).reshape(-1, 2)]
    for size in frame.height * np.array([0.04, 0.15, 0.5]):
        pairs += [marks[:, None] + size * np.array(shape) for shape in ((-0.5, 0.5), (0, 1), (-1, 0))]
    pairs += [np.column_stack([marks[:-gap], marks[gap:]]) for gap in (1, 2)]
    pairs.append(marks[:-1, None] + np.diff(marks)[:, None] * [0.25, 0.75])
    pairs += [_benches(family), _slabs(family), _past_specks(family)]
    toe, head = np.unique(np.clip(np.concatenate(pairs), *family.ranges[:2].T), axis=0).T
    keep = head > toe
    model = frame.site.model
    if not (model.loads or model.seismic.kh or frame.crack_depth or len(frame.site.ponds.segments)):
        # Under its own weight a mass moves only towards ground that is lower than some of its own.
        between = (family.distance > toe[:, None]) & (family.distance < head[:, None])
        highest = np.max(np.where(between, family.ground[:, 1], family.point(head)[1][:, None]), axis=1)
        keep &= np.maximum(highest, family.point(head)[1]) > family.point(toe)[1] + frame.tiny
    return np.asarray(np.column_stack([toe, head])[keep])


def _benches(family: CircleFamily) -> Floats:
    """Pairs from the foot of each high face to just behind it, in proportion to that face and not to the section."""
    rise, faces = np.diff(family.ground[:, 1]), _faces(family, 24)
    head = family.distance[faces + 1, None] + rise[faces, None] * [0.15, 0.4]
    return np.column_stack([np.repeat(family.distance[faces], 2), head.ravel()])


def _slabs(family: CircleFamily) -> Floats:
    """Pairs that leave each face at its foot or just as deep as they must reach, and end just behind its brink.

    A crack or a least depth makes these masses tall and short, and so unlike those of any other pair of the survey.
    """
    rise = np.diff(family.ground[:, 1])
    faces = _faces(family, 12 if family.depth else 0)
    foot, brink = family.distance[faces, None], family.distance[faces + 1, None]
    drops = np.array([1.01 * family.depth, 1.3 * family.depth, family.frame.crack_depth + family.shortest])
    toe = np.hstack([foot, np.maximum(brink - drops * (brink - foot) / rise[faces, None], foot)])
    head = brink + family.shortest * np.array([0.11, 0.5, 2, 6, 15])
    return np.stack(np.broadcast_arrays(toe[:, :, None], head[:, None]), axis=-1).reshape(-1, 2)


def _past_specks(family: CircleFamily) -> Floats:
    """Pairs about each singular point that are just too long to be specks. A failure there is least at that size."""
    points = [point for point in family.frame.singular_points if point.cause != "bar head"]
    reach = np.array([point.reach for point in points])
    shapes = [(-out, back) for out in (1.02, 2.0) for back in (0.01, 0.15, 0.35, 0.7)] + [(-0.35, 1.02)]
    return np.reshape(family.nearest_stations(points)[:, None, None] + reach[:, None, None] * shapes, (-1, 2))


def _faces(family: CircleFamily, most: int) -> Ints:
    """The lengths of the ground that rise the most."""
    rise = np.diff(family.ground[:, 1])
    return np.argsort(-rise, kind="stable")[: min(most, int(np.count_nonzero(rise > family.shortest)))]
