"""Structures that all but touch what they were likely meant to."""

from collections.abc import Iterator

import shapely

from ..findings import Finding
from ..geometry.snapping import place
from ..inputs.tables import ModelTables
from ..structures.bar_layout import BarLine, bar_lines

_NEAR = 0.01
"""A gap of under this share of a line's length is likely to be a slip of the pen."""


def near_misses(model: ModelTables) -> Iterator[Finding]:
    """An interface that leaves a bridge of intact ground, and a bar whose head is just off a wall or the face."""
    section, unit = model.section, model.unit_names.length
    lines = {f"interfaces.{i}": shapely.LineString(each.along) for i, each in enumerate(model.interfaces)}
    walls = {f"walls.{i}": shapely.LineString(each.along) for i, each in enumerate(model.walls)}
    surface = {"the ground's surface": shapely.LineString(section.ground)}

    corners = shapely.multipoints(shapely.get_coordinates([zone.polygon for zone in section.zones]))

    def missed(point: shapely.Point, targets: dict[str, shapely.LineString], length: float) -> str:
        away, name = min((point.distance(target), name) for name, target in targets.items())
        near = section.reach < away < _NEAR * length
        return f"at {place(shapely.get_coordinates(point)[0])} lies {away:.2g} {unit} from {name}" * near

    for key, line in lines.items():
        others = {name: other for name, other in (lines | walls | surface).items() if name != key}
        for gap in filter(
            None,
            (
                missed(end, others, line.length)
                for end in line.boundary.geoms
                if not end.dwithin(corners, section.reach)
            ),
        ):
            yield Finding("geometry-doubt", f"{key}: its end {gap}, and the ground between keeps its full strength")
    for bar in (bar for bar in bar_lines(model) if bar.row == 1):
        if not (model.search.min_depth or walls) and _wraps(bar, shapely.LineString(section.ground), section.reach):
            text = "a wrap holds no skin on its face here; to pass over surface slides, give search.min_depth"
            yield Finding("no-effect", f"reinforcement.{bar.index}: {text}")
        heads = (shapely.Point(bar.line[end]) for end in (0, -1) if bar.given.anchored_ends[end])
        for gap in filter(None, (missed(head, walls or surface, bar.length) for head in heads)):
            yield Finding("geometry-doubt", f"reinforcement.{bar.index}: its head {gap}, and does not bear on that")


def _wraps(bar: BarLine, ground: shapely.LineString, reach: float) -> bool:
    return len(bar.line) > 2 and (shapely.LineString(bar.line) & ground.buffer(reach)).length > 0.02 * bar.length
