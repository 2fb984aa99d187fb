"""Cutting a batch of sliding masses into vertical slices."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...model import OUTSIDE, Bools, Floats, Ints
from .frame import Frame
from .shapes import Shapes

SLICES = 50
"""How many there are unless the user says, before they are split at corners and boundaries."""


class Fault(IntEnum):
    """Why a surface cannot slide."""

    NONE = 0
    NO_MASS = 1
    OUTSIDE = 2
    BLOCKED = 3


@dataclass(frozen=True, eq=False)
class Slices:
    """The geometry of slices, in a frame: a row for each surface, running from its toe to its head.

    Rows are padded with slices of no width, which are not `live`, have a level base and carry no force. Each base is
    straight, with its middle at (`x`, `y`); `sin` and `cos` are those of its angle, positive if it rises headward.
    """

    shapes: Shapes
    edges: Floats
    base: Floats
    """The elevation of the surface at each of `edges`."""
    live: Bools
    width: Floats
    length: Floats
    sin: Floats
    cos: Floats
    x: Floats
    y: Floats
    top: Floats
    top_slope: Floats
    material: Ints
    riding: Bools
    """Whether the base has been lifted onto impenetrable ground."""
    fault: Ints

    def holding(self, x: Floats | float) -> Ints:
        """In each row, the first live slice that reaches as far as x, or else the last live one."""
        last = self.live.shape[1] - 1 - np.argmax(self.live[:, ::-1], axis=1)
        reaches = self.live & (self.edges[:, 1:] >= x)
        return np.asarray(np.where(reaches.any(axis=1), np.argmax(reaches, axis=1), last))

    def depth(self) -> Floats:
        """The greatest vertical depth of each mass."""
        taper = np.abs(self.top_slope * self.width - np.diff(self.base)) / 2
        return np.asarray(np.max(self.top - self.y + taper, axis=1, where=self.live, initial=0.0))

    def sides(self) -> Floats:
        """The elevation of the top of each side, taken from the lower of the two slices that meet there."""
        half = self.top_slope * self.width / 2
        left, right = self.top - half, self.top + half
        return np.hstack([left[:, :1], np.minimum(left[:, 1:], right[:, :-1]), right[:, -1:]])


def cut_slices(frame: Frame, shapes: Shapes, count: int) -> Slices:
    """`count` slices of each surface, split further at every corner, material boundary, water line and load end."""
    edges = _edges(frame, shapes, count)
    if frame.has_bedrock:
        edges = _trim_outcrops(frame, shapes, edges)
    width = np.diff(edges)
    live = width > 0
    x = edges[:, :-1] + width / 2
    # Padding looks at the ground just inside the head, lest it see past a step there.
    piece = frame.top.piece(np.minimum(x, edges[:, -1:] - frame.tiny))
    top, base, middle = frame.top.at(x, piece), shapes.level(edges), shapes.level(x)
    riding, blocked = np.zeros_like(live), np.zeros_like(live)
    reach = frame.site.section.tolerance
    if frame.has_bedrock:
        left = np.maximum(base[:, :-1], frame.floor.at(edges[:, :-1], piece))
        right = np.maximum(base[:, 1:], frame.floor.at(edges[:, 1:], piece))
        blocked[:, 1:] = np.abs(left[:, 1:] - right[:, :-1]) > reach
        floor = frame.floor.at(x, piece)
        riding = live & (middle < floor - reach)
        base, middle = np.hstack([left[:, :1], right]), np.maximum(middle, floor)
    rise = np.diff(base)
    length = np.sqrt(width**2 + rise**2)
    inverse = live / np.maximum(length, frame.tiny)

    bottom = frame.bottom.at(x, piece)
    middle = np.where(middle > bottom - reach, np.maximum(middle, bottom), middle)
    # A base that lies on a boundary takes the soil above.
    material = frame.site.columns.material_at(*frame.world(x, np.minimum(middle + frame.tiny, top - frame.tiny)))
    outside = (material == OUTSIDE) | (middle > top + reach)
    # A mass that is thinner than rounding may also have more of its base in the air than in the ground.
    cover = (top - middle) * live
    outside |= cover < -0.5 * cover.max(axis=1, keepdims=True) - frame.tiny
    blocked |= frame.site.impenetrable[material]
    fault = np.select(
        [~live.any(axis=1), (outside & live).any(axis=1), (blocked & live).any(axis=1)],
        [Fault.NO_MASS, Fault.OUTSIDE, Fault.BLOCKED],
    )
    return Slices(
        shapes, edges, base, live, width, length * live, rise * inverse, width * inverse + ~live,
        x, base[:, :-1] + rise / 2, top, frame.top.slope[piece], material, riding, fault,
    )  # fmt: skip


def _edges(frame: Frame, shapes: Shapes, count: int) -> Floats:
    """The x of the slices' sides, rising, each row padded with its last."""
    start, end = shapes.start, shapes.end
    corners = np.broadcast_to(frame.corners, (len(start), len(frame.corners)))
    x = np.hstack([shapes.divisions(count), corners, shapes.crossings(frame.lines)])
    gap = np.maximum(1e-6 * (end - start), 4 * frame.tiny)
    x = np.sort(np.where((x > start + gap) & (x < end - gap), x, end), axis=1)
    x[:, 1:] = np.where(np.diff(x) > gap, x[:, 1:], end)
    x.sort(axis=1)
    return np.hstack([start, x[:, : np.count_nonzero((x < end).any(axis=0))], end])


def _trim_outcrops(frame: Frame, shapes: Shapes, edges: Floats) -> Floats:
    """Drop the slices at either end that hold nothing but impenetrable ground."""
    x = (edges[:, 1:] + edges[:, :-1]) / 2
    soil = (frame.top.at(x) - frame.floor.at(x) > frame.tiny) & (np.diff(edges) > 0)
    first = np.argmax(soil, axis=1)[:, None]
    end = np.max(np.where(soil, edges[:, 1:], shapes.start), axis=1, keepdims=True)
    shifted = np.minimum(first + np.arange(edges.shape[1]), edges.shape[1] - 1)
    return np.asarray(np.minimum(np.take_along_axis(edges, shifted, axis=1), end))
