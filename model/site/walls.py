"""Stiff bodies that stand on soil with a steep face, as gravity walls do. Slices cannot try their overturning."""

import numpy as np
import shapely

from ..inputs.materials import Material
from ..model import Model

_STEEP = np.tan(np.radians(60))
_LEAST_FACE = 0.1
"""The height of a face that counts, as a share of that of the slope."""
_UNCUT = 3.0
"""No slip surface cuts a body whose cohesion is so many times its unit weight times the height of the slope."""


def free_standing(model: Model) -> list[str]:
    """The names of their materials."""
    section, names = model.section, list(model.materials)
    ground, height = section.ground, float(np.ptp(section.ground[:, 1]))
    stiff = [zone for zone in section.zones if _is_stiff(model.materials[names[zone.material]], height)]
    if not stiff:
        return []
    run, rise = np.abs(np.diff(ground, axis=0)).T
    faces = shapely.multilinestrings(np.stack([ground[:-1], ground[1:]], axis=1)[rise > _STEEP * run])
    held = shapely.linestrings(section.boundary) - shapely.buffer(shapely.linestrings(ground), 2 * section.reach)
    bodies = shapely.get_parts(shapely.union_all([zone.polygon for zone in stiff]))
    exposed = shapely.length(shapely.intersection(faces, shapely.buffer(bodies, section.tolerance)))
    loose = bodies[(exposed > _LEAST_FACE * height) & ~shapely.dwithin(bodies, held, section.reach)]
    return sorted({names[zone.material] for zone in stiff if shapely.intersects(loose, zone.polygon).any()})


def cannot_overturn(walls: list[str]) -> str:
    """What slices leave out, in words."""
    return f"slices cannot overturn {' or '.join(map(repr, walls))}, which only finite elements try"


def _is_stiff(material: Material, height: float) -> bool:
    return material.impenetrable or (material.cohesion or 0.0) > _UNCUT * (material.unit_weight or 0.0) * height > 0
