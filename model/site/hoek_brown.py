"""The Hoek-Brown criterion (Hoek, Carranza-Torres and Corkum 2002) as a polygon in normal and shear stress.

With compression positive, sigma_1 = sigma_3 + sigma_ci u^a, where u = m_b sigma_3 / sigma_ci + s and

    m_b = m_i exp((GSI - 100) / (28 - 14 D))
    s = exp((GSI - 100) / (9 - 3 D))
    a = 1/2 + (exp(-GSI / 15) - exp(-20 / 3)) / 6

Its Mohr envelope follows from k = d sigma_1 / d sigma_3 (Balmer 1952):

    sigma = sigma_3 + (sigma_1 - sigma_3) / (k + 1),    tau = (sigma_1 - sigma_3) sqrt(k) / (k + 1)
"""

import math

import numpy as np

from ..inputs.materials import HoekBrown
from ..types import Floats

TOLERANCE = 0.003
"""How far the polygon may stray from the curve, as a share of the shear strength."""

LOW_STRESS = 0.02
"""Below this share of the greatest stress the polygon may fall short by as much as it may there, so it needs an end."""


def polygon(rock: HoekBrown, greatest_stress: float) -> Floats:
    """Few points of (normal stress, shear strength) that follow the curve for stresses up to a size, of either sign.

    Each side starts on the upper limit, grazes the lower one, and goes on until it meets the upper one again.
    """
    stress, strength, secant = _curve(rock, greatest_stress)
    low = np.interp(LOW_STRESS * stress[-1], stress, strength)
    # In tension the curve turns upright, so there the shortfall is measured square to it, as a Mohr circle feels it.
    tensile = np.append(stress[1:] < 0, False)
    lower = strength - TOLERANCE * np.maximum(strength, low) * np.where(tensile, secant, 1.0)
    upper = (1 + TOLERANCE) * strength
    corners, at = [(stress[0], strength[0])], 0
    while at < len(stress) - 1:
        run, height = stress[at + 1 :] - stress[at], corners[-1][1]
        slopes = (lower[at + 1 :] - height) / run
        # A last side that has not yet grazed the lower limit is aimed at the curve itself, if that is steeper.
        slope = max(slopes.max(), (strength[-1] - height) / run[-1])
        steps = max(int(np.argmax(np.append(height + slope * run > upper[at + 1 :], True))), 1)
        at += steps
        corners.append((stress[at], height + slope * run[steps - 1]))
    return np.array(corners)


def _curve(rock: HoekBrown, greatest_stress: float) -> tuple[Floats, Floats, Floats]:
    """Normal stress, shear strength and 1 / cos(phi), closely spaced, from the tensile end or the greatest tension."""
    m = rock.mi * math.exp((rock.gsi - 100) / (28 - 14 * rock.disturbance))
    s = math.exp((rock.gsi - 100) / (9 - 3 * rock.disturbance))
    a = 0.5 + (math.exp(-rock.gsi / 15) - math.exp(-20 / 3)) / 6

    def envelope(u: Floats) -> tuple[Floats, Floats, Floats]:
        k = 1 + a * m * u ** (a - 1)
        share = rock.intact_strength * u**a / (k + 1)
        return rock.intact_strength * (u - s) / m + share, share * np.sqrt(k), (k + 1) / (2 * np.sqrt(k))

    greatest = max(greatest_stress, 1e-3 * s * rock.intact_strength / m)
    u = np.geomspace(1e-9 * s, s + m * greatest / rock.intact_strength, 4000)
    first, last = np.interp([-greatest, greatest], envelope(u)[0], u)
    return envelope(np.geomspace(first, last, 4000))
