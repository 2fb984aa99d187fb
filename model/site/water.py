"""Where the water is: a table, a grid of readings, or (from `slipline.fem`) a seepage solution."""

from typing import Protocol

import numpy as np
import shapely

from ..findings import Finding
from ..geometry.section import Section
from ..geometry.snapping import place
from ..geometry.tiling import rightwards
from ..types import Floats


class WaterField(Protocol):
    """A pore-pressure field over the section. Finite elements, bounds and slices all read the water through this."""

    def pressure(self, x: Floats, y: Floats) -> Floats:
        """Pore pressure at points of any shape, in or on the section; suction is negative."""

    def ponds(self) -> tuple[Floats, Floats]:
        """Where free water presses on the ground, as (segments, pressures).

        `segments` is shaped (n, end, xy), with the soil on the left; `pressures`, (n, end), varies linearly along each.
        """

    def wet_area(self) -> shapely.Geometry:
        """Where the pressure is positive. It may reach beyond the section."""

    def kinks(self) -> list[Floats]:
        """Lines across which the field bends or jumps, for meshes and slices to follow, in or beyond the section."""


class Dry:
    """No water."""

    def pressure(self, x: Floats, y: Floats) -> Floats:
        return np.zeros(np.broadcast(x, y).shape)

    def ponds(self) -> tuple[Floats, Floats]:
        return np.empty((0, 2, 2)), np.empty((0, 2))

    def wet_area(self) -> shapely.Geometry:
        return shapely.Polygon()

    def kinks(self) -> list[Floats]:
        return []


class WaterTable:
    """u = unit weight x vertical depth below a line, times cos² of its inclination if it is `phreatic`."""

    def __init__(self, section: Section, line: Floats, unit_weight: float, phreatic: bool = False) -> None:
        self._section = section
        self._line = section.smoothed(rightwards(line, "water.table"), "water.table")[0]
        self._line[:, 0] = np.maximum.accumulate(self._line[:, 0])  # smoothing may lean a step back
        self._unit_weight = unit_weight
        run, rise = np.diff(self._line, axis=0).T
        self._start, self._slope = self._line[:-1][run > 0], rise[run > 0] / run[run > 0]
        self._gradient = unit_weight / (1 + phreatic * self._slope**2)

    def _depth(self, x: Floats, y: Floats, beside: Floats) -> tuple[Floats, Floats]:
        """Depth below the piece of the line that spans `beside`, and the pressure per unit of depth there."""
        piece = np.maximum(np.searchsorted(self._start[:, 0], beside, side="right") - 1, 0)
        return self._start[piece, 1] + self._slope[piece] * (x - self._start[piece, 0]) - y, self._gradient[piece]

    def pressure(self, x: Floats, y: Floats) -> Floats:
        depth, gradient = self._depth(x, y, x)
        return depth * gradient

    def ponds(self) -> tuple[Floats, Floats]:
        edges = split_at(self._section.free_edges, self._line[:, 0])
        # At a step in the line, or within rounding of one, a vertical face carries the water on its open side.
        (run, rise), reach = (edges[:, 1] - edges[:, 0]).T, self._section.reach
        upright = np.abs(run) <= np.minimum(reach, 0.05 * np.abs(rise))
        beside = edges[:, :, 0].mean(axis=1, keepdims=True) + (upright * reach * np.sign(rise))[:, None]
        stations = np.unique(self._line[:, 0])
        after = np.clip(np.searchsorted(stations, beside, side="right"), 1, len(stations) - 1)
        x = np.where(upright[:, None], np.clip(edges[:, :, 0], stations[after - 1], stations[after]), edges[:, :, 0])
        depth, _ = self._depth(x, edges[:, :, 1], beside)
        return positive_part(edges, self._unit_weight * depth, self._unit_weight * self._section.tolerance * 1e-3)

    def slivers(self) -> list[Finding]:
        """A warning for water that props a steep face and is far deeper than it is wide: a table drawn just outside."""
        segments, pressures = self.ponds()
        run, rise = (segments[:, 1] - segments[:, 0]).T
        foot, depth = segments[np.arange(len(run)), pressures.argmax(axis=1)], pressures.max(axis=1) / self._unit_weight
        (left, bottom), (right, top) = self._section.lower_left, self._section.upper_right
        x = np.clip(foot[:, 0] + 0.2 * depth * np.sign(rise), left, right)
        thin = self._depth(x, foot[:, 1], x)[0] < 0.5 * depth
        thin &= (np.abs(rise) > np.abs(run)) & (depth > 0.02 * (top - bottom)) & (left < x) & (x < right)
        if not thin.any():
            return []
        i = np.argmax(depth * thin)
        fault = f"a sliver of water {depth[i]:.3g} deep stands against the face at {place(foot[i])} and holds it up"
        return [
            Finding(
                "water-doubt", f"water.table: {fault}; if none is meant, draw the table on the face or inside the soil"
            )
        ]

    def wet_area(self) -> shapely.Geometry:
        floor = min(self._section.lower_left[1], self._line[:, 1].min()) - self._section.size
        return shapely.make_valid(shapely.Polygon([*self._line, (self._line[-1, 0], floor), (self._line[0, 0], floor)]))

    def kinks(self) -> list[Floats]:
        # Under a step in the line the pressure jumps, all the way down.
        floor = self._section.lower_left[1]
        steps = self._line[:-1][(np.diff(self._line[:, 0]) == 0) & (np.diff(self._line[:, 1]) != 0)]
        feet = [(x, self._line[self._line[:, 0] == x, 1].min()) for x in np.unique(steps[:, 0])]
        return [self._line, *(np.array([[x, y], [x, floor]]) for x, y in feet if y > floor)]


def split_at(edges: Floats, xs: Floats) -> Floats:
    """Segments, shaped (n, end, xy), cut wherever they pass one of `xs`."""
    xs = np.unique(xs)
    pieces = []
    for start, end in edges:
        inner = xs[np.searchsorted(xs, min(start[0], end[0]), "right") : np.searchsorted(xs, max(start[0], end[0]))]
        along = np.sort((inner - start[0]) / (end[0] - start[0]))
        points = np.vstack([start, start + along[:, None] * (end - start), end])
        pieces.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(pieces)


def positive_part(segments: Floats, pressures: Floats, negligible: float) -> tuple[Floats, Floats]:
    """The part of each segment on which a linearly varying pressure is positive, with its end pressures."""
    wet = pressures.max(axis=1) > negligible
    segments, pressures = segments[wet].copy(), pressures[wet]
    row, end = np.nonzero(pressures < 0)
    share = pressures[row, end] / (pressures[row, end] - pressures[row, 1 - end])
    segments[row, end] += share[:, None] * (segments[row, 1 - end] - segments[row, end])
    return segments, np.maximum(pressures, 0.0)
