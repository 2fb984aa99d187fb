"""A quantity that varies along a bar, a pile or a wall."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from ..types import Floats, Ints

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Profile:
    """`values` that are linear between rising `stations`, and never negative. A station stands twice at a jump."""

    stations: Floats
    values: Floats

    @classmethod
    def least_of(cls, stations: Floats, curves: Sequence[Floats]) -> "Profile":
        """The least of some curves, with a station wherever two of them cross."""
        every = [stations]
        for one, other in combinations(curves, 2):
            gap = one - other
            at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
            every.append(stations[at] + gap[at] / (gap[at] - gap[at + 1]) * np.diff(stations)[at])
        finer = np.unique(np.concatenate(every))
        return cls(finer, np.min([np.interp(finer, stations, curve) for curve in curves], axis=0))

    def at(self, distance: Floats | float) -> Floats:
        """The value at each distance."""
        return np.asarray(np.interp(distance, self.stations, self.values))

    def integral(self, distance: Floats) -> Floats:
        """From the first station to each distance."""
        whole = np.append(0.0, np.cumsum(np.diff(self.stations) * (self.values[1:] + self.values[:-1]) / 2))
        piece = np.clip(np.searchsorted(self.stations, distance) - 1, 0, len(self.stations) - 2)
        run = distance - self.stations[piece]
        return np.asarray(whole[piece] + run * self._within(self.stations, piece, distance - run / 2))

    def pieces(self, ends: Floats, reach: float) -> tuple[Ints, Floats, Floats]:
        """The straight pieces within the spans between `ends`: the span of each, and its two shares of it and values.

        A jump within `reach` of one of the ends is taken to lie there, as it does on a mesh that follows the layers.
        """
        stations = self.stations.copy()
        for jump in np.flatnonzero(np.diff(stations) == 0):
            if abs((nearest := ends[np.abs(ends - stations[jump]).argmin()]) - stations[jump]) <= reach:
                stations[jump : jump + 2] = nearest
        stations = np.maximum.accumulate(stations)
        cuts = np.union1d(ends, stations[(stations > ends[0]) & (stations < ends[-1])])
        pairs = np.column_stack([cuts[:-1], cuts[1:]])
        span = np.searchsorted(ends, cuts[:-1], side="right") - 1
        piece = np.clip(np.searchsorted(stations, cuts[:-1], side="right") - 1, 0, len(stations) - 2)
        shares = (pairs - ends[span, None]) / np.diff(ends)[span, None]
        return span, shares, self._within(stations, piece[:, None], pairs)

    def from_below(self, ends: Floats, reach: float) -> Floats:
        """Values at both ends of each span, the line between which is nowhere above the profile."""
        span, shares, values = self.pieces(ends, reach)
        first = np.searchsorted(span, np.arange(len(ends)))
        chord = np.column_stack([values[first[:-1], 0], values[first[1:] - 1, 1]])
        line = chord[span, :1] + shares * np.diff(chord)[span]
        ratio = np.ones(len(chord))
        np.minimum.at(ratio, span, np.divide(values, line, out=np.ones_like(line), where=line > values).min(axis=1))
        return np.asarray(chord * ratio[:, None])

    def weighted_means(self, ends: Floats, reach: float, degree: int) -> Floats:
        """The means over each span, weighted by each Bernstein polynomial of degree 1 or 2."""
        span, shares, values = self.pieces(ends, reach)
        width = np.diff(shares)
        t, value = shares[:, :1] + _GAUSS * width, values[:, :1] + _GAUSS * np.diff(values)
        weights = (comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1))
        sums = [np.bincount(span, np.mean(weight * value * width, axis=1)) for weight in weights]
        return np.asarray((degree + 1) * np.column_stack(sums), dtype=np.float64)

    def _within(self, stations: Floats, piece: Ints, distance: Floats) -> Floats:
        share = (distance - stations[piece]) / np.maximum(np.diff(stations)[piece], 1e-300)
        return np.asarray(self.values[piece] + np.clip(share, 0, 1) * np.diff(self.values)[piece])
