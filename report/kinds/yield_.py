"""The yield coefficient, with the mechanism or the slices at yield."""

from collections.abc import Iterator

from ...model import Model
from ...seismic.yield_coefficient import YieldResult
from ..figures.labels import name_of
from ..figures.mechanism import mechanism_arrays, mechanism_figures
from ..figures.slices import force_figures
from ..kind import Kind, Shown
from ..rendering import Figure
from ..slice_tables import slice_tables
from ..wording import Row, factor_text, slide_text
from .lem import inadmissible


def _rows(shown: Shown[YieldResult]) -> Iterator[Row]:
    """The coefficient, that of each given surface, and the verdict."""
    result, model = shown.result, shown.model
    yield "Yield coefficient", *yield_cells(result, model)
    if len(result.surfaces) > 1:
        for name, ky in result.surfaces:
            yield "  on surface", factor_text(ky, symbol="ky"), name
    yield from damage_rows(result)


def yield_cells(result: YieldResult, model: Model) -> tuple[str, str]:
    """The coefficient with its error, and how and where it was found."""
    where, critical = result.source, result.critical
    if mass := critical.surface if critical else result.mechanism:
        where += f"; {slide_text(mass, model)}"
    value = factor_text(result.yield_coefficient, result.error_estimate, "ky")
    return value, where + (inadmissible(critical) if critical else "")


def damage_rows(result: YieldResult) -> Iterator[Row]:
    """The verdict against the peak ground acceleration, if there is one."""
    if result.verdict and (pga := result.pga_g):
        share = result.yield_coefficient / pga
        yield "Verdict", result.verdict, f"ky is {share:.2f} of the peak ground acceleration, {pga:.3g} g"


YIELD_ASSUMPTIONS = (
    "ky is the least horizontal coefficient at which F = 1, with the strengths for shaking where any are given.",
    "A verdict compares ky with the peak ground acceleration: above it, above half of it, or neither.",
)


def _figures(shown: Shown[YieldResult]) -> list[Figure]:
    """The mechanism, or the slices, at yield."""
    result = shown.result
    source = name_of(result.source)
    answer = f"{source[0].upper()}{source[1:]}, ky = {result.yield_coefficient:.3f}"
    if result.mechanism:
        return mechanism_figures(shown, result.mechanism, answer)
    return force_figures(shown, result.critical, answer) if result.critical else []


KIND = Kind(
    YieldResult,
    "Yield coefficient",
    rows=_rows,
    details=lambda shown: slice_tables([shown.result.critical] if shown.result.critical else [], shown.model),
    assumptions=lambda _: YIELD_ASSUMPTIONS,
    figures=_figures,
    arrays=lambda result: mechanism_arrays(result.mechanism),
)
