"""Forces on the slices of a batch."""

from dataclasses import dataclass

import numpy as np

from ...model import Floats, Ints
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
