"""The circles that a search may try, each named by its two ends and how deep it sags between them."""

from collections.abc import Sequence

import numpy as np
import shapely

from ....model import Floats, Ints
from ....model.site.singular_points import SingularPoint
from ...slices import Circles, Frame

FLATTEST = 0.004
"""The least half-angle of an arc, in radians. A surface slide in sand is then within 0.01% of the infinite slope."""


class CircleFamily:
    """Circles as rows of (toe, head, sag) within the model's limits on the search.

    `toe` and `head` are distances along the ground; the head lies at the foot of the tension crack, if there is one.
    `sag` runs from 0, the flattest arc that stays underground and reaches `min_depth`, to 1, the deepest that neither
    overhangs nor leaves the section. Every limit is thus a face of a box, along which a search can move.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        search = frame.site.model.search
        line = shapely.simplify(shapely.linestrings(frame.ground), frame.tiny)
        self.ground = ground = shapely.get_coordinates(line)
        self.distance = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(ground, axis=0), axis=1)))
        self.ranges = np.array([self._range(search.exit, -1), self._range(search.entry, 1), (0.0, 1.0)])
        self.ranges[0, 1] = np.minimum(self.ranges[0, 1], self.station(np.array(frame.last_exit + frame.tiny)))
        self.shortest = frame.height / 50
        self.depth = depth = max(frame.min_depth, 1.001 * frame.crack_depth)
        self._shallowest = np.stack([ground[:-1], ground[1:]], axis=1) - [0, depth] if depth else None
        self._deepest = np.stack([ground[:-1], ground[1:]], axis=1) - [0, frame.max_depth]
        bottom = frame.bottom.segments()
        self._bottom = _merge_segments(bottom[frame.floor.start < frame.bottom.start], frame.tiny)
        lines = _merge_segments(
            np.concatenate([frame.boundaries, *([bar] for bar in frame.bars)]), frame.site.section.tolerance
        )
        self.layers = lines[np.argsort(-np.abs(lines[:, 1, 0] - lines[:, 0, 0]), kind="stable")[:40]]
        walls = [zone.polygon for zone in frame.site.section.zones if frame.site.impenetrable[zone.material]]
        corners = np.unique(frame.local(shapely.get_coordinates(shapely.convex_hull(walls))), axis=0)
        self.heels = corners[corners[:, 1] > frame.floor.at(corners[:, 0]) + frame.site.section.reach]
        # A wall may also be drawn as a strong soil, with an upright back.
        run, rise = np.abs(self.layers[:, 1] - self.layers[:, 0]).T
        tips = [line[line[:, 1].argmin()] for line in (*frame.piles, *self.layers[rise > 2 * run])]
        for start, end in (bar[np.argsort(bar[:, 0])] for bar in frame.bars):
            # The straight bases of slices lie inside their arc, which must therefore clear a bar by a little.
            tips.append(end + (end - start) / np.linalg.norm(end - start) * frame.height / 300)
        self.heels = np.vstack([self.heels, *tips])

        # Where the ground turns or changes material, or a load ends, the factor of safety has a kink or a jump.
        def outcrops(lines: Floats | list[Floats]) -> Floats:
            points = np.asarray(shapely.points(np.reshape(lines, (-1, 2))))
            near = shapely.distance(points, line) <= frame.site.section.reach
            return np.asarray(shapely.line_locate_point(line, points[near]))

        turns = outcrops(shapely.get_coordinates(shapely.simplify(line, frame.height / 100)))
        # A surface that ends on the very head of a bar or pile is held by it. The low side of that jump is just clear.
        clear, piles = frame.height / 2000, outcrops(frame.piles)
        marks = np.concatenate([outcrops(frame.boundaries), turns, outcrops(frame.bars) + clear, piles + clear])
        marks = np.clip(np.append(marks, piles - clear), 0, self.distance[-1])
        self.marks = np.unique(np.round(np.append(marks, self.station(frame.load_ends)) / frame.tiny) * frame.tiny)

    def station(self, x: Floats) -> Floats:
        """The distance along the ground to each x."""
        return np.asarray(np.interp(x, self.ground[:, 0], self.distance))

    def nearest_stations(self, points: Sequence[SingularPoint]) -> Floats:
        """The distance along the ground to each singular point."""
        at = self.frame.local(np.reshape([point.at for point in points], (-1, 2)))
        return np.asarray(shapely.line_locate_point(shapely.linestrings(self.ground), shapely.points(at)))

    def point(self, distance: Floats) -> tuple[Floats, Floats]:
        """The point of the ground at each distance along it."""
        return np.interp(distance, self.distance, self.ground[:, 0]), np.interp(
            distance, self.distance, self.ground[:, 1]
        )

    def _range(self, limits: tuple[float, float] | None, outwards: int) -> tuple[float, float]:
        """The stations that an end may take. `outwards` is the way along the ground that leads out of the mass."""
        if limits is None:
            return 0.0, float(self.distance[-1])
        low, high = np.sort(self.frame.sign * (np.array(limits) - self.frame.origin[0]))
        tiny = self.frame.tiny
        if high < self.ground[0, 0] - tiny or low > self.ground[-1, 0] + tiny:
            return np.nan, np.nan
        if self.frame.has_bedrock:
            # An arc that ends on bare rock beyond a limit bounds a mass that ends with the soil, within it.
            top = self.frame.top
            middle = (top.x[1:] + top.x[:-1]) / 2
            soil = top.at(middle) - self.frame.floor.at(middle) > tiny
            starts, ends = top.x[:-1][soil], top.x[1:][soil]
            if outwards < 0 and np.any((starts >= low - tiny) & (starts <= high + tiny)):
                low = min(low, np.max(ends, where=starts < low - tiny, initial=top.x[0]))
            if outwards > 0 and np.any((ends >= low - tiny) & (ends <= high + tiny)):
                high = max(high, np.min(starts, where=ends > high + tiny, initial=top.x[-1]))
        first, last = self.station(np.array([low - tiny, high + tiny]))
        return float(first), float(last)

    def circles(self, places: Floats) -> Circles:
        """The circle at each row of (toe, head, sag)."""
        return self.chords(places[:, 0], places[:, 1]).circles(np.arange(len(places)), places[:, 2])

    def chords(self, toe: Floats, head: Floats) -> "Chords":
        """The chords between pairs of stations, with the range of arcs on each."""
        (x0, y0), (x1, y1) = self.point(toe), self.point(head)
        chords = Chords(x0, y0, x1, y1 - self.frame.crack_depth)
        between = (self.distance > toe[:, None] + self.frame.tiny) & (self.distance < head[:, None] - self.frame.tiny)
        clear = np.max(
            chords.through(self.ground), axis=1, where=between & (self.ground[:, 0] < x1[:, None]), initial=0.0
        )
        chords.least = np.maximum(clear, FLATTEST)
        if self._shallowest is not None:
            # From a vertical face, any arc is as deep at its very end as the face above it is high.
            top, tiny = self.frame.top, self.frame.tiny
            at_ends = np.maximum(top.at(x0 + tiny) - y0, top.at(x1 - tiny) - y1 + self.frame.crack_depth)
            reaching = np.where(at_ends >= self.depth, 0.0, chords.touching(self._shallowest, True).min(axis=1))
            chords.least = np.maximum(chords.least, reaching)
        upright = np.pi / 2 - np.abs(np.arctan2(chords.sin, chords.cos))[:, 0]
        chords.most = np.minimum(upright, chords.touching(self._bottom, True).min(axis=1, initial=np.inf))
        if np.isfinite(self.frame.max_depth):
            chords.most = np.minimum(chords.most, chords.touching(self._deepest, True).min(axis=1))
        usable = (chords.least <= chords.most) & (x1 - x0 > self.shortest / 10) & (head - toe >= self.shortest)
        chords.least[~usable] = np.nan
        return chords


def circle_families(frames: Sequence[Frame]) -> list[CircleFamily]:
    """A family for each way that a slide may face, and another for the slides too shallow for the crack to cut."""
    frames = [frame for frame in frames if frame.site.model.search.facing in (None, frame.facing)]
    frames = [frame for frame in frames if frame.last_exit >= 0]
    uncracked = [
        frame.changed(crack_depth=0.0, max_depth=frame.crack_depth)
        for frame in frames
        if frame.crack_depth > frame.min_depth
    ]
    return [CircleFamily(frame) for frame in (*frames, *uncracked)]


class Chords:
    """Chords from a toe to a head. An arc on one is measured by half the angle that it subtends."""

    least: Floats
    most: Floats

    def __init__(self, x0: Floats, y0: Floats, x1: Floats, y1: Floats) -> None:
        self.start, self.end = x0[:, None], x1[:, None]
        self.x, self.y = (x0 + x1)[:, None] / 2, (y0 + y1)[:, None] / 2
        self.half = np.hypot(x1 - x0, y1 - y0)[:, None] / 2
        self.cos, self.sin = (x1 - x0)[:, None] / (2 * self.half), (y1 - y0)[:, None] / (2 * self.half)

    def through(self, points: Floats) -> Floats:
        """The arc through each point; it is negative for a point above the chord."""
        x, y = points[:, 0] - self.x, points[:, 1] - self.y
        return np.asarray(np.arctan2(2 * self.half * (x * self.sin - y * self.cos), self.half**2 - x**2 - y**2))

    def touching(self, segments: Floats, ends: bool = False) -> Floats:
        """The arc that is tangent to each segment or, with `ends`, that first reaches it; infinite if there is none."""
        (x, y), (run, rise) = segments[:, 0].T, (segments[:, 1] - segments[:, 0]).T
        length = np.hypot(run, rise) * np.where(run < 0, -1, 1)
        run, rise = run / length, rise / length
        height, parallel = (self.y - y) * run - (self.x - x) * rise, self.cos * run + self.sin * rise
        clearance = height**2 - self.half**2 * (1 - parallel**2)
        root = np.sqrt(np.where(clearance > -1e-12 * self.half**2, np.abs(clearance), np.nan))
        offset = (self.half**2 - height**2) / (height * parallel + root)
        at = self.x - offset * self.sin + np.hypot(offset, self.half) * rise
        slack = 1e-6 * self.half
        low, high = np.sort(segments[:, :, 0], axis=1).T
        on = (height > 0) & (at >= np.maximum(low, self.start) - slack) & (at <= np.minimum(high, self.end) + slack)
        angle = np.where(on, np.arctan2(self.half, offset), np.inf)
        if ends:
            for points in (segments[:, 0], segments[:, 1]):
                within = (points[:, 0] > self.start + slack) & (points[:, 0] < self.end - slack)
                angle = np.minimum(angle, np.where(within, np.maximum(self.through(points), 0.0), np.inf))
        return angle

    def sag(self, angle: Floats) -> Floats:
        """Arcs, in a row for each chord, as shares of the chord's range."""
        return np.asarray((angle - self.least[:, None]) / (self.most - self.least)[:, None])

    def circles(self, chord: Ints, sag: Floats) -> Circles:
        """The arcs of given sags on some of the chords."""
        angle = (self.least[chord] + sag * (self.most - self.least)[chord])[:, None]
        offset = self.half[chord] / np.tan(angle)
        x, y = self.x[chord] - offset * self.sin[chord], self.y[chord] + offset * self.cos[chord]
        return Circles(x, y, self.half[chord] / np.sin(angle), self.start[chord], self.end[chord], chord)


def _merge_segments(segments: Floats, tolerance: float) -> Floats:
    """The same lines in as few segments as `tolerance` allows."""
    if not len(segments):
        return segments
    lines = shapely.simplify(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments))), tolerance)
    points, line = shapely.get_coordinates(lines, return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[np.diff(line) == 0])
