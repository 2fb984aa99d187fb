"""Balancing the flows at every point of one mesh, by Newton's method.

The relative permeability is far too steep for a step in pressure to be taken as it comes. So each point turns its step
into the change that it was meant to make in its own outflow, and moves along its true curve until it has made it. A
point can thus pass from saturated to draining to dry, or back, in one step.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ...model import Bools, Floats, Ints
from .conditions import Conditions
from .network import Flows, Network
from .soils import PRESSURES, SATURATED, STEP, piece_of

_TOLERANCE = 1e-7
_ROUNDING = 4e-15
_SETTLED = 1e-5
_SHORT = 0.2
_PLAIN_STEPS = 8
_SPELL = 30
_MAX_STEPS = 7 * _SPELL


@dataclass(frozen=True, eq=False)
class Balance:
    """The pressure head at each point, and the flow that heads and seepage faces `give` to it (negative: take)."""

    pressure: Floats
    give: Floats
    converged: bool


def flooded(network: Network, conditions: Conditions) -> Floats:
    """A start: the section full of still water, up to the highest head."""
    level = conditions.head[conditions.fixed].max(initial=0.0)
    return np.asarray(np.maximum(level - network.y, 0.0))


def balance(network: Network, conditions: Conditions, pressure: Floats, *, near: bool = False) -> Balance:
    """The pressures at which every point's flows balance, from a first guess.

    Balanced means that the points' errors add up to a negligible part of the flow, and that the last step moved no
    pressure noticeably: the flow alone would not notice a wrong pressure in a tight soil.

    From a guess that is `near`, pressures rise only a little at a time. A step can dry a point of a thin film of water,
    as in an open drain; the next then sees a closed pool behind it, and would flood the section to fill that.
    """
    lowest, highest = _limits(network, conditions)
    pressure = np.clip(pressure, lowest, highest)
    damping, last, change = np.ones(len(pressure)), np.zeros(len(pressure)), np.inf
    short = _short_rise(network, conditions) if near else np.full(len(pressure), np.inf)
    rise = short
    for step in range(_MAX_STEPS):
        pressure, flows = _with_pits_filled(network, conditions, pressure)
        excess = network.leaving(flows) - conditions.supply
        held = conditions.fixed | (conditions.face & (pressure >= 0) & (excess <= 0))
        give = np.where(held, excess, 0.0)
        error = np.maximum(np.abs(excess) - _rounding_error(network, flows), 0.0)[~held].sum()
        if change < _SETTLED and error <= _TOLERANCE * (np.abs(give).sum() + np.abs(conditions.supply).sum()):
            return Balance(pressure, give, True)
        moved = np.clip(_step(network, flows, pressure, excess, held, damping), lowest, highest)
        change = float(np.abs((moved - pressure) / damping).max())
        ceiling = np.maximum(pressure, 0.0) + rise
        moved, rise = np.minimum(moved, ceiling), np.where(moved > ceiling, 1.5 * rise, short)
        move, pressure = moved - pressure, moved
        damping, last = _step_shares(damping, move, last, step), move
    return Balance(pressure, give, False)


def _short_rise(network: Network, conditions: Conditions) -> Floats:
    """A share of the height of the links at each point that has a sharp free surface; no limit at any other."""
    height, ends = np.zeros(len(network.y)), np.stack([network.first, network.second])
    np.maximum.at(height, ends.ravel(), np.tile(np.ptp(network.y[ends], axis=0), 2))
    return np.where(conditions.sharp & (height > 0), _SHORT * height, np.inf)


def _with_pits_filled(network: Network, conditions: Conditions, pressure: Floats) -> tuple[Floats, Flows]:
    """A draining point with nowhere lower to drain to can only hold water, so it is put at zero pressure."""
    flows = network.flows(pressure)
    pit = conditions.sharp & (pressure < 0) & (network.gather(flows.source, flows.fall) == 0)
    if not pit.any():
        return pressure, flows
    pressure = np.where(pit, 0.0, pressure)
    return pressure, network.flows(pressure)


def _rounding_error(network: Network, flows: Flows) -> Floats:
    """The error in each point's balance that the arithmetic alone explains."""
    stiffness = network.conductance * flows.share
    leaving = network.gather(flows.source, stiffness + network.conductance * flows.fall)
    return _ROUNDING * (leaving + network.gather(flows.target, stiffness))


