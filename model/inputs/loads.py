"""Forces on the section other than its weight and its water."""

import math
import os
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from .part import FilePath, Line, NotNegative, Number, OneOrTwo, Part, Point, Positive


class Load(Part):
    """A `pressure` normal to the ground `along` a line, or a line load: a `force` [x, y] `at` a point.

    A line load is spread over `width`. Without one, slices take it at its point and finite elements choose a width.
    A pressure that is an `undrained_load` raises the pore pressure beneath it.
    A `variable` load takes that partial factor.
    """

    along: Line | None = None
    pressure: Annotated[tuple[Number, Number], OneOrTwo] | None = None
    at: Point | None = None
    force: Point | None = None
    width: Positive | None = None
    undrained_load: bool = False
    variable: bool = False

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

    along: Line
    tensile_capacity: NotNegative
    bond: Positive | None = None
    spacing: Positive = 1.0
    anchored: Literal["start", "end", "both"] | None = None
    free_length: Positive | None = None
    plate_width: Positive | None = None
    direction: Literal["axial", "tangent"] = "axial"
    factored: bool = False

    @model_validator(mode="after")
    def _has_a_bonded_length(self) -> Self:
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

    along: Line
    shear_capacity: NotNegative
    spacing: Positive = 1.0
    direction: Literal["normal", "tangent"] = "normal"
    factored: bool = False


class RecordFile(Part):
    """An acceleration record, how to read it, and whether to `scale` it by a factor or to a peak `pga`, in g."""

    file: FilePath
    channel: Annotated[int, Field(strict=True)] | str | None = None
    units: str | None = None
    dt: Positive | None = None
    scale: Positive | None = None
    pga: Positive | None = None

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

    kh: NotNegative = 0.0
    kv: Annotated[Number, Field(gt=-1, lt=1)] = 0.0
    pga: Positive | None = None
    records: tuple[Annotated[RecordFile, BeforeValidator(_as_table)], ...] = ()
