"""Rapid drawdown: its factor and its stages."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..numbers import Row, Values, factor_text
from .slices import lem_rows, slides, surface_name

if TYPE_CHECKING:
    from ...model.model import Model


def drawdown_row(values: Values, model: "Model") -> Row:
    """The least factor, and its surface."""
    where = f"{values['method'].title()}; {slides(values['surface'], model)}; {surface_name(values['surface'])}"
    return "Rapid drawdown", factor_text(values["factor_of_safety"]), where


def drawdown_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The least factor, the stages on its surface, and then every surface."""
    yield drawdown_row(values, model)
    _, second, third = (stage["undrained_slices"] for stage in values["stages"])
    texts = (
        "before the drawdown, with drained strengths, on this surface",
        f"after it, with undrained strengths on {second} slices",
        f"after it, with drained strengths on the {second - third} of those where they are less",
    )
    for stage, text in zip(values["stages"], texts, strict=True):
        factor = stage["factor_of_safety"]
        yield f"  Stage {stage['stage']}", "no factor" if factor is None else factor_text(factor), text
    yield from lem_rows(values, model)
