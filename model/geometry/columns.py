"""The section cut into vertical strips, for quick answers to "what is here?" and "what lies above here?"."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ..types import Floats, Ints

OUTSIDE = -1
"""The material of a point that is not in the section."""

_FEW_LINES = 6
"""Up to this many lines in a strip, going through them all is quicker than bisecting."""


class Columns:
    """Polygons, each of one material and unit weight, as stacks of trapezia between the x of their corners.

    In strip i, from `x[i]` to `x[i + 1]`, line k runs from `level[i, k]` with `slope[i, k]`. The lines are in order
    from the bottom up, the top one repeated to fill the table. `material[i, k]` and `unit_weight[i, k]` belong to the
    cell between lines k and k + 1.
    """

    def __init__(self, cells: Sequence[tuple[shapely.Polygon, int, float]]) -> None:
        rings = [
            (shapely.get_coordinates(ring), material, weight)
            for polygon, material, weight in cells
            for ring in shapely.get_rings(shapely.orient_polygons(polygon))
        ]
        start = np.concatenate([ring[:-1] for ring, _, _ in rings])
        end = np.concatenate([ring[1:] for ring, _, _ in rings])
        owner = np.concatenate([np.full(len(ring) - 1, i) for i, (ring, _, _) in enumerate(rings)])
        self.x: Floats = np.unique(start[:, 0])

        # One entry for each strip that an edge spans. Edges that run right are floors of their cell; the rest, roofs.
        first, last = np.sort(np.searchsorted(self.x, [start[:, 0], end[:, 0]]), axis=0)
        edge = np.repeat(np.arange(len(start)), last - first)
        strip = first[edge] + _ranks(edge)
        slope = (end[edge, 1] - start[edge, 1]) / (end[edge, 0] - start[edge, 0])
        level = start[edge, 1] + slope * (self.x[strip] - start[edge, 0])
        middle = level + 0.5 * slope * np.diff(self.x)[strip]
        is_floor = end[edge, 0] > start[edge, 0]
        floors, roofs = (np.flatnonzero(kind) for kind in (is_floor, ~is_floor))
        floors, roofs = (kind[np.lexsort((middle[kind], strip[kind]))] for kind in (floors, roofs))

        # A floor is a line of the table, and so is a roof with no floor on it: the ground, or the underside of a void.
        rounding = 1e-9 * np.ptp(start, axis=0).max() + 64 * np.spacing(np.abs(start).max())
        covered = np.append((np.diff(strip[floors]) == 0) & (middle[floors[1:]] - middle[roofs[:-1]] < rounding), False)
        keep = np.column_stack([np.ones_like(covered), ~covered]).ravel()
        lines = np.column_stack([floors, roofs]).ravel()[keep]
        count = np.bincount(strip[lines], minlength=len(self.x) - 1)
        table = lines[(np.cumsum(count) - count)[:, None] + np.minimum(np.arange(count.max()), count[:, None] - 1)]
        self.level: Floats = level[table]
        self.slope: Floats = slope[table]
        cell, filled = owner[edge[table[:, :-1]]], is_floor[table[:, :-1]]
        self.material: Ints = np.where(filled, np.array([ring[1] for ring in rings])[cell], OUTSIDE)
        self.unit_weight: Floats = np.where(filled, np.array([ring[2] for ring in rings])[cell], 0.0)

    def lines_at(self, x: Floats) -> tuple[Ints, Floats]:
        """The strip that holds each x, and the elevations of its lines there (on a new last axis)."""
        strip, run = self._locate(x)
        return strip, self.level[strip] + self.slope[strip] * run[..., None]

    def top(self, x: Floats) -> Floats:
        """The elevation of the ground."""
        return self.lines_at(x)[1][..., -1]

    def material_at(self, x: Floats, y: Floats) -> Ints:
        """The material at each point, or `OUTSIDE`. A point on a line belongs to the cell above it."""
        strip, run = self._locate(x)
        cell = self._lines_under(strip, run, y) - 1
        inside = (cell >= 0) & (cell < self.material.shape[1]) & (x >= self.x[0]) & (x <= self.x[-1])
        return np.where(inside, self.material[strip, np.clip(cell, 0, self.material.shape[1] - 1)], OUTSIDE)

    def above(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The weight of soil above each point per unit of area, and that weight times its height above the point."""
        strip, run = self._locate(x)
        if self.level.shape[1] > _FEW_LINES:
            return self._above_by_sums(strip, run, y)
        # A line at a time: NumPy is several times slower along a short last axis.
        low = np.maximum(self._line(0, strip, run) - y, 0.0)
        total, moment = np.zeros_like(low), np.zeros_like(low)
        for k, unit_weight in enumerate(self.unit_weight.T):
            high = np.maximum(self._line(k + 1, strip, run) - y, 0.0)
            weight = unit_weight.take(strip) * (high - low)
            total, moment, low = total + weight, moment + weight * (high + low), high
        return total, 0.5 * moment

    def _lines_under(self, strip: Ints, run: Floats, y: Floats) -> Ints:
        """How many lines pass through or under each point."""
        lines = self.level.shape[1]
        if lines <= _FEW_LINES:
            return np.asarray(sum((self._line(k, strip, run) <= y for k in range(lines)), np.array(0)))
        count, before = np.zeros(np.broadcast(run, y).shape, dtype=np.int64), strip * lines - 1
        for power in reversed(range(lines.bit_length())):
            trial = np.minimum(count + 2**power, lines)
            line = before + trial
            count = np.where(self.level.take(line) + self.slope.take(line) * run <= y, trial, count)
        return count

    @cached_property
    def _sums(self) -> list[Floats]:
        """For each line, the weight above it and that weight's moment, as coefficients of the powers of the run.

        The moment is about the level of the ground at the start of the strip.
        """
        level, slope = self.level - self.level[:, -1:], self.slope
        terms = (level, slope, level**2 / 2, level * slope, slope**2 / 2)
        cells = (np.pad(self.unit_weight * np.diff(term), ((0, 0), (0, 1))) for term in terms)
        return [np.cumsum(cell[:, ::-1], axis=1)[:, ::-1].copy() for cell in cells]

    def _above_by_sums(self, strip: Ints, run: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The part of the cell that holds each point, and the whole cells over it."""
        lines = self.level.shape[1]
        roof = np.minimum(self._lines_under(strip, run, y), lines - 1)
        line = strip * lines + roof
        depth = np.maximum(self.level.take(line) + self.slope.take(line) * run - y, 0.0)
        part = np.where(roof > 0, self.unit_weight[strip, roof - 1], 0.0) * depth
        w0, w1, m0, m1, m2 = (table.take(line) for table in self._sums)
        whole = w0 + w1 * run
        moment = m0 + (m1 + m2 * run) * run + whole * (self.level[:, -1].take(strip) - y)
        return whole + part, moment + part * depth / 2

    def _locate(self, x: Floats) -> tuple[Ints, Floats]:
        """The strip that holds each x, and how far into it that lies."""
        strip = np.searchsorted(self.x[1:-1], x, side="right")
        return strip, x - self.x.take(strip)

    def _line(self, k: int, strip: Ints, run: Floats) -> Floats:
        return self.level[:, k].take(strip) + self.slope[:, k].take(strip) * run


def _ranks(groups: Ints) -> Ints:
    """0, 1, 2, ... within each run of a sorted array."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)
