"""Whether interfaces, walls, piles and bars lie where they can act, and their data agree with the section."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from ..errors import InputError, nearest
from ..geometry.section import Support
from ..geometry.snapping import place
from ..inputs.materials import Material
from ..inputs.structures import Interface, Pile, Wall
from ..inputs.tables import ModelTables
from ..structures.bar_layout import BarLine, bar_lines, wall_at
from ..structures.lines import corners_of, from_the_head
from ..types import Floats

_OVERLAP = 20
"""Lines that keep together for so many times the reach of rounding lie along each other, and do not just cross."""


def structure_problems(model: ModelTables) -> Iterator[str]:
    """Each fault, as "key: cause". The lines that the model gives are known to lie in the section."""
    tables: dict[str, Sequence[Interface | Wall | Pile]]
    tables = {"interfaces": model.interfaces, "walls": model.walls, "piles": model.piles}
    lines = {f"{key}.{i}": shapely.LineString(part.along) for key in tables for i, part in enumerate(tables[key])}
    for i, pile in enumerate(model.piles):
        if not pile.lets_soil_flow:  # it is a force on slip surfaces, wherever it lies
            del lines[f"piles.{i}"]
    for where, line in lines.items():
        yield from _line_problems(model, where, line)
    for (first, one), (second, other) in combinations(lines.items(), 2):
        if _lie_together(model, one, other):
            yield f"{second}.along: it lies along {first}; a wall has its own faces, and one line takes one of them"
    for i, wall in enumerate(model.walls):
        yield from _tip_problems(model, f"walls.{i}", wall)
    for i, pile in enumerate(model.piles):
        yield from _tip_problems(model, f"piles.{i}", pile)
        yield from _pile_problems(model, f"piles.{i}", pile)
    for i, load in enumerate(model.loads):
        if load.at is not None:
            yield from _along_smooth_wall(model, f"loads.{i}", wall_at(model, load.at), np.array(load.force))
    try:
        for bar in bar_lines(model):
            yield from _bar_problems(model, bar)
    except InputError as error:
        yield from error.problems


def _boundary(model: ModelTables, *supports: Support) -> shapely.Geometry:
    section = model.section
    edges = np.stack([section.boundary[:-1], section.boundary[1:]], axis=1)
    return shapely.MultiLineString(edges[np.isin(section.edge_supports, supports)].tolist())


def _lie_together(model: ModelTables, one: shapely.LineString, other: shapely.Geometry) -> bool:
    reach = model.section.reach
    near, nearish = ((one & shapely.buffer(other, times * reach)).length for times in (1.5, 3))
    return bool(2 * near - nearish > min(_OVERLAP * reach, 0.5 * one.length))  # a crossing doubles with the buffer


def _line_problems(model: ModelTables, where: str, line: shapely.LineString) -> Iterator[str]:
    if line.length < 10 * model.section.reach or not line.is_simple or line.is_closed:
        yield f"{where}.along: the line is too short for this section, or it meets itself"
    elif _lie_together(model, line, _boundary(model, Support.ROLLER)):
        yield f'{where}.along: it lies along an end of the section; make an open face "free" in [supports]'
    elif where.startswith("interfaces") and _lie_together(model, line, _boundary(model, Support.FREE)):
        yield f"{where}.along: part of it lies on the ground's surface, with nothing on it to slip"
    elif not where.startswith("interfaces") and _lie_together(model, line, _boundary(model, Support.FIXED)):
        yield f"{where}.along: it lies along the section's base; deepen the section"


def _tip_problems(model: ModelTables, where: str, beam: Wall | Pile) -> Iterator[str]:
    """A fixed tip in ground that can slide would hold that ground up from nowhere."""
    section, soils = model.section, list(model.materials.values())
    tip = from_the_head(beam.along, section.reach)[-1]
    firm = [_boundary(model, Support.FIXED)]
    firm += [body for body in _bodies_of_rock(model, soils) if shapely.dwithin(body, firm[0], section.reach)]
    if beam.tip == "fixed" and not shapely.dwithin(firm, shapely.Point(tip), section.reach).any():
        yield f"{where}.tip: a fixed tip must reach the base, or impenetrable ground on it; it lies at {place(tip)}"


def _bodies_of_rock(model: ModelTables, soils: list[Material]) -> list[shapely.Geometry]:
    rock = [zone.polygon for zone in model.section.zones if soils[zone.material].impenetrable]
    return list(shapely.get_parts(shapely.union_all(rock))) if rock else []


def _pile_problems(model: ModelTables, where: str, pile: Pile) -> Iterator[str]:
    section, names, line = model.section, list(model.materials), shapely.LineString(pile.along)
    if len(corners_of(pile.along, section.reach)) > 2:
        yield f"{where}.along: a pile must be straight; give each straight length as its own"
    if isinstance(pile.limit_pressure, dict):
        for name in sorted(pile.limit_pressure.keys() - set(names)):
            yield f"{where}.limit_pressure: no material {name!r} (the nearest is {nearest(name, names)!r})"
        met = {names[zone.material] for zone in section.zones if (line & zone.polygon).length > 4 * section.reach}
        for name in sorted(met - pile.limit_pressure.keys()):
            if not model.materials[name].impenetrable:
                yield f"{where}.limit_pressure: the pile passes through {name!r}, which has no value here"


def _bar_problems(model: ModelTables, bar: BarLine) -> Iterator[str]:
    section, given, where = model.section, bar.given, f"reinforcement.{bar.index}"
    if given.head is not None or bar.row > 1:
        key = f"{where}.{'rows' if bar.row > 1 else 'length'}" + f": row {bar.row}" * (given.rows > 1)
        try:
            section.require_within(bar.line, section.outline, key, "outside the section")
        except InputError as error:
            yield from error.problems
    if len(bar.line) > 2 and (given.free_length or given.hole_diameter):
        yield f"{where}.along: a nail or an anchor must be straight"
    if not shapely.LineString(bar.line).is_simple or bar.length < 3 * section.reach:
        yield f"{where}.along: the line is too short for this section, or it meets itself"
    for i, interface in enumerate(model.interfaces):
        if _lie_together(model, shapely.LineString(bar.line), shapely.LineString(interface.along)):
            yield (
                f"{where}: it lies along interfaces.{i}, which leaves open on which of its faces the ground slips. "
                "Draw the interface a little above it or below it, or one on each side"
            )
    for wall, (inner, end) in zip(bar.walls, (bar.line[1::-1], bar.line[-2:]), strict=True):
        if wall is not None and given.plate_width is not None and not any(bar.plate_widths):
            yield f"{where}.plate_width: the bar bears on walls.{wall}, and has no plate; leave it out"
        yield from _along_smooth_wall(model, where, wall, inner - end)


def _along_smooth_wall(model: ModelTables, where: str, index: int | None, force: Floats) -> Iterator[str]:
    if index is None or not (wall := model.walls[index]).is_smooth or wall.tip == "fixed":
        return
    line = from_the_head(wall.along, model.section.reach)
    if len(line) == 2 and abs(force @ (axis := line[1] - line[0])) > 1e-6 * np.hypot(*force) * np.hypot(*axis):
        yield (
            f"{where}: it pulls along walls.{index}, which is smooth and would slide. Give the wall a friction_angle, "
            'or tip = "fixed" if it stands on rock'
        )
