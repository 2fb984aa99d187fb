"""The factor of safety against kh."""

from collections.abc import Iterator

import numpy as np

from ...seismic.pseudostatic import PseudostaticCurve
from ..figures.drawing import BLUE, chart, curve, level, lines, nth_style
from ..kind import Kind, Shown
from ..rendering import Figure
from ..study_wording import shape_name, shapes_text
from ..wording import Row, factor_text, method_name


def _rows(shown: Shown[PseudostaticCurve]) -> Iterator[Row]:
    """The factor at each kh."""
    result = shown.result
    shapes = result.search or [None] * len(result.kh)
    for kh, factor, error, shape in zip(result.kh, result.factor_of_safety, result.error_estimate, shapes, strict=True):
        yield f"kh = {kh:g}", factor_text(factor, error), *[shape_name(shape)] * any(shapes)


def _assumptions(shown: Shown[PseudostaticCurve]) -> Iterator[str]:
    result = shown.result
    yield f"Each point is a whole analysis ({result.method}) with kh acting on the soil, out of the slope."
    if result.search:
        yield shapes_text(result.method, result.search, shown.model)


def _figures(shown: Shown[PseudostaticCurve]) -> list[Figure]:
    """The factor of safety against kh."""
    columns = np.array([shown.result.kh, shown.result.factor_of_safety, shown.result.error_estimate], dtype=float)
    kh, factor, error = columns[:, np.argsort(columns[0])]
    bars = [[(k, f - e), (k, f + e)] for k, f, e in zip(kh, factor, error, strict=True)]
    layers = [
        curve(kh, factor, method_name(shown.result.method), marker="o", markersize=4, **nth_style(0)),
        lines(bars if np.isfinite(error).any() else [], "Estimated error", color=BLUE, marker="_", linewidth=1),
        level(1, "F = 1"),
    ]
    axes = ("Horizontal seismic coefficient, kh (g)", "Factor of safety")
    return [chart("factor-kh", "Factor of safety against kh", "Each point is an analysis of its own.", axes, layers)]


KIND = Kind(PseudostaticCurve, "Factor of safety against kh", rows=_rows, assumptions=_assumptions, figures=_figures)
