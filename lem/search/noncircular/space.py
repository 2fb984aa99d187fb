"""The polylines that a search may try, and how any trial is brought back among them."""

from collections.abc import Sequence

import numpy as np
import shapely

from ....model import Bools, Floats
from ...slices import Polylines
from ..circular.circles import CircleFamily
from .floors import floors_of, humped_floors, plane_floors, riding_on

STEEPEST_TOE = float(np.radians(50))
"""A passive wedge rises at 45° - phi / 2 at most; the rest is room to follow a seam."""
STEEPEST_HEAD = float(np.radians(80))
SHARPEST = float(np.radians(70))
"""The greatest turn within half the depth of the soil above. An active wedge leaves a seam at 45° + phi / 2."""


class PolylineSpace:
    """Concave polylines within the model's limits on the search.

    A trial is an array of nodes shaped (..., node, 2), from the toe to the head. An inner node is (x, y) in the frame.
    An end is (distance along the ground, 0); the head lies at the foot of the tension crack, if there is one.
    With a `ridden` floor, each length of a polyline that passes under that floor is lifted onto it when it is sliced.
    """

    def __init__(self, family: CircleFamily, ridden: Floats | None = None) -> None:
        self.plain, self.ridden = family, ridden
        self.family = family if ridden is None else riding_on(family, ridden)
        self.frame = self.family.frame
        self.floors = floors_of(family) if ridden is None else [ridden]
        self.clearance = 20 * self.frame.tiny
        """A node on a boundary keeps this far to one side, so that rounding does not choose its soil."""
        self.depth = family.depth
        self._line = shapely.linestrings(family.ground)

    def points(self, nodes: Floats) -> Floats:
        """Trials with their ends, too, as (x, y)."""
        points = nodes.copy()
        points[..., [0, -1], :] = np.stack(self.family.point(nodes[..., [0, -1], 0]), axis=-1)
        points[..., -1, 1] -= self.frame.crack_depth
        return points

    def nodes(self, points: Floats) -> Floats:
        """The reverse of `points`: each end goes to the nearest place on the ground."""
        nodes = points.copy()
        ends = points[..., [0, -1], :] + [[0, 0], [0, self.frame.crack_depth]]
        nodes[..., [0, -1], 0] = shapely.line_locate_point(self._line, shapely.points(ends))
        nodes[..., [0, -1], 1] = 0.0
        return nodes

    def polylines(self, nodes: Floats) -> Polylines:
        """A batch of trials as slip surfaces."""
        return Polylines.through(self.points(nodes))

    def boundaries(self, points: Floats) -> tuple[Floats, Floats]:
        """The height of each point above every boundary of its column (on a new last axis), and their slopes."""
        columns = self.frame.site.columns
        x, y = self.frame.world(points[..., 0], points[..., 1])
        strip, levels = columns.lines_at(x)
        return y[..., None] - levels, self.frame.sign * columns.slope[strip]

    def move(self, nodes: Floats, change: Floats) -> Floats:
        """Moved trials. The factor has a kink at each boundary and mark, so a node stops at the first that it meets."""
        moved = nodes + change
        before, after = (self.boundaries(each[..., 1:-1, :])[0] for each in (nodes, moved))
        met = (before * after < 0) & (np.abs(before) > 3 * self.clearance)
        back = np.where(met, np.sign(before) * self.clearance - after, 0.0)
        moved[..., 1:-1, 1] += np.take_along_axis(back, np.abs(back).argmax(axis=-1)[..., None], axis=-1)[..., 0]
        marks, ends = np.concatenate([[-np.inf], self.family.marks, [np.inf]]), nodes[..., [0, -1], 0]
        low = marks[np.searchsorted(marks, ends - self.clearance) - 1]
        high = marks[np.searchsorted(marks, ends + self.clearance)]
        moved[..., [0, -1], 0] = np.clip(moved[..., [0, -1], 0], low, high)
        return moved

    def admit(self, nodes: Floats) -> tuple[Floats, Bools]:
        """A batch of trials made concave, deep enough and within the limits; and whether each is then admissible."""
        frame, nodes = self.plain.frame, nodes.copy()
        nodes[:, [0, -1], 0] = np.clip(nodes[:, [0, -1], 0], *self.family.ranges[:2].T)
        points = self.points(nodes)
        x, y = points[..., 0], points[..., 1]
        y[:, 1:-1] = np.maximum(y, np.maximum(frame.bottom.at(x), frame.floor.at(x)) + self.clearance)[:, 1:-1]
        y[:] = lower_hull(x, y)
        if self.depth:
            y[:] = self._deepen(points)
        nodes[:, 1:-1] = points[:, 1:-1]
        angle, span = np.arctan2(np.diff(y), np.diff(x)), x[:, -1] - x[:, 0]
        fit = (np.diff(x).min(axis=1) > 1e-4 * span) & (span > self.family.shortest / 10)
        fit &= nodes[:, -1, 0] - nodes[:, 0, 0] >= self.family.shortest
        fit &= (angle[:, 0] >= -STEEPEST_TOE) & (angle[:, -1] <= STEEPEST_HEAD)
        # Corners close together are one corner to the soil above them.
        inner, depth = x[:, 1:-1], (frame.top.at(x) - y)[:, 1:-1]
        close = inner[:, None] - inner[:, :, None] <= 0.5 * depth[:, :, None]
        fit &= np.max(angle[:, None, 1:] - angle[:, :-1, None], axis=(1, 2), where=close, initial=0.0) <= SHARPEST
        return nodes, fit & self._underground(points)

    def _underground(self, points: Floats) -> Bools:
        (x, y), tiny = self.family.ground.T, self.frame.tiny
        lines = Polylines.through(points)
        between = (x > lines.start + tiny) & (x < lines.end - tiny)
        exposed = between & (lines.level(np.broadcast_to(x, between.shape)) > y + tiny)
        # A mass of no thickness has a factor made of rounding errors.
        cover = (self.frame.top.at(lines.x) - lines.y)[:, 1:-1]
        thick = cover.max(axis=1) > 5e-4 * (lines.end - lines.start)[:, 0]
        return np.asarray(~exposed.any(axis=1) & (cover.min(axis=1) > 0) & thick)

    def _deepen(self, points: Floats) -> Floats:
        """Elevations with the sag below the chord scaled up, where need be, to reach the least depth."""
        lines, chords = Polylines.through(points), Polylines.through(points[:, [0, -1]])
        corners = np.broadcast_to(self.family.ground[:, 0], (len(points), len(self.family.ground)))
        x = np.hstack([lines.x, corners])
        top = np.hstack([self.frame.top.at(lines.x), 0 * corners + self.family.ground[:, 1]])
        chord = chords.level(x)
        sag = chord - lines.level(x)
        inside, tiny = (x > lines.start) & (x < lines.end), self.frame.tiny
        needed = (chord - top + self.depth) / np.where(sag > tiny, sag, np.nan)
        scale = np.maximum(np.fmin.reduce(needed, axis=1, where=inside, initial=np.inf), 1.0)
        # A straight line has no sag to scale, and one from a vertical face may be deepest at its very end.
        at_ends = self.frame.top.at(points[:, [0, -1], 0] + [tiny, -tiny]) - points[:, [0, -1], 1]
        deepest = np.maximum(np.max(top - chord, axis=1, where=inside, initial=0.0), at_ends.max(axis=1))
        scale[deepest >= self.depth] = 1.0
        return np.asarray((chord - scale[:, None] * sag)[:, : points.shape[1]])


def polyline_spaces(families: Sequence[CircleFamily]) -> list[PolylineSpace]:
    """For each family with room for a slide, its concave polylines and those that ride on a humped floor or a plane."""
    usable = [family for family in families if not np.isnan(family.ranges).any()]
    return [
        PolylineSpace(family, floor)
        for family in usable
        for floor in (None, *humped_floors(family), *plane_floors(family))
    ]


def lower_hull(x: Floats, y: Floats) -> Floats:
    """The highest concave line under each row of points. Its slope on piece i is max(j <= i) min(k > i) of chord jk."""
    count = x.shape[1]
    chords = (y[:, None, 1:] - y[:, :-1, None]) / (x[:, None, 1:] - x[:, :-1, None])
    least = np.minimum.accumulate(chords[:, :, ::-1], axis=2)[:, :, ::-1]
    slope = np.max(least, axis=1, where=np.triu(np.ones((count - 1, count - 1), dtype=bool)), initial=-np.inf)
    return np.hstack([y[:, :1], y[:, :1] + np.cumsum(slope * np.diff(x), axis=1)])
