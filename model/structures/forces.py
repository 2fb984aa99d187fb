"""The forces in supports at collapse, as results hold them. They are limits, and not forces to design with."""

from dataclasses import dataclass, field
from typing import Literal

from ..json_values import JsonObject
from ..types import Floats

Limit = Literal[
    "tension", "pull-out", "head", "bending", "shear", "soil flow", "embedment", "rotation", "slip", "not reached",
    "not crossed", "slack",
]  # fmt: skip


@dataclass(frozen=True)
class SupportForce(JsonObject):
    """One bar, row of piles, wall or interface, by the `name` of its key.

    `force` is per unit of slope width, and `each` is that in one bar or pile. It is a bar's tension, the shear in a
    beam, or the whole shear on an interface. `limit` says what sets it, and `place` where it acts.
    """

    name: str
    force: float
    each: float
    limit: Limit
    place: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class BeamDiagram(JsonObject):
    """A wall or one pile at collapse, at each `distance` from its head. Away from the mechanism it is one of many.

    Each inner distance stands twice, since values may jump there. `pressure` is the net force of soil and water on each
    unit of its length; on an upright beam it is positive towards +x. `shear` is its sum from the head, with any
    anchors, and `moment` the sum of that. `hinges` are distances too.
    """

    name: str
    hinges: tuple[float, ...]
    greatest_moment: float
    distance: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    shear: Floats = field(repr=False)
    pressure: Floats = field(repr=False)
