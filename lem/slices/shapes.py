"""Batches of slip surfaces in a frame. Arrays have a row for each surface."""

from dataclasses import dataclass

import numpy as np

from ...model import Floats, Ints


@dataclass(frozen=True, eq=False)
class Circles:
    """Arcs of the lower halves of circles, from x = `start` to `end`. Every field is a column."""

    x: Floats
    y: Floats
    radius: Floats
    start: Floats
    end: Floats
    chord: Ints | None = None
    """In a search, which of its chords each arc stands on."""

    def level(self, x: Floats) -> Floats:
        """The elevation of each surface at its own row of x."""
        return np.asarray(self.y - np.sqrt(np.maximum(self.radius**2 - (x - self.x) ** 2, 0.0)))

    def divisions(self, count: int) -> Floats:
        """The x that cut each surface into equal lengths, which keeps slices narrow where the base is steep."""
        first, last = (np.arcsin(np.clip((x - self.x) / self.radius, -1, 1)) for x in (self.start, self.end))
        return np.asarray(self.x + self.radius * np.sin(first + (last - first) * (np.arange(1, count) / count)))

    def crossings(self, segments: Floats) -> Floats:
        """The x at which each whole lower half meets some segments, padded with NaN."""
        (x, y), (run, rise) = segments[:, 0].T, (segments[:, 1] - segments[:, 0]).T
        length = np.hypot(run, rise)
        run, rise = run / length, rise / length
        along, across = (self.x - x) * run + (self.y - y) * rise, (self.x - x) * rise - (self.y - y) * run
        half = np.sqrt(self.radius**2 - across**2)
        found = []
        for distance in (along - half, along + half):
            hit = (np.abs(distance / length - 0.5) <= 0.5 + 1e-9) & (y + distance * rise <= self.y + 1e-9 * self.radius)
            found.append(np.where(hit, x + distance * run, np.nan))
        return np.hstack(found)

    def axis(self) -> tuple[Floats, Floats]:
        """The point about which moments are taken."""
        return self.x, self.y


@dataclass(frozen=True, eq=False)
class Polylines:
    """Lines through the points in each row of `x` (rising) and `y`, from the column `start` to the column `end`."""

    x: Floats
    y: Floats
    start: Floats
    end: Floats

    @classmethod
    def through(cls, points: Floats) -> "Polylines":
        """The whole lines through points shaped (row, point, xy)."""
        x, y = points[..., 0], points[..., 1]
        return cls(x, y, x[:, :1], x[:, -1:])

    def level(self, x: Floats) -> Floats:
        """The elevation of each surface at its own row of x."""
        slope = np.diff(self.y) / np.diff(self.x)
        piece = np.zeros(x.shape, dtype=np.intp) + slope.shape[1] * np.arange(len(slope))[:, None]
        for corner in self.x.T[1:-1]:
            piece += x >= corner[:, None]
        return np.asarray(self.y[:, :-1].take(piece) + slope.take(piece) * (x - self.x[:, :-1].take(piece)))

    def divisions(self, count: int) -> Floats:
        """The x that cut each surface into equal widths, and those of its corners."""
        return np.hstack([self.start + (self.end - self.start) * (np.arange(1, count) / count), self.x])

    def crossings(self, segments: Floats) -> Floats:
        """The x at which each whole line meets some segments, padded with NaN."""
        run, rise = (segments[:, 1] - segments[:, 0]).T
        own_run, own_rise = np.diff(self.x)[:, :, None], np.diff(self.y)[:, :, None]
        dx, dy = segments[:, 0, 0] - self.x[:, :-1, None], segments[:, 0, 1] - self.y[:, :-1, None]
        cross = own_run * rise - own_rise * run
        own, other = (dx * rise - dy * run) / cross, (dx * own_rise - dy * own_run) / cross
        hit = np.maximum(np.abs(own - 0.5), np.abs(other - 0.5)) <= 0.5 + 1e-9
        return np.where(hit, self.x[:, :-1, None] + own * own_run, np.nan).reshape(len(self.x), -1)

    def axis(self) -> tuple[Floats, Floats]:
        """The point about which moments are taken. No method that is offered for polylines depends on it."""
        return (self.start + self.end) / 2, self.y.max(axis=1, keepdims=True)


Shapes = Circles | Polylines
