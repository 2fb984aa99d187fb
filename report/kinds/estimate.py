"""Empirical estimates of displacement."""

from collections.abc import Iterator

import numpy as np

from ...seismic.estimates import EstimatesResult
from ..figures.drawing import GREY, INK, lines
from ..figures.labels import TEXT, Key, legend, name_axes
from ..figures.sliding import logarithmic
from ..kind import Kind, Shown, Table
from ..rendering import WIDTH, Axes, Figure
from ..wording import Row


def measures_text(result: EstimatesResult) -> str:
    """What the empirical models were given."""
    return ", ".join(f"{name} {value:.3g}" for name, value in result.measures.items())


def _rows(shown: Shown[EstimatesResult]) -> Iterator[Row]:
    """The heads, then a row for each empirical model."""
    result = shown.result
    yield "Model", "Median (m)", "16% to 84% (m)", "σ of ln D", "Chance of none", ""
    for found in result.estimates.values():
        yield (
            found.title,
            "-" if found.median_m is None else f"{found.median_m:.3g}",
            f"{found.low_m:.2g} to {found.high_m:.2g}",
            "chart's band" if found.sigma_ln is None else f"{found.sigma_ln:.2f}",
            "-" if found.probability_of_none is None else f"{found.probability_of_none:.0%}",
            "see warning" if found.warnings else "",
        )


def _tables(shown: Shown[EstimatesResult]) -> Iterator[Table]:
    heads, *rows = _rows(shown)
    yield Table(rows, measures_text(shown.result), heads)
    if shown.result.omitted:
        yield Table(list(shown.result.omitted.items()), "Left out", ("Model", "Why"))


def _assumptions(_: object) -> Iterator[str]:
    yield "Each is a published fit to sliding-block analyses, and gives the displacement if the slope slips at all."


def _figures(shown: Shown[EstimatesResult]) -> list[Figure]:
    """The range of each empirical model, side by side."""
    rows = list(shown.result.estimates.values())
    if not rows:
        return []
    ranges = np.array([[row.low_m, row.high_m] for row in rows], dtype=float)
    spans = [[(low, i), (high, i)] for i, (low, high) in enumerate(ranges)]
    medians = [(row.median_m, i) for i, row in enumerate(rows) if row.median_m is not None]
    layers = [
        lines(spans, "One standard deviation each way, or a chart's band", color=GREY, linewidth=2, marker="|"),
        lines(medians, "Median", color=INK, marker="o", linestyle=""),
    ]
    keys: list[Key] = [key for layer in layers for key in layer.keys]

    def draw(ax: Axes) -> None:
        logarithmic(ax, "x", ranges)
        for layer in layers:
            layer.paint(ax)
        name_axes(ax, "Displacement (m)", "")
        ax.set_ylim(len(rows) - 0.5, -0.5)
        ax.set_yticks(range(len(rows)), [row.title for row in rows], fontsize=TEXT)
        ax.grid(axis="x", color="#e4e4e4", linewidth=0.6)
        legend(ax, keys)

    caption = "The displacement by each model, given that the slope slips. The axis leaves out what is below 0.1 mm."
    return [Figure("estimates", "", "Estimates of displacement", caption, (WIDTH, 1.2 + 0.28 * len(rows)), draw)]


KIND = Kind(
    EstimatesResult, "Empirical displacements", rows=_rows, answer=_tables, assumptions=_assumptions, figures=_figures
)
