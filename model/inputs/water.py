"""Water that is given, and not solved for: a piezometric line, or a grid of readings."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from .part import Line, Number, Part, Positive, rows_from

Grid = Annotated[tuple[tuple[Number, Number, Number], ...], BeforeValidator(lambda v: rows_from(v, ("x", "y", "u")))]


class Water(Part):
    """The unit weight of water, and a piezometric line or a grid of (x, y, pore pressure) readings."""

    unit_weight: Positive | None = None
    table: Line | None = None
    phreatic: bool = False
    grid: Grid | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.table is not None and self.grid is not None:
            raise ValueError("give a table or a grid, not both")
        if self.phreatic and self.table is None:
            raise ValueError("phreatic = true corrects a table, and there is none")
        return self
