"""The site as the slices see it: from a local origin, and mirrored if need be so that the mass slides to the left."""

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
import shapely

from ...model import Facing, Floats, Ints, Site, Tractions
from ...model.site.singular_points import SingularPoint, singular_points
from .members import BarLeg, BeamLeg, bar_legs, beam_legs, plates, slip_planes
from .tension_crack import crack_depth

FACINGS: tuple[Facing, ...] = ("left", "right")


@dataclass(frozen=True, eq=False)
class Pieces:
    """A function that is linear between the values of `x`, and may jump at them."""

    x: Floats
    start: Floats
    slope: Floats

    def piece(self, x: Floats) -> Ints:
        """The piece that holds each x."""
        return np.searchsorted(self.x[1:-1], x, side="right")

    def at(self, x: Floats, piece: Ints | None = None) -> Floats:
        """The value at each x; `piece` says from which side a jump is approached."""
        piece = self.piece(x) if piece is None else piece
        return self.start[piece] + self.slope[piece] * (x - self.x[piece])

    def divided(self, x: Floats, tiny: float) -> "Pieces":
        """The same function, with pieces that also end at each x."""
        x = x[(x > self.x[0]) & (x < self.x[-1]) & (np.abs(x[:, None] - self.x).min(axis=1) > tiny)]
        ends = np.union1d(self.x, x)
        return Pieces(ends, self.at(ends[:-1]), self.slope[self.piece(ends[:-1])])

    def segments(self) -> Floats:
        """The graph, shaped (piece, end, xy)."""
        end = self.start + self.slope * np.diff(self.x)
        return np.stack([np.column_stack([self.x[:-1], self.start]), np.column_stack([self.x[1:], end])], axis=1)


