"""Sliding blocks under several records, or for several yield coefficients."""

from collections.abc import Iterator

import numpy as np

from ...seismic.blocks.result import SuiteResult
from ..figures.drawing import DISTINCT, Layer, chart, curve, lines, nth_style
from ..figures.labels import name_of
from ..figures.sliding import logarithmic
from ..kind import Columns, Kind, Shown, Table
from ..rendering import Figure
from ..wording import Row
from .newmark import BLOCK

_MOST_COLUMNS = 8


def _rows(shown: Shown[SuiteResult]) -> Iterator[Row]:
    """The heads, then displacements in m: a row for each record and polarity, and a column for each ky."""
    suite = shown.result
    run = {way: slips for way, slips in (("normal", suite.normal_m), ("inverse", suite.inverse_m)) if slips is not None}
    lines = [
        (f"{name}, {polarity}", f"{pga:.3g}", slips[row])
        for row, (name, pga) in enumerate(zip(suite.records, suite.pga_g, strict=True))
        for polarity, slips in run.items()
    ]
    larger = " of the larger" if len(run) > 1 else ""
    if len(suite.records) > 1:
        lines.append((f"Median{larger}", "", suite.median_m))
        lines += [(f"Percentile {p:g}{larger}", "", suite.percentile_m(p)) for p in suite.percentiles]
    elif larger:
        lines.append(("The larger", "", suite.displacements_m[0]))
    yield "Record", "PGA, g", *(f"ky {value:.4g}" for value in suite.ky)
    yield from ((label, pga, *(f"{slip:.4g}" for slip in slips)) for label, pga, slips in lines)


def _tables(shown: Shown[SuiteResult]) -> Iterator[Table]:
    """In as many tables as it takes to fit on paper."""
    whole_rows = list(_rows(shown))
    for start in range(2, len(whole_rows[0]), _MOST_COLUMNS):
        heads, *rows = [row[:2] + row[start : start + _MOST_COLUMNS] for row in whole_rows]
        yield Table(rows, f"Displacement in m, {shown.result.method}", heads)


def _csv(shown: Shown[SuiteResult]) -> dict[str, Columns]:
    suite = shown.result
    slips = {"displacements_m": suite.displacements_m, "normal_m": suite.normal_m, "inverse_m": suite.inverse_m}
    cases: Columns = {"record": [name for name in suite.records for _ in suite.ky], "ky": suite.ky * len(suite.records)}
    return {"suite": cases | {name: slip.ravel().tolist() for name, slip in slips.items() if slip is not None}}


def _figures(shown: Shown[SuiteResult]) -> list[Figure]:
    """Displacement against ky."""
    result = shown.result
    order = np.argsort(result.ky)
    ky, slips = np.array(result.ky)[order], result.displacements_m[:, order]
    layers = [Layer(lambda ax: logarithmic(ax, "y", slips))]
    if len(slips) < DISTINCT:
        for i, (name, slip) in enumerate(zip(result.records, slips, strict=True)):
            style = nth_style(i + 1) | {"linewidth": 1.0, "marker": "s^vDx"[i], "markersize": 3.5, "zorder": 3.1}
            layers.append(curve(ky, slip, f"{name_of(name)}, {result.pga_g[i]:.3g} g", **style))
    else:
        each = [np.column_stack([ky, slip]) for slip in slips]
        layers.append(lines(each, f"Each of {len(slips)} records", color="#b5b5b5", linewidth=0.6, marker=".", ms=3))
        for i, percent in enumerate(percent for percent in result.percentiles if percent != 50):
            label = f"Percentile {percent:g}"
            layers.append(curve(ky, result.percentile_m(percent)[order], label, marker="_", **nth_style(i + 1)))
    if len(slips) > 1:
        layers.append(curve(ky, result.median_m[order], "Median", marker="o", ms=4, **nth_style(0)))
    both = "" if result.normal_m is None or result.inverse_m is None else ", in the worse of its two directions"
    caption = f"A {result.method} block under each record{both}. A line ends where the slip falls below 0.1 mm."
    axes = ("Yield coefficient, ky (g)", "Displacement (m)")
    return [chart("displacement-ky", "Displacement against ky", caption, axes, layers)]


KIND = Kind(
    SuiteResult, "Sliding blocks", rows=_rows, answer=_tables, assumptions=lambda _: [BLOCK], figures=_figures,
    csv_tables=_csv,
)  # fmt: skip
