"""The figures of a hand check: its graph, and the critical circle of a stability chart."""

from typing import TYPE_CHECKING

from ..numbers import factor_text
from ..saved import SavedResult
from .drawing import RED, Layer, chart, drawing, lines, nth_style, surroundings
from .figure import Figure
from .ground import soils
from .labels import TEXT, name_of
from .section import model_of, setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def hand_figures(saved: SavedResult) -> list[Figure]:
    """Closed forms and tables have none."""
    return [*([_graph(saved)] if "graph" in saved.values else []), *([_circle(saved)] if saved.model else [])]


def _graph(saved: SavedResult) -> Figure:
    graph, curves = saved.values["graph"], saved.arrays_under("graph")
    layers = [lines([points], name_of(name), **nth_style(i)) for i, (name, points) in enumerate(curves.items())]
    if graph["mark"]:
        layers.append(lines([[graph["mark"]]], graph["mark_label"], color=RED, marker="*", markersize=13, linestyle=""))

    def scale(ax: "Axes") -> None:
        if graph["y_scale"] == "log":
            ax.set_yscale("log", subs=[2, 5])
            for set_formatter in (ax.yaxis.set_major_formatter, ax.yaxis.set_minor_formatter):
                set_formatter("{x:g}")
            ax.tick_params(which="minor", labelsize=TEXT)
        ax.yaxis.set_inverted(graph["y_scale"] == "downwards")

    return chart("graph", graph["title"], graph["caption"], tuple(graph["axes"]), [*layers, Layer(scale)])


def _circle(saved: SavedResult) -> Figure:
    model, label = model_of(saved), f"Critical circle, {factor_text(saved.values['factor_of_safety'])}"
    circle = lines([saved.values["surface"]["points"]], label, cased=True, color=RED, linewidth=1.8)
    around = None if circle.needs is None else surroundings(model, circle.needs)
    layers = [soils(model), *setting(saved), circle]
    return drawing("circle", "The critical circle", "By Bishop's method.", model, layers, around=around)
