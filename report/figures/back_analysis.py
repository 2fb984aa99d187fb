"""The figures of a back analysis: the pairs, the trials, and the slide at the value found."""

from dataclasses import replace

from ...model.changes.varying import with_values
from ..numbers import Values
from ..rows.sweep import found_text, key_text
from ..saved import SavedResult
from .drawing import BLUE, RED, chart, curve, drawing, level, lines, nth_style
from .figure import Figure
from .ground import outlines, soils
from .labels import method_name, name_of
from .section import model_of, setting
from .sweep import factor_layers


def back_analysis_figures(saved: SavedResult) -> list[Figure]:
    """The pairs lead, if there are any."""
    values = saved.values
    pairs = [_pairs(values)] if values["pairs"] else []
    return [*pairs, _trials(values), *([_slide(saved)] if values["surface"] else [])]


def _trials(values: Values) -> Figure:
    key, trials, target = values["key"], values["trials"], values["target"]
    layers = factor_layers(
        [row["values"][key] for row in trials], trials, method_name(values["method"]), **nth_style(0)
    )
    layers.append(level(target, f"Target, F = {target:g}"))
    if values["value"] is not None:
        star = {"color": RED, "marker": "*", "markersize": 13, "linestyle": "none"}
        layers.append(lines([[(values["value"], target)]], f"Found, {found_text(values)}", cased=False, **star))
    axes = (name_of(key_text(values, key)), "Factor of safety")
    return chart("trials", f"Factor of safety against {key}", "Each point is an analysis of its own.", axes, layers)


def _pairs(values: Values) -> Figure:
    pairs = [(pair["against"], pair["value"], pair["error_estimate"]) for pair in values["pairs"]]
    pairs.sort(key=lambda pair: pair[0])
    label = f"F = {values['target']:g}, {method_name(values['method'])}"
    bars = [[(x, y - error), (x, y + error)] for x, y, error in pairs if error]
    layers = [
        curve(
            [pair[0] for pair in pairs], [pair[1] for pair in pairs], label, marker="o", markersize=4, **nth_style(0)
        ),
        lines(bars, "Estimated error", color=BLUE, marker="_"),
    ]
    axes = (name_of(key_text(values, values["against"])), name_of(key_text(values, values["key"])))
    return chart("pairs", "Pairs that give the target", "Every pair on the curve gives the same factor.", axes, layers)


def _slide(saved: SavedResult) -> Figure:
    values = saved.values
    model = with_values(model_of(saved), {values["key"]: values["value"]})
    # The seepage that was saved is that of the model's own value.
    around = [outlines(model)] if model.seepage else setting(replace(saved, model=model))
    surface = lines([values["surface"]["points"]], "Slip surface", cased=True, color=RED, linewidth=1.8)
    caption = f"With {values['key']} = {found_text(values)}. After a real slide, compare it with the surface observed."
    caption += " The seepage is not drawn." * bool(model.seepage)
    return drawing("slide", "The slide at the value found", caption, model, [soils(model), *around, surface])
