"""The figures of a sweep: the factor against each key, and the tornado chart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..numbers import Values
from ..rows.sweep import key_text
from ..saved import SavedResult
from .drawing import BLUE, DISTINCT, INK, ORANGE, RED, SKY, Layer, chart, curve, level, lines, nth_style
from .figure import WIDTH, Figure
from .labels import TEXT, Key, legend, legend_height, method_name, name_axes, name_of, name_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def sweep_figures(saved: SavedResult) -> list[Figure]:
    """The tornado chart leads where keys vary one at a time, and the curves where they make a grid."""
    values = saved.values
    marks = [level(1, "F = 1")]
    if saved.model and (required := saved.model.required_factor):
        marks.append(level(required, f"Required, {required:g}", color=RED, linestyle=":"))
    if values["layout"] == "cases":
        numbers = range(1, len(values["rows"]) + 1)
        layers = factor_layers(numbers, values["rows"], method_name(values["method"]), color=INK, linestyle="none")
        whole = Layer(lambda ax: ax.locator_params(axis="x", integer=True))
        caption = "The cases in the order of their table."
        return [chart("cases", "Factor of each case", caption, ("Case", "Factor of safety"), [*layers, *marks, whole])]
    curves = [_against(values, key, n, marks) for n, key in enumerate(values["units"], 1)]
    tornado = [_tornado(values)] if len(values["tornado"]) > 1 else []
    return [*tornado, *curves] if values["layout"] == "one-at-a-time" else [*curves, *tornado]


def factor_layers(x: Sequence[float], rows: Sequence[Values], label: str, **style: Any) -> list[Layer]:
    """A curve through the rows' factors with their errors, and a cross on the axis for each row that has none."""
    table = [(at, row["factor_of_safety"], row["error_estimate"]) for at, row in zip(x, rows, strict=True)]
    at, factor, error = np.array(sorted(table, key=lambda row: row[0]), dtype=float).reshape(-1, 3).T
    bars = [[(a, f - e), (a, f + e)] for a, f, e in zip(at, factor, error, strict=True) if np.isfinite(e)]
    layers = [curve(at, factor, label, marker="o", markersize=4, **style), lines(bars, color=BLUE, marker="_")]
    if len(failed := at[np.isnan(factor)]):
        cross: dict[str, Any] = {"color": RED, "marker": "x", "linestyle": "none"}

        def paint(ax: "Axes") -> None:
            ax.plot(failed, np.full(len(failed), 0.03), transform=ax.get_xaxis_transform(), **cross)

        layers.append(Layer(paint, [Key("No factor", cross)]))
    return layers


def _against(values: Values, key: str, number: int, marks: list[Layer]) -> Figure:
    """On a grid of two keys, a curve for each of several values of the other; else one, through the reference case."""
    families: dict[tuple[tuple[str, float], ...], list[Values]] = {}
    for row in (row for row in values["rows"] if key in row["values"]):
        families.setdefault(tuple(item for item in row["values"].items() if item[0] != key), []).append(row)
    caption, shown = "Each point is an analysis of its own.", list(families)
    if values["layout"] == "grid" and len(values["units"]) > 2:
        shown = [tuple(item for item in values["rows"][values["reference"]]["values"].items() if item[0] != key)]
        caption += f" The other keys are as in case {values['reference'] + 1}."
    elif len(shown) > DISTINCT:
        caption += f" {DISTINCT} of the {len(shown)} curves are drawn."
        shown = [shown[round(i)] for i in np.linspace(0, len(shown) - 1, DISTINCT)]
    layers: list[Layer] = []
    for i, others in enumerate(shown):
        label = f"{name_of(others[0][0])} = {others[0][1]:g}" if len(others) == 1 else method_name(values["method"])
        layers += factor_layers(
            [row["values"][key] for row in families[others]], families[others], label, **nth_style(i)
        )
    # Every curve with a gap brings the same key for it.
    gaps = [layer for layer in layers if layer.keys and layer.keys[0].label == "No factor"]
    layers = [*(layer for layer in layers if all(layer is not gap for gap in gaps)), *gaps[:1]]
    layers += [Layer(gap.paint) for gap in gaps[1:]]
    axes = (name_of(key_text(values, key)), "Factor of safety")
    return chart(f"factor-{number}", f"Factor of safety against {key}", caption, axes, [*layers, *marks])


def _tornado(values: Values) -> Figure:
    swings, number = values["tornado"], values["reference"] + 1
    centre = values["rows"][values["reference"]]["factor_of_safety"]
    line: dict[str, Any] = {"color": INK, "linewidth": 1.2}
    keys = [
        Key("F rises with the value", {"facecolor": SKY}, patch=True),
        Key("F falls as it rises", {"facecolor": ORANGE, "hatch": "//"}, patch=True),
        *([] if centre is None else [Key(f"Case {number}, F = {centre:.3f}", line)]),
    ]

    def draw(ax: "Axes") -> None:
        for place, swing in enumerate(swings):
            style = keys[swing["greatest_at"] < swing["least_at"]].style
            ax.barh(place, swing["greatest"] - swing["least"], 0.6, left=swing["least"], **style)
            for end, offset, side in (("least", -4, "right"), ("greatest", 4, "left")):
                where: dict[str, Any] = {"xytext": (offset, 0), "textcoords": "offset points", "ha": side}
                ax.annotate(f"{swing[f'{end}_at']:g}", (swing[end], place), va="center", fontsize=TEXT, **where)
        if centre is not None:
            ax.axvline(centre, **line)
        names = [
            name_of(key_text(values, s["key"])) + f"\n{s['unsolved']} with no factor" * bool(s["unsolved"])
            for s in swings
        ]
        name_rows(ax, names)
        ax.use_sticky_edges = False
        ax.margins(x=0.14)
        ax.set_ylim(len(swings) - 0.4, -0.6)
        name_axes(ax, "Factor of safety", "")
        legend(ax, keys)

    caption = f"The range of the factor as each key alone varies about case {number}, with its value at each end."
    return Figure("tornado", "", "Tornado chart", caption, (WIDTH, 0.9 + 0.4 * len(swings) + legend_height(keys)), draw)
