"""The yield conditions of the soil, at three points of each triangle."""

from collections.abc import Iterator

import numpy as np

from ...model import Floats
from ..ground.meshed_site import MeshedSite
from .planes import greatest_multiple, plane_strengths
from .yield_conditions import Flow, YieldConditions, greatest_dilation


def soil_conditions(ground: MeshedSite, rule: Floats, flow: Flow) -> Iterator[YieldConditions]:
    """The cones at the points `rule`, in groups. Impenetrable ground has none."""
    site = ground.site
    material = np.repeat(ground.mesh.material, 3)
    varying = (ground.added_cohesion, ground.added_friction, ground.confinement)
    added, rougher, confinement = (np.ravel(field @ rule.T) for field in varying)
    reduced, lent = np.repeat(~ground.excluded, 3), np.repeat(ground.lent_cohesion, 3)
    for index in np.unique(material[~site.impenetrable[material]]):
        at, soil, lines = np.flatnonzero(material == index), site.materials[index], site.strengths[index]
        common = {"reduced": reduced[at], "confinement": confinement[at], "unit": np.array(ground.stress_scale)}
        most, multiple = greatest_dilation(soil.dilation_angle, flow), greatest_multiple(soil)
        planes = plane_strengths(site, index, ground.bound)
        rows = [(each.cohesion, each.friction, each.own, each.shape) for each in planes]
        rows += [
            (multiple * c, multiple * f, multiple, {}) for c, f in zip(lines.cohesion, lines.friction, strict=True)
        ]
        for cohesion, plain, own, shape in rows:
            friction, strength = np.maximum(plain + own * rougher[at], 0.0), cohesion + own * added[at] + lent[at]
            dilation = np.minimum(friction, most)
            yield YieldConditions.of(at, strength=strength, friction=friction, dilation=dilation, **common, **shape)
        if soil.tensile_strength is not None:
            yield YieldConditions.of(at, strength=soil.tensile_strength + lent[at], fixed_b=1.0, **common)
