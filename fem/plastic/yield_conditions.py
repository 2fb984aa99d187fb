"""The yield conditions at every stress point, as cones |q| <= a - b p that depend on the reduction factor F.

    Mohr-Coulomb, and each line of an envelope    a = c / k,  b = tan(phi) / k,  k = sqrt(F^2 + tan^2 phi)
    tension cut-off                               a = T / F,  b = 1
    a bar's force p                               a = capacity (/ F if factored),  b = 1;  and a = 0,  b = -1

Davis flow (variant B of Tschuchnigg, Schweiger and Sloan 2015) puts F (1 - sin phi_r sin psi_r) / (cos phi_r cos psi_r)
in place of F in k, with tan phi_r = tan phi / F and tan psi_r = tan psi / F.
"""

import math
from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from ...model import Bools, Floats, Ints, Site
from .bars import Links
from .meshed_site import MeshedSite

Flow = Literal["associated", "davis"]

LEAST_STRENGTH = 1e-7
"""No cone's `a` is less than this share of its stress scale: on the surface of sand it would have no inside."""

LEAST_TENSION = 1e-9
"""The same for a cut-off. It is less, since the least tension holds up a thin slab."""


def flow_rule(site: Site) -> Flow:
    """As the model says, or else Davis's if any material in the section has a dilation angle."""
    given = any(site.materials[zone.material].dilation_angle is not None for zone in site.section.zones)
    return site.model.srf.flow or ("davis" if given else "associated")


@dataclass(frozen=True, eq=False)
class YieldConditions:
    """One entry a cone, in the order of their stress points (`owner`).

    `friction` and `dilation` are tangents. `fixed_b` is zero for a cone of shear, and is b for any other.
    `confinement` is a guess at -p, and `unit` the size of stress (or of a bar's force) that counts as ordinary.
    """

    owner: Ints
    strength: Floats
    friction: Floats
    dilation: Floats
    fixed_b: Floats
    reduced: Bools
    confinement: Floats
    unit: Floats

    def at(self, factor: float) -> tuple[Floats, Floats]:
        """a and b at a reduction factor."""
        f = np.where(self.reduced, factor, 1.0)
        phi, psi = self.friction / f, self.dilation / f
        davis = np.sqrt((1 + phi * phi) * (1 + psi * psi)) - phi * psi  # 1 when they are equal
        k = np.sqrt((f * davis) ** 2 + self.friction**2)
        least = np.where(self.fixed_b > 0, LEAST_TENSION, LEAST_STRENGTH) * self.unit
        return np.maximum(self.strength / k, least), self.friction / k + self.fixed_b


def yield_conditions(ground: MeshedSite, rule: Floats, links: Links, flow: Flow) -> YieldConditions:
    """The cones at the three points `rule` of each triangle, and then at each link. Impenetrable ground has none."""
    site = ground.site
    material = np.repeat(ground.mesh.material, 3)
    varying = (ground.added_cohesion, ground.added_friction, ground.confinement)
    added, rougher, confinement = (np.ravel(field @ rule.T) for field in varying)
    reduced, lent = np.repeat(~ground.excluded, 3), np.repeat(ground.lent_cohesion, 3)
    groups: list[tuple[object, ...]] = []
    for index in np.unique(material[~site.impenetrable[material]]):
        at, soil, lines = np.flatnonzero(material == index), site.materials[index], site.strengths[index]
        common = (reduced[at], confinement[at], ground.stress_scale)
        most = math.tan(math.radians(soil.dilation_angle or 0)) if flow == "davis" else math.inf
        for cohesion, plain in zip(lines.cohesion, lines.friction, strict=True):
            friction = np.maximum(plain + rougher[at], 0.0)
            dilation = np.minimum(friction, most)
            groups.append((at, cohesion + added[at] + lent[at], friction, dilation, 0.0, *common))
        if soil.tensile_strength is not None:
            groups.append((at, soil.tensile_strength + lent[at], 0.0, 0.0, 1.0, *common))
    at = len(material) + np.arange(len(links.capacity))
    groups.append((at, links.capacity, 0.0, 0.0, 1.0, links.factored, 0.0, links.capacity))
    groups.append((at, 0.0, 0.0, 0.0, -1.0, False, 0.0, links.capacity))
    columns = [np.concatenate(column) for column in zip(*(np.broadcast_arrays(*g) for g in groups), strict=True)]  # type: ignore[arg-type]
    order = np.argsort(columns[0], kind="stable")
    return YieldConditions(
        **{field.name: column[order] for field, column in zip(fields(YieldConditions), columns, strict=True)}
    )
