"""The force that a pile or a wall puts on a mass that slides past it, by the plastic analysis of the beam alone.

On each side of the slip surface the soil presses on the beam, at its limit, first one way and then the other. For a
shear T at the surface, that leaves a least moment m(T) there. With P(s) the limit force out to a distance s from the
surface, H the length of that side, and Mp and V the capacities:

    m = max(∫ max(T - P(s), P(s) - P(H), -V) ds,  ∫ max(T - P(s), 0) ds - Mp)

The first term is that of a rigid length, and the second that of a hinge. An end that cannot turn leaves only the
second. The force is the greatest T for which the two sides' moments sum to no more than zero. That gives each of
Broms's and Viggiani's (1981) mechanisms, in any layers.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..inputs.structures import Pile
from ..types import Bools, Floats
from .beams import Beam
from .limit_pressure import active, passive
from .lines import points_at
from .profile import Profile

BeamLimit = Literal["shear", "soil flow", "embedment", "bending", "rotation"]
_LIMITS: tuple[BeamLimit, ...] = ("shear", "soil flow", "embedment", "bending", "rotation")
_Forces = Sequence[tuple[float, float]]
"""Each is a distance from the head, and a force across the beam."""
_SHARES = np.linspace(0, 1, 121) ** 2
"""The places along one side at which its shear is summed, closest by the slip surface."""


@dataclass(frozen=True, eq=False)
class CrossingForce:
    """At `depths` from the head: the `force`, its `moment` about the crossing, and what `limits` it."""

    depths: Floats
    force: Floats
    moment: Floats
    limits: tuple[BeamLimit, ...]

    def at(self, depth: Floats) -> tuple[Floats, Floats]:
        """The force and the moment. The moment is that of a force on the head's side of the crossing."""
        return np.interp(depth, self.depths, self.force), np.interp(depth, self.depths, self.moment)

    def limit_at(self, depth: float) -> BeamLimit:
        """What sets the force at one depth."""
        return self.limits[int(np.abs(self.depths - depth).argmin())]


class _Side:
    """The length of a beam between each of some depths and one `end`."""

    def __init__(self, beam: Beam, pressure: Profile, depths: Floats, end: float) -> None:
        self.beam, self.is_fixed = beam, (beam.given.tip if end else beam.given.head) == "fixed"
        along = depths[:, None] + _SHARES * (end - depths[:, None])
        self.distance = np.abs(along - depths[:, None])
        self.held = np.abs(pressure.integral(along) - pressure.integral(depths)[:, None])
        self.greatest = np.full(len(depths), np.inf) if end and self.is_fixed else self.held[:, -1]

    def moments(self, force: Floats) -> tuple[Floats, Floats]:
        """The least moment at the surface that a rigid length allows, and that a hinge does."""
        shear = force[:, None] - self.held
        hinged = np.trapezoid(np.maximum(shear, 0.0), self.distance) - self.beam.moment_capacity
        reversed_ = np.maximum(self.held - self.held[:, -1:], -self.beam.shear_capacity)
        rigid = np.trapezoid(np.maximum(shear, reversed_), self.distance)
        return np.full_like(rigid, -np.inf) if self.is_fixed else rigid, hinged

    def moment(self, force: Floats) -> Floats:
        return np.maximum(*self.moments(force))


def pile_force(beam: Beam, behind: int, factor: float) -> CrossingForce:
    """That of a row of piles, for a slide whose head is on the side `behind` (1 for the right).

    Below the slip surface the row takes no more than a wall would, in ground whose strength is divided by `factor`.
    One with no limit pressure gives its shear capacity at any depth.
    """
    assert isinstance(beam.given, Pile)
    depths, limit = _depths(beam), beam.limit_pressure
    if not beam.given.lets_soil_flow:
        return CrossingForce(depths, np.full_like(depths, beam.shear_capacity), 0 * depths, _LIMITS[:1] * len(depths))
    held = Profile(
        beam.stations, np.minimum(limit.values, _net_passive(beam, behind, factor) * (factor if beam.factored else 1))
    )
    return _embedded(beam, depths, limit, held)


def _embedded(beam: Beam, depths: Floats, upper: Profile, lower: Profile) -> CrossingForce:
    """For a beam that soil can press either way, with these limits above the slip surface and below it."""
    above, below = _Side(beam, upper, depths, 0.0), _Side(beam, lower, depths, beam.length)
    caps = np.array([np.full_like(depths, beam.shear_capacity), above.greatest, below.greatest])
    force = _greatest(lambda force: above.moment(force) + below.moment(force) <= 0, caps.min(axis=0))
    hinge = np.any([np.less(*side.moments(force)) for side in (above, below)], axis=0)
    moment = np.minimum(np.maximum(above.moment(force), 0.0), -below.moment(force))
    return CrossingForce(depths, force, moment, _limits(force, caps, hinge))


