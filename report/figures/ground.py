"""The soils of a section: filled and hatched, or in outline beneath a result."""

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ...model import Floats, Model
from ..rendering import Axes
from .drawing import GREY, INK, Layer, inch
from .labels import TEXT, Key, name_of

if TYPE_CHECKING:
    from matplotlib.path import Path

# Seven fills and ten hatches make seventy different pairs.
_FILLS = ("#f3e3b5", "#d3b08c", "#d5e3cb", "#f2cfb3", "#cfcad9", "#e8e8e8", "#c5c79b")
_HATCHES = ("..", "///", "xx", "\\\\\\", "||", "o", "++", "--", "/.", "\\|")


def path_of(shape: shapely.Geometry) -> "Path":
    """Polygons, with their holes."""
    from matplotlib.path import Path

    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))


def outlines(model: Model) -> Layer:
    """The edge of the section, and the lines between its zones."""

    def paint(ax: Axes) -> None:
        from matplotlib.collections import LineCollection

        rings = shapely.get_rings([zone.polygon for zone in model.section.zones])
        edges = [shapely.get_coordinates(ring) for ring in rings]
        ax.add_collection(LineCollection(edges, colors=GREY, linewidths=0.5 if len(edges) < 20 else 0.25, zorder=2))
        ax.plot(*model.section.boundary.T, color=INK, linewidth=0.9, zorder=2.5)

    return Layer(paint)


def soils(model: Model, *, hatched: bool = True) -> Layer:
    """Each material in a fill of its own; if `hatched`, with a hatch, a number and a key too."""
    zones, names = model.section.zones, list(model.materials)
    styles: dict[int, dict[str, Any]] = {
        i: {"facecolor": _FILLS[i % len(_FILLS)], "edgecolor": "#978d7e", "linewidth": 0}
        | ({"hatch": _HATCHES[i % len(_HATCHES)]} if hatched else {"alpha": 0.45})
        for i in sorted({zone.material for zone in zones})
    }

    def paint(ax: Axes) -> None:
        from matplotlib.patches import PathPatch

        for zone in zones:
            ax.add_artist(PathPatch(path_of(zone.polygon), zorder=1, in_layout=False, **styles[zone.material]))
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
        for (x, y), material in _number_places(model) if hatched and len(styles) > 1 else ():
            ax.text(x, y, str(material + 1), fontsize=TEXT - 1, ha="center", va="center", bbox=box, zorder=5)

    keys = [Key(f"{i + 1}  {name_of(names[i])}", style, patch=True) for i, style in styles.items()]
    return Layer(paint, keys if hatched else ())


def _number_places(model: Model) -> list[tuple[Floats, int]]:
    """A roomy point in each zone, clear of those before it. A zone too thin to hold a number has only its hatch."""
    scale = inch(model)
    places: list[tuple[Floats, int]] = []
    for zone in model.section.zones:
        left, bottom, right, top = zone.polygon.bounds
        uprights = np.asarray(shapely.linestrings([[(x, bottom), (x, top)] for x in np.linspace(left, right, 21)]))
        cuts = shapely.get_parts(shapely.intersection(uprights, zone.polygon))
        middles = shapely.centroid(cuts[~shapely.is_empty(cuts)])
        points, room = shapely.get_coordinates(middles), shapely.distance(middles, zone.polygon.boundary) / scale
        for taken, _ in places:
            room[(np.abs(points - taken) < scale * np.array([0.24, 0.17])).all(axis=1)] = 0
        if room.max(initial=0) > 0.04:
            roomy = points[room >= 0.95 * room.max()]
            places.append((roomy[len(roomy) // 2], zone.material))
    return places
