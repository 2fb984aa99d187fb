"""Strength that depends on the inclination of the plane that shears: anisotropy, and bedding."""

import numpy as np

from ..inputs.materials import Material
from ..inputs.tables import ModelTables, used_materials
from ..types import Floats

_NARROW = 2.0
_ON_THE_PLANE = 0.1
"""A base within so many degrees of a single inclination lies on it: coordinates are rounded."""


def strength_shares(soil: Material, base_angle: Floats, sign: float) -> tuple[Floats, Floats]:
    """The multiples of a material's own strength, and of its bedding's, that a plane has.

    The plane rises towards the head of a slide by `base_angle`, in degrees. `sign` is 1 if the head is on the right.
    """
    own = np.interp(base_angle, *np.array(soil.anisotropy).T) if soil.anisotropy else np.ones_like(base_angle)
    if (bed := soil.bedding) is None:
        return own, np.zeros_like(own)
    across = np.abs((sign * base_angle - bed.angle + 90) % 180 - 90)
    if bed.beyond > bed.within:
        share = np.interp(across, [bed.within, bed.beyond], [1.0, 0.0])
    else:
        share = np.where(across <= _ON_THE_PLANE, 1.0, 0.0)
    return own * (1 - share), share


def has_slip_planes(model: ModelTables) -> bool:
    """Whether there is an interface, or bedding of so nearly one inclination that no circle can follow it."""
    beds = (soil.bedding for soil in used_materials(model).values())
    return bool(model.interfaces) or any(bed.beyond <= _NARROW for bed in beds if bed)
