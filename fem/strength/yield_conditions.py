"""The yield conditions at every stress point, as cones e |q| <= a - b p - t·q that depend on the reduction factor F.

    Mohr-Coulomb, and each line of an envelope    a = c / k,  b = tan(phi) / k,  k = sqrt(F^2 + tan^2 phi),  e = 1
    the same on one plane of the soil             e = 0, and t is the unit vector that gives the plane's stresses
    the same on an interface, where p = σn        k = F
    tension cut-off                               a = T / F,  b = 1
    a bar's force p                               a = capacity (/ F if factored),  b = 1;  and a = 0,  b = -1
    a beam's moment or shear, or a pressure on it a = capacity (/ F if factored),  b = 0

Davis flow (variant B of Tschuchnigg, Schweiger and Sloan 2015) puts F (1 - sin phi_r sin psi_r) / (cos phi_r cos psi_r)
in place of F in k, with tan phi_r = tan phi / F and tan psi_r = tan psi / F.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...model import Bools, Floats, Ints, Site
from ..conic.programme import NO_TILT

Flow = Literal["associated", "davis"]

LEAST_STRENGTH = 1e-7
"""No cone's `a` is less than this share of its stress scale: on the surface of sand it would have no inside."""

LEAST_TENSION = 1e-9
"""The same for a cut-off. It is less, since the least tension holds up a thin slab."""


def flow_rule(site: Site) -> Flow:
    """As the model says, or else Davis's if any material in the section, or any interface, has a dilation angle."""
    return site.model.srf.flow or ("davis" if site.has_dilation_angle else "associated")


def greatest_dilation(angle: float | None, flow: Flow) -> float:
    """tan(psi), which is to be held to tan(phi)."""
    return math.tan(math.radians(angle or 0)) if flow == "davis" else math.inf


@dataclass(frozen=True, eq=False)
class YieldConditions:
    """One entry a cone, in the order of their stress points (`owner`).

    `friction` and `dilation` are tangents. `fixed_b` is zero for a cone of shear, and is b for any other.
    `confinement` is a guess at -p, and `unit` the size of stress (or of a bar's force) that counts as ordinary.
    `kept` is a part of a that is never reduced, and `roundness` is e. A cone for one plane has its inclination
    `plane`, in radians, and the `sense` of its shear; any other has a sense of 0.
    """

    owner: Ints
    strength: Floats
    friction: Floats
    dilation: Floats
    fixed_b: Floats
    reduced: Bools
    confinement: Floats
    unit: Floats
    kept: Floats
    roundness: Floats
    plane: Floats
    sense: Floats
    on_interface: Bools

    @classmethod
    def of(cls, owner: Ints, **values: ArrayLike) -> "YieldConditions":
        """Cones at some points, from values for each or for all. What is left out is that of reduced, round clay."""
        given: dict[str, ArrayLike] = {"owner": owner, "reduced": True, "roundness": 1.0, "on_interface": False}
        given |= values
        return cls(*np.broadcast_arrays(*(given.get(field.name, 0.0) for field in fields(cls))))

    @classmethod
    def joined(cls, groups: Sequence["YieldConditions"]) -> "YieldConditions":
        """All the groups. The cones of one point keep their order."""
        columns = zip(*(group._columns for group in (cls.of(np.empty(0, dtype=np.int64)), *groups)), strict=True)
        every = cls(*map(np.concatenate, columns))
        return every.chosen(np.argsort(every.owner, kind="stable"))

    def chosen(self, which: Ints | Bools) -> "YieldConditions":
        """Some of the cones."""
        return YieldConditions(*(column[which] for column in self._columns))

    def at(self, factor: float) -> tuple[Floats, Floats]:
        """a and b at a reduction factor."""
        f = np.where(self.reduced, factor, 1.0)
        phi, psi = self.friction / f, self.dilation / f
        davis = np.sqrt((1 + phi * phi) * (1 + psi * psi)) - phi * psi  # 1 when they are equal
        k = np.sqrt((f * davis) ** 2 + self.friction**2 * ~self.on_interface)
        least = np.where(self.fixed_b > 0, LEAST_TENSION, LEAST_STRENGTH) * self.unit
        return np.maximum(self.kept + self.strength / k, least), self.friction / k + self.fixed_b

    def tilt(self, b: Floats) -> Floats:
        """(t1, t2, e) of each cone, for its b. With d = 2θ, σn = p - q·(cos d, sin d), and τ = q·(-sin d, cos d)."""
        if self._are_round:
            return NO_TILT
        of_normal, of_shear = b * np.abs(self.sense), self.sense * np.sqrt(np.maximum(1 - b * b, 0.0))
        cos, sin = self._turns
        return np.column_stack([-of_normal * cos - of_shear * sin, of_shear * cos - of_normal * sin, self.roundness])

    @cached_property
    def _are_round(self) -> bool:
        return bool(np.all(self.roundness == 1))

    @cached_property
    def _turns(self) -> tuple[Floats, Floats]:
        return np.cos(2 * self.plane), np.sin(2 * self.plane)

    @property
    def _columns(self) -> list[Any]:
        return [getattr(self, field.name) for field in fields(self)]
