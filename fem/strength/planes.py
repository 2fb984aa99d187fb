"""Bedding and anisotropy as conditions on single planes: |τ| <= c - σn tan φ, with the strength of that inclination.

A fan of planes is sampled. Leaving planes out makes the soil stronger, which suits an upper bound. A lower bound takes
the planes at which strength bends, and those midway between samples Δ apart. The latter must keep clear of yield by
Δ² |h″| / 8, h being the excess of shear over strength as a function of the angle. No other plane can then yield.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model import Floats, Material, Site
from ...model.site.oriented import strength_shares
from ...model.site.strength import StrengthLines

_STEP = 5.0
"""The widest angle between samples, in degrees. What lies between them can be 0.4% weaker."""
_MOST_LINES = 6
"""A plane between the bedding and a curved envelope takes so many of the lines."""


@dataclass(frozen=True)
class PlaneStrength:
    """One line of one plane's envelope. It takes `own` times any strength that varies from place to place."""

    cohesion: float
    friction: float
    own: float
    shape: dict[str, float]
    """`plane`, `sense` and `roundness`, as `YieldConditions` has them."""


def greatest_multiple(soil: Material) -> float:
    """Of the material's own strength, in any direction."""
    return max((factor for _, factor in soil.anisotropy or ()), default=1.0)


def fans(site: Site, index: int, sign: int) -> Iterator[Floats]:
    """The base angles at which a material's strength bends, for each range in which it is checked plane by plane.

    Anisotropy counts from -45° to 45° + φ / 2. Planes beyond those shear together with ones within, as their pair.
    """
    soil = site.materials[index]
    table = np.array([angle for angle, _ in soil.anisotropy or ()])
    ranges = []
    if soil.anisotropy:
        ranges.append(np.array([-45.0, 45 + math.degrees(math.atan(site.strengths[index].friction.max())) / 2]))
    if bed := soil.bedding:
        ranges.append((sign * bed.angle + 90) % 180 - 90 + np.array([-bed.beyond, -bed.within, bed.within, bed.beyond]))
    knots = np.concatenate([table - 180, table, table + 180, *ranges]) if ranges else table
    for own in ranges:
        yield np.unique(knots[(knots >= own[0]) & (knots <= own[-1])])


def plane_strengths(site: Site, index: int, bound: int) -> Iterator[PlaneStrength]:
    """Those of one material, for both senses of shear. `bound` is -1 for a lower bound, 1 for an upper, or 0."""
    for sign in (1, -1):
        for knots in fans(site, index, sign):
            pieces = [np.linspace(a, b, math.ceil((b - a) / _STEP - 1e-9) + 1) for a, b in pairwise(knots)]
            angles = np.unique(np.concatenate([knots, *pieces]))
            for angle in knots if bound < 0 else angles:
                yield from _on_plane(site, index, angle, sign, 0.0, bound)
            for low, high in pairwise(angles) if bound < 0 else ():
                ends = [
                    max(each.friction for each in _on_plane(site, index, at, sign, 0.0, bound)) for at in (low, high)
                ]
                step = math.radians(high - low)
                margin = step / 2 * (1.05 * step + 2 * abs(ends[1] - ends[0]))
                yield from _on_plane(site, index, (low + high) / 2, sign, margin, bound)


def _on_plane(site: Site, index: int, angle: float, sign: int, margin: float, bound: int) -> Iterator[PlaneStrength]:
    """The mass above a plane that rises to the right slides to the left, which is a negative τ."""
    own, share = map(float, strength_shares(site.materials[index], np.array((angle + 90) % 180 - 90), sign))
    parts = [(own, site.strengths[index]), (share, site.bedding_strengths[index])]
    lines = _blended([(weight, lines) for weight, lines in parts if weight and lines], bound)
    shape = {"plane": math.radians(sign * angle), "sense": -float(sign), "roundness": margin}
    yield from (PlaneStrength(cohesion, friction, own, shape) for cohesion, friction in lines)


def _blended(parts: list[tuple[float, StrengthLines]], bound: int) -> list[tuple[float, float]]:
    """The lines of a weighted sum of envelopes. Where two have many, an upper bound keeps a few; others take chords."""
    breaks = np.unique(np.concatenate([lines.breaks for _, lines in parts]))
    within = (
        np.concatenate([breaks[:1] - 1, (breaks[1:] + breaks[:-1]) / 2, breaks[-1:] + 1])
        if len(breaks)
        else np.zeros(1)
    )
    cohesion, friction = np.sum([weight * np.array(lines.tangent(within)) for weight, lines in parts], axis=0)
    if len(parts) > 1 and len(cohesion) > _MOST_LINES and bound > 0:
        kept = np.linspace(0, len(breaks), _MOST_LINES).round().astype(int)
        cohesion, friction = cohesion[kept], friction[kept]
    elif len(parts) > 1 and len(cohesion) > _MOST_LINES:
        kept = np.linspace(0, len(breaks) - 1, _MOST_LINES - 1).round().astype(int)
        stress, strength = breaks[kept], cohesion[kept] + friction[kept] * breaks[kept]
        slope = np.diff(strength) / np.diff(stress)
        cohesion = np.concatenate([cohesion[:1], strength[:-1] - slope * stress[:-1], cohesion[-1:]])
        friction = np.concatenate([friction[:1], slope, friction[-1:]])
    return list(zip(cohesion.tolist(), friction.tolist(), strict=True))
