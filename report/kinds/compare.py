"""A model's scenarios side by side, and each one's section with its slide."""

from collections.abc import Iterator
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from ...analyses.method import Method
from ...model import Model
from ...model.changes.regrading import earthworks
from ...model.changes.scenarios import with_scenario
from ...studies.scenarios.comparison import Comparison, ScenarioResult
from ..figures.drawing import GREEN, GREY, INK, ORANGE, Layer, bars, drawing, lines, upright
from ..figures.ground import path_of, soils
from ..figures.labels import Key
from ..figures.section import conditions, setting
from ..kind import Kind, Shown, Table, grid
from ..rendering import Axes, Figure
from ..study_wording import shape_name
from ..wording import Row, factor_text, search_text


def _method(result: Comparison) -> str:
    """The methods that the rows were found by: Spencer's solves the polylines of one that takes only circles."""
    if result.method == "fem":
        return "finite elements"
    names = {_solver(result, row) for row in (result.before, *result.scenarios) if row.factor_of_safety}
    return " or ".join(name.title() for name in sorted(names or {result.method}))


def _solver(result: Comparison, row: ScenarioResult) -> str:
    return Method(result.method).name_on(row.search)


def _grid_rows(shown: Shown[Comparison]) -> Iterator[Row]:
    """The heads, the model as it stands, and each scenario. A column that would be empty is left out."""
    result, unit = shown.result, f"{shown.model.unit_names.length}²"
    heads = (
        "Scenario",
        f"By {_method(result)}",
        "Surface",
        "Change",
        f"Cut ({unit})",
        f"Fill ({unit})",
        "Required",
        "Verdict",
    )
    rows = [_cells(result, row) for row in (result.before, *result.scenarios)]
    kept = [
        i
        for i, head in enumerate(heads)
        if head not in ("Surface", "Required", "Verdict") or any(row[i] for row in rows)
    ]
    return (tuple(row[i] for i in kept) for row in (heads, *rows))


def _cells(result: Comparison, row: ScenarioResult) -> Row:
    shape = shape_name(row.search) if row.factor_of_safety else ""
    if shape and (solver := _solver(result, row)) != result.method:
        shape += f", by {solver.title()}"
    change = "" if row.change is None else f"{row.change:+z.3f}"
    areas = (_area_text(None if row is result.before else area) for area in (row.cut_area, row.fill_area))
    verdict = (f"{row.required.factor:g}", row.required.verdict.upper()) if row.required else ("", "")
    return row.name, _answer(row), shape, change, *areas, *verdict


def _area_text(area: float | None) -> str:
    return "" if area is None else f"{area:,.0f}" if area >= 1000 else f"{area:.4g}"


def _reasons(result: Comparison) -> list[Row]:
    """Why each row has no factor, or else has its verdict. Rows with the same reason share a line."""
    names: dict[str, list[str]] = {}
    for row in (result.before, *result.scenarios):
        if row.reason:
            names.setdefault(f"{_answer(row)}: {row.reason}", []).append(row.name)
        elif row.required:
            names.setdefault(f"{row.required.verdict.upper()}: {row.required.reason}", []).append(row.name)
    return [(", ".join(some), reason) for reason, some in names.items()]


def _rows(shown: Shown[Comparison]) -> list[Row]:
    reasons = [(f"{names}: {reason}",) for names, reason in _reasons(shown.result)]
    return [*_grid_rows(shown), *[("",)] * bool(reasons), *reasons]


def _tables(shown: Shown[Comparison]) -> list[Table]:
    reasons = _reasons(shown.result)
    return [grid(_grid_rows(shown)), *[Table(reasons, "Reasons")] * bool(reasons)]


def _assumptions(shown: Shown[Comparison]) -> Iterator[str]:
    result, model = shown.result, shown.model
    yield f"Each scenario changes the model as it stands, and is analysed afresh by {_method(result)}."
    solved = [row for row in result.scenarios if not row.refused]
    usual = search_text(result.method, result.search, model)
    own = {row.name: search_text(result.method, row.search, with_scenario(model, row.name)) for row in solved}
    others = [f"{name} is an exception. {text.replace('Each', 'Its')}" for name, text in own.items() if text != usual]
    yield " ".join([usual, *others])
    yield "Each is the finished work: no stage of its construction is checked."
    yield "Areas are in section, with no bulking. Ground that becomes another material counts as both cut and fill."


def _figures(shown: Shown[Comparison]) -> list[Figure]:
    """The chart, then a drawing of each scenario."""
    return [_factors(shown), *(_scenario(shown, i) for i, row in enumerate(shown.result.scenarios) if not row.refused)]


def _answer(row: ScenarioResult) -> str:
    return "refused" if row.refused else factor_text(row.factor_of_safety, row.error_estimate)


def _verdict_beside(row: ScenarioResult, marked: float | None) -> str:
    """The chart marks the model's own required factor, so a scenario's is written out."""
    if not row.required or row.factor_of_safety is None:
        return ""
    return f", {row.required.verdict.upper()}" + f" against {row.required.factor:g}" * (row.required.factor != marked)


def _factors(shown: Shown[Comparison]) -> Figure:
    rows, required = [shown.result.before, *shown.result.scenarios], shown.model.required_factor
    lengths = [(row.name, row.factor_of_safety or 0.0, _answer(row) + _verdict_beside(row, required)) for row in rows]
    mark = upright(required, f"Required, {required:g}") if required else None
    axis = f"Factor of safety, by {_method(shown.result)}"
    return bars("factors", "Scenarios compared", "The factor of safety before and after each.", axis, lengths, mark)


def _scenario(shown: Shown[Comparison], index: int) -> Figure:
    before, after = shown.result.before, shown.result.scenarios[index]
    model: Model = with_scenario(shown.model, after.name)
    cut, fill = earthworks(shown.model, model)
    layers = [soils(model, hatched=False), *setting(Shown(shown.result, model)), *conditions(model)]
    layers += [_area(cut, "Cut", ORANGE, "///"), _area(fill, "Fill", GREEN, "\\\\\\")]
    for row, label, colour, dashes in ((before, "Before", GREY, "--"), (after, "After", INK, "-")):
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.5}
        layers.append(
            lines([() if row.surface is None else row.surface], f"{label}, {_answer(row)}", cased=True, **style)
        )
    caption = f"The scenario {after.name!r}, with the slide before it and after."
    return drawing(f"scenario-{index + 1}", after.name, caption, model, layers)


def _area(shape: BaseGeometry, label: str, colour: str, hatch: str) -> Layer:
    if shape.is_empty:
        return Layer(lambda _: None)
    style: dict[str, Any] = {"facecolor": "none", "edgecolor": colour, "hatch": hatch, "linewidth": 0.8}

    def paint(ax: Axes) -> None:
        from matplotlib.patches import PathPatch

        ax.add_artist(PathPatch(path_of(shape), zorder=2, in_layout=False, **style))

    return Layer(paint, [Key(label, style, patch=True)], shapely.get_coordinates(shape))


KIND = Kind(
    Comparison, "Scenarios compared", rows=_rows, answer=_tables, assumptions=_assumptions,
    figures=_figures,
)  # fmt: skip
