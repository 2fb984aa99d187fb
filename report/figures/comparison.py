"""The factors of a model's scenarios side by side, and each scenario's section with its slide."""

from typing import TYPE_CHECKING, Any

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.changes.regrading import earthworks
from ...model.changes.scenarios import with_scenario
from ...model.model import Model
from ..capture import of_model
from ..numbers import Values, factor_text
from ..rows.comparison import method_name
from ..saved import SavedResult
from .drawing import GREEN, GREY, INK, ORANGE, Layer, bars, drawing, lines, upright
from .figure import Figure
from .ground import path_of, soils
from .labels import Key
from .section import conditions, model_of, setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def comparison_figures(saved: SavedResult) -> list[Figure]:
    """The chart, then a drawing of each scenario."""
    return [_factors(saved), *(_scenario(saved, i) for i in range(len(saved.values["scenarios"])))]


def _answer(row: Values) -> str:
    return factor_text(row["factor_of_safety"], row["error_estimate"])


def _factors(saved: SavedResult) -> Figure:
    rows, required = [saved.values["before"], *saved.values["scenarios"]], model_of(saved).required_factor
    lengths = [(row["name"], row["factor_of_safety"] or 0.0, _answer(row)) for row in rows]
    mark = upright(required, f"Required, {required:g}") if required else None
    axis = f"Factor of safety, by {method_name(saved.values)}"
    return bars("factors", "Scenarios compared", "The factor of safety before and after each.", axis, lengths, mark)


def _scenario(saved: SavedResult, index: int) -> Figure:
    before, after = saved.values["before"], saved.values["scenarios"][index]
    model: Model = with_scenario(model_of(saved), after["name"])
    cut, fill = earthworks(model_of(saved), model)
    layers = [soils(model, hatched=False), *setting(of_model(model)), *conditions(model)]
    layers += [_area(cut, "Cut", ORANGE, "///"), _area(fill, "Fill", GREEN, "\\\\\\")]
    for row, label, colour, dashes in ((before, "Before", GREY, "--"), (after, "After", INK, "-")):
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.5}
        layers.append(lines([row["surface"] or ()], f"{label}, {_answer(row)}", cased=True, **style))
    caption = f"The scenario {after['name']!r}, with the slide before it and after."
    return drawing(f"scenario-{index + 1}", after["name"], caption, model, layers)


def _area(shape: BaseGeometry, label: str, colour: str, hatch: str) -> Layer:
    if shape.is_empty:
        return Layer(lambda _: None)
    style: dict[str, Any] = {"facecolor": "none", "edgecolor": colour, "hatch": hatch, "linewidth": 0.8}

    def paint(ax: "Axes") -> None:
        from matplotlib.patches import PathPatch

        ax.add_artist(PathPatch(path_of(shape), zorder=2, in_layout=False, **style))

    return Layer(paint, [Key(label, style, patch=True)], shapely.get_coordinates(shape))
