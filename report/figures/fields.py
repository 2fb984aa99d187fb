"""Layers that show a mesh, and values on it."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...model import Floats
from ..kind import Shown
from ..rendering import Axes
from .drawing import Layer
from .labels import colour_bar

if TYPE_CHECKING:
    from matplotlib.colors import Colormap
    from matplotlib.tri import Triangulation


def triangulation(shown: Shown[Any], points: Floats | None = None) -> "Triangulation":
    """The result's mesh, at other `points` if they are given."""
    from matplotlib.tri import Triangulation

    x, y = (shown.arrays["points"] if points is None else points).T
    return Triangulation(x, y, shown.arrays["triangles"])


def ramp(*colours: str) -> "Colormap":
    """Colours that darken steadily, so that they keep their order in grey."""
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("ramp", colours)


def edges(shown: Shown[Any], points: Floats | None = None, colour: str = "#333333") -> Layer:
    """The sides of the triangles."""

    def paint(ax: Axes) -> None:
        mesh = triangulation(shown, points)
        # One path is far quicker to draw than a collection.
        x, y = (np.insert(values[mesh.edges], 2, np.nan, axis=1).ravel() for values in (mesh.x, mesh.y))
        ax.plot(x, y, color=colour, linewidth=0.22, rasterized=True, zorder=1.5, gid="Mesh", in_layout=False)

    return Layer(paint, needs=points)


def shaded(shown: Shown[Any], values: Floats, label: str, *, slide: Floats | None = None) -> Layer:
    """A strain in each triangle. That of a mechanism, whose `slide` is given, has no unit.

    Strain grows without limit in the fan at a corner, so the scale ends where nine tenths of its integral lies below.
    A sliver along a seam can hold most of that integral, so a mechanism also has a visible area at the scale's end.
    """
    order, unit_free = np.argsort(values), slide is not None
    corners, values = shown.arrays["points"][shown.arrays["triangles"][order]], values[order]
    areas = np.abs(np.linalg.det(np.diff(corners, axis=1))) / 2
    integral = np.cumsum(values * areas)
    top = float(values[np.searchsorted(integral, 0.9 * integral[-1])]) or 1.0
    if slide is not None:
        span = np.ptp(slide, axis=0)
        visible = 0.005 * float(span @ span)
        top = min(top, float(values[np.searchsorted(np.cumsum(areas), areas.sum() - visible)])) or top

    def paint(ax: Axes) -> None:
        from matplotlib.collections import PolyCollection

        # The most strained come last and have an edge, so that those thinner than a pixel still show.
        widths = np.where(values > top, 0.6, 0.0)
        colours = ramp("#fbf9f3", "#fdd98a", "#f9a94e", "#e8651f")
        cells = PolyCollection(list(corners), array=values, cmap=colours, edgecolors="face", linewidths=list(widths))
        cells.set(clim=(0, top), antialiased=False, rasterized=True, gid=label, in_layout=False)
        ax.add_collection(cells, autolim=False)
        bar = colour_bar(ax, cells, label, extend="max" if values.max() > top and not unit_free else "neither")
        if unit_free:
            bar.set_ticks([0, top], labels=["none", "intense"])
        else:
            bar.ax.locator_params(nbins=5)

    return Layer(paint, bar=True)


def banded(shown: Shown[Any], values: Floats, label: str, points: Floats | None = None) -> Layer:
    """Filled contours of a value at each point. What is zero or less is left white."""

    def paint(ax: Axes) -> None:
        from matplotlib.ticker import MaxNLocator

        top = float(values.max()) if values.max() > 0 else 1.0
        levels = np.asarray(MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(0, top))
        colours, above_zero = ramp("#eaf3fa", "#9ecae1", "#4292c6", "#1c5a99"), np.maximum(levels, 1e-12 * top)
        bands = ax.tricontourf(triangulation(shown, points), values, levels=above_zero, cmap=colours, zorder=1)
        bands.set(rasterized=True, gid=label, edgecolor="white", linewidth=0.3, antialiased=True, in_layout=False)
        names = [f"{level:,.6g}" for level in levels]
        step = 1 if max(map(len, names)) < 5 else 2
        colour_bar(ax, bands, label).set_ticks(list(above_zero[::step]), labels=names[::step])

    return Layer(paint, bar=True)
