"""What the slice methods are told: given surfaces, limits on the search, side forces, and the tension crack."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, TypeAdapter, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from ..types import SearchShape
from .part import Line, NotNegative, Number, Part, Point, Positive, Range


class Circle(Part):
    """A circular slip surface."""

    center: Point
    radius: Positive


class Surface(Part):
    """A given slip surface: a circle or a polyline."""

    name: str | None = None
    circle: Circle | None = None
    polyline: Line | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self.exactly_one("circle", "polyline")
        return self


class Search(Part):
    """Limits on the search. `entry` and `exit` are the x ranges of a surface's upper and lower end."""

    shape: SearchShape = "circular"
    entry: Range | None = None
    exit: Range | None = None
    min_depth: NotNegative | None = None
    facing: Literal["left", "right"] | None = None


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

    side_function: Annotated[SideFunction | Line | None, WrapValidator(_name_or_points)] = None
    side_force_angle: Annotated[Number, Field(ge=-80, le=80)] | None = None


def _depth_or_auto(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    try:
        return handler(value)
    except ValueError:
        raise ValueError(f'should be a depth of zero or more, or "auto", not {value!r}') from None


class TensionCrack(Part):
    """A vertical crack that cuts off every slip surface at `depth` below the ground."""

    depth: Annotated[NotNegative | Literal["auto"], WrapValidator(_depth_or_auto)]
    water_depth: NotNegative = 0.0

    @model_validator(mode="after")
    def _water_fits(self) -> Self:
        if self.depth != "auto" and self.water_depth > self.depth:
            raise ValueError("water_depth cannot be greater than depth")
        return self
