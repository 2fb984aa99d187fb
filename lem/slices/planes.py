"""The bases of slices that lie on an interface, or on the face of a wall."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model import OUTSIDE, Floats
from .frame import Frame
from .slicing import Slices


@dataclass(frozen=True, eq=False)
class OnPlanes:
    """The strength of the plane under each base, against the soil's own effective stress. With none it is infinite."""

    cohesion: Floats
    friction: Floats

    def weaker(self, cohesion: Floats, friction: Floats, stress: Floats) -> tuple[Floats, Floats]:
        """The plane's cohesion and tan(phi) where that is weaker than the soil, which can shear just beside it."""
        pressed = np.maximum(stress, 1e-9 * np.abs(stress).max(initial=0.0))
        taken = self.cohesion + self.friction * pressed <= cohesion + friction * pressed
        return np.where(taken, self.cohesion, cohesion), np.where(taken, self.friction, friction)


def on_planes(frame: Frame, slices: Slices, pore_pressure: Floats) -> OnPlanes | None:
    """None if no base lies on a plane. A plane has the pore pressure of its wetter side."""
    site, reach = frame.site, 2 * frame.site.section.reach
    cohesion, friction = np.full_like(slices.x, np.inf), np.zeros_like(slices.x)
    for given, line in frame.planes:
        on = np.zeros_like(slices.live)
        for start, end in pairwise(line):
            (run, rise), length = end - start, np.hypot(*(end - start))
            near = np.abs((slices.base - start[1]) * run - (slices.edges - start[0]) * rise) <= reach * length
            along = ((slices.x - start[0]) * run + (slices.y - start[1]) * rise) / length**2
            on |= near[:, 1:] & near[:, :-1] & (along >= 0) & (along <= 1) & slices.live
        if not on.any():
            continue
        x, y = frame.world(np.array([slices.x[on]] * 2), slices.y[on] + 2 * reach * np.array([[1], [-1]]))
        material = site.columns.material_at(x, y)
        # Each side's pressure is carried to the plane from two points within it.
        near_side, far_side = (
            site.pore_pressure(x, y + step * (y - y.mean(axis=0)), np.maximum(material, 0)) for step in (0, 1)
        )
        water = np.max((2 * near_side - far_side) * (material != OUTSIDE), axis=0, initial=0.0) * given.pore_pressure
        friction[on] = np.tan(np.radians(given.friction_angle or 0.0))
        cohesion[on] = (given.adhesion or 0.0) + (pore_pressure[on] - water) * friction[on]
    return OnPlanes(cohesion, friction) if np.isfinite(cohesion).any() else None
