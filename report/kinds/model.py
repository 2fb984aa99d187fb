"""A model alone, with nothing solved."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...model import Finding, Result
from ..kind import Kind, Shown
from ..wording import Row


@dataclass(frozen=True, eq=False)
class Unsolved(Result, kind="model"):
    """All that is known of a model before any analysis."""

    warnings: tuple[Finding, ...]


def _rows(shown: Shown[Unsolved]) -> Iterator[Row]:
    section, unit = shown.model.section, shown.model.unit_names.length
    width, height = section.upper_right - section.lower_left
    yield "Input only", "nothing was solved"
    yield "Section", f"{width:g} {unit} wide, {height:g} {unit} high"


KIND = Kind(Unsolved, "The model", rows=_rows, seepage=lambda _: None)
