"""Values and shapes that are legal, but are likely to be slips."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..findings import Finding
from ..geometry.open_gaps import find_open_gaps
from ..geometry.section import Section, Support
from ..geometry.snapping import place
from ..inputs.materials import Material
from ..inputs.tables import ModelTables, used_materials
from ..units import Units


def likely_slips(model: ModelTables) -> Iterator[Finding]:
    """Warnings of values that are legal but are likely to be slips, above all of unit."""
    used = used_materials(model)
    spare = bool(model.scenarios or model.load_cases)  # one of them may fill with it
    for name, material in model.materials.items():
        if name in used:
            yield from (
                Finding("unit-doubt", f"materials.{name}.{doubt}") for doubt in _unit_doubts(material, model.unit_names)
            )
            yield from _light_doubts(model, name)
        else:
            yield Finding(
                "no-part", f"materials.{name}: no part of the section is made of it", "note" if spare else "warning"
            )
    yield from _shape_doubts(model.section)
    height, length = model.section.upper_right[1] - model.section.lower_left[1], model.unit_names.length
    if height * model.unit_names.metres >= 2000:
        likely = "mm" if length == "m" else "inches"
        yield Finding("unit-doubt", f"geometry: the section is {height:g} {length} high; is it drawn in {likely}?")
    yield from _undrained_doubts(model)
    usual = model.unit_names.water_unit_weight
    if not 0.9 < model.water_unit_weight / usual < 1.3:
        text = f"water.unit_weight: {model.water_unit_weight:g} is far from {usual:g} {model.unit_names.unit_weight}"
        yield Finding("unit-doubt", text)
    if model.seismic.kh > 1:
        text = f"seismic.kh: {model.seismic.kh:g} is a fraction of g here; is it in m/s² or percent?"
        yield Finding("unit-doubt", text)


def _undrained_doubts(model: ModelTables) -> Iterator[Finding]:
    """Excess pore pressure takes both a load and a soil that responds to it."""
    soils = {f"materials.{name}": soil for name, soil in used_materials(model).items()}
    loads = [where for where, soil in soils.items() if soil.undrained_load]
    loads += [f"loads.{i}" for i, load in enumerate(model.loads) if load.undrained_load]
    if not loads:
        for where in (where for where, soil in soils.items() if soil.b_bar):
            text = f"{where}.b_bar: no material or load has undrained_load = true, so there is no excess pore pressure"
            yield Finding("no-effect", text)
    elif not any(soil.b_bar is not None or soil.shansep for soil in soils.values()):
        text = f"{loads[0]}.undrained_load: no material has b_bar, so there is no excess pore pressure"
        yield Finding("no-effect", text)


def _shape_doubts(section: Section) -> Iterator[Finding]:
    for slot in find_open_gaps(section):
        text = f"geometry: the slot {slot.width:.3g} wide around {place(slot.point)} is taken as open air"
        yield Finding("geometry-doubt", text)
    yield from _nearly_cuts(section)
    run, rise = np.diff(section.boundary, axis=0).T
    downward = (section.edge_supports == Support.FIXED) & (run > np.minimum(section.tolerance, 0.05 * np.abs(rise)))
    middles = ((section.boundary[:-1] + section.boundary[1:]) / 2)[downward]
    for x, y in middles[middles[:, 1] > section.lower_left[1] + section.reach]:
        below = shapely.LineString([(x, y - section.tolerance), (x, section.lower_left[1])])
        if shapely.intersection(below, section.outline).length > section.reach:
            text = f"geometry: the overhang at {place((x, y))} faces down, so finite elements hold it fixed"
            yield Finding("geometry-doubt", text)
            break


def _nearly_cuts(section: Section) -> Iterator[Finding]:
    """An end that leans a little, or stands a little short, is not on rollers: a typing slip then makes a cliff."""
    start, end = section.boundary[:-1], section.boundary[1:]
    run, rise = np.abs(end - start).T
    tall = rise > 0.1 * np.ptp(start[:, 1])  # and so not one of the many short edges of a curved face
    steep = tall & (run < 0.05 * rise) & (section.edge_supports != Support.ROLLER)
    for roller, x in zip(section.on_rollers, (section.lower_left[0], section.upper_right[0]), strict=True):
        near = steep & (np.abs(start[:, 0] - x) < 0.005 * section.size)
        if roller and near.any():
            i = near.argmax()
            held = "a free face" if section.edge_supports[i] == Support.FREE else "fixed"
            yield Finding(
                "geometry-doubt",
                f"geometry: the edge from {place(start[i])} to {place(end[i])} is {held}; "
                f"to be a cut on rollers it must be vertical, at x = {x:.10g}",
            )


def _light_doubts(model: ModelTables, name: str) -> Iterator[Finding]:
    """A weight that would be a soil's in t/m³, or in kN/m³ where pcf are due. Beside real soil it may be light fill."""
    units, soils = model.unit_names, used_materials(model)
    beside_soil = any((soil.unit_weight or 0.0) > units.water_unit_weight for soil in soils.values())
    for key in ("unit_weight", "saturated_unit_weight"):
        weight = getattr(soils[name], key) or 0.0
        density = weight / units.water_unit_weight
        likely = "t/m³" if 1 <= weight <= 3 else "kN/m³" if 10 <= weight <= 30 else None
        if likely and density < 0.5 and not (beside_soil and density < 0.1):  # geofoam weighs 1 to 3 pcf
            text = f"materials.{name}.{key}: {weight:g} is read as {units.unit_weight}, {density:.2g} times water"
            if beside_soil:
                yield Finding("unit-doubt", f"{text}, which is a light fill; or is it in {likely}?", "note")
            else:
                yield Finding("unit-doubt", f"{text}; is it in {likely}?")
            return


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
        if density > 4:
            likely = "kg/m³ or N/m³" if weight > 500 else "pcf"
            yield f"{key}: {weight:g} is read as {units.unit_weight}, {density:.2g} times water; is it in {likely}?"
    if (material.saturated_unit_weight or np.inf) < (material.unit_weight or 0):
        yield "saturated_unit_weight: it is less than unit_weight; is it the buoyant weight?"
