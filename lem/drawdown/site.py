"""The ground just after a rapid drawdown, and what the three stages cannot take."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from ...model.errors import InputError
from ...model.geometry.columns import Columns
from ...model.model import Model
from ...model.site.site import Site
from ...model.site.water import WaterTable

_NOT_LINEAR = ("envelope", "hoek_brown", "anisotropy", "bedding", "suction_angle")
_REFUSED = {
    "ru": "its pore pressure would not follow the water; give a table",
    "shansep": "its strength would grow as the water falls; give an r_envelope, or cohesion with no friction",
    "b_bar": "the ground must have consolidated before the water falls",
    "undrained_load": "the ground must have consolidated before the water falls",
}


class DrawnDown(Site):
    """The site under the `[drawdown]` table. A soil with an R envelope keeps the water that it held `before`."""

    def __init__(self, before: Site) -> None:
        model = before.model
        assert model.drawdown is not None
        table = np.array(model.drawdown.table)
        super().__init__(model, WaterTable(model.section, table, model.water_unit_weight, model.water.phreatic))
        self.before = before

    @cached_property
    def columns(self) -> Columns:
        """The section in strips, split where the unit weight changes."""
        if np.all(self._saturated == self._moist):
            return self.before.columns
        now = self.water.wet_area()
        ever, cells = shapely.union(now, self.before.water.wet_area()), []
        for zone in self.section.zones:
            i = zone.material
            wet = ever if self.materials[i].r_envelope else now
            for shape, weight in ((zone.polygon & wet, self._saturated[i]), (zone.polygon - wet, self._moist[i])):
                pieces = shapely.get_parts(shapely.get_parts(shape))
                cells += [(piece, i, weight) for piece in pieces if piece.area > 1e-14 * self.section.size**2]
        return Columns(cells)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What suggests that the model does not describe the drawdown that was meant."""
        notes = []
        if not any(self.materials[zone.material].r_envelope for zone in self.section.zones):
            notes.append("drawdown: no material has an r_envelope, so all of them are taken to drain freely")
        ground = self.section.ground
        x = np.linspace(ground[0, 0], ground[-1, 0], 202)[1:-1]
        levels = self.columns.lines_at(x)[1]
        y = np.linspace(levels[:, 0], levels[:, -1], 12)[1:-1]
        x = np.broadcast_to(x, y.shape)
        later, earlier = (np.maximum(site.water.pressure(x, y), 0.0) for site in (self, self.before))
        rise, slight = later - earlier, 0.01 * max(later.max(), earlier.max())
        if rise.max() > slight:
            notes.append(f"drawdown.table: it stands above the earlier water near x = {x.flat[rise.argmax()]:.6g}")
        elif rise.min() >= -slight:
            notes.append("drawdown.table: it is hardly below the earlier water anywhere")
        return tuple(notes)


def require_drawdown_data(model: Model) -> None:
    """Refuse, by name, all that the three stages lack or cannot honour."""
    if problems := [*_problems(model), *_soil_problems(model)]:
        raise InputError(problems)


def _problems(model: Model) -> Iterator[str]:
    if model.drawdown is None:
        yield "drawdown.table: rapid drawdown needs it, for the water after the fall"
    if not (model.seepage or model.water.table or model.water.grid):
        yield "water: rapid drawdown needs the water before the fall: a table, a grid, or [[seepage.boundaries]]"
    for key in ("kh", "kv"):
        if getattr(model.seismic, key):
            yield f"seismic.{key}: rapid drawdown cannot be combined with an earthquake; set it to 0"
    for index, load in enumerate(model.loads):
        if load.undrained_load:
            yield f"loads.{index}.undrained_load: rapid drawdown cannot take it: {_REFUSED['undrained_load']}"


def _soil_problems(model: Model) -> Iterator[str]:
    used = {zone.material for zone in model.section.zones}
    for name, soil in (item for index, item in enumerate(model.materials.items()) if index in used):
        for key, why in _REFUSED.items():
            if getattr(soil, key) or (key == "ru" and soil.ru is not None):
                yield f"materials.{name}.{key}: rapid drawdown cannot take it: {why}"
        if soil.r_envelope and not soil.impenetrable:
            for key in (key for key in _NOT_LINEAR if getattr(soil, key)):
                yield f"materials.{name}.{key}: an r_envelope goes with plain cohesion and friction_angle only"
            if not soil.pore_pressure:
                yield f"materials.{name}.pore_pressure: an r_envelope needs effective stresses; leave one of them out"
