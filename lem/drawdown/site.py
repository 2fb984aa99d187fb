"""The ground just after a rapid drawdown, and what the three stages cannot take."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...model import Finding, Floats, Model, Site, reworded, screen
from ...model.geometry.columns import Columns
from ...model.site.uplift import uplift_findings
from ...model.site.water import WaterField, WaterTable
from .lowering import confined_share, lowered_waters, table_after


@dataclass(frozen=True)
class _TableAndFlow:
    """The greater pressure of the lowered table and of the seepage that lasts, with the ponds of that seepage."""

    table: WaterField
    flow: WaterField

    def pressure(self, x: Floats, y: Floats) -> Floats:
        return np.maximum(self.table.pressure(x, y), self.flow.pressure(x, y))

    def ponds(self) -> tuple[Floats, Floats]:
        return self.flow.ponds()

    def wet_area(self) -> shapely.Geometry:
        return shapely.union(self.table.wet_area(), self.flow.wet_area())

    def kinks(self) -> list[Floats]:
        return [*self.table.kinks(), *self.flow.kinks()]


class DrawnDown(Site):
    """The site under the water of `[drawdown]`. A soil with an R envelope keeps the water that it held `before`.

    `lasting` is the seepage that goes on after the fall, if any.
    """

    def __init__(self, before: Site, lasting: WaterField | None = None) -> None:
        model = before.model
        self.table = table = table_after(before)
        water = WaterTable(model.section, table, model.water_unit_weight, model.water.phreatic)
        super().__init__(model, _TableAndFlow(water, lasting) if lasting else water)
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
    def warnings(self) -> tuple[Finding, ...]:
        """Where the water now lifts the ground, and what suggests that this is not the drawdown that was meant."""
        lifted = [each for each in uplift_findings(self, self.uplift) if each not in self.before.warnings]
        notes = [reworded(each, f"after the fall, {each}") for each in lifted]
        if not any(self.materials[zone.material].r_envelope for zone in self.section.zones):
            text = "drawdown: no material has an r_envelope, so all of them are taken to drain freely"
            notes.append(Finding("water-assumed", text))
        ground = self.section.ground
        x = np.linspace(ground[0, 0], ground[-1, 0], 202)[1:-1]
        levels = self.columns.lines_at(x)[1]
        y = np.linspace(levels[:, 0], levels[:, -1], 12)[1:-1]
        x = np.broadcast_to(x, y.shape)
        later, earlier = (np.maximum(site.water.pressure(x, y), 0.0) for site in (self, self.before))
        rise, slight = later - earlier, 0.01 * max(later.max(), earlier.max())
        key = "drawdown.table" if self.model.drawdown and self.model.drawdown.table else "drawdown.level"
        # The table that a level stands for is hydrostatic, so it may stand above a flow that it only follows.
        if rise.max() > slight and key == "drawdown.table":
            text = f"{key}: it stands above the earlier water near x = {x.flat[rise.argmax()]:.6g}"
            notes.append(Finding("water-doubt", text))
        elif rise.min() >= -slight:
            notes.append(Finding("drawdown-doubt", f"{key}: it is hardly below the earlier water anywhere"))
        if key == "drawdown.level" and len(waters := lowered_waters(self.before, self)) > 1:
            near = " and ".join(f"x = {x:.4g}" for x in waters)
            text = f"{key}: it lowers separate waters, near {near}; give drawdown.table to say which of them fall"
            notes.append(Finding("drawdown-doubt", text))
        if isinstance(self.water, _TableAndFlow):
            text = f"{key}: heads and inflows other than the reservoir's go on, and their seepage keeps its pressure"
            notes.append(Finding("water-assumed", text, "note"))
        elif self.model.water.grid and confined_share(self.before) > 0.1:
            text = (
                f"{key}: the grid has confined pressure, which is taken to vanish with the fall. If something other "
                "than the reservoir feeds it, the factor is too high: model the water by [seepage]"
            )
            notes.append(Finding("water-assumed", text))
        return tuple(notes)


def require_drawdown_data(model: Model) -> None:
    """Refuse, by name, all that the three stages lack or cannot honour."""
    lacking = ["drawdown.table or drawdown.level: rapid drawdown needs the water after the fall"] * (
        model.drawdown is None
    )
    if not (model.seepage or model.water.table or model.water.grid):
        lacking += ["water: rapid drawdown needs the water before the fall: a table, a grid, or [[seepage.boundaries]]"]
    screen(model, "drawdown", lacking)
