"""Rapid drawdown: its factor, its stages, and the strengths on the critical surface."""

from collections.abc import Iterator

import shapely

from ...lem.drawdown.results import DrawdownResult, DrawdownStrengths
from ...model import Model
from ...model.site.uplift import uplift_row
from ..figures.drawing import BLUE, GREY, Layer, chart, curve, drawing, lines, nth_style
from ..figures.ground import soils
from ..figures.section import setting
from ..figures.slices import surface_layers
from ..kind import Kind, Shown
from ..rendering import Figure
from ..slice_tables import slice_tables
from ..wording import Row, factor_text, slide_text, surface_name
from .lem import slice_assumptions, surface_rows


def drawdown_row(result: DrawdownResult, model: Model) -> Row:
    """The least factor, and its surface."""
    least = result.critical
    where = f"{least.method.title()}; {slide_text(least.surface, model)}; {surface_name(least.surface)}"
    return "Rapid drawdown", factor_text(result.factor_of_safety), where


def _rows(shown: Shown[DrawdownResult]) -> Iterator[Row]:
    """The least factor, the stages on its surface, and then every surface."""
    result, model = shown.result, shown.model
    yield drawdown_row(result, model)
    _, second, third = (stage.undrained_slices for stage in result.stages)
    texts = (
        "before the drawdown, with drained strengths, on this surface",
        f"after it, with undrained strengths on {second} slices",
        f"after it, with drained strengths on the {second - third} of those where they are less",
    )
    for stage, text in zip(result.stages, texts, strict=True):
        factor = stage.factor_of_safety
        yield f"  Stage {stage.stage}", "no factor" if factor is None else factor_text(factor), text
    if result.uplift:
        label, text = uplift_row(result.uplift, model.unit_names)
        yield f"{label}, after the fall", *text.split(" ", 1)
    yield from surface_rows(result.results, model)


def _assumptions(shown: Shown[DrawdownResult]) -> Iterator[str]:
    result, model = shown.result, shown.model
    yield "Duncan, Wright and Wong's three stages. F is the lesser of the second and the third."
    yield "The ground has consolidated under the earlier water and all the loads. The water then falls at once."
    yield "A soil with an R envelope does not drain and stays saturated. Any other follows the lowered table at once."
    if not (model.search.facing or model.search.exit or all(row.surface.name for row in result.results)):
        yield "Where free water falls from a face, only slides that come out below its earlier level are searched."
    yield from slice_assumptions(result.results, model)


def _figures(shown: Shown[DrawdownResult]) -> list[Figure]:
    """The surfaces with both waters, and the strengths along the critical one."""
    model, rows = shown.model, shown.result.results
    assert model.drawdown is not None
    line = shapely.LineString(model.drawdown.table or shown.result.table)
    left, right, margin = model.section.lower_left[0], model.section.upper_right[0], model.section.size
    span = shapely.box(left, line.bounds[1] - margin, right, line.bounds[3] + margin)
    pieces = map(shapely.get_coordinates, shapely.get_parts(line & span))
    after = lines(pieces, "Water after the drawdown", color=BLUE, linewidth=1.3, linestyle="--")
    layers = [*surface_layers(rows)[0], soils(model), *setting(shown), after]
    caption = "Factors are those just after the drawdown. Free water is drawn as it stood before."
    figures, table = [drawing("surfaces", "Rapid drawdown", caption, model, layers)], shown.result.critical.strengths
    return [*figures, _strengths(shown, table)] if table else figures


def _strengths(shown: Shown[DrawdownResult], table: DrawdownStrengths) -> Figure:
    units = shown.model.unit_names
    columns = {
        "Undrained strength": table.undrained_strength,
        "Drained strength after the drawdown": table.drained_strength,
        "Shear stress before it": table.consolidation_shear_stress,
    }
    curves = [curve(table.x, y, label, **nth_style(i)) for i, (label, y) in enumerate(columns.items())]
    curves.append(Layer(lambda ax: ax.axhline(0, color=GREY, linewidth=0.7)))
    caption = "Stage 2 takes the undrained strength where the soil has one, and stage 3 the lesser of the two."
    axes = (f"x ({units.length})", f"Stress ({units.stress})")
    return chart("strengths", "Strengths on the critical surface", caption, axes, curves)


KIND = Kind(
    DrawdownResult,
    "Rapid drawdown",
    rows=_rows,
    details=lambda shown: slice_tables(shown.result.results, shown.model),
    assumptions=_assumptions,
    figures=_figures,
)
