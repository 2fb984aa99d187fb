"""Cutting and filling a section to a new ground line, and measuring the earthworks between two sections."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..errors import InputError, nearest
from ..geometry.snapping import place
from ..geometry.tiling import rightwards
from ..inputs.part import Line
from ..model import Model
from ..types import Floats


def regraded(model: Model, ground: Line, fill: str | None) -> list[dict[str, Any]]:
    """The regions once all that lies over the line is cut away, and any room under it is filled."""
    if model.mesh.file:
        raise InputError("ground: a mesh of your own cannot be cut or filled; give regions or layers")
    section, names = model.section, list(model.materials)
    line = _tied_in(model, rightwards(ground, "ground"))
    top, bottom = max(section.upper_right[1], line[:, 1].max()) + section.size, section.lower_left[1] - section.size
    over = _between(line, top)
    shapes = [(names[zone.material], zone.polygon - over) for zone in section.zones]
    if room := _pieces(_between(line, bottom) - _between(section.ground, bottom) - section.outline, model):
        if fill is None:
            where = place(shapely.get_coordinates(room[0].representative_point())[0])
            raise InputError(f"fill: the new ground lies above the old around {where}; name the material to fill with")
        shapes += [(fill, piece) for piece in room]
    regions = [
        {"material": name, "polygon": shapely.get_coordinates(piece.exterior)[:-1].tolist()}
        for name, shape in shapes
        for piece in _pieces(shape, model)
    ]
    if not regions:
        raise InputError("ground: it cuts the whole section away")
    return regions


def trimmed_interfaces(model: Model, regions: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The interfaces, less what was cut away with the ground. Further pieces of any come last, so that keys hold."""
    reach, kept, further = model.section.reach, [], []
    ground = shapely.union_all([shapely.Polygon(region["polygon"]) for region in regions]).buffer(0.1 * reach)
    for interface in model.interfaces:
        keys, line = interface.model_dump(exclude_unset=True), shapely.LineString(interface.along)
        parts = list(shapely.get_parts(line & ground)) if (line - ground.buffer(reach)).length else []
        pieces = [
            keys | {"along": shapely.get_coordinates(part).tolist()} for part in parts if part.length > 10 * reach
        ]
        kept.append(pieces[0] if pieces else keys)
        further += pieces[1:]
    return [*kept, *further]


def new_faces(model: Model, ground: Line, regions: list[dict[str, Any]]) -> list[str]:
    """The sides at which the line itself ends the section in a vertical face, which would pass for a cut on rollers."""
    section, line = model.section, np.array(ground)
    xs = [x for region in regions for x, _ in region["polygon"]]
    old = shapely.get_coordinates(section.outline.exterior)

    def upright(points: Floats, x: float) -> bool:
        there = np.abs(points[:, 0] - x) <= section.reach
        return bool(np.abs(np.diff(points[:, 1]))[there[1:] & there[:-1]].sum() > section.reach)

    sides = {"left": min(xs), "right": max(xs)}
    return [side for side, x in sides.items() if upright(line, x) and not upright(old, x)]


def require_material(name: str, names: list[str]) -> None:
    """Refuse a fill that is none of the materials."""
    if name not in names:
        raise InputError(f"fill: no material {name!r} (the nearest is {nearest(name, names)!r})")


def earthworks(before: Model, after: Model) -> tuple[BaseGeometry, BaseGeometry]:
    """What is cut and what is filled. Ground that becomes another material is in both."""
    old, new = _by_material(before), _by_material(after)

    def lost(these: dict[str, BaseGeometry], those: dict[str, BaseGeometry]) -> BaseGeometry:
        left = (shape - those.get(name, shapely.Polygon()) for name, shape in these.items())
        return shapely.union_all([piece for shape in left for piece in _pieces(shape, before)])

    return lost(old, new), lost(new, old)


def _by_material(model: Model) -> dict[str, BaseGeometry]:
    return {
        name: shapely.union_all([zone.polygon for zone in model.section.zones if zone.material == i])
        for i, name in enumerate(model.materials)
    }


def _tied_in(model: Model, line: Floats) -> Floats:
    """An end that missed the old ground would leave a cliff that nobody drew."""
    section = model.section
    old, sides = shapely.LineString(section.ground), section.ground[[0, -1], 0]
    if line[:, 1].min() < section.lower_left[1] - section.reach:
        raise InputError(f"ground: {place(line[line[:, 1].argmin()])} lies under the base of the section")
    for end in (0, -1):
        x, point = line[end, 0], shapely.Point(line[end])
        if old.distance(point) <= section.reach:
            line[end] = shapely.get_coordinates(shapely.shortest_line(old, point))[0]
        elif abs(x - sides[end]) <= section.reach:
            line[end, 0] = sides[end]
        elif sides[0] < x < sides[1]:
            there = f"which is at {np.interp(x, *section.ground.T):.10g} there"
            raise InputError(f"ground: the end {place(line[end])} must lie on the old ground, {there}")
        else:
            raise InputError(f"ground: the end {place(line[end])} lies beyond the side of the section")
    return line


def _between(line: Floats, level: float) -> BaseGeometry:
    ring = np.vstack([line, [[line[-1, 0], level], [line[0, 0], level]]])
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _pieces(shape: BaseGeometry, model: Model) -> list[shapely.Polygon]:
    """Its polygons, without the slivers and hairs that rounding leaves where two lines run together."""
    hair = 1e-3 * model.section.tolerance
    opened = shapely.buffer(
        shapely.buffer(shape, -hair, join_style="mitre", mitre_limit=1e4), hair, join_style="mitre", mitre_limit=1e4
    )
    parts = (part for part in shapely.get_parts(opened) if isinstance(part, shapely.Polygon))
    return [part for part in parts if part.area > 0.25 * model.section.tolerance * part.length]
