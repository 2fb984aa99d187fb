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

    It rests on the strength of the ground in front, so its force is linear in 1 / F, through that at `half` strength.
    """

    beam: Beam
    ends: Floats
    start: float
    full: CrossingForce
    half: CrossingForce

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
        return self.beam.factored or bool(np.any(self.half.force != self.full.force))

    @property
    def is_wall(self) -> bool:
        """Whether it is continuous."""
        return not isinstance(self.beam.given, Pile)

    @property
    def is_tangent(self) -> bool:
        """Whether it pushes along the slip surface."""
        return isinstance(self.beam.given, Pile) and self.beam.given.direction == "tangent"

    def holds(self, depth: Floats) -> tuple[Floats, Floats]:
        """The force and the moment, each as the part that F does not divide and the part that it does."""
        full, half = np.array(self.full.at(depth)), np.array(self.half.at(depth))
        divided = 2 * (full - half / (2 if self.beam.factored else 1))
        force, moment = np.stack([full - divided, divided], axis=1)
        return force, moment

    def limit_at(self, distance: float, factor: float) -> Limit:
        """What sets its force at a distance from the head."""
        return (self.half if factor > 1.33 else self.full).limit_at(distance)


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
    """Those whose `plate_width` is given, and leaves no gap to the next: slices cannot try the soil in a gap."""
    ground, found = shapely.LineString(site.section.ground), []
    for bar, (end, inner) in product(site.bars, ((0, 1), (-1, -2))):
        width = bar.given.plate_width if bar.plate_widths[end] and not bar.gaps[end] else None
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
    behind = int(sign)
    legs = [BeamLeg(pile, local(pile.line), 0.0, *(pile_force(pile, behind, f) for f in (1, 2))) for pile in site.piles]
    for index, wall in enumerate(site.walls):
        path = shapely.LineString(wall.line)
        loads = [
            (path.project(shapely.Point(at)), -behind * force[0]) for on, at, force in site.wall_loads if on == index
        ]
        forces = [wall_force(wall, behind, factor, _anchors(site, index, behind, factor), loads) for factor in (1, 2)]
        line = np.add(local(wall.line), [2 * site.section.reach, 0])
        legs += [BeamLeg(wall, ends, start, *forces) for ends, start in _legs(line)]
    return legs


def _anchors(site: Site, wall: int, behind: int, factor: float) -> list[tuple[float, float]]:
    """The distance from a wall's head to each bar that holds it back, and the level part of that bar's pull."""
    line, found = shapely.LineString(site.walls[wall].line), []
    for bar, (end, inner) in product(site.bars, ((0, 1), (-1, -2))):
        run = bar.line[inner] - bar.line[end]
        if bar.walls[end] == wall and behind * run[0] > 0:
            kept, divided = bar.split(bar.capacity.at(bar.stations[end]))
            found.append(
                (
                    line.project(shapely.Point(bar.line[end])),
                    float((kept + divided / factor) * abs(run[0]) / np.hypot(*run)),
                )
            )
    return found


def slip_planes(site: Site) -> list[tuple[Contact, Floats]]:
    """The line of each interface, and of each wall whose faces have a strength of their own."""
    return [(each, corners_of(each.along, site.section.tolerance)) for each in site.contacts.values()]


def _legs(line: Floats) -> list[tuple[Floats, float]]:
    return [(np.array(ends), float(start)) for ends, start in zip(pairwise(line), stations_of(line), strict=False)]