class Frame:
    """The geometry of a site in coordinates in which the toe of a slide is on the left and its head on the right.

    `top`, `bottom` and `floor` share their pieces. `floor` is the top of the impenetrable ground that rests on the
    section's base, and lies far below the section where there is none.
    """

    def __init__(self, site: Site, facing: Facing) -> None:
        section, model = site.section, site.model
        self.site, self.facing, self.size = site, facing, section.size
        self.sign = 1.0 if facing == "left" else -1.0
        self.origin = np.array(
            [(section.lower_left if self.sign > 0 else section.upper_right)[0], section.lower_left[1]]
        )
        self.tiny = 1e-9 * self.size + 16 * float(np.spacing(np.abs(section.boundary).max()))
        self.ground = self.local(section.ground)[:: int(self.sign)]
        self.height = max(
            float(np.ptp(self.ground[:, 1])), min(self.size / 50, float(np.ptp(section.boundary[:, 1])) / 2)
        )

        columns = site.columns
        rock = np.append(site.impenetrable, False)[columns.material]
        if rock.any(axis=1).all():  # no surface can get under a layer that spans the section
            rock |= np.cumsum(rock, axis=1) == 0
        bedrock = np.cumprod(rock, axis=1).sum(axis=1)
        self.has_bedrock = bool(bedrock.any())
        self.planes = [(given, self.local(line)) for given, line in slip_planes(site)]
        """Each interface, and each wall whose faces have a strength of their own."""
        bends = np.array([x for _, line in self.planes for x in line[:, 0]])  # a search may take one for its floor
        self.top = self._line(np.full_like(bedrock, -1)).divided(bends, self.tiny)
        self.bottom = self._line(np.zeros_like(bedrock)).divided(bends, self.tiny)
        self.floor = self._line(bedrock, np.where(bedrock > 0, 0.0, self.size)).divided(bends, self.tiny)

        self.pond = self._pressure(site.ponds)
        loads = site.ponds + site.surcharges
        self.pressure = self._pressure(loads)
        upright = np.abs(np.diff(loads.segments[:, :, 0])[:, 0]) <= self.tiny
        ends = slice(None, None, int(self.sign))  # keeps the soil on the left
        self.faces = Tractions(self.local(loads.segments[upright])[:, ends], loads.pressures[upright][:, ends])
        self.line_loads = [
            (self.local(np.array(load.at)), np.array(load.force) * [self.sign, 1])
            for load in site.ground_loads
            if load.at is not None and load.width is None
        ]
        self.wall_loads = [
            (self.local(at), force * [self.sign, 1], self.local(site.walls[wall].line[-1]))
            for wall, at, force in site.wall_loads
        ]
        """Each has the tip of its wall too. It acts on a mass that carries the wall off, and else within the wall."""
        patches = [site.spread(load) for load in site.ground_loads if load.width is not None]
        self.spread_loads = [(self.local(patch)[ends], traction * [self.sign, 1]) for patch, traction in patches]
        self.push = self._pressure(site.pushes)
        self.bar_legs, self.beam_legs = bar_legs(site, self.local), beam_legs(site, self.local, self.sign)
        self.bars, self.piles = [leg.ends for leg in self.bar_legs], [leg.ends for leg in self.beam_legs]
        self.plates = plates(site, self.local, self.sign)
        self.legs: list[BarLeg | BeamLeg] = [*self.bar_legs, *self.beam_legs]
        self.has_factored = any(leg.is_factored for leg in self.legs)
        self.least_friction = np.array([lines.friction.min() for lines in site.strengths])
        self.keeps: Literal["through", "behind"] | None = None
        """Only the masses whose bases cross a support; or only those that carry some support off and cross none."""
        self.holding_force = 0.0
        """A level force on each mass, a third of the way up from its toe to its head."""
        self.crack_depth = crack_depth(site)
        self.min_depth, self.max_depth = model.search.min_depth or 0.0, np.inf
        """The range of the depths of the masses that a search may try."""
        self.last_exit = np.inf
        """The greatest x, in this frame, at which their toes may lie."""

        zones = self._segments([shapely.get_rings(zone.polygon) for zone in section.zones], inner=True)
        planes = self._segments([shapely.linestrings([line]) for _, line in slip_planes(site)])
        self.boundaries = np.concatenate([zones, planes])
        water = self._segments([shapely.linestrings([line]) for line in site.water.kinks() if len(line) > 1])
        self.lines = np.concatenate([self.boundaries, water])
        spread = [x for patch, _ in self.spread_loads for x in patch[[0, -1], 0]]
        self.load_ends = np.array([*_bends(self.pressure), *(at[0] for at, _ in self.line_loads), *spread])
        points = np.vstack([self.local(section.boundary), self.lines.reshape(-1, 2), *self.piles])
        corners = np.sort(np.append(points[:, 0], self.load_ends))
        self.corners = corners[np.append(True, np.diff(corners) > self.tiny)]

    @cached_property
    def singular_points(self) -> tuple[SingularPoint, ...]:
        """The points whose specks a search passes over."""
        return tuple(point for point in singular_points(self.site) if point.has_specks)

    def changed(self, **limits: object) -> Self:
        """The same frame with another crack, or other limits on a search."""
        frame = copy.copy(self)
        vars(frame).update(limits)
        return frame

    def local(self, points: Floats) -> Floats:
        """Points of the model, shaped (..., xy), in this frame."""
        return np.asarray((points - self.origin) * [self.sign, 1])

    def world(self, x: Floats | float, y: Floats | float) -> tuple[Floats, Floats]:
        """Points of this frame in the model's coordinates."""
        return np.asarray(self.origin[0] + self.sign * x), np.asarray(self.origin[1] + y)

    def _line(self, index: Ints, drop: Floats | float = 0.0) -> Pieces:
        """One line from each strip of the site's columns."""
        columns, strips = self.site.columns, np.arange(len(index))
        x = self.sign * (columns.x - self.origin[0])
        level, slope = columns.level[strips, index] - self.origin[1] - drop, columns.slope[strips, index]
        if self.sign > 0:
            return Pieces(x, level, slope)
        return Pieces(x[::-1].copy(), (level + slope * np.diff(columns.x))[::-1], -slope[::-1])

    def _pressure(self, tractions: Tractions) -> Pieces:
        """The sum of the pressures on the ground that is not vertical."""
        x = np.unique([*self.local(tractions.segments)[:, :, 0].ravel(), *self.top.x[[0, -1]]])
        x = x[np.append(True, np.diff(x) > self.tiny)]
        width = np.diff(x)
        near, far = (tractions.pressure_at(self.world(x[:-1] + share * width, x)[0]) for share in (0.25, 0.75))
        return Pieces(x, 1.5 * near - 0.5 * far, 2 * (far - near) / width)

    def _segments(self, groups: list[Any], inner: bool = False) -> Floats:
        """The straight lengths of some lines, each once; if `inner`, only those that two zones share."""
        lines = np.concatenate(groups) if groups else np.empty(0, dtype=object)
        if not inner:
            lines = shapely.simplify(lines, 0.1 * self.site.section.reach)
        points, line = shapely.get_coordinates(lines, return_index=True)
        segments = self.local(np.stack([points[:-1], points[1:]], axis=1)[np.diff(line) == 0])
        backwards = segments[:, 0, 0] > segments[:, 1, 0]
        segments[backwards] = segments[backwards, ::-1]
        segments = np.unique(segments, axis=0)
        if inner:
            rim = shapely.linestrings(self.local(self.site.section.boundary))
            segments = segments[shapely.distance(shapely.points(segments.mean(axis=1)), rim) > self.tiny]
        return segments


def _bends(line: Pieces) -> Floats:
    """The x at which a function jumps or turns."""
    ends, width = line.segments()[:, :, 1], np.diff(line.x)
    change = np.abs(ends[1:, 0] - ends[:-1, 1]) + np.abs(np.diff(line.slope)) * np.minimum(width[1:], width[:-1])
    return np.asarray(line.x[1:-1][change > 1e-6 * np.abs(ends).max()])
