"""How the soils conduct water: a tensor when saturated, and a share of it that falls with suction."""

from dataclasses import dataclass

import numpy as np

from ...model import Bools, Floats, InputError, Ints, Material, Model
from ...model.inputs.seepage import Unsaturated

STEP = 1e-12
"""The suction head, over the section's size, across which a soil with a sharp free surface drains."""

PRESSURES = np.concatenate([-np.geomspace(1e3, 1e-5, 1800), -np.geomspace(1e-5, STEP, 247)[1:], [0.0, 1.0]])
"""The pressure heads, over the section's size, at which every curve is tabulated. The last piece goes on for ever."""

SATURATED = len(PRESSURES) - 2
"""The piece of the table that starts at zero pressure."""

_LEAST_SHARE = 1e-14
"""The k_r left in the driest soil. Far less is lost in rounding beside wet soil, and Newton's method then wanders."""

_MAX_ANISOTROPY = 10_000


@dataclass(frozen=True, eq=False)
class Soils:
    """Each material's saturated `tensor` over `scale`, and its `relative` permeability at each of `PRESSURES`."""

    scale: float
    tensor: Floats
    relative: Floats
    sharp: Bools

    @classmethod
    def of(cls, model: Model) -> "Soils":
        """The model's materials. Every one that is part of the section must have a permeability."""
        used = {zone.material for zone in model.section.zones}
        materials = list(model.materials.values())
        if missing := [n for i, n in enumerate(model.materials) if i in used and materials[i].permeability is None]:
            raise InputError([f"materials.{name}.permeability: seepage needs it" for name in missing])
        for index, (name, material) in enumerate(model.materials.items()):
            pair = material.permeability or (1.0, 1.0)
            if index in used and max(pair) > _MAX_ANISOTROPY * min(pair):
                raise InputError(
                    f"materials.{name}.permeability: the two may differ by at most {_MAX_ANISOTROPY:,} times"
                )
        tensor = np.array([_tensor(material) for material in materials])
        scale = float(tensor[sorted(used)].max())
        suction = np.maximum(-PRESSURES, 0.0) * model.section.size
        relative = [relative_permeability(material.unsaturated, suction) for material in materials]
        return cls(scale, tensor / scale, np.array(relative), np.array([m.unsaturated is None for m in materials]))

    @property
    def mean(self) -> Floats:
        """The geometric mean of each material's two permeabilities, over `scale`."""
        return np.asarray(np.sqrt(np.linalg.det(self.tensor)))

    @property
    def shape(self) -> Floats:
        """Each tensor scaled to a determinant of one: its anisotropy alone."""
        return self.tensor / self.mean[:, None, None]

    def share(self, material: Ints, pressure: Floats, piece: Ints) -> tuple[Floats, Floats]:
        """Relative permeability, and its slope, at pressure heads that lie on the given pieces of the table."""
        low = self.relative[material, piece]
        slope = (self.relative[material, piece + 1] - low) / (PRESSURES[piece + 1] - PRESSURES[piece])
        return low + slope * (pressure - PRESSURES[piece]), slope


def piece_of(pressure: Floats) -> Ints:
    """The piece of the table that holds each pressure head; at a joint, the wetter one."""
    return np.clip(np.searchsorted(PRESSURES, pressure, side="right") - 1, 0, SATURATED)


def relative_permeability(curve: Unsaturated | None, suction: Floats) -> Floats:
    """k_r at each suction head. Gardner's (1958) is exp(-a suction).

    A table starts from (0, 1), is linear in log k_r between its rows, and keeps its last value beyond them.
    """
    if curve is None:
        return np.asarray(1.0 * (suction == 0))
    if curve.alpha is not None and curve.n is not None:
        return van_genuchten(curve.alpha, curve.n, suction)
    if curve.gardner is not None:
        return np.asarray(np.exp(-curve.gardner * suction) + _LEAST_SHARE)
    heads, shares = np.array([(0.0, 1.0), *(row for row in curve.table or () if row[0] > 0)]).T
    return np.asarray(np.exp(np.interp(suction, heads, np.log(shares))) + _LEAST_SHARE)


def van_genuchten(alpha: float, n: float, suction: Floats) -> Floats:
    """k_r = S^0.5 (1 - (1 - S^(1/m))^m)^2, with S = (1 + (alpha suction)^n)^-m and m = 1 - 1/n.

    Van Genuchten (1980) with Mualem's exponent, taken through logarithms so that a steep curve cannot overflow.
    """
    m = 1 - 1 / n
    with np.errstate(divide="ignore"):
        power = n * np.log(alpha * suction)
    share = np.exp(-0.5 * m * np.logaddexp(0, power)) * np.expm1(-m * np.logaddexp(0, -power)) ** 2
    return np.asarray(share + _LEAST_SHARE)


def _tensor(material: Material) -> Floats:
    angle = np.radians(material.permeability_angle)
    axes = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    return np.asarray(axes @ np.diag(material.permeability or (1.0, 1.0)) @ axes.T)
