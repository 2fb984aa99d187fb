"""The force that a pile or a wall puts on a mass that slides past it, by the plastic analysis of the beam alone.

On each side of the slip surface the soil presses on the beam, at its limit, first one way and then the other. For a
shear T at the surface, that leaves a least moment m(T) there. With P(s) the limit force out to a distance s from the
surface, H the length of that side, and Mp and V the capacities:

    m = max(∫ max(T - P(s), P(s) - P(H), -V) ds,  ∫ max(T - P(s), 0) ds - Mp)

The first term is that of a rigid length, and the second that of a hinge. An end that cannot turn leaves only the
second. The force is the greatest T for which the two sides' moments sum to no more than zero. That gives each of
Broms's and Viggiani's (1981) mechanisms, in any layers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..inputs.structures import Pile
from ..types import Bools, Floats
from .beams import Beam
from .limit_pressure import active, passive
from .profile import Profile

BeamLimit = Literal["shear", "soil flow", "embedment", "bending", "rotation"]
_LIMITS: tuple[BeamLimit, ...] = ("shear", "soil flow", "embedment", "bending", "rotation")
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


def pile_force(beam: Beam) -> CrossingForce:
    """That of a row of piles. One with no limit pressure gives its shear capacity at any depth."""
    assert isinstance(beam.given, Pile)
    depths = _depths(beam)
    if not beam.given.lets_soil_flow:
        return CrossingForce(depths, np.full_like(depths, beam.shear_capacity), 0 * depths, _LIMITS[:1] * len(depths))
    above, below = (_Side(beam, beam.limit_pressure, depths, end) for end in (0.0, beam.length))
    caps = np.array([np.full_like(depths, beam.shear_capacity), above.greatest, below.greatest])
    force = _greatest(lambda force: above.moment(force) + below.moment(force) <= 0, caps.min(axis=0))
    hinge = np.any([np.less(*side.moments(force)) for side in (above, below)], axis=0)
    moment = np.minimum(np.maximum(above.moment(force), 0.0), -below.moment(force))
    return CrossingForce(depths, force, moment, _limits(force, caps, hinge))


def wall_force(beam: Beam, behind: int, factor: float) -> CrossingForce:
    """That of a wall whose soil is on the side `behind` (1 for the right), with strengths divided by `factor`.

    The wall is a cantilever. The mass presses on it in step with the vertical stress, and the ground below the slip
    surface holds it by Rankine's passive pressure in front, less the active pressure behind.
    """
    aside, ground, depths = 3 * behind * beam.ground.section.reach, beam.ground, _depths(beam)
    back, front = beam.soil(aside), beam.soil(-aside)
    pushing = active(back.cohesion / factor, back.friction / factor, back.stress) + back.pore_pressure
    holding = passive(front.cohesion / factor, front.friction / factor, front.stress) + front.pore_pressure
    net = np.where(ground.impenetrable[front.material], ground.unyielding, np.maximum(holding - pushing, 0.0))
    below = _Side(beam, Profile(beam.stations, net * (front.material >= 0)), depths, beam.length)
    above = _Side(beam, Profile(beam.stations, back.stress + back.pore_pressure), depths, 0.0)
    whole = np.maximum(above.held[:, -1], 1e-300)
    lever = np.trapezoid(whole[:, None] - above.held, above.distance) / whole
    relief = beam.moment_capacity if above.is_fixed else 0.0
    caps = np.array([np.full_like(depths, beam.shear_capacity), ground.unyielding * depths, below.greatest])
    force = _greatest(lambda force: force * lever - relief + below.moment(force) <= 0, caps.min(axis=0))
    moment = np.maximum(force * lever - relief, 0.0)
    return CrossingForce(depths, force, moment, _limits(force, caps, np.less(*below.moments(force))))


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
