"""The bases of slices that lie on an interface, or on the face of a wall."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model import OUTSIDE, Bools, Floats
from .frame import Frame
from .slicing import Slices

_ASKEW = 0.03
"""A base that leans from a plane by more than this sine only crosses it."""


@dataclass(frozen=True, eq=False)
class OnPlanes:
    """The cohesion and tan(phi) of some planes at each base, against the soil's own effective stress.

    The cohesion is infinite at a base that is not on the plane. Within rounding, a base may be on several.
    """

    strengths: list[tuple[Floats, float]]

    def weaker(self, cohesion: Floats, friction: Floats, stress: Floats) -> tuple[Floats, Floats]:
        """The weakest of those, and of the soil's own, since that can shear just beside them."""
        pressed = np.maximum(stress, 1e-9 * np.abs(stress).max(initial=0.0))
        for adhesion, delta in self.strengths:
            taken = adhesion + delta * pressed <= cohesion + friction * pressed
            cohesion, friction = np.where(taken, adhesion, cohesion), np.where(taken, delta, friction)
        return cohesion, friction


def on_planes(frame: Frame, slices: Slices, pore_pressure: Floats) -> OnPlanes | None:
    """None if no base lies on a plane."""
    strengths = []
    for given, line in frame.planes:
        if (on := _lie_on(frame, slices, line)).any():
            friction, cohesion = math.tan(math.radians(given.friction_angle or 0.0)), np.full_like(slices.x, np.inf)
            water = _wetter_side(frame, slices.x[on], slices.y[on]) * given.pore_pressure
            cohesion[on] = (given.adhesion or 0.0) + (pore_pressure[on] - water) * friction
            strengths.append((cohesion, friction))
    return OnPlanes(strengths) if strengths else None


def _lie_on(frame: Frame, slices: Slices, line: Floats) -> Bools:
    """The bases that run along a line, to within rounding. A sliver that is thinner than that lies on nothing."""
    reach, on = frame.site.section.reach, np.zeros_like(slices.live)
    for start, end in pairwise(line):
        length = np.hypot(*(end - start))
        run, rise = (end - start) / length
        near = np.abs((slices.y - start[1]) * run - (slices.x - start[0]) * rise) <= reach
        along = (slices.x - start[0]) * run + (slices.y - start[1]) * rise
        on |= near & (np.abs(slices.sin * run - slices.cos * rise) < _ASKEW) & (along >= 0) & (along <= length)
    return on & slices.live & (slices.depth()[:, None] > 2 * reach) if on.any() else on


def _wetter_side(frame: Frame, x: Floats, y: Floats) -> Floats:
    """The greater pore pressure of the ground above some points and below, each carried there from within it."""
    site, step = frame.site, 2 * frame.site.section.reach * np.array([[1], [-1]])
    x, y = frame.world(np.array([x, x]), y + step)
    material = site.columns.material_at(x, y)
    near, far = (site.pore_pressure(x, level, np.maximum(material, 0)) for level in (y, y + step))
    return np.asarray(np.max((2 * near - far) * (material != OUTSIDE), axis=0, initial=0.0))
