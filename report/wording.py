"""How numbers, methods and slides are written, in the terminal, the page and figures alike."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..fem.mechanism import Mechanism
    from ..lem.results import SlipSurface
    from ..model import Model, SearchShape
    from ..studies.run.answer import Answer


Row = tuple[str, ...]


def rounded_text(value: float, rounding: str) -> str:
    """A factor or its error to three decimals, rounded in the direction that one of `decimal`'s modes gives."""
    return str(Decimal(value).quantize(Decimal("0.001"), rounding))


def factor_text(factor: float | None, error: float | None = None, symbol: str = "F") -> str:
    """A factor with its error, which is rounded up so that it never reads as none."""
    if factor is None:
        return "no answer"
    return f"{symbol} = {factor:.3f}" + ("" if error is None else f" ± {rounded_text(error, ROUND_CEILING)}")


def length_text(value: float, size: float) -> str:
    """A length or a coordinate, to about a ten-thousandth of the section's `size`."""
    return f"{value:z.{max(0, 3 - math.floor(math.log10(size)))}f}"


def point_text(point: Iterable[float], size: float) -> str:
    """A point, to about a ten-thousandth of the section's `size`."""
    return f"({', '.join(length_text(value, size) for value in point)})"


def method_name(method: str) -> str:
    """As it stands at the start of a sentence."""
    return "Finite elements" if method == "fem" else method.title()


def surface_name(surface: "SlipSurface") -> str:
    """The name of a given surface, or else what was searched for."""
    return surface.name or ("critical circle" if surface.center else "critical surface")


def slide_text(mass: "SlipSurface | Mechanism | Answer", model: "Model") -> str:
    """The way and the depth of a slip surface or a mechanism."""
    way = "both ways" if mass.facing == "both" else mass.facing
    return f"slides {way}, {mass.depth:.3g} {model.unit_names.length} deep"


def search_text(method: str, search: "SearchShape | None", model: "Model") -> str:
    """How each factor of a study was found."""
    if method == "fem":
        return "Each factor is a strength reduction on meshes adapted to its own mechanism."
    if model.surfaces and search is None:
        return "Each factor is the least on the given surfaces; another surface may have a lower one."
    shape = "circle" if (search or model.search.shape) == "circular" else "non-circular surface"
    return f"Each factor is that of a new search for the critical {shape}."