def wall_force(beam: Beam, behind: int, factor: float, anchors: _Forces = (), loads: _Forces = ()) -> CrossingForce:
    """The same for a wall: that of a cantilever, or of a pile if soil on both sides can give more."""
    alone, net = _cantilever(beam, behind, factor, anchors, loads), _net_passive(beam, behind, factor)
    if loads:
        return alone
    either = np.minimum(net, _net_passive(beam, -behind, factor))
    buried = _embedded(beam, alone.depths, Profile(beam.stations, either), Profile(beam.stations, net))
    more = buried.force > alone.force
    limits = tuple(pair[int(which)] for which, *pair in zip(more, alone.limits, buried.limits, strict=True))
    return CrossingForce(
        alone.depths, np.maximum(alone.force, buried.force), np.where(more, buried.moment, alone.moment), limits
    )


def _cantilever(beam: Beam, behind: int, factor: float, anchors: _Forces, loads: _Forces) -> CrossingForce:
    """For a wall that the mass presses on in step with the vertical stress.

    `anchors` hold it back: those above the mass's thrust relieve its moment, and those below the slip surface add to
    the ground there. `loads` push it forwards, and leave less for the mass.
    """
    depths, back, net = (
        _depths(beam),
        beam.soil(3 * behind * beam.ground.section.reach),
        _net_passive(beam, behind, factor),
    )
    for at, pull in anchors:
        near = np.abs(beam.stations - at) < beam.length / 40
        net = net + near * pull / np.trapezoid(1.0 * near, beam.stations)
    below = _Side(beam, Profile(beam.stations, net), depths, beam.length)
    above = _Side(beam, Profile(beam.stations, back.stress + back.pore_pressure), depths, 0.0)
    whole = np.maximum(above.held[:, -1], 1e-300)
    lever = np.trapezoid(whole[:, None] - above.held, above.distance) / whole
    pushed = sum((push * (depths >= at) for at, push in loads), 0 * depths)
    relief = sum((pull * np.maximum(depths - at - lever, 0.0) for at, pull in anchors), 0 * depths)
    relief -= sum(push * np.maximum(depths - at, 0.0) for at, push in loads)
    relief += beam.moment_capacity if above.is_fixed else 0.0
    caps = np.array(
        [np.full_like(depths, beam.shear_capacity), beam.ground.unyielding * depths + pushed, below.greatest]
    )

    def moment(force: Floats) -> Floats:
        return np.asarray(np.maximum(force * lever - relief, -beam.moment_capacity))

    def spare(force: Floats) -> Floats:
        return -below.moment(np.maximum(force + pushed, 0.0))

    force = _greatest(lambda force: moment(force) <= spare(force), np.maximum(caps.min(axis=0) - pushed, 0.0))
    at_surface = np.minimum(np.maximum(moment(force), 0.0), np.minimum(spare(force), force * lever))
    return CrossingForce(
        depths, force, at_surface * (force > 0), _limits(force, caps - pushed, np.less(*below.moments(force)))
    )


def _net_passive(beam: Beam, behind: int, factor: float) -> Floats:
    """Rankine's passive pressure in front, less the active pressure behind, at each station.

    Ground that falls away in front resists less, so its stress is the least within twice the depth of the place.
    """
    ground, aside = beam.ground, 3 * behind * beam.ground.section.reach
    back, front = beam.soil(aside), beam.soil(-aside)
    x, y = points_at(beam.line, beam.stations).T
    x = x - behind * np.outer([0.7, 1.4, 2.0], np.maximum(front.depth, 0.0))
    x = np.clip(x, ground.section.lower_left[0] + abs(aside), ground.section.upper_right[0] - abs(aside))
    stress = np.minimum(front.stress, ground.soil_at(x, y + 0 * x).stress.min(axis=0))
    pushing = active(back.cohesion / factor, back.friction / factor, back.stress) + back.pore_pressure
    holding = passive(front.cohesion / factor, front.friction / factor, stress) + front.pore_pressure
    net = np.where(ground.impenetrable[front.material], ground.unyielding, np.maximum(holding - pushing, 0.0))
    return np.asarray(net * (front.material >= 0))


def _depths(beam: Beam) -> Floats:
    """The beam's own stations, and more near its ends, where the force grows fastest."""
    near = beam.length * np.array([0.002, 0.005, 0.01])
    return np.unique(np.concatenate([beam.stations, near, beam.length - near]))


def _greatest(is_carried: Callable[[Floats], Bools], most: Floats) -> Floats:
    """The greatest force up to `most` that is carried, by bisection of its logarithm."""
    low, high = 1e-7 * most, most
    for _ in range(20):
        middle = np.sqrt(low * high)
        carried = is_carried(middle)
        low, high = np.where(carried, middle, low), np.where(carried, high, middle)
    return np.asarray(np.where(is_carried(most), most, low * is_carried(low)))


def _limits(force: Floats, caps: Floats, hinge: Bools) -> tuple[BeamLimit, ...]:
    kind = np.where(force >= caps.min(axis=0), caps.argmin(axis=0), np.where(hinge, 3, 4))
    return tuple(_LIMITS[index] for index in kind)
