"""Shear strength against effective normal stress, as straight lines."""

import math
from dataclasses import dataclass

import numpy as np

from ..inputs.materials import Bedding, Material, Shansep
from ..model import Model
from ..structures.bar_layout import bar_lines
from ..types import Floats
from .hoek_brown import polygon


@dataclass(frozen=True, eq=False)
class StrengthLines:
    """tau = cohesion[j] + sigma' x friction[j], line j holding between `breaks[j - 1]` and `breaks[j]`.

    `friction` is tan(phi). The first and last lines go on without end; Mohr-Coulomb soil has just one.
    """

    cohesion: Floats
    friction: Floats
    breaks: Floats

    @property
    def concave(self) -> bool:
        """Whether the strength is the least of the lines, up to the rounding of tabulated points."""
        stress = np.concatenate([0.5 * self.breaks, self.breaks, 2 * self.breaks])
        cohesion, friction = self.tangent(stress)
        strength = cohesion + friction * stress
        least = np.min(self.cohesion[:, None] + self.friction[:, None] * stress, axis=0)
        return bool(np.all(least >= strength - 2e-3 * np.abs(strength) - 1e-12 * np.abs(self.cohesion).max()))

    def tangent(self, normal_stress: Floats) -> tuple[Floats, Floats]:
        """Cohesion and tan(phi) of the line that holds at each effective normal stress."""
        line = np.searchsorted(self.breaks, normal_stress)
        return self.cohesion[line], self.friction[line]


def strength_lines(material: Material | Bedding, model: Model) -> StrengthLines:
    """The part of a material's strength that is the same everywhere. An impenetrable material has no use for it."""
    if isinstance(material, Material) and material.hoek_brown is not None:
        stress, strength = polygon(material.hoek_brown, greatest_stress(model)).T
    elif material.envelope is not None:
        stress, strength = np.array(material.envelope).T
    else:
        friction = math.tan(math.radians(material.friction_angle or 0.0))
        return StrengthLines(np.array([material.cohesion or 0.0]), np.array([friction]), np.empty(0))
    slope = np.diff(strength) / np.diff(stress)
    return StrengthLines(strength[:-1] - slope * stress[:-1], slope, stress[1:-1])


def undrained_strength(clay: Shansep, stress: Floats, earlier: Floats) -> Floats:
    """su = S sigma'v OCR^m (Ladd & Foott 1974), at an effective vertical stress that was `earlier` before the fill.

    `ocr` is that before the fill, so consolidation under the fill lowers it, as far as 1.
    """
    stress = np.maximum(stress, 0.0)
    greatest = np.maximum(clay.preconsolidation or (clay.ocr or 1.0) * earlier, stress)
    return np.asarray(np.maximum(clay.ratio * stress ** (1 - clay.exponent) * greatest**clay.exponent, clay.minimum))


def greatest_stress(model: Model) -> float:
    """A generous limit on the normal stress of a slip plane: the section's full height of ground, under every load."""
    bottom, top = model.section.lower_left[1], model.section.upper_right[1]
    materials = list(model.materials.values())
    used = [materials[zone.material] for zone in model.section.zones]
    weight = max(max(soil.unit_weight or 0.0, soil.saturated_unit_weight or 0.0) for soil in used)
    stress = weight * (top - bottom) * math.hypot(1 - model.seismic.kv, model.seismic.kh)
    if model.seepage or any(soil.hoek_brown and (soil.ru is not None or not soil.pore_pressure) for soil in used):
        # Only here can the weight of ponded water become effective stress.
        levels = [y for _, y in model.water.table or ()]
        levels += model.seepage.levels if model.seepage else []
        stress += model.water_unit_weight * (max([top, *levels]) - top)
    width = 0.1 * (top - bottom)  # of a line load that gives none
    for load in model.loads:
        stress += math.hypot(*load.force) / (load.width or width) if load.force else np.abs(load.pressure or 0).max()
    bars = bar_lines(model)
    plates = [
        bar.given.tensile_capacity / bar.given.spacing / wide for bar in bars for wide in bar.plate_widths if wide
    ]
    return float(stress + max(plates, default=0.0))
