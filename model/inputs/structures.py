"""Interfaces, walls and rows of piles: lines of no thickness, with strengths of their own."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Tag, model_validator

from .part import Angle, Line, NotNegative, Part, Positive
from .quantities import BOND, DEGREES, FORCE, LENGTH, LINE_FORCE, LINE_MOMENT, MOMENT, STRESS, About


def _form(value: Any) -> str:
    return "by material" if isinstance(value, Mapping) else "one value"


_ByMaterial = Annotated[
    Annotated[NotNegative, Tag("one value")] | Annotated[dict[str, NotNegative], Tag("by material")],
    Discriminator(_form),
]
_Head = Annotated[Literal["free", "fixed"], About("The upper end: fixed if a cap keeps it from turning")]
_Tip = Annotated[Literal["free", "fixed"], About("The lower end: fixed if it is built into the base or into rock")]


class Contact(Part):
    """The strength of a plane on which ground can slip, against effective normal stress."""

    adhesion: Annotated[NotNegative | None, About("Shear strength at no normal stress; 0 when absent", STRESS)] = None
    friction_angle: Annotated[Angle | None, About("δ; 0 when absent", DEGREES)] = None
    dilation_angle: Annotated[Angle | None, About("ψ under Davis flow; 0 when absent", DEGREES)] = None
    tensile_strength: Annotated[NotNegative | None, About("Tension limit; 0 if there is no adhesion", STRESS)] = None
    pore_pressure: Annotated[bool, About("false gives a strength in total stress")] = True

    @property
    def has_own_strength(self) -> bool:
        """Whether an adhesion or a friction angle is given."""
        return self.adhesion is not None or self.friction_angle is not None

    @model_validator(mode="after")
    def _dilates_no_more(self) -> Self:
        if not self.has_own_strength and (self.dilation_angle is not None or not self.pore_pressure):
            raise ValueError("dilation_angle and pore_pressure need an adhesion or a friction_angle beside them")
        if (self.dilation_angle or 0) > (self.friction_angle or 0):
            raise ValueError("dilation_angle cannot be greater than friction_angle")
        return self


class Interface(Contact):
    """A plane of no thickness, such as a liner or a joint, between regions or inside one."""

    along: Annotated[Line, About("The plane, which may bend", LENGTH)]

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if not self.has_own_strength:
            raise ValueError("give adhesion and friction_angle; both are 0 for a plane of no strength")
        return self


class Wall(Contact):
    """A continuous wall of no thickness and no weight. It may lie along the ground's own face.

    Both its faces have the `adhesion` and `friction_angle`; with neither they are as strong as the soil.
    """

    along: Annotated[Line, About("The wall, from end to end", LENGTH)]
    moment_capacity: Annotated[Positive | None, About("Plastic moment; no limit when absent", LINE_MOMENT)] = None
    shear_capacity: Annotated[Positive | None, About("Greatest shear; no limit when absent", LINE_FORCE)] = None
    head: _Head = "free"
    tip: _Tip = "free"
    barrier: Annotated[bool, About("No seepage crosses it")] = False

    @property
    def is_smooth(self) -> bool:
        """Whether its faces take no shear."""
        return self.has_own_strength and not (self.adhesion or self.friction_angle)


class Pile(Part):
    """A row of straight piles. Soil flows between them at a `limit_pressure`, which may follow from their `diameter`.

    Capacities are per unit of slope width, or per pile where `spacing` is given. With `shear_capacity` alone, slices
    take that force wherever a slip surface crosses the row.
    """

    along: Annotated[Line, About("The pile, from end to end", LENGTH)]
    shear_capacity: Annotated[NotNegative | None, About("Greatest shear; no limit when absent", FORCE)] = None
    moment_capacity: Annotated[Positive | None, About("Plastic moment; no limit when absent", MOMENT)] = None
    limit_pressure: Annotated[
        _ByMaterial | None, About("The soil's greatest force across it: one value, or one by material", BOND)
    ] = None
    diameter: Annotated[Positive | None, About("From which the limit pressure is computed", LENGTH)] = None
    pressure_method: Annotated[Literal["broms", "ito-matsui"] | None, About("For that; broms when absent")] = None
    shaft_resistance: Annotated[Positive | None, About("The soil's greatest force along it", BOND)] = None
    head: _Head = "free"
    tip: _Tip = "free"
    spacing: Annotated[Positive, About("Out of the plane; capacities are then those of one pile", LENGTH)] = 1.0
    direction: Annotated[Literal["normal", "tangent"], About("Of its force: normal to the pile, or along the slip")] = (
        "normal"
    )
    factored: Annotated[bool, About("Divides its force by the factor of safety")] = False

    @property
    def lets_soil_flow(self) -> bool:
        """Whether it has a limit pressure."""
        return self.limit_pressure is not None or self.diameter is not None

    def __hash__(self) -> int:
        return hash((self.along, self.spacing))

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if self.limit_pressure is not None and self.diameter is not None:
            raise ValueError("give limit_pressure or diameter, not both")
        if self.pressure_method is not None and self.diameter is None:
            raise ValueError("pressure_method needs the diameter")
        if self.diameter is not None and "spacing" not in self.model_fields_set:
            raise ValueError("diameter needs spacing, the distance between the centres of the piles")
        if self.diameter is not None and self.diameter >= self.spacing:
            raise ValueError(
                f"diameter ({self.diameter:g}) leaves no gap at a spacing of {self.spacing:g}; check its unit, or give "
                "piles that touch under [[walls]]"
            )
        bends = self.moment_capacity or self.shaft_resistance or "fixed" in (self.head, self.tip)
        if not self.lets_soil_flow and (bends or self.shear_capacity is None):
            raise ValueError(
                "give limit_pressure or diameter, to say how hard soil can press on a pile; or else shear_capacity "
                "alone, as the force on any slip surface"
            )
        return self
