"""The distribution of the factor of safety, and what makes its scatter."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ...model.types import Floats
from ..numbers import Values
from ..saved import SavedResult
from .drawing import Layer, bars, chart, curve, nth_style, upright
from .figure import Figure
from .labels import Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def reliability_figures(saved: SavedResult) -> list[Figure]:
    """The distribution of F, where its scatter is known, and each value's share of that."""
    values = saved.values
    figures = [_distribution(values, saved.arrays.get("factors"))] if values["std"] else []
    if shares := values["importance"]:
        ranked = [(key, 100 * shares[key], f"{shares[key]:.0%}") for key in sorted(shares, key=shares.get)[::-1]]
        caption = "The square of the change in F over one standard deviation of each value, as a share of their sum."
        figures.append(bars("importance", "What makes the scatter", caption, "Share (%)", ranked))
    return figures


def _distribution(values: Values, factors: Floats | None) -> Figure:
    mean, std = values["mean"], values["std"]
    x = np.linspace(max(mean - 4 * std, 1e-3 * mean), mean + 4 * std, 200)
    spread = math.sqrt(math.log1p((std / mean) ** 2))
    layers = [
        *([] if factors is None else [_histogram(factors[np.isfinite(factors)])]),
        curve(x, _bell((x - mean) / std) / std, "Normal", **nth_style(0)),
        curve(x, _bell(np.log(x / mean) / spread + spread / 2) / (x * spread), "Lognormal", **nth_style(1)),
        upright(1, "F = 1", linestyle=":"),
    ]
    caption = "The curves have the mean and standard deviation of F. To the left of F = 1 the slope fails."
    caption += " Unsolved samples are not drawn." * bool(values["unsolved"])
    axes = ("Factor of safety", "Probability density")
    return chart("factors", "Scatter of the factor of safety", caption, axes, layers)


def _bell(score: Floats) -> Floats:
    return np.exp(-(score**2) / 2) / math.sqrt(2 * math.pi)


def _histogram(factors: Floats) -> Layer:
    style = {"facecolor": "#c8c8c8"}

    def paint(ax: "Axes") -> None:
        ax.hist(factors, bins=min(60, 1 + math.isqrt(len(factors))), density=True, facecolor=style["facecolor"])

    return Layer(paint, [Key("Samples", style, patch=True)])