def _step_shares(damping: Floats, move: Floats, last: Floats, step: int) -> Floats:
    """The share of its next step that each point takes: all at first, then less for those that swing to and fro.

    That can settle into a cycle of its own, so every other spell takes short, equal steps instead.
    """
    if step < _PLAIN_STEPS:
        return damping
    if step // _SPELL % 2:
        return np.full(len(damping), 1 / (2 + step // _SPELL))
    swinging = (move * last < 0) & (np.abs(move) > 0.3 * np.abs(last))
    return np.where(swinging, np.maximum(0.5 * damping, 0.02), np.minimum(1.5 * damping, 1.0))


def _limits(network: Network, conditions: Conditions) -> tuple[Floats, Floats]:
    """The least and greatest pressure at each point: its condition, and the maximum principle where that holds."""
    y, fixed = network.y, conditions.fixed
    heads = np.append(conditions.head[fixed], y[conditions.face])
    bottom = np.full(len(y), PRESSURES[0]) if (conditions.supply < 0).any() else min(heads.min(), y.min()) - y - STEP
    top = np.full(len(y), 1e9) if (conditions.supply > 0).any() else conditions.head[fixed].max(initial=heads.min()) - y
    lowest = np.where(conditions.sharp, -STEP, bottom)
    highest = np.maximum(np.where(conditions.face, np.minimum(top, 0.0), top), lowest)
    return np.where(fixed, conditions.head - y, lowest), np.where(fixed, conditions.head - y, highest)


def _step(network: Network, flows: Flows, pressure: Floats, excess: Floats, held: Bools, damping: Floats) -> Floats:
    """The pressures after one step of Newton's method: J dp = -r at every point that is not held.

    r is the `excess` of a point's outflow, and J its derivative. A link's flow T k_r(p_s) (h_s - h_t), from its
    source s to its target t, changes by T (k_r + k_r' (h_s - h_t)) with p_s, and by -T k_r with p_t.
    """
    source, target, count = flows.source, flows.target, len(pressure)
    piece = piece_of(pressure) - ((pressure == 0) & (excess > 0))
    stiffness = network.conductance * flows.share
    felt = piece == SATURATED
    slope = network.soils.share(network.material, pressure[source], piece[source])[1]
    by_source = stiffness * (felt[source] | ~network.sharp) + network.conductance * flows.fall * slope
    by_target = stiffness * (felt[target] | ~network.sharp)
    diagonal = network.gather(source, by_source) + network.gather(target, by_target)

    # The unknown is each point's change of outflow, so that every column has a unit diagonal and sums to about zero.
    free = ~held & (diagonal > 0)
    scale = np.divide(1.0, diagonal, out=np.zeros(count), where=free)
    rows, columns = np.append(target, source), np.append(source, target)
    values = -np.append(by_source, by_target) * scale[columns]
    change = _solve(rows, columns, values * free[rows], -excess * ~held)
    moved = _follow_curves(network, flows, pressure, change * damping)
    return moved + _backflow(network, flows, pressure, moved, diagonal) * free


def _backflow(network: Network, flows: Flows, pressure: Floats, moved: Floats, diagonal: Floats) -> Floats:
    """How far to raise each dry point that has just sunk below the head of a wetter neighbour.

    The reversed link conducts as its wet end does, which the step did not foresee. Left alone, the point would be
    refilled and overshoot again for ever.
    """
    head = moved + network.y
    overshoot = np.minimum(head[flows.target] - head[flows.source], (pressure - moved)[flows.source])
    turned = np.flatnonzero(~network.sharp & (overshoot > 0))
    source, target = flows.source[turned], flows.target[turned]
    beyond, _ = network.soils.share(network.material[turned], moved[target], piece_of(moved[target]))
    gained = network.conductance[turned] * np.maximum(beyond - flows.share[turned], 0.0)
    rise = np.zeros(len(moved))
    np.maximum.at(rise, source, overshoot[turned] * gained / (gained + diagonal[source]))
    return rise


def _solve(rows: Ints, columns: Ints, values: Floats, right: Floats) -> Floats:
    """The solution of (I + the given entries) x = right. A trace more on the diagonal lets a closed pool fill."""
    keep, own = values != 0, np.arange(len(right))
    entries = np.append(values[keep], np.full(len(own), 1 + 1e-14))
    matrix = csc_array((entries, (np.append(rows[keep], own), np.append(columns[keep], own))))
    factors = splu(
        matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=1, options={"SymmetricMode": True}
    )
    return np.asarray(factors.solve(right), dtype=np.float64)


def _follow_curves(network: Network, flows: Flows, pressure: Floats, change: Floats) -> Floats:
    """The pressure at which each point's outflow has changed by `change`, its neighbours staying as they are.

    The outflow is taken as a p + b max(p, 0) + the sum over soils of c k_r(p), with a, b and c frozen.
    """
    soils, count = network.soils, len(pressure)
    stiffness = network.conductance * flows.share
    a, b = (
        network.gather(flows.source, part) + network.gather(flows.target, part)
        for part in (stiffness * ~network.sharp, stiffness * network.sharp)
    )
    owners, owner = np.unique(network.material * count + flows.source, return_inverse=True)
    c, (material, point) = np.bincount(owner, network.conductance * flows.fall), np.divmod(owners, count)
    now = soils.share(material, pressure[point], piece_of(pressure)[point])[0]

    def gain(joint: Ints) -> Floats:
        p = PRESSURES[joint]
        linear = a * (p - pressure) + b * (np.maximum(p, 0.0) - np.maximum(pressure, 0.0))
        return np.asarray(linear + network.gather(point, c * (soils.relative[material, joint[point]] - now)))

    first = SATURATED - 1 if soils.sharp[network.material].all() else 0
    low, high = np.full(count, first), np.full(count, SATURATED + 1)
    while (high - low > 1).any():
        middle = (low + high) // 2
        above = gain(middle) <= change
        low, high = np.where(above, middle, low), np.where(above, high, np.maximum(middle, low + 1))
    start = np.clip(pressure, PRESSURES[low], np.where(low == SATURATED, np.inf, PRESSURES[high]))
    slope = a + b * (low == SATURATED) + network.gather(point, c * soils.share(material, start[point], low[point])[1])
    rest = change - np.where(start == pressure, 0.0, gain(np.where(start > pressure, low, high)))
    moved = start + np.divide(rest, slope, out=np.zeros(count), where=slope > 0)
    return np.where(change == 0, pressure, moved)
