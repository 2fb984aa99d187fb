"""A model with its water: the one definition of weight, pore pressure, strength and load that all solvers share."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal, Self

import numpy as np
import shapely
from shapely.ops import substring

from ..changes.earthquake_strengths import during_shaking
from ..errors import InputError
from ..findings import Finding
from ..geometry.columns import OUTSIDE, Columns
from ..inputs.design_values import design_values
from ..inputs.loads import Load
from ..inputs.structures import Interface, Pile, Wall
from ..inputs.tables import used_materials
from ..model import Model
from ..structures.bar_layout import bar_lines, wall_at
from ..structures.bars import Bar
from ..structures.beams import Beam
from ..structures.ground import SoilAt
from ..structures.lines import from_the_head
from ..types import Floats, Ints
from .oriented import strength_shares
from .pond_checks import sloping_ponds, water_as_load
from .pressure_grid import PressureGrid
from .strength import StrengthLines, greatest_stress, strength_lines, undrained_strength
from .tractions import Tractions, level_pushes, surface_loads
from .uplift import UpliftCheck, least_uplift, uplift_findings
from .water import Dry, WaterField, WaterTable


@dataclass(frozen=True)
class StrengthField:
    """One material's `cohesion` or `friction_angle` as a multiple of its given value: `ratio(x, y)`."""

    material: int
    key: Literal["cohesion", "friction_angle"]
    ratio: Callable[[Floats, Floats], Floats]


