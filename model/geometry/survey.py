"""Surveyed lines, which have far more points than shape: smoothing them, and keeping other lines on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.ops import substring

from ..findings import Finding
from ..types import Bools, Floats
from .line_fitting import fit, scatter

_SHORT = 1 / 200
"""An edge is short if it is under this fraction of the section's size."""

_MANY = 300
"""Lines with fewer short edges than this between them are left as they are."""

_FINEST, _COARSEST = 0.001, 0.02
"""The range of the tolerance, in fractions of the section's height."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """A run of close points, and the line that takes its place and passes within `deviation` of them all."""

    given: shapely.LineString
    smooth: shapely.LineString
    deviation: float
    scatter: float

    def carry(self, line: Floats, reach: float, generous: bool) -> Floats:
        """The line, with whatever lay on the given points, or in their scatter, laid on the smooth line instead."""
        band = self.deviation + reach
        low, high = np.reshape(self.smooth.bounds, (2, 2))
        if not ((line >= low - band) & (line <= high + band)).all(axis=1).any():
            return line
        points = np.asarray(shapely.points(line))
        distance = shapely.distance(points, self.smooth)
        near = distance <= band
        on = near.copy() if generous else near & (distance <= 2 * self.scatter)
        if (doubtful := near & ~on).any():
            shapely.prepare(self.given)
            on[doubtful] = shapely.dwithin(self.given, points[doubtful], reach)
        if not on.any():
            return line
        for start, end in _runs(near):  # a line that weaves in and out would leave specks
            if (hits := start + np.flatnonzero(on[start:end])).size:
                on[hits[0] : hits[-1]] = True
        corners = shapely.get_coordinates(self.smooth)
        stations = np.append(0.0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T)))
        at = shapely.line_locate_point(self.smooth, points)
        for end in (0, -1):
            at[np.hypot(*(line - corners[end]).T) <= band] = stations[end]
        follows = on[:-1] & on[1:]
        passed = np.sort(np.searchsorted(stations, [at[:-1], at[1:]]), axis=0)
        for i in np.flatnonzero(follows & (passed[0] < passed[1])):  # a chord across a bend does not follow it
            between = shapely.points(corners[passed[0, i] : passed[1, i]])
            follows[i] = shapely.distance(between, shapely.linestrings(line[i : i + 2])).max() <= 2 * band
        laid = np.where(on[:, None], shapely.get_coordinates(shapely.line_interpolate_point(self.smooth, at)), line)
        pieces, done = [], 0
        for start, end in _runs(follows):
            pieces += [laid[done:start], shapely.get_coordinates(substring(self.smooth, at[start], at[end]))]
            done = end + 1
        return np.concatenate([*pieces, laid[done:]])


@dataclass(frozen=True, eq=False)
class Survey:
    """The stretches that were smoothed in a section with these corners, in which points within `reach` meet."""

    lower_left: Floats
    upper_right: Floats
    reach: float
    stretches: tuple[Stretch, ...] = ()

    def carry(self, line: Floats, *, generous: bool = False) -> Floats:
        """A line kept on the stretches that it was drawn on; if `generous`, on any that it is within the band of."""
        for stretch in self.stretches:
            line = stretch.carry(line, self.reach, generous)
        return line

    def smooth(self, lines: Sequence[Floats], names: Sequence[str]) -> tuple[list[Floats], "Survey", list[Finding]]:
        """The lines with their dense runs smoothed, each shared run once; the survey with those added; and notes."""
        if sum(int(self._short(line).sum()) for line in lines) < _MANY:
            return [self.carry(line) for line in lines], self, []
        survey, notes, laid = self, [], []
        shapes = np.array([shapely.linestrings(line) for line in lines])
        for i, (drawn, name) in enumerate(zip(lines, names, strict=True)):
            line = survey.carry(drawn)
            found = survey._stretches(line, np.delete(shapes, i))
            for stretch in found:
                line = stretch.carry(line, self.reach, False)
            laid.append((line, len(survey.stretches) + len(found)))
            survey = replace(survey, stretches=(*survey.stretches, *found))
            if any(each.deviation > self.reach for each in found):
                given, kept = shapely.get_num_points([(each.given, each.smooth) for each in found]).sum(axis=0)
                text = (
                    f"{name}: {given:,} closely spaced points were smoothed to {kept}, "
                    f"on a line that passes within {max(each.deviation for each in found):.2g} of them all"
                )
                notes.append(Finding("geometry-adjusted", text, "note"))
        later = [(line, replace(survey, stretches=survey.stretches[done:])) for line, done in laid]
        return [rest.carry(line) for line, rest in later], survey, notes

    def _short(self, line: Floats) -> Bools:
        return np.asarray(np.hypot(*np.diff(line, axis=0).T) < _SHORT * (self.upper_right - self.lower_left).max())

    def _stretches(self, line: Floats, others: Floats) -> list[Stretch]:
        dense, middles = self._short(line), shapely.points((line[:-1] + line[1:]) / 2)
        done = shapely.STRtree([stretch.smooth for stretch in self.stretches])
        dense[done.query(middles, predicate="dwithin", distance=1e-3 * self.reach)[0]] = False
        runs = [line[start : end + 1] for start, end in _runs(dense) if end - start >= 8]
        parts = []
        for run in runs:  # the two ends of a loop could not be told apart
            loop = np.hypot(*(run[0] - run[-1])) < 0.2 * np.ptp(run, axis=0).max()
            parts += [run[: len(run) // 2 + 1], run[len(run) // 2 :]] if loop else [run]
        found = [self._stretch(part, others) for part in parts if np.ptp(part, axis=0).max() > self.reach]
        return [each for each in found if 2 * len(each.smooth.coords) <= len(each.given.coords)]

    def _stretch(self, points: Floats, others: Floats) -> Stretch:
        if tuple(points[0]) > tuple(points[-1]):
            points = points[::-1]
        width, height = self.upper_right - self.lower_left
        # Beside a thin seam the tolerance is held to a share of its thickness, unless scatter accounts for it.
        gaps = shapely.distance(np.asarray(shapely.points(points[:: len(points) // 20 + 1]))[:, None], others)
        clear = np.sort(np.where(gaps > self.reach, gaps, np.inf).min(axis=1, initial=np.inf))
        spread = 0.8 + np.sqrt(2 * np.log(len(points)))  # the farthest of n normal points, with some to spare
        noise = min(scatter(points), _COARSEST * height / spread)
        most = max(spread * noise, min(_COARSEST * height, clear[len(clear) // 4] / 5))
        tolerance = min(max(spread * noise, _FINEST * height), most)
        sides = np.array([self.lower_left[0], self.upper_right[0]])
        first, last = np.abs(points[[0, -1], :1] - sides).min(axis=1) <= self.reach
        enough = 10 + 60 * np.ptp(points, axis=0).max() / max(width, height)
        while len(corners := fit(points, tolerance, (first, last))) > enough and tolerance < most:
            tolerance = min(1.5 * tolerance, most)
        smooth = shapely.LineString(corners)
        deviation = float(shapely.distance(shapely.points(points), smooth).max())
        return Stretch(shapely.LineString(points), smooth, deviation, noise)


def _runs(flags: Bools) -> list[tuple[int, int]]:
    """Where each run of true values starts, and the position after its last."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [(start, end) for start, end in changes.reshape(-1, 2).tolist()]
