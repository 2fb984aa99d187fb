"""Whether a model's lines lie where they can act, and its water is given once and across the whole section."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.ops import substring

from ..errors import InputError
from ..geometry.open_gaps import find_open_gaps
from ..geometry.snapping import place
from ..geometry.tiling import rightwards
from ..inputs.tables import ModelTables
from ..types import Floats
from .structures import structure_problems

_BUILT = ("reinforcement", "piles", "walls", "interfaces")


def check_placement(model: ModelTables) -> None:
    """Refuse lines that lie off the section, and water that is given twice or not across the whole section."""
    section = model.section
    ground = shapely.MultiLineString(section.free_edges.tolist())
    lines: list[tuple[Floats, shapely.Geometry, str, str]] = []
    for i, load in enumerate(model.loads):
        key, line = ("along", load.along) if load.along else ("at", [load.at])
        lines.append((np.array(line), ground, f"loads.{i}.{key}", "off the ground"))
    inside = {key: [part.along for part in getattr(model, key)] for key in _BUILT}
    if model.seepage:
        inside["seepage.boundaries"] = [boundary.along for boundary in model.seepage.boundaries]
        inside["seepage.barriers"] = [barrier.along for barrier in model.seepage.barriers]
        rained = [(i, line.along) for i, line in enumerate(model.seepage.boundaries) if line.rain is not None]
        lines += [(np.array(along), ground, f"seepage.boundaries.{i}.along", "off the ground") for i, along in rained]
    for key, alongs in inside.items():
        placed = [(i, np.array(along)) for i, along in enumerate(alongs) if along]
        lines += [(along, section.outline, f"{key}.{i}.along", "outside the section") for i, along in placed]
    problems = [*_water_problems(model), *_open_gaps(model)]
    for points, shape, where, what in lines:
        # Tracing a line that runs far beyond the section would take memory in step with its length.
        if (away := np.abs(points - section.lower_left).max(axis=1)).max() > 100 * section.size:
            problems.append(f"{where}: {place(points[away.argmax()])} lies far {what}; check its figures and unit")
            continue
        try:
            section.require_within(points, shape, where, what)
        except InputError as error:
            problems += error.problems
    if problems := problems or list(dict.fromkeys([*_load_problems(model), *structure_problems(model)])):
        raise InputError(problems)


def _load_problems(model: ModelTables) -> Iterator[str]:
    """A load acts between its ends, so it would lose any stretch that runs past one and comes back."""
    ground = shapely.LineString(model.section.ground)
    for i, load in enumerate(model.loads):
        if load.along:
            stations = shapely.line_locate_point(ground, shapely.points(load.along))
            steps, loaded = np.diff(stations), substring(ground, stations[0], stations[-1])
            run, rise = np.abs(np.diff(shapely.get_coordinates(loaded), axis=0)).T
            if load.inclination is not None and rise[run < 0.01 * rise].sum() > model.section.reach:
                yield f"loads.{i}.inclination: it acts on area in plan, which an upright face lacks; leave it out there"
            if min(steps.max(), -steps.min()) > model.section.reach:
                yield f"loads.{i}.along: the line turns back on itself"


def _open_gaps(model: ModelTables) -> Iterator[str]:
    """A hairline between two materials is a slip of the pen; a wider slot, or one in a single soil, may be a trench."""
    names = list(model.materials)
    for slot in find_open_gaps(model.section):
        first, second = (names[index] for index in slot.materials)
        if first != second and slot.width < min(0.005 * model.section.size, slot.length / 20):
            gap = f"there is a gap of {slot.width:.3g} between {first!r} and {second!r}, around {place(slot.point)}"
            yield f"{'layers' if model.layers else 'regions' if model.regions else 'mesh.file'}: {gap}"


def _water_problems(model: ModelTables) -> Iterator[str]:
    section = model.section
    if model.seepage and (model.water.table or model.water.grid):
        yield "water: pore pressures come from [seepage] here, so a table or grid would be ignored; remove one of them"
    tables = {"water.table": model.water.table, "drawdown.table": model.drawdown and model.drawdown.table}
    left, right, reach = section.lower_left[0], section.upper_right[0], section.reach
    for where, table in tables.items():
        if table:
            start, end = rightwards(table, where)[[0, -1], 0]
            if start > left + reach or end < right - reach:
                yield f"{where}: it runs from x = {start:.10g} to {end:.10g}; it must span {left:.10g} to {right:.10g}"
