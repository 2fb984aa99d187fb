"""Drawings of the section, true to scale, and charts, each built of layers that bring their own keys."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...model import Floats
from ..rendering import WIDTH, Axes, Figure
from .labels import AXIS, BAR, TEXT, Key, legend, legend_height, name_axes, name_of, name_rows

if TYPE_CHECKING:
    from ...model import Model

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, RED, GREEN, PURPLE, ORANGE, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
INK, GREY = "#1a1a1a", "#777777"

_COLOURS = (INK, BLUE, GREEN, RED, PURPLE)
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.2)), (0, (6, 1.5, 1, 1.5)), (0, (2.5, 2.5)), (0, (6, 1.5, 1, 1.5, 1, 1.5)))
DISTINCT = len(_DASHES)
"""How many lines can be told apart without colour."""

_FRAME = (WIDTH - 0.9, 4.2)
"""The width of a drawing, and its greatest height, in inches."""


@dataclass(frozen=True)
class Layer:
    """Something to `paint`, its `keys`, the points that it `needs` in view, and whether it adds a colour `bar`."""

    paint: Callable[[Axes], object]
    keys: Sequence[Key] = ()
    needs: Floats | None = None
    bar: bool = False


def nth_style(index: int) -> dict[str, Any]:
    """A line that differs from its neighbours in both dashes and colour."""
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % DISTINCT], "linewidth": 1.5}


def lines(paths: Iterable[ArrayLike], label: str = "", *, cased: bool = False, **style: Any) -> Layer:
    """Lines of (x, y) points under one key. A `cased` line has a white edge, to show on any ground."""
    gap = np.full((1, 2), np.nan)
    pieces = [piece for path in paths for piece in (np.asarray(path, dtype=float).reshape(-1, 2), gap)]
    points = np.vstack(pieces[:-1] or [gap])
    real = points[np.isfinite(points).all(axis=1)]
    if not len(real):
        return Layer(lambda _: None)

    def paint(ax: Axes) -> None:
        if cased:
            ax.plot(*points.T, color="white", linewidth=style["linewidth"] + 1.6, zorder=2.9)
        ax.plot(*points.T, **{"zorder": 3, "gid": label or None, **style})

    return Layer(paint, [Key(label, style)] if label else (), real)


def curve(x: ArrayLike, y: ArrayLike, label: str = "", **style: Any) -> Layer:
    """y against x, broken where either is None."""
    return lines([np.array([x, y], dtype=float).T], label, **style)


def level(y: float, label: str, **style: Any) -> Layer:
    """A line across a chart."""
    style = {"color": GREY, "linewidth": 1.0, "linestyle": "--", **style}
    return Layer(lambda ax: ax.axhline(y, **style), [Key(label, style)])


def chart(name: str, title: str, caption: str, axes: tuple[str, str], layers: Sequence[Layer]) -> Figure:
    """A graph, with the labels of its x and y `axes`."""
    keys = [key for layer in layers for key in layer.keys]

    def draw(ax: Axes) -> None:
        ax.ticklabel_format(useOffset=False, scilimits=(-5, 9))
        ax.locator_params(nbins=7)
        ax.grid(color="#e4e4e4", linewidth=0.6)
        ax.set_axisbelow(True)
        name_axes(ax, *axes)
        for layer in layers:
            layer.paint(ax)
        legend(ax, keys)

    return Figure(name, "", title, caption, (WIDTH, 3.2 + legend_height(keys)), draw)


def bars(
    name: str, title: str, caption: str, axis: str, rows: Sequence[tuple[str, float, str]], mark: Layer | None = None
) -> Figure:
    """A bar from zero for each row of a name, a length and the text that stands in it, with any `mark` across them."""
    keys = mark.keys if mark else ()

    def draw(ax: Axes) -> None:
        ax.barh(range(len(rows)), [length for _, length, _ in rows], height=0.6, color=SKY)
        name_axes(ax, axis, "")
        name_rows(ax, [name_of(row[0]) for row in rows])
        for i, (_, _, text) in enumerate(rows):
            ax.annotate(text, (0, i), (5, 0), textcoords="offset points", fontsize=TEXT, va="center", color=INK)
        if mark:
            mark.paint(ax)
        ax.set(xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))
        legend(ax, keys)

    return Figure(name, "", title, caption, (WIDTH, 0.9 + 0.35 * len(rows) + legend_height(keys)), draw)


def upright(x: float, label: str, **style: Any) -> Layer:
    """A line up a chart."""
    style = {"color": RED, "linewidth": 1.2, "linestyle": "--", **style}
    return Layer(lambda ax: ax.axvline(x, **style), [Key(label, style)])


def drawing(
    name: str, title: str, caption: str, model: "Model", layers: Sequence[Layer], *, around: Floats | None = None
) -> Figure:
    """The section true to scale: the whole of it with all that the layers need, or the part `around` some points."""
    keys = list({key.label: key for layer in layers for key in layer.keys}.values())
    needed = [model.section.boundary, *(layer.needs for layer in layers if layer.needs is not None)]
    low, high = _view(np.vstack(needed) if around is None else around)
    height = _FRAME[0] * float((high - low)[1] / (high - low)[0])
    drop = AXIS + BAR * any(layer.bar for layer in layers)

    def draw(ax: Axes) -> None:
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        ax.set_aspect("equal", adjustable="box", anchor="N")
        for layer in layers:
            layer.paint(ax)
        unit = model.unit_names.length
        name_axes(ax, f"x ({unit})", f"Elevation ({unit})")
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.locator_params(axis="x", nbins=9 if np.abs(high[0]) < 1e4 else 5, steps=[1, 2, 5, 10])
        ax.locator_params(axis="y", nbins=max(3, math.floor(height / 0.3)), steps=[1, 2, 5, 10])
        ax.spines[["top", "right"]].set_visible(False)
        legend(ax, keys, drop)

    return Figure(name, "", title, caption, (WIDTH, round(height + drop + legend_height(keys) + 0.22, 2)), draw)


def _view(points: Floats) -> tuple[Floats, Floats]:
    """The corners of a view that fills the page's width, and is tall enough for the label of its y axis."""
    low, high = points.min(axis=0), points.max(axis=0)
    width, height = high - low + 0.04 * (high - low).max()
    width = max(width, height * _FRAME[0] / _FRAME[1])
    half = np.array([width, max(height, width * 0.95 / _FRAME[0])]) / 2
    return (low + high) / 2 - half, (low + high) / 2 + half


def surroundings(model: "Model", points: Floats) -> Floats:
    """The corners of the part of the section round some points: its whole height, and at least half of its width."""
    low, high = model.section.lower_left, model.section.upper_right + np.array([0, 0.2 * inch(model)])
    left, right = points[:, 0].min(), points[:, 0].max()
    width = min(max(1.7 * (right - left), 0.5 * (high - low)[0]), (high - low)[0])
    start = np.clip((left + right - width) / 2, low[0], max(high[0] - width, low[0]))
    return np.array([(start, low[1]), (start + width, high[1])])


def inch(model: "Model") -> float:
    """About the length in the model that an inch of the whole section's drawing stands for."""
    low, high = _view(model.section.boundary)
    return float(high[0] - low[0]) / _FRAME[0]
