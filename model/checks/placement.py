"""Checks that need the whole model: whether its lines lie where they can act, and whether its values look meant."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.open_gaps import find_slots
from ..geometry.section import Section, Support
from ..geometry.snapping import place
from ..geometry.tiling import rightwards
from ..inputs.materials import Material
from ..types import Floats
from ..units import Units

if TYPE_CHECKING:
    from ..model import Model


def check_placement(model: "Model") -> None:
    """Refuse lines that lie off the section, and water that is given twice or not across the whole section."""
    section = model.section
    ground = shapely.MultiLineString(section.free_edges.tolist())
    lines: list[tuple[Floats, shapely.Geometry, str, str]] = []
    for i, load in enumerate(model.loads):
        key, line = ("along", load.along) if load.along else ("at", [load.at])
        lines.append((np.array(line), ground, f"loads.{i}.{key}", "off the ground"))
    inside = {"reinforcement": [bar.along for bar in model.reinforcement]}
    inside["piles"] = [pile.along for pile in model.piles]
    if model.seepage:
        inside["seepage.boundaries"] = [boundary.along for boundary in model.seepage.boundaries]
        inside["seepage.barriers"] = [barrier.along for barrier in model.seepage.barriers]
        rained = [(i, line.along) for i, line in enumerate(model.seepage.boundaries) if line.rain is not None]
        lines += [(np.array(along), ground, f"seepage.boundaries.{i}.along", "off the ground") for i, along in rained]
    for key, alongs in inside.items():
        for i, along in enumerate(alongs):
            lines.append((np.array(along), section.outline, f"{key}.{i}.along", "outside the section"))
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
    for key, noun in (("reinforcement", "bar"), ("piles", "pile")):
        for i, along in enumerate(inside[key]):
            straight = shapely.linestrings([along[0], along[-1]])
            if shapely.distance(shapely.points(along), straight).max() > section.reach:
                problems.append(f"{key}.{i}.along: a {noun} must be straight; give each straight length as its own")
    if problems := problems or list(_folded_loads(model)):
        raise InputError(problems)


def _folded_loads(model: "Model") -> Iterator[str]:
    """A load acts between its ends, so it would lose any stretch that runs past one and comes back."""
    ground = shapely.LineString(model.section.ground)
    for i, load in enumerate(model.loads):
        if load.along:
            steps = np.diff(shapely.line_locate_point(ground, shapely.points(load.along)))
            if min(steps.max(), -steps.min()) > model.section.reach:
                yield f"loads.{i}.along: the line turns back on itself"


def _open_gaps(model: "Model") -> Iterator[str]:
    """A hairline between two materials is a slip of the pen; a wider slot, or one in a single soil, may be a trench."""
    names = list(model.materials)
    for slot in find_slots(model.section):
        first, second = (names[index] for index in slot.materials)
        if first != second and slot.width < min(0.005 * model.section.size, slot.length / 20):
            gap = f"there is a gap of {slot.width:.3g} between {first!r} and {second!r}, around {place(slot.point)}"
            yield f"{'layers' if model.layers else 'regions' if model.regions else 'mesh.file'}: {gap}"


def _water_problems(model: "Model") -> Iterator[str]:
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


def doubts(model: "Model") -> Iterator[str]:
    """Warnings of values that are legal but are likely to be slips, above all of unit."""
    used = {zone.material for zone in model.section.zones}
    for index, (name, material) in enumerate(model.materials.items()):
        if index in used:
            yield from (f"materials.{name}.{doubt}" for doubt in _unit_doubts(material, model.unit_names))
        else:
            yield f"materials.{name}: no part of the section is made of it"
    yield from _shape_doubts(model.section)
    height, length = model.section.upper_right[1] - model.section.lower_left[1], model.unit_names.length
    if height * model.unit_names.metres >= 2000:
        likely = "mm" if length == "m" else "inches"
        yield f"geometry: the section is {height:g} {length} high; is it drawn in {likely}?"
    yield from _undrained_doubts(model, used)
    usual = model.unit_names.water_unit_weight
    if not 0.9 < model.water_unit_weight / usual < 1.3:
        yield f"water.unit_weight: {model.water_unit_weight:g} is far from {usual:g} {model.unit_names.unit_weight}"
    if model.seismic.kh > 1:
        yield f"seismic.kh: {model.seismic.kh:g} is a fraction of g here; is it in m/s² or percent?"


def _undrained_doubts(model: "Model", used: set[int]) -> Iterator[str]:
    """Excess pore pressure takes both a load and a soil that responds to it."""
    soils = {f"materials.{name}": soil for i, (name, soil) in enumerate(model.materials.items()) if i in used}
    loads = [where for where, soil in soils.items() if soil.undrained_load]
    loads += [f"loads.{i}" for i, load in enumerate(model.loads) if load.undrained_load]
    if not loads:
        for where in (where for where, soil in soils.items() if soil.b_bar):
            yield f"{where}.b_bar: no material or load has undrained_load = true, so there is no excess pore pressure"
    elif not any(soil.b_bar is not None or soil.shansep for soil in soils.values()):
        yield f"{loads[0]}.undrained_load: no material has b_bar, so there is no excess pore pressure"


def _shape_doubts(section: Section) -> Iterator[str]:
    for slot in find_slots(section):
        yield f"geometry: the slot {slot.width:.3g} wide around {place(slot.point)} is taken as open air"
    yield from _nearly_cuts(section)
    run, rise = np.diff(section.boundary, axis=0).T
    downward = (section.edge_supports == Support.FIXED) & (run > np.minimum(section.tolerance, 0.05 * np.abs(rise)))
    middles = ((section.boundary[:-1] + section.boundary[1:]) / 2)[downward]
    for x, y in middles[middles[:, 1] > section.lower_left[1] + section.reach]:
        below = shapely.LineString([(x, y - section.tolerance), (x, section.lower_left[1])])
        if shapely.intersection(below, section.outline).length > section.reach:
            yield f"geometry: the overhang at {place((x, y))} faces down, so finite elements hold it fixed"
            break


def _nearly_cuts(section: Section) -> Iterator[str]:
    """An end that leans a little, or stands a little short, is not on rollers: a typing slip then makes a cliff."""
    start, end = section.boundary[:-1], section.boundary[1:]
    run, rise = np.abs(end - start).T
    tall = rise > 0.1 * np.ptp(start[:, 1])  # and so not one of the many short edges of a curved face
    steep = tall & (run < 0.05 * rise) & (section.edge_supports != Support.ROLLER)
    for side, x in (("left", section.lower_left[0]), ("right", section.upper_right[0])):
        near = steep & (np.abs(start[:, 0] - x) < 0.005 * section.size)
        if getattr(section.supports, side) == "roller" and near.any():
            i = near.argmax()
            held = "a free face" if section.edge_supports[i] == Support.FREE else "fixed"
            yield (
                f"geometry: the edge from {place(start[i])} to {place(end[i])} is {held}; "
                f"to be a cut on rollers it must be vertical, at x = {x:.10g}"
            )


def _unit_doubts(material: Material, units: Units) -> Iterator[str]:
    if material.friction_angle is not None and 0 < material.friction_angle < 1.5:
        yield f"friction_angle: {material.friction_angle:g} is read as degrees; is it in radians?"
    if material.cohesion is not None and material.cohesion * units.kilopascals >= 2000:
        yield f"cohesion: {material.cohesion:g} is read as {units.stress}, which is hard rock; is it in Pa?"
    if (rock := material.hoek_brown) is not None and not 500 <= rock.intact_strength * units.kilopascals <= 600_000:
        likely = "MPa" if rock.intact_strength * units.kilopascals < 500 else "Pa"
        yield f"hoek_brown.intact_strength: {rock.intact_strength:g} is read as {units.stress}; is it in {likely}?"
    if (modulus := material.youngs_modulus) is not None and not 300 <= modulus * units.kilopascals <= 2.5e8:
        larger = "MPa" if units.stress == "kPa" else "psi or ksf"
        likely = larger if modulus * units.kilopascals < 300 else "Pa"
        yield f"youngs_modulus: {modulus:g} is read as {units.stress}; is it in {likely}?"
    # Exactly 1 is the usual way to ask for the flow per unit of permeability.
    if material.permeability and (k := max(material.permeability)) * units.metres > 0.3 and k != 1:
        yield f"permeability: {k:g} is read as {units.permeability}, as in open rockfill; is it per day, or in cm/s?"
    for key in ("unit_weight", "saturated_unit_weight"):
        weight = getattr(material, key) or 0.0
        density = weight / units.water_unit_weight
        if density > 4 or 0.01 < density < 0.5:
            likely = "kg/m³ or N/m³" if weight > 500 else "pcf" if density > 4 else "kN/m³" if weight > 5 else "t/m³"
            yield f"{key}: {weight:g} is read as {units.unit_weight}, {density:.2g} times water; is it in {likely}?"
    if (material.saturated_unit_weight or np.inf) < (material.unit_weight or 0):
        yield "saturated_unit_weight: it is less than unit_weight; is it the buoyant weight?"
