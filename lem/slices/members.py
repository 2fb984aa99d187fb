"""Bars, piles and walls as straight lengths in a frame, each with what it can hold."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import shapely

from ...model import Floats, Site
from ...model.inputs.structures import Contact, Pile
from ...model.structures.bars import Bar
from ...model.structures.beam_force import CrossingForce, pile_force, wall_force
from ...model.structures.beams import Beam
from ...model.structures.forces import Limit
from ...model.structures.lines import corners_of, stations_of

_Local = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class BarLeg:
    """One straight length of a bar, between two `ends`, of which the first is `start` from the bar's own."""

    bar: Bar
    ends: Floats
    start: float

    @property
    def name(self) -> str:
        """The bar's."""
        return self.bar.name

    @property
    def spacing(self) -> float:
        """The width of slope that one bar holds."""
        return self.bar.given.spacing

    @property
    def is_factored(self) -> bool:
        """Whether the factor of safety divides any of its force."""
        return self.bar.given.factored

    def limit_at(self, distance: float, _factor: float) -> Limit:
        """What sets its force at a distance from the bar's start."""
        return self.bar.limit_at(distance)


@dataclass(frozen=True, eq=False)
class BeamLeg:
    """The same for a wall or a row of piles, with its force at the soil's `full` strength.

    A wall rests on the strength of the ground in front. Its force is linear in 1 / F, through that at `half` strength.
    """

    beam: Beam
    ends: Floats
    start: float
    full: CrossingForce
    half: CrossingForce | None = None

    @property
    def name(self) -> str:
        """The beam's."""
        return self.beam.name

    @property
    def spacing(self) -> float:
        """The width of slope that one pile holds."""
        return self.beam.spacing

    @property
    def is_factored(self) -> bool:
        """Whether the factor of safety divides any of its force."""
        return self.beam.factored or self.half is not None

    @property
    def is_tangent(self) -> bool:
        """Whether it pushes along the slip surface."""
        return isinstance(self.beam.given, Pile) and self.beam.given.direction == "tangent"

    def holds(self, depth: Floats) -> tuple[Floats, Floats]:
        """The force and the moment, each as the part that F does not divide and the part that it does."""
        full = np.array(self.full.at(depth))
        divided = full * self.beam.factored if self.half is None else 2 * (full - np.array(self.half.at(depth)))
        force, moment = np.stack([full - divided, divided], axis=1)
        return force, moment

    def limit_at(self, distance: float, factor: float) -> Limit:
        """What sets its force at a distance from the head."""
        return (self.half if self.half and factor > 1.33 else self.full).limit_at(distance)


@dataclass(frozen=True, eq=False)
class Plate:
    """One of a given width on the ground: its `patch` from left to right, and its `traction` for a unit of tension.

    The bar's `head` is `distance` from its start.
    """

    bar: Bar
    head: Floats
    distance: float
    patch: Floats
    traction: Floats

    @property
    def tension(self) -> float:
        """The most that the bar can put on it."""
        return float(self.bar.capacity.at(self.distance))

    @property
    def reach(self) -> float:
        """From the head to its furthest point."""
        return float(np.linalg.norm(self.patch - self.head, axis=1).max())


def plates(site: Site, local: _Local, sign: float) -> list[Plate]:
    """Those that have a `plate_width`. Slices take no credit for a default."""
    ground, found = shapely.LineString(site.section.ground), []
    for bar, (end, inner) in product(site.bars, ((0, 1), (-1, -2))):
        width = bar.given.plate_width and bar.plate_widths[end]
        if width and ground.dwithin(shapely.Point(bar.line[end]), site.section.reach):
            patch, (head, within) = (
                local(site.ground_around(bar.line[end], width))[:: int(sign)],
                local(bar.line[[end, inner]]),
            )
            traction = (within - head) / np.hypot(*(within - head)) / stations_of(patch)[-1]
            found.append(Plate(bar, head, float(bar.stations[end]), patch, traction))
    return found


def bar_legs(site: Site, local: _Local) -> list[BarLeg]:
    """Those of every bar."""
    return [BarLeg(bar, *leg) for bar in site.bars for leg in _legs(local(bar.line))]


def beam_legs(site: Site, local: _Local, sign: float) -> list[BeamLeg]:
    """Those of every row of piles and every wall. A wall is set a hair back, to hold a mass that ends at its face."""
    legs = [BeamLeg(pile, local(pile.line), 0.0, pile_force(pile)) for pile in site.piles]
    for wall in site.walls:
        forces = [wall_force(wall, int(sign), factor) for factor in (1.0, 2.0)]
        legs += [BeamLeg(wall, *leg, *forces) for leg in _legs(np.add(local(wall.line), [2 * site.section.reach, 0]))]
    return legs


def slip_planes(site: Site) -> list[tuple[Contact, Floats]]:
    """The line of each interface, and of each wall whose faces have a strength of their own."""
    return [(each, corners_of(each.along, site.section.tolerance)) for each in site.contacts.values()]


def _legs(line: Floats) -> list[tuple[Floats, float]]:
    return [(np.array(ends), float(start)) for ends, start in zip(pairwise(line), stations_of(line), strict=False)]
