"""What the slice methods are told: given surfaces, limits on the search, side forces, and the tension crack."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, TypeAdapter, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from ..types import SearchShape
from .part import Line, NotNegative, Number, Part, Point, Positive, Range
from .quantities import DEGREES, LENGTH, About


class Circle(Part):
    """A circular slip surface."""

    center: Annotated[Point, About("As [x, y]", LENGTH)]
    radius: Annotated[Positive, About("Of the circle", LENGTH)]


class Surface(Part):
    """A given slip surface: a circle or a polyline."""

    name: Annotated[str | None, About("Labels its results")] = None
    circle: Circle | None = None
    polyline: Annotated[Line | None, About("Points of a non-circular surface", LENGTH)] = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self.exactly_one("circle", "polyline")
        return self


class Search(Part):
    """Limits on the search. `entry` and `exit` are the x ranges of a surface's upper and lower end."""

    shape: Annotated[SearchShape, About("Of the surfaces that are tried")] = "circular"
    entry: Annotated[Range | None, About("Range of x for the upper end", LENGTH)] = None
    exit: Annotated[Range | None, About("Range of x for the lower end", LENGTH)] = None
    min_depth: Annotated[NotNegative | None, About("Least vertical depth of a sliding mass", LENGTH)] = None
    facing: Annotated[Literal["left", "right"] | None, About("The way to slide; elements warn of another")] = None


SideFunction = Literal["constant", "half-sine", "trapezoidal", "error-function"]


def _name_or_points(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    names = get_args(SideFunction)
    if value is None or (isinstance(value, str) and value in names):
        return handler(value)
    if isinstance(value, str) and "." not in value:
        raise ValueError(f"should be one of {', '.join(names)}, or a list of [position, f] points, not {value!r}")
    points: Line = TypeAdapter(Line).validate_python(value)
    points = points if points[0][0] < points[-1][0] else points[::-1]
    places, values = zip(*points, strict=True)
    if (places[0], places[-1]) != (0, 1) or any(a >= b for a, b in pairwise(places)):
        raise ValueError("the positions must rise from 0 at the toe to 1 at the head")
    if min(values) < 0 or max(values) == 0:
        raise ValueError("f must be zero or more everywhere, and above zero somewhere")
    return points


class SliceSettings(Part):
    """The side forces of the methods that leave them to the user."""

    side_function: Annotated[
        SideFunction | Line | None,
        WrapValidator(_name_or_points),
        About("Interslice force function of morgenstern-price"),
    ] = None
    side_force_angle: Annotated[
        Annotated[Number, Field(ge=-80, le=80)] | None, About("Interslice force angle of force-equilibrium", DEGREES)
    ] = None


def _depth_or_auto(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    try:
        return handler(value)
    except ValueError:
        raise ValueError(f'should be a depth of zero or more, or "auto", not {value!r}') from None


class TensionCrack(Part):
    """A vertical crack that cuts off every slip surface at `depth` below the ground."""

    depth: Annotated[
        NotNegative | Literal["auto"], WrapValidator(_depth_or_auto), About("Below the ground, or auto", LENGTH)
    ]
    water_depth: Annotated[NotNegative, About("Of the water in the crack", LENGTH)] = 0.0

    @model_validator(mode="after")
    def _water_fits(self) -> Self:
        if self.depth != "auto" and self.water_depth > self.depth:
            raise ValueError("water_depth cannot be greater than depth")
        return self
