"""Forces on the section other than its weight and its water."""

import os
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from .part import FilePath, Line, NotNegative, Number, OneOrTwo, Part, Point, Positive
from .quantities import DEGREES, LENGTH, LINE_FORCE, STRESS, About


class Load(Part):
    """A `pressure` on the ground `along` a line, or a line load: a `force` [x, y] `at` a point.

    A pressure is normal to the ground; with an `inclination` it is a force on each unit of area in plan.
    A line load is spread over `width`. Without one, slices take it at its point and finite elements choose a width.
    A pressure that is an `undrained_load` raises the pore pressure beneath it.
    A `variable` load takes that partial factor.
    """

    along: Annotated[Line | None, About("The loaded stretch of ground", LENGTH)] = None
    pressure: Annotated[
        Annotated[tuple[Number, Number], OneOrTwo] | None, About("Surcharge: q, or [start, end]", STRESS)
    ] = None
    inclination: Annotated[
        Annotated[Number, Field(gt=-90, lt=90)] | None,
        About("Of a pressure, from straight down towards +x; normal to the ground when absent", DEGREES),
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
        if self.inclination is not None and self.at is not None:
            raise ValueError("inclination belongs to a pressure; a line load's `force` has its own direction")
        if self.undrained_load and self.at is not None:
            raise ValueError("undrained_load belongs to a pressure; give the load by `along` and `pressure`")
        return self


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
