"""How numbers are written."""

import math
from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, Decimal
from typing import Any

Values = Mapping[str, Any]
"""What a result's `to_dict()` gives."""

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
