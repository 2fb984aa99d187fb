"""Nails, anchors and geosynthetics, as they are specified."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .part import Line, NotNegative, Number, Part, Point, Positive
from .quantities import BOND, DEGREES, FORCE, LENGTH, STRESS, About

_Reduction = Annotated[Number, Field(ge=1, le=20)]


class ReductionFactors(Part):
    """What a geosynthetic's short-term strength is divided by, to give its long-term strength."""

    creep: Annotated[_Reduction, About("For creep")] = 1.0
    installation: Annotated[_Reduction, About("For damage during installation")] = 1.0
    durability: Annotated[_Reduction, About("For chemical and biological attack")] = 1.0


class Reinforcement(Part):
    """A geogrid, nail or anchor, which carries tension alone; or several `rows` of them.

    It lies `along` a line, or runs into the slope from its `head`. Capacity and bond are per unit of slope width, or
    per bar where `spacing` is given. An anchored end bears on a wall that it lies on, or else on a plate of
    `plate_width`. An anchor has no bond over its `free_length`, next to the anchored end.
    """

    along: Annotated[Line | None, About("The bar, from start to end; a geosynthetic may bend", LENGTH)] = None
    head: Annotated[Point | None, About("In place of along: the anchored start, on the face", LENGTH)] = None
    length: Annotated[Positive | None, About("From the head into the slope", LENGTH)] = None
    inclination: Annotated[Annotated[Number, Field(ge=-90, le=90)] | None, About("Below the horizontal", DEGREES)] = (
        None
    )
    rows: Annotated[int, Field(strict=True, ge=1, le=200), About("How many, each with its head on the face")] = 1
    row_spacing: Annotated[Number | None, About("Rise from each row to the next; negative for a fall", LENGTH)] = None
    tensile_capacity: Annotated[NotNegative, About("The greatest tension", FORCE)]
    reduction_factors: ReductionFactors | None = None
    bond: Annotated[Positive | None, About("Pull-out resistance", BOND)] = None
    bond_stress: Annotated[Positive | None, About("Pull-out resistance on each unit of its surface", STRESS)] = None
    pullout_factor: Annotated[
        Annotated[Number, Field(gt=0, le=5)] | None, About("F*: bond stress over effective overburden")
    ] = None
    hole_diameter: Annotated[Positive | None, About("Of the grout round a nail or anchor", LENGTH)] = None
    strip_width: Annotated[Positive | None, About("Of one strip; a sheet needs none", LENGTH)] = None
    spacing: Annotated[Positive, About("Out of the plane; capacities are then those of one bar", LENGTH)] = 1.0
    anchored: Annotated[Literal["start", "end", "both"] | None, About("The ends that cannot pull out")] = None
    head_capacity: Annotated[NotNegative | None, About("The most that an anchored end holds", FORCE)] = None
    free_length: Annotated[Positive | None, About("Without bond, next to the anchored end", LENGTH)] = None
    prestress: Annotated[Positive | None, About("An anchor's lock-off load, which F never divides", FORCE)] = None
    plate_width: Annotated[Positive | None, About("Of the plate at an anchored end", LENGTH)] = None
    direction: Annotated[Literal["axial", "tangent"], About("Of its force: along the bar, or the slip surface")] = (
        "axial"
    )
    factored: Annotated[bool, About("Divides its force by the factor of safety")] = False

    @property
    def is_bonded(self) -> bool:
        """Whether it can pull out of the ground."""
        return bool(self.bond or self.bond_stress or self.pullout_factor)

    @property
    def anchored_ends(self) -> tuple[bool, bool]:
        """Whether the start, and the end, is anchored. A `head` is."""
        return self.head is not None or self.anchored in ("start", "both"), self.anchored in ("end", "both")

    @property
    def long_term_capacity(self) -> float:
        """The tensile capacity over its reduction factors."""
        factors = self.reduction_factors or ReductionFactors()
        return self.tensile_capacity / (factors.creep * factors.installation * factors.durability)

    @property
    def perimeter(self) -> float:
        """The surface on each unit of one bar's length: that of its hole, or both faces of a strip or a sheet."""
        return math.pi * self.hole_diameter if self.hole_diameter else 2 * (self.strip_width or self.spacing)

    @property
    def greatest_pull(self) -> float:
        """The most that an anchor's tendon, head and bond allow, as far as that is known without its ground."""
        length = self.length or sum(math.dist(*leg) for leg in pairwise(self.along or ()))
        bond = (self.bond or 0.0) + self.perimeter * (self.bond_stress or 0.0)
        pull_out = math.inf if self.pullout_factor else bond * (length - (self.free_length or 0.0))
        return min(self.long_term_capacity, math.inf if self.head_capacity is None else self.head_capacity, pull_out)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        self.exactly_one("along", "head")
        if len({self.head is None, self.length is None, self.inclination is None}) > 1:
            raise ValueError("head, length and inclination go together, in place of along")
        if self.head is not None and self.anchored == "end":
            raise ValueError('anchored = "end" leaves the head loose; for that, give head_capacity = 0')
        if self.head is not None and not self.is_bonded and self.anchored != "both":
            raise ValueError(
                'give bond, or bond_stress with hole_diameter; or anchored = "both" for a tie to a deadman'
            )
        if self.rows > 1 and not self.row_spacing:
            raise ValueError("rows needs row_spacing, the rise from each row to the next")
        if self.row_spacing is not None and "rows" not in self.model_fields_set:
            raise ValueError("row_spacing needs rows, to say how many there are")
        return self

    @model_validator(mode="after")
    def _one_bond(self) -> Self:
        by_surface = self.bond_stress or self.pullout_factor
        if self.bond and self.bond_stress:
            raise ValueError("give bond or bond_stress, not both")
        if self.hole_diameter and self.strip_width:
            raise ValueError("give hole_diameter for a nail or strip_width for a strip, not both")
        for key, size in (("hole_diameter", self.hole_diameter), ("strip_width", self.strip_width)):
            if size and not by_surface:
                raise ValueError(f"{key} needs bond_stress or pullout_factor, which act on that surface")
            if size and "spacing" not in self.model_fields_set:
                raise ValueError(f"{key} needs spacing, the distance from one bar to the next along the slope")
            if size and size > self.spacing:
                raise ValueError(f"{key} ({size:g}) is more than the spacing ({self.spacing:g}); check its unit")
        if by_surface and not (self.hole_diameter or self.strip_width) and (self.spacing != 1 or self.bond_stress):
            raise ValueError(
                "give hole_diameter or strip_width, to size the surface that is bonded. A continuous sheet takes "
                "pullout_factor or bond, and no spacing"
            )
        return self

    @model_validator(mode="after")
    def _has_a_bonded_length(self) -> Self:
        if self.head_capacity is not None and not any(self.anchored_ends):
            raise ValueError("head_capacity needs `anchored`, to say which end is the head")
        if self.prestress is not None and self.free_length is None:
            raise ValueError("prestress needs a free_length, over which the tendon is stretched")
        if self.free_length is not None:
            if not self.is_bonded or sum(self.anchored_ends) != 1:
                raise ValueError('free_length needs a bond, and anchored = "start" or "end" to say which is the head')
            if self.free_length >= (length := self.length or sum(math.dist(*e) for e in pairwise(self.along or ()))):
                raise ValueError(f"free_length leaves nothing bonded: the anchor is {length:.6g} long")
        if self.prestress is not None and self.prestress > self.greatest_pull:
            raise ValueError(f"prestress is more than the {self.greatest_pull:.4g} that the tendon, head and bond hold")
        return self
