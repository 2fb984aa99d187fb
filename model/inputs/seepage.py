"""What a steady seepage analysis needs: how soils conduct water, and where water enters and leaves."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
import shapely
from pydantic import BeforeValidator, Field, model_validator

from ..types import Floats
from .part import Line, Many, NotNegative, Number, OneOrTwo, Part, Positive, rows_from
from .quantities import LENGTH, PER_LENGTH, VELOCITY, About

Permeability = Annotated[tuple[Positive, Positive], OneOrTwo]
"""(k_major, k_minor); one number stands for both."""

_Curve = Annotated[
    Many[tuple[NotNegative, Annotated[Positive, Field(le=1)]]],
    BeforeValidator(lambda rows: rows_from(rows, ("suction_head", "relative_permeability"))),
]


class Unsaturated(Part):
    """The share of its permeability that a soil keeps under suction, in one of three forms.

    `alpha` (1/length) with `n` is van Genuchten-Mualem's curve, `gardner` is the a (1/length) of exp(-a suction head),
    and `table` has rows of [suction head, relative permeability].
    """

    alpha: Annotated[Positive | None, About("van Genuchten's α", PER_LENGTH)] = None
    n: Annotated[Annotated[Number, Field(gt=1)] | None, About("van Genuchten's n")] = None
    gardner: Annotated[Positive | None, About("Gardner's a", PER_LENGTH)] = None
    table: Annotated[_Curve | None, About("Rows of [suction head in m or ft, relative permeability]")] = None

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        if (self.alpha is None) != (self.n is None):
            raise ValueError("van Genuchten's curve needs both alpha and n; Gardner's is { gardner = a }")
        self.exactly_one("alpha", "gardner", "table")
        if self.table is not None:
            if not self.table or self.table[-1][0] == 0:
                raise ValueError("table needs a row at a suction head above zero")
            if self.table[0][0] == 0 and self.table[0][1] != 1:
                raise ValueError("table holds relative permeabilities, so at zero suction it must give 1")
            if any(b[0] <= a[0] or b[1] > a[1] for a, b in pairwise(self.table)):
                raise ValueError("down the table, suction heads must rise and relative permeabilities must not")
        return self


class SeepageBoundary(Part):
    """A line with a total `head`, `heads` that vary along it, a seepage face, a `flux`, or `rain`.

    `flux` is forced in, per unit of the line's length. `rain` falls per unit of its horizontal extent, and what the
    soil cannot take at zero pressure runs off.
    """

    along: Annotated[Line, About("The line that has the condition", LENGTH)]
    head: Annotated[Number | None, About("Total head, an elevation", LENGTH)] = None
    seepage_face: Annotated[bool, About("Water may leave at atmospheric pressure, and never enters")] = False
    flux: Annotated[Number | None, About("Inflow for each unit of the line's length", VELOCITY)] = None
    heads: Annotated[Many[Number] | None, About("Total head at each end, or at each point", LENGTH)] = None
    rain: Annotated[NotNegative | None, About("Rainfall; what the soil cannot take runs off", VELOCITY)] = None

    @model_validator(mode="after")
    def _one_condition(self) -> Self:
        self.exactly_one("head", "seepage_face", "flux", "heads", "rain")
        if self.heads is not None and len(self.heads) not in (2, len(self.along)):
            raise ValueError(f"heads needs a value for each end of the line or each point, not {len(self.heads)}")
        return self

    @property
    def has_head(self) -> bool:
        """Whether the line sets the head, constant or varying."""
        return self.head is not None or self.heads is not None

    @property
    def levels(self) -> list[float]:
        """Every head that the line gives."""
        return [head for head in (self.head, *(self.heads or ())) if head is not None]

    def head_at(self, points: Floats) -> Floats:
        """The total head at the nearest point of the line, linear in the distance along it; NaN if it sets none."""
        if self.heads is None:
            return np.full(len(points), np.nan if self.head is None else self.head)
        line = np.array(self.along)
        stations = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))
        distance = shapely.line_locate_point(shapely.LineString(line), shapely.points(points))
        return np.asarray(np.interp(distance, stations[[0, -1]] if len(self.heads) == 2 else stations, self.heads))


class Barrier(Part):
    """A sheet pile: no flow across it, and no thickness."""

    along: Annotated[Line, About("The line that no water crosses", LENGTH)]


class Seepage(Part):
    """The conditions of steady flow: the water level on each side, lines with conditions of their own, or both.

    With a level, head lines and seepage faces follow from the ground. Otherwise a boundary with none carries no flow.
    """

    boundaries: Many[SeepageBoundary] = ()
    barriers: Many[Barrier] = ()
    left_level: Annotated[Number | None, About("Elevation of the water on the left", LENGTH)] = None
    right_level: Annotated[Number | None, About("Elevation of the water on the right", LENGTH)] = None

    @property
    def levels(self) -> list[float]:
        """Every water level and head that is given."""
        given = [head for line in self.boundaries for head in line.levels]
        return [level for level in (self.left_level, self.right_level, *given) if level is not None]

    @model_validator(mode="after")
    def _some_condition(self) -> Self:
        if not self.boundaries and self.left_level is None and self.right_level is None:
            raise ValueError("give left_level and right_level, or [[seepage.boundaries]]")
        return self