class Site:
    """What a stability solver may ask about the ground. Every method takes arrays of points of any one shape.

    `material` is a position in `materials`. The caller says which, so that a point on a boundary is never in doubt.
    A model with [seepage] needs its solution passed as `water`. With kh above zero, `model` and `materials` hold the
    strengths for shaking. `fields` make the strengths of Mohr-Coulomb materials vary from place to place.
    With partial factors, `model` and `materials` hold design values.
    """

    firm_ground: shapely.Geometry | None = None
    """Where strength reduction lets nothing yield, so that it finds a slide elsewhere."""

    def __init__(self, model: Model, water: WaterField | None = None, fields: Sequence[StrengthField] = ()) -> None:
        self.fields = tuple(fields)
        require_stability_data(model)
        self.characteristic_loads = model.loads
        model = design_values(model)
        self.model = model = during_shaking(model) if model.seismic.kh else model
        self.section = model.section
        self.water = water or given_water(model)
        self.names = tuple(model.materials)
        self.materials = materials = tuple(model.materials.values())
        self.strengths = tuple(strength_lines(material, model) for material in materials)
        self.impenetrable = np.array([material.impenetrable for material in materials])
        self._moist = np.array([material.unit_weight or 0.0 for material in materials])
        saturated = [m.unit_weight if m.saturated_unit_weight is None else m.saturated_unit_weight for m in materials]
        self._saturated = np.array([weight or 0.0 for weight in saturated])
        self._ru = np.array([material.ru or 0.0 for material in materials])
        self._own_water = np.array([material.ru is not None for material in materials])
        self._reads_field = np.array([material.pore_pressure for material in materials]) & ~self._own_water
        self._suction = np.tan(np.radians([material.suction_angle or 0.0 for material in materials]))
        self._gradient = np.array([material.cohesion_gradient or 0.0 for material in materials])
        self._datum = np.array([material.cohesion_datum or 0.0 for material in materials])
        self._cohesion = np.array([material.cohesion or 0.0 for material in materials])
        # A SHANSEP clay gains nothing from new fill unless b_bar says how far it has consolidated.
        self._b_bar = np.array([float(m.shansep is not None) if m.b_bar is None else m.b_bar for m in materials])

    def with_firm_ground(self, ground: shapely.Geometry | None) -> Self:
        """The same site, with this `firm_ground`."""
        site = copy.copy(self)
        site.firm_ground = ground
        return site

    @cached_property
    def columns(self) -> Columns:
        """The section in strips, split at the water line where that changes the unit weight."""
        return self._columns(np.ones_like(self._moist), 0.0)

    @cached_property
    def _fill(self) -> Columns | None:
        """The same strips, in which only the new fill has weight, less that of the water that it has displaced."""
        new = np.array([float(material.undrained_load) for material in self.materials])
        return self._columns(new, self.model.water_unit_weight) if new.any() else None

    @cached_property
    def _undrained_pressures(self) -> Tractions:
        return surface_loads(self.section, [load for load in self.model.loads if load.undrained_load])

    def _columns(self, share: Floats, buoyancy: float) -> Columns:
        cells = []
        wet = self.water.wet_area() if buoyancy or np.any(self._saturated != self._moist) else None
        for zone in self.section.zones:
            i = zone.material
            parts: list[tuple[shapely.Geometry, float]]
            above = self._saturated[i] if self._ru[i] > 0 else self._moist[i]
            below = (above if self._own_water[i] else self._saturated[i]) - buoyancy
            if wet is None or above == below:
                parts = [(zone.polygon, share[i] * above)]
            else:
                parts = [(zone.polygon & wet, share[i] * below), (zone.polygon - wet, share[i] * above)]
            for shape, weight in parts:
                pieces = shapely.get_parts(shapely.get_parts(shape))
                cells += [(piece, i, weight) for piece in pieces if piece.area > 1e-14 * self.section.size**2]
        return Columns(cells)

    @cached_property
    def ponds(self) -> Tractions:
        """The pressure of free water on the ground."""
        return Tractions(*self.water.ponds())

    @cached_property
    def surcharges(self) -> Tractions:
        """The model's pressures on the ground. Line loads are in `model.loads`."""
        return surface_loads(self.section, self.model.loads)

    @cached_property
    def pushes(self) -> Tractions:
        """The force towards +x, on each unit of area in plan, that inclined pressures have beyond `surcharges`."""
        return level_pushes(self.section, self.model.loads)

    @cached_property
    def ground_tractions(self) -> tuple[Floats, Floats]:
        """Every force on the ground as a continuum takes it: segments, and the traction vector at each end."""
        normal = self.ponds + self.surcharges
        run = normal.segments[:, 1] - normal.segments[:, 0]
        real = np.linalg.norm(run, axis=1) > 1e-9 * self.section.size
        inwards = run[real, ::-1] * [-1, 1] / np.linalg.norm(run[real], axis=1, keepdims=True)
        segments, vectors = [normal.segments[real]], [normal.pressures[real, :, None] * inwards[:, None]]
        run = np.diff(self.pushes.segments, axis=1)
        segments.append(self.pushes.segments)
        vectors.append((self.pushes.pressures * np.abs(run[..., 0]) / np.linalg.norm(run, axis=2))[..., None] * [1, 0])
        for load in self.ground_loads:
            if load.at is not None and load.force is not None:
                patch, traction = self.spread(load)
                segments.append(np.stack([patch[1:], patch[:-1]], axis=1))
                vectors.append(np.broadcast_to(traction, segments[-1].shape))
        return np.concatenate(segments), np.concatenate(vectors)

    @cached_property
    def wall_loads(self) -> list[tuple[int, Floats, Floats]]:
        """For each line load that acts on a wall: which wall, the point, and the force."""
        on_walls = ((wall_at(self.model, load.at), load) for load in self.model.loads if load.at is not None)
        return [(wall, np.array(load.at), np.array(load.force)) for wall, load in on_walls if wall is not None]

    @cached_property
    def ground_loads(self) -> list[Load]:
        """All the other loads."""
        return [load for load in self.model.loads if load.at is None or wall_at(self.model, load.at) is None]

    def spread(self, load: Load) -> tuple[Floats, Floats]:
        """The stretch of ground that bears a line load, left to right, and the force on each unit of its length."""
        patch = self.ground_around(np.array(load.at), load.width or self.bearing_width)
        return patch, np.array(load.force) / np.linalg.norm(np.diff(patch, axis=0), axis=1).sum()

    @property
    def bearing_width(self) -> float:
        """The width of a line load in a continuum, unless given: a tenth of the section's height."""
        return 0.1 * float(self.section.upper_right[1] - self.section.lower_left[1])

    def ground_around(self, point: Floats, width: float) -> Floats:
        """The stretch of ground, left to right, that is `width` long and centred on a point of it."""
        ground = shapely.LineString(self.section.ground)
        middle = ground.project(shapely.Point(point))
        patch = substring(ground, max(middle - width / 2, 0.0), min(middle + width / 2, ground.length))
        return shapely.get_coordinates(shapely.remove_repeated_points(patch, 1e-3 * self.section.tolerance))

    @cached_property
    def warnings(self) -> tuple[Finding, ...]:
        """Where the water lifts the ground, and what the user should know about how it was read."""
        key = "seepage" if self.model.seepage else "water.grid" if self.model.water.grid else "water.table"
        notes = self.water.slivers() if isinstance(self.water, WaterTable) else []
        notes = notes or sloping_ponds(self.model, self.ponds, key)
        if isinstance(self.water, PressureGrid):
            if len(self.ponds.segments) and not notes:
                text = "water.grid: its pressure is positive on the ground, which is taken as ponded water"
                notes.append(Finding("water-assumed", text, "note"))
            outside = shapely.area(self.section.outline - self.water.hull) / self.section.outline.area
            if outside > 0.01:
                text = (
                    f"water.grid: {outside:.0%} of the section lies outside the readings, "
                    "and takes the pressure at the nearest point of their outline; add readings if it can slide"
                )
                notes.append(Finding("water-assumed", text, "warning" if outside > 0.1 else "note"))
        twice = water_as_load(self.model, self.ponds, self.characteristic_loads)
        return (*uplift_findings(self, self.uplift), *twice, *notes)

    @cached_property
    def uplift(self) -> UpliftCheck | None:
        """The least safety against the water's lifting the ground, if it comes anywhere near that."""
        return None if isinstance(self.water, Dry) and not self._ru.any() else least_uplift(self)

    def unit_weight(self, x: Floats, y: Floats, material: Ints) -> Floats:
        """Saturated where the water's pressure is positive, or throughout a material with ru above zero."""
        if np.all(self._saturated == self._moist):
            return self._moist[material]
        wet = np.where(self._own_water[material], self._ru[material] > 0, self.water.pressure(x, y) > 0)
        return np.where(wet, self._saturated[material], self._moist[material])

    def vertical_stress(self, x: Floats, y: Floats) -> Floats:
        """The total weight of the soil and ponded water above each point; loads and kv play no part."""
        return self.columns.above(x, y)[0] + self.ponds.pressure_at(x)

    def undrained_stress(self, x: Floats, y: Floats) -> Floats:
        """The vertical stress that the fill and pressures marked `undrained_load` add, straight down and unspread."""
        pressure = self._undrained_pressures.pressure_at(x)
        return pressure if self._fill is None else pressure + self._fill.above(x, y)[0]

    def pore_pressure(self, x: Floats, y: Floats, material: Ints) -> Floats:
        """The pore pressure that lessens effective stress. It is never negative: suction acts in `added_cohesion`.

        It includes the excess, B-bar x `undrained_stress` (Skempton 1954).
        """
        pressure = np.where(self._reads_field[material], np.maximum(self.water.pressure(x, y), 0.0), 0.0)
        if self._ru.any():
            pressure = pressure + self._ru[material] * self.vertical_stress(x, y)
        if self._b_bar.any():
            # Only a SHANSEP clay has both, and ru has then taken its share of the fill's weight already.
            excess = self._b_bar[material] * self.undrained_stress(x, y)
            if self._ru.any() and self._fill is not None:
                excess = excess - self._b_bar[material] * self._ru[material] * self._fill.above(x, y)[0]
            pressure = np.maximum(pressure + excess, 0.0)
        return pressure

    def lifting_pressure(self, x: Floats, y: Floats, material: Ints) -> tuple[Floats, Floats]:
        """The pressure of the ground water, and apart from it the excess under undrained loads.

        Water lifts a total-stress material as it does any other, so here no material has less than the water's.
        """
        pressure = np.maximum(self.water.pressure(x, y), 0.0)
        if self._ru.any():
            pressure = np.maximum(pressure, self._ru[material] * self.vertical_stress(x, y))
        if not self._b_bar.any():
            return pressure, np.zeros_like(pressure)
        return pressure, np.where(self._ru[material] > 0, 0.0, self._b_bar[material] * self.undrained_stress(x, y))

    def added_cohesion(self, x: Floats, y: Floats, material: Ints) -> Floats:
        """The strength beyond `strengths` that depends on the place: gain with depth, suction, and SHANSEP's su."""
        gain = self._gradient[material] * np.maximum(self._datum[material] - y, 0.0)
        for field in (field for field in self.fields if field.key == "cohesion"):
            here = material == field.material
            gain[here] += self._cohesion[field.material] * (field.ratio(x[here], y[here]) - 1)
        added = np.maximum(gain, -self._cohesion[material])
        if self._suction.any():
            suction = np.where(self._reads_field[material], np.maximum(-self.water.pressure(x, y), 0.0), 0.0)
            added = added + self._suction[material] * suction
        if clays := [(i, soil.shansep) for i, soil in enumerate(self.materials) if soil.shansep is not None]:
            stress, earlier = self.consolidation_stresses(x, y, material)
            for index, clay in clays:
                added = np.where(material == index, undrained_strength(clay, stress, earlier), added)
        return np.asarray(added)

    def consolidation_stresses(self, x: Floats, y: Floats, material: Ints) -> tuple[Floats, Floats]:
        """The effective vertical stress that sets a SHANSEP strength, and what it was before the new fill."""
        total = self.vertical_stress(x, y) + self._undrained_pressures.pressure_at(x)
        stress = total - self.pore_pressure(x, y, material)
        return stress, stress - (1 - self._b_bar[material]) * self.undrained_stress(x, y)

    def added_friction(self, x: Floats, y: Floats, material: Ints) -> Floats:
        """The tan(phi) beyond that of `strengths`, where a field makes it vary."""
        added = np.zeros(np.shape(x))
        for field in (field for field in self.fields if field.key == "friction_angle"):
            here, mean = material == field.material, np.radians(self.materials[field.material].friction_angle or 0.0)
            added[here] = np.tan(mean * field.ratio(x[here], y[here])) - np.tan(mean)
        return added

    def has_friction(self, material: int) -> bool:
        """Whether a material's strength, or that of its bedding, grows with the normal stress."""
        envelopes = self.strengths[material], self.bedding_strengths[material]
        return any(lines.friction.any() for lines in envelopes if lines)

    @property
    def contacts(self) -> dict[str, Interface | Wall]:
        """The interfaces, and the walls whose faces have a strength of their own, by their keys."""
        walls = {f"walls.{i}": wall for i, wall in enumerate(self.model.walls) if wall.has_own_strength}
        return {**{f"interfaces.{i}": each for i, each in enumerate(self.model.interfaces)}, **walls}

    @property
    def has_dilation_angle(self) -> bool:
        """Whether any material in the section, or any interface or wall, gives one."""
        parts = [*used_materials(self.model).values(), *self.contacts.values()]
        return any(dict(part)["dilation_angle"] is not None for part in parts)

    @cached_property
    def is_oriented(self) -> bool:
        """Whether any strength depends on the inclination of the plane that shears."""
        return any(soil.anisotropy or soil.bedding for soil in self.materials)

    @cached_property
    def bedding_strengths(self) -> tuple[StrengthLines | None, ...]:
        """Of each material that has bedding."""
        return tuple(strength_lines(soil.bedding, self.model) if soil.bedding else None for soil in self.materials)

    def oriented(
        self, strength: tuple[Floats, Floats], material: Ints, base_angle: Floats, sign: float, stress: Floats
    ) -> tuple[Floats, Floats]:
        """Cohesion and tan(phi) on bases that rise towards the head of a slide by `base_angle`, in degrees.

        `sign` is 1 if the head is on the right, and -1 if on the left. `stress` is the effective normal stress.
        """
        cohesion, friction = (part.copy() for part in strength)
        for index, (soil, bed) in enumerate(zip(self.materials, self.bedding_strengths, strict=True)):
            if soil.anisotropy or bed:
                here = material == index
                own, share = strength_shares(soil, base_angle[here], sign)
                along = bed.tangent(np.broadcast_to(stress, here.shape)[here]) if bed else (0.0, 0.0)
                cohesion[here] = own * cohesion[here] + share * along[0]
                friction[here] = own * friction[here] + share * along[1]
        return cohesion, friction

    def soil_at(self, x: Floats, y: Floats) -> SoilAt:
        """The ground at some points, under its own weight. Outside the section it has no stress and no strength."""
        material = self.columns.material_at(x, y)
        inside, known = material != OUTSIDE, np.maximum(material, 0)
        water = self.pore_pressure(x, y, known)
        stress = np.maximum(self.vertical_stress(x, y) - water, 0.0)
        cohesion, friction = self.added_cohesion(x, y, known), self.added_friction(x, y, known)
        for index, lines in enumerate(self.strengths):
            here = known == index
            intercept, slope = lines.tangent(stress[here])
            cohesion[here] += intercept
            friction[here] += slope
        depth = self.columns.top(x) - y
        return SoilAt(material, cohesion * inside, friction * inside, stress * inside, water * inside, depth)

    @cached_property
    def unyielding(self) -> float:
        """A pressure that no collapse comes near."""
        return 100 * (greatest_stress(self.model) + max(float(lines.cohesion.max()) for lines in self.strengths))

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        """Every row of the reinforcement."""
        return tuple(
            Bar(**{f.name: getattr(bar, f.name) for f in fields(bar)}, ground=self) for bar in bar_lines(self.model)
        )

    @cached_property
    def walls(self) -> tuple[Beam, ...]:
        """The model's walls."""
        return self._beams("walls", self.model.walls)

    @cached_property
    def piles(self) -> tuple[Beam, ...]:
        """Its rows of piles."""
        return self._beams("piles", self.model.piles)

    def _beams(self, key: str, given: Sequence[Wall | Pile]) -> tuple[Beam, ...]:
        reach = self.section.reach
        return tuple(Beam(f"{key}.{i}", each, from_the_head(each.along, reach), self) for i, each in enumerate(given))


def given_water(model: Model) -> WaterField:
    """The field of a model's [water] table or grid."""
    if model.seepage is not None:
        raise ValueError("this model's water comes from seepage: solve that, and pass its field")
    if model.water.table is not None:
        return WaterTable(model.section, np.array(model.water.table), model.water_unit_weight, model.water.phreatic)
    if model.water.grid is not None:
        return PressureGrid(model.section, np.array(model.water.grid))
    return Dry()


def missing_stability_data(model: Model) -> list[str]:
    """What the materials in the section lack for an analysis of stability."""
    problems, others = [], "an envelope, or hoek_brown, or shansep"
    for name, material in used_materials(model).items():
        if material.unit_weight is None:
            problems.append(f"materials.{name}.unit_weight: an analysis of stability needs it")
        if not material.has_strength:
            problems.append(f"materials.{name}: give both cohesion and friction_angle, or {others}")
    return problems


def require_stability_data(model: Model) -> None:
    """Refuse a model that lacks a weight or a strength."""
    if problems := missing_stability_data(model):
        raise InputError(problems)
