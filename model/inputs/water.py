"""Water that is given, and not solved for: a piezometric line, or a grid of readings."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from .part import Line, Number, Part, Positive, rows_from
from .quantities import GRID_ROW, LENGTH, UNIT_WEIGHT, About

Grid = Annotated[tuple[tuple[Number, Number, Number], ...], BeforeValidator(lambda v: rows_from(v, ("x", "y", "u")))]


class Water(Part):
    """The unit weight of water, and a piezometric line or a grid of (x, y, pore pressure) readings."""

    unit_weight: Annotated[Positive | None, About("Of water; 9.81 or 62.4 when absent", UNIT_WEIGHT)] = None
    table: Annotated[Line | None, About("Piezometric line; water above the ground presses on it by itself", LENGTH)] = (
        None
    )
    phreatic: Annotated[bool, About("Multiplies the pore pressure by cos² of the line's inclination")] = False
    grid: Annotated[Grid | None, About("Rows of [x, y, pore pressure]", GRID_ROW)] = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.table is not None and self.grid is not None:
            raise ValueError("give a table or a grid, not both")
        if self.phreatic and self.table is None:
            raise ValueError("phreatic = true corrects a table, and there is none")
        return self
