"""Walls and rows of piles as beams, and the soil along them."""

from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np
import shapely

from ..inputs.structures import Pile, Wall
from ..types import Floats
from .ground import Ground, SoilAt
from .limit_pressure import broms, ito_matsui, passive
from .lines import points_at, stations_of
from .profile import Profile

_PIECES = 48
"""A limit pressure is taken as straight over so many pieces of a beam, and more where it meets other ground."""


@dataclass(frozen=True, eq=False)
class Beam:
    """A wall or a row of piles, whose `line` runs from its head to its tip. Forces are per unit of slope width."""

    name: str
    given: Wall | Pile
    line: Floats
    ground: Ground

    @property
    def length(self) -> float:
        """From head to tip."""
        return float(stations_of(self.line)[-1])

    @property
    def spacing(self) -> float:
        """The width of slope that the given capacities are for."""
        return self.given.spacing if isinstance(self.given, Pile) else 1.0

    @property
    def factored(self) -> bool:
        """Whether the factor of safety divides its capacities."""
        return isinstance(self.given, Pile) and self.given.factored

    @property
    def moment_capacity(self) -> float:
        """Infinite if it does not yield."""
        return (self.given.moment_capacity or np.inf) / self.spacing

    @property
    def shear_capacity(self) -> float:
        """Infinite if it does not yield."""
        return np.inf if self.given.shear_capacity is None else self.given.shear_capacity / self.spacing

    @cached_property
    def stations(self) -> Floats:
        """Distances from the head at which the soil is sampled. Where the beam meets other ground, one stands twice."""
        section, path, length = self.ground.section, shapely.LineString(self.line), self.length
        met = shapely.get_coordinates(shapely.intersection(path, [zone.polygon.boundary for zone in section.zones]))
        jumps = np.unique(shapely.line_locate_point(path, shapely.points(met)))
        jumps = jumps[(np.diff(jumps, prepend=0.0) > 4 * section.reach) & (jumps < length - 4 * section.reach)]
        even = np.linspace(0, length, _PIECES + 1)[1:-1]
        even = even[np.abs(even[:, None] - jumps).min(axis=1, initial=np.inf) > 4 * section.reach]
        return np.sort(np.concatenate([[0.0, length], even, jumps, jumps]))

    def soil(self, aside: float = 0.0) -> SoilAt:
        """The ground at each of `stations`, on its own side of a jump, and so far to the right of the beam."""
        stations, reach = self.stations, self.ground.section.reach
        nudge = reach * (np.sign(np.diff(stations, append=stations[-1])) - np.sign(np.diff(stations, prepend=0.0)))
        x, y = points_at(self.line, stations + nudge).T
        soil = self.ground.soil_at(x + aside, y)
        if not aside and (soil.material < 0).any():  # rounding may leave a beam at a face just outside it
            probes = [self.ground.soil_at(x + dx * reach, y + dy * reach) for dx, dy in ((2, 0), (-2, 0), (0, -2))]
            best = np.argmax([each.material >= 0 for each in (soil, *probes)], axis=0)
            return SoilAt(*(np.choose(best, columns) for columns in zip(*map(astuple, (soil, *probes)), strict=True)))
        return soil

    @cached_property
    def limit_pressure(self) -> Profile:
        """The soil's greatest force across each unit of a pile's length. Rock holds it fast."""
        pile, ground, soil = self.given, self.ground, self.soil()
        assert isinstance(pile, Pile)
        firm = ground.unyielding * pile.spacing
        if isinstance(pile.limit_pressure, dict):
            force = np.array([pile.limit_pressure.get(name, firm) for name in ground.names])[soil.material]
        elif pile.diameter is None:
            force = np.full(len(self.stations), firm if pile.limit_pressure is None else pile.limit_pressure)
        else:
            strength = soil.cohesion, soil.friction, soil.stress
            if pile.pressure_method == "ito-matsui":
                force = ito_matsui(*strength, pile.diameter, pile.spacing)
            else:
                force = broms(*strength, soil.depth, pile.diameter)
            # Close piles would otherwise take more than a continuous wall.
            force = np.where(ground.impenetrable[soil.material], firm, force.clip(0, pile.spacing * passive(*strength)))
        return Profile(self.stations, force / pile.spacing)
