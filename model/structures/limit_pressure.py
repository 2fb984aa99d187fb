"""The greatest force that soil puts across each unit of length of a pile, or of a wall.

c is the cohesion, f = tan φ, σ the effective vertical stress, and N = (f + sqrt(1 + f²))², which is Rankine's Kp.
"""

import numpy as np

from ..types import Floats

_LEAST_FRICTION = 1e-4
"""Ito and Matsui's expression tends to their own for clay, but divides by tan φ."""


def passive(cohesion: Floats, friction: Floats, stress: Floats) -> Floats:
    """Rankine's passive pressure, N σ + 2 c sqrt(N)."""
    root = friction + np.hypot(1, friction)
    return np.asarray(root * (root * stress + 2 * cohesion))


def active(cohesion: Floats, friction: Floats, stress: Floats) -> Floats:
    """Rankine's active pressure, σ / N - 2 c / sqrt(N), with no tension."""
    root = friction + np.hypot(1, friction)
    return np.asarray(np.maximum((stress / root - 2 * cohesion) / root, 0.0))


def broms(cohesion: Floats, friction: Floats, stress: Floats, depth: Floats, diameter: float) -> Floats:
    """The greater of 3 N σ d, for soil with friction, and of 2 c d at the surface rising to 9 c d at a depth of 3 d.

    These are Broms's (1964) limits for one pile in sand and in clay.
    """
    in_clay = cohesion * np.interp(depth, [0, 3 * diameter], [2, 9])
    return np.asarray(diameter * np.maximum(in_clay, 3 * passive(0 * cohesion, friction, stress) * (friction > 0)))


def ito_matsui(cohesion: Floats, friction: Floats, stress: Floats, diameter: float, spacing: float) -> Floats:
    """For soil that is squeezed between piles D1 apart, through a gap D2 (Ito and Matsui 1975, equation 13):

        p = c [A ((G - 2 r f - 1) / (N f) + H) - D1 H + 2 D2 / r] + σ (A G - D2) / N

    r = sqrt(N), n = r f + N - 1, A = D1 (D1 / D2)^n, H = (2 f + 2 r + 1 / r) / n, and
    G = exp((D1 - D2) / D2 x N f tan(π / 8 + φ / 4)).
    """
    f, gap = np.maximum(friction, _LEAST_FRICTION), spacing - diameter
    root = f + np.hypot(1, f)
    power = root * f + root**2 - 1
    widened, h = spacing * (spacing / gap) ** power, (2 * f + 2 * root + 1 / root) / power
    grown = np.exp(np.minimum(diameter / gap * root**2 * f * np.tan(np.pi / 8 + np.arctan(f) / 4), 50))
    of_cohesion = widened * ((grown - 2 * root * f - 1) / (root**2 * f) + h) - spacing * h + 2 * gap / root
    return np.asarray(cohesion * of_cohesion + stress * (widened * grown - gap) / root**2)
