"""Forces on the section other than its weight and its water."""

import math
import os
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from .part import FilePath, Line, NotNegative, Number, OneOrTwo, Part, Point, Positive
from .quantities import BOND, FORCE, LENGTH, LINE_FORCE, STRESS, About


class Load(Part):
    """A `pressure` normal to the ground `along` a line, or a line load: a `force` [x, y] `at` a point.

    A line load is spread over `width`. Without one, slices take it at its point and finite elements choose a width.
    A pressure that is an `undrained_load` raises the pore pressure beneath it.
    A `variable` load takes that partial factor.
    """

    along: Annotated[Line | None, About("The loaded stretch of ground", LENGTH)] = None
    pressure: Annotated[
        Annotated[tuple[Number, Number], OneOrTwo] | None, About("Surcharge: q, or [start, end]", STRESS)
    ] = None
    at: Annotated[Point | None, About("Where a line load acts", LENGTH)] = None
    force: Annotated[Point | None, About("The line load, as [x, y]", LINE_FORCE)] = None
    width: Annotated[Positive | None, About("Of the ground that bears the line load", LENGTH)] = None
    undrained_load: Annotated[bool, About("Newly placed: it raises the pore pressure beneath it")] = False
    variable: Annotated[bool, About("It takes the partial factor on variable loads")] = False

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self.exactly_one("along", "at")
        if (self.along is None) != (self.pressure is None) or (self.at is None) != (self.force is None):
            raise ValueError("a load is `along` with `pressure`, or `at` with `force`")
        if self.width is not None and self.at is None:
            raise ValueError("width belongs to a line load, which is given by `at` and `force`")
        if self.undrained_load and self.at is not None:
            raise ValueError("undrained_load belongs to a pressure; give the load by `along` and `pressure`")
        return self


class Reinforcement(Part):
    """A geogrid, nail or anchor: a straight bar that carries tension alone.

    Capacity and bond are per unit of slope width, or per bar where `spacing` is given. Finite elements hold an
    anchored end by a plate of `plate_width`. An anchor has no bond over its `free_length`, next to the anchored end.
    """

    along: Annotated[Line, About("The bar, from start to end", LENGTH)]
    tensile_capacity: Annotated[NotNegative, About("The greatest tension", FORCE)]
    bond: Annotated[Positive | None, About("Pull-out resistance", BOND)] = None
    spacing: Annotated[Positive, About("Out of the plane; capacities are then those of one bar", LENGTH)] = 1.0
    anchored: Annotated[Literal["start", "end", "both"] | None, About("The ends that cannot pull out")] = None
    head_capacity: Annotated[NotNegative | None, About("The most that an anchored end holds", FORCE)] = None
    free_length: Annotated[Positive | None, About("Without bond, next to the anchored end", LENGTH)] = None
    plate_width: Annotated[Positive | None, About("Of the plate at an anchored end", LENGTH)] = None
    direction: Annotated[Literal["axial", "tangent"], About("Of its force: along the bar, or the slip surface")] = (
        "axial"
    )
    factored: Annotated[bool, About("Divides its force by the factor of safety")] = False

    @model_validator(mode="after")
    def _has_a_bonded_length(self) -> Self:
        if self.head_capacity is not None and self.anchored is None:
            raise ValueError("head_capacity needs `anchored`, to say which end is the head")
        if self.free_length is not None:
            if self.bond is None or self.anchored not in ("start", "end"):
                raise ValueError('free_length needs a bond, and anchored = "start" or "end" to say which is the head')
            if self.free_length >= (length := math.dist(self.along[0], self.along[-1])):
                raise ValueError(f"free_length leaves nothing bonded: the anchor is {length:.6g} long")
        return self


class Pile(Part):
    """A row of straight piles, which resists with `shear_capacity` where a slip surface crosses it.

    The capacity is per unit of slope width, or per pile where `spacing` is given.
    """

    along: Annotated[Line, About("The pile, from end to end", LENGTH)]
    shear_capacity: Annotated[NotNegative, About("Its force where a slip surface crosses it", FORCE)]
    spacing: Annotated[Positive, About("Out of the plane; the capacity is then that of one pile", LENGTH)] = 1.0
    direction: Annotated[Literal["normal", "tangent"], About("Of its force: normal to the pile, or along the slip")] = (
        "normal"
    )
    factored: Annotated[bool, About("Divides its force by the factor of safety")] = False


class RecordFile(Part):
    """An acceleration record, how to read it, and whether to `scale` it by a factor or to a peak `pga`, in g."""

    file: Annotated[FilePath, About("Path of the record")]
    channel: Annotated[Annotated[int, Field(strict=True)] | str | None, About("Position from 1, or label")] = None
    units: Annotated[str | None, About("Of acceleration, where the file names none")] = None
    dt: Annotated[Positive | None, About("Time step, where the file gives none", "s")] = None
    scale: Annotated[Positive | None, About("Multiplies the record")] = None
    pga: Annotated[Positive | None, About("Scales the record to this peak", "g")] = None

    @model_validator(mode="after")
    def _one_scaling(self) -> Self:
        if self.scale is not None and self.pga is not None:
            raise ValueError("give scale or pga, not both")
        return self


def _as_table(entry: Any) -> Any:
    return {"file": entry} if isinstance(entry, str | os.PathLike) else entry


class Seismic(Part):
    """Pseudostatic coefficients: `kh` acts out of the slope, and with `kv` the weight becomes W (1 - kv).

    `pga` is the peak ground acceleration, in g, against which the yield coefficient is judged.
    """

    kh: Annotated[NotNegative, About("Horizontal seismic coefficient, out of the slope")] = 0.0
    kv: Annotated[Number, Field(gt=-1, lt=1), About("Vertical seismic coefficient, positive up")] = 0.0
    pga: Annotated[Positive | None, About("Peak ground acceleration", "g")] = None
    records: tuple[Annotated[RecordFile, BeforeValidator(_as_table)], ...] = ()
