"""Forces on the slices of a batch."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model import Bools, Floats, Ints
from .frame import Frame
from .slicing import Slices


@dataclass(frozen=True, eq=False)
class Forces:
    """A force on each slice (x towards the head, y up) and its anticlockwise moment about the middle of the base."""

    x: Floats
    y: Floats
    moment: Floats

    @classmethod
    def none(cls, slices: Slices) -> "Forces":
        """No force, in arrays that `add` may fill."""
        return cls(*np.zeros((3, *slices.x.shape)))

    def plus(self, other: "Forces", share: Floats | float = 1.0) -> "Forces":
        """These forces and a share of some others."""
        return Forces(self.x + share * other.x, self.y + share * other.y, self.moment + share * other.moment)

    def add(self, slices: Slices, index: Ints, at: tuple[Floats, Floats], force: tuple[Floats, Floats]) -> None:
        """Apply one force to one slice of each row."""
        where = np.arange(len(index)), index
        self.x[where] += force[0]
        self.y[where] += force[1]
        self.moment[where] += (at[0] - slices.x[where]) * force[1] - (at[1] - slices.y[where]) * force[0]


def lies_on(frame: Frame, slices: Slices, x: float, y: float) -> Bools:
    """Whether a point of the ground belongs to each mass. At either end it may be on a vertical face, below it."""
    past_toe, before_head = x - slices.edges[:, 0], slices.edges[:, -1] - x
    on = (past_toe > frame.tiny) | ((past_toe >= -frame.tiny) & (y > slices.base[:, 0] + frame.tiny))
    return on & ((before_head > frame.tiny) | ((before_head >= -frame.tiny) & (y >= slices.base[:, -1] - frame.tiny)))


def is_within(slices: Slices, points: Floats) -> Bools:
    """Whether any of some points in the ground lies in each mass."""
    x, y = points.T
    over = (slices.edges[:, :-1, None] <= x) & (x < slices.edges[:, 1:, None]) & (slices.y[..., None] < y)
    return np.asarray(over.any(axis=(1, 2)))


def spread_over(frame: Frame, slices: Slices, patch: Floats, traction: Floats, forces: Forces) -> None:
    """Add a uniform traction on a stretch of ground. Each slice takes what lies on its top, or on its vertical face."""
    along_x, along_y = traction
    for (x0, y0), (x1, y1) in pairwise(patch):
        if x1 - x0 > frame.tiny:
            slope, reach = (y1 - y0) / (x1 - x0), np.clip(slices.edges, x0, x1)
            length, x = np.diff(reach) * np.hypot(1, slope), (reach[:, 1:] + reach[:, :-1]) / 2
            forces.x[:] += along_x * length
            forces.y[:] += along_y * length
            forces.moment[:] += ((x - slices.x) * along_y - (y0 + slope * (x - x0) - slices.y) * along_x) * length
        else:
            inside, high = x0 + 2 * np.sign(y1 - y0) * frame.tiny, max(y0, y1)
            index = slices.holding(inside)
            low = np.clip(slices.base[np.arange(len(index)), index + (y1 < y0)], min(y0, y1), high)
            length = (high - low) * ((slices.edges[:, 0] < inside) & (inside < slices.edges[:, -1]))
            forces.add(slices, index, (x0, (low + high) / 2), (along_x * length, along_y * length))
