"""A descent from several polylines at once, by probing moves one at a time and then combining those that gain."""

from collections.abc import Callable

import numpy as np

from ....model import Bools, Floats
from ...slices import Polylines
from .space import PolylineSpace

Objective = Callable[[Polylines, bool], Floats]
"""The value to minimise on each polyline, infinite where there is none; a rough one will do if the flag is set."""

_COMBINED = ((2, 1.0), (4, 1.0), (4, 0.5), (8, 0.7), (8, 0.35), (1000, 0.5), (1000, 0.2))
"""How many of the best moves are added together, and the share of their sum that is taken."""
_MOMENTUM = np.array([0.0, 1.0, 2.5])


def evaluate(
    space: PolylineSpace, objective: Objective, nodes: Floats, *, rough: bool = False
) -> tuple[Floats, Floats]:
    """Trials of any batch shape, made admissible, and their values."""
    flat = nodes.reshape(-1, *nodes.shape[-2:]).copy()
    values = np.full(len(flat), np.inf)
    size = max(16, 60_000 // (50 + len(space.frame.corners) + 2 * len(space.frame.lines)))
    for first in range(0, len(flat), size):
        flat[first : first + size], fit = space.admit(flat[first : first + size])
        if len(rows := first + np.flatnonzero(fit)):
            values[rows] = objective(space.polylines(flat[rows]), rough)
    return flat.reshape(nodes.shape), values.reshape(nodes.shape[:-2])


def descend(
    space: PolylineSpace, objective: Objective, nodes: Floats, *, step: float, finest: float, rounds: int,
    enough: float = -np.inf, rival: float = np.inf,
) -> tuple[Floats, Floats]:  # fmt: skip
    """Improved trials and their values. Steps are shares of a surface's length, and shrink from `step` to `finest`.

    The descent ends early on a value that is low `enough`. A trial is given up when it lags far behind the others, or
    behind a `rival` value that was found elsewhere.
    """
    nodes, values = evaluate(space, objective, nodes)
    steps, drift = np.full(len(nodes), step), np.zeros_like(nodes)
    active = np.arange(len(nodes))
    for _ in range(rounds):
        if values.min() <= enough:
            break
        tried, found = _round(space, objective, nodes[active], values[active], steps[active], drift[active])
        each, best = np.arange(len(active)), found.argmin(axis=1)
        trial, value = tried[each, best], found[each, best]
        gain = (values[active] - value) / np.maximum(np.abs(value), 0.1)
        better = value < values[active]
        drift[active] = np.where(better[:, None, None], trial - nodes[active] + drift[active] / 2, 0.0)
        nodes[active[better]], values[active[better]] = trial[better], value[better]
        # A gain that is small for the step shows that the step is too long for the valley.
        steps[active] *= np.where(gain > 0.05 * steps[active], 1.0, np.where(better, 0.55, 0.35))
        least = min(values.min(), rival)
        behind = values - least > (0.02 + 5 * steps) * max(abs(least), 0.1)
        active = active[((steps > finest) & ~behind)[active]]
        if not len(active):
            break
    return nodes, values


def _round(
    space: PolylineSpace, objective: Objective, nodes: Floats, values: Floats, steps: Floats, drift: Floats
) -> tuple[Floats, Floats]:
    """The trials around each given one, and their values."""
    moves = _moves(space, nodes) * (steps * (nodes[:, -1, 0] - nodes[:, 0, 0]))[:, None, None, None]
    here, count = nodes[:, None], moves.shape[1]
    probes, probed = evaluate(space, objective, space.move(here, np.hstack([moves, -moves])))
    ahead, back = probed[:, :count] - values[:, None], probed[:, count:] - values[:, None]
    # Each move is taken to the foot of the parabola through its three values; failing that, as probed if it gains.
    slope, curve = (ahead - back) / 2, ahead + back
    smooth = np.isfinite(curve) & (curve > 0)
    least = np.minimum(ahead, back)
    share = np.where(smooth, np.clip(-slope / curve, -2, 2), np.where(ahead < back, 1.0, -1.0) * (least < 0))
    gain = np.where(smooth, -slope * share - curve * share**2 / 2, -least)
    # At a boundary or a limit the values are not on a parabola, and a move that lost both ways is best left out.
    held = (least >= 0) & _held(space, nodes, moves)
    share[held], gain[held] = 0.0, 0.0
    change = np.abs(share)[..., None, None] * (
        np.where((share > 0)[..., None, None], probes[:, :count], probes[:, count:]) - here
    )
    change = np.where((gain > 0)[..., None, None], np.nan_to_num(change), 0.0)
    sums = np.cumsum(np.take_along_axis(change, np.argsort(-gain, kind="stable")[..., None, None], axis=1), axis=1)
    combined = np.stack([part * sums[:, min(many, count) - 1] for many, part in _COMBINED], axis=1)
    combined = np.hstack([combined + push * drift[:, None] for push in _MOMENTUM])
    leaps, leapt = evaluate(space, objective, space.move(here, combined))
    return np.hstack([probes, leaps]), np.hstack([probed, leapt])


def _moves(space: PolylineSpace, nodes: Floats) -> Floats:
    """Directions, shaped (trial, move, node, 2). A node on a boundary follows it, unless it is moved straight off."""
    points, count = space.points(nodes), nodes.shape[1]
    gaps, slopes = space.boundaries(points[:, 1:-1])
    on = np.abs(gaps).min(axis=2, keepdims=True) < 3 * space.clearance
    slope = np.take_along_axis(slopes, np.abs(gaps).argmin(axis=2)[..., None], axis=2)
    chord = points[:, 2:] - points[:, :-2]
    chord /= np.linalg.norm(chord, axis=2, keepdims=True)
    follow = np.concatenate([np.ones_like(slope), slope], axis=2) / np.hypot(1, slope)

    def field(inner: Floats, end: float) -> Floats:
        ends = np.broadcast_to([end, 0.0], (len(nodes), 1, 2))
        return np.hstack([ends, inner, ends])[:, None]

    normal = chord[..., ::-1] * [-1, 1]
    index, unit = np.arange(count), np.eye(count)
    hats = [1 - np.abs(index - at) / width for width in (2, 4, 8) for at in range(width, count - 2, width)]
    tapers = [1 - index / reach for reach in (2, 3, 5, 8, 13) if reach < count]
    blocks = [1.0 * (index < reach) for reach in (2, 3, 5, 8, 13) if reach < count - 1]
    ends = np.maximum([*tapers, *blocks], 0.0)
    groups = [
        (field(np.where(on, follow, chord), 1.0), unit),
        (field(0.4 * normal, 0.0), unit[1:-1]),
        (field(0.5 * normal * ~on, 0.0), np.maximum(hats, 0.0)),
        (field(np.where(on, follow, [1.0, 0.0]), 1.0), np.vstack([ends, ends[:, ::-1]])),
    ]
    return np.hstack([direction * weights[..., None] for direction, weights in groups])


def _held(space: PolylineSpace, nodes: Floats, moves: Floats) -> Bools:
    """Whether each move takes a node off a boundary, or an end off a mark."""
    gaps, slopes = space.boundaries(nodes[:, 1:-1])
    on = np.abs(gaps).min(axis=2) < 3 * space.clearance
    slope = np.take_along_axis(slopes, np.abs(gaps).argmin(axis=2)[..., None], axis=2)[:, None, :, 0]
    off = np.abs(moves[:, :, 1:-1, 1] - slope * moves[:, :, 1:-1, 0]) > space.clearance
    marked = np.abs(nodes[:, [0, -1], :1] - space.family.marks).min(axis=2) < space.clearance
    return np.asarray((off & on[:, None]).any(axis=2) | ((moves[:, :, [0, -1], 0] != 0) & marked[:, None]).any(axis=2))
