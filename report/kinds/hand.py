"""A hand check: its working, its graph, and the critical circle of a stability chart."""

import math
from collections.abc import Iterator

import numpy as np

from ...hand.working import Graph, Working, step_rows, table_rows
from ..figures.drawing import RED, Layer, chart, drawing, lines, nth_style, surroundings
from ..figures.ground import soils
from ..figures.labels import TEXT, name_of
from ..figures.section import setting
from ..kind import Arrays, Columns, Kind, Shown, Table, arrays_under
from ..rendering import Axes, Figure
from ..wording import factor_text


def _figures(shown: Shown[Working]) -> list[Figure]:
    """Closed forms and tables have none."""
    graph = shown.result._graph
    return [*([_graph(shown, graph)] if graph else []), *([_circle(shown)] if shown.analysed else [])]


def _graph(shown: Shown[Working], graph: Graph) -> Figure:
    curves = arrays_under(shown.arrays, "graph")
    layers = [lines([points], name_of(name), **nth_style(i)) for i, (name, points) in enumerate(curves.items())]
    if graph.mark:
        layers.append(lines([[graph.mark]], graph.mark_label, color=RED, marker="*", markersize=13, linestyle=""))

    def scale(ax: Axes) -> None:
        if graph.y_scale == "log":
            ax.set_yscale("log", subs=[2, 5])
            for set_formatter in (ax.yaxis.set_major_formatter, ax.yaxis.set_minor_formatter):
                set_formatter("{x:g}")
            ax.tick_params(which="minor", labelsize=TEXT)
        ax.yaxis.set_inverted(graph.y_scale == "downwards")

    return chart("graph", graph.title, graph.caption, graph.axes, [*layers, Layer(scale)])


def _circle(shown: Shown[Working]) -> Figure:
    model, label = shown.model, f"Critical circle, {factor_text(shown.result.factor_of_safety)}"
    circle = lines([shown.result.surface["points"]], label, cased=True, color=RED, linewidth=1.8)
    around = None if circle.needs is None else surroundings(model, circle.needs)
    layers = [soils(model), *setting(shown), circle]
    return drawing("circle", "The critical circle", "By Bishop's method.", model, layers, around=around)


def _tables(shown: Shown[Working]) -> Iterator[Table]:
    for name, columns in shown.result.tables.items():
        heads, *rows = table_rows(columns)
        yield Table(rows, name, heads, numeric=True)


def _arrays(result: Working) -> Arrays:
    curves = result._graph.curves() if result._graph else {}
    return {f"graph.{name}": np.array(points, dtype=float).reshape(-1, 2) for name, points in curves.items()}


def _graph_table(shown: Shown[Working]) -> dict[str, Columns]:
    graph, curves = shown.result._graph, arrays_under(shown.arrays, "graph").items()
    points = [(name, x, y) for name, line in curves for x, y in line.tolist() if math.isfinite(y)]
    if not (graph and points):
        return {}
    return {"graph": dict(zip(("curve", *graph.axes), zip(*points, strict=True), strict=True))}


KIND = Kind(
    Working,
    "Hand check",
    heading=lambda shown: shown.result.title,
    rows=lambda shown: step_rows(shown.result),
    answer=lambda shown: [Table(step_rows(shown.result), heads=("Step", "Formula", "Value"))],
    details=_tables,
    figures=_figures,
    arrays=_arrays,
    csv_tables=_graph_table,
)
