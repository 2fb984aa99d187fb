"""The tension that a bar can hold at each place along it, and what sets that."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ..types import Floats
from .bar_layout import BarLine
from .ground import Ground
from .lines import points_at
from .profile import Profile

BarLimit = Literal["tension", "pull-out", "head"]
_PIECES = 64
"""Bond that grows with the overburden is summed over so many."""


@dataclass(frozen=True, eq=False)
class Bar(BarLine):
    """A bar in its ground. Forces are per unit of slope width."""

    ground: Ground = field(kw_only=True)

    @cached_property
    def _limits(self) -> tuple[Floats, list[tuple[BarLimit, Floats]]]:
        """Some stations, and at them the tension that each way of failing allows.

        A length of bar pulls out at ∫ (bond + perimeter x (bond_stress + F* σ′v)) ds, plus what its head holds.
        """
        given, (first, last) = self.given, self.bonded
        stations = np.union1d(np.linspace(first, last, _PIECES + 1 if given.pullout_factor else 2), self.stations)
        middles = (stations[1:] + stations[:-1]) / 2
        stress = np.full_like(middles, given.bond_stress or 0.0)
        if given.pullout_factor:
            stress += given.pullout_factor * self.ground.soil_at(*points_at(self.line, middles).T).stress
        bond = ((given.bond or 0.0) + given.perimeter * stress) * ((middles > first) & (middles < last))
        behind = np.append(0.0, np.cumsum(bond * np.diff(stations)))
        limits: list[tuple[BarLimit, Floats]] = [("tension", np.full_like(stations, given.long_term_capacity))]
        for anchored, held in zip(given.anchored_ends, (behind, behind[-1] - behind), strict=True):
            if anchored and given.head_capacity is not None:
                limits.append(("head", given.head_capacity + held))
            elif given.is_bonded and not anchored:
                limits.append(("pull-out", held))
        return stations, [(name, tension / given.spacing) for name, tension in limits]

    @cached_property
    def capacity(self) -> Profile:
        """The greatest tension, against the distance from the start."""
        stations, limits = self._limits
        return Profile.least_of(stations, [tension for _, tension in limits])

    def limit_at(self, distance: float) -> BarLimit:
        """What sets the capacity at one place."""
        stations, limits = self._limits
        return min(limits, key=lambda limit: float(np.interp(distance, stations, limit[1])))[0]

    def split(self, capacity: Floats) -> tuple[Floats, Floats]:
        """The part of some capacities that the factor of safety does not divide, and the part that it does."""
        given = self.given
        kept = np.minimum(capacity, (given.prestress or 0.0) / given.spacing) if given.factored else capacity
        return kept, capacity - kept
