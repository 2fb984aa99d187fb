"""The soil and water on the vertical sides between slices."""

from dataclasses import dataclass

import numpy as np

from ...model import OUTSIDE, Bools, Floats
from .frame import Frame
from .loading import Loading
from .slicing import Slices

_SHARES = np.array([1, 3, 5]) / 6
"""Where each layer of a side is sampled."""


@dataclass(frozen=True, eq=False)
class SideStrength:
    """A side under the total thrust E can carry the shear `cohesion + friction * (E - water)`, unreduced."""

    cohesion: Floats
    friction: Floats
    water: Floats
    solid: Bools
    """Whether the side cuts impenetrable material, which is left out of the means."""


def side_strength(frame: Frame, slices: Slices, thrust: Floats | None = None) -> SideStrength:
    """c and tan(phi) are averaged over the height of each side. The two ends of the mass have no strength.

    A curved envelope gives its line at the mean effective stress under `thrust`, or else at half the vertical one.
    """
    site, edges = frame.site, slices.edges
    inner = (edges > edges[:, :1]) & (edges < edges[:, -1:])
    x, low = frame.world(edges - frame.tiny, slices.base)
    high = np.where(inner, np.maximum(frame.world(edges, slices.sides())[1], low), low)
    strip, levels = site.columns.lines_at(x)
    levels = np.clip(levels, low[..., None], high[..., None])
    cells = site.columns.material[strip]
    *side, cell = np.nonzero((np.diff(levels) > frame.tiny) & (cells != OUTSIDE))
    thickness, material = np.diff(levels)[*side, cell], cells[*side, cell]
    y = (levels[*side, cell][:, None] + thickness[:, None] * _SHARES).ravel()
    owner = np.repeat(np.ravel_multi_index(side, edges.shape), len(_SHARES))
    length, material = np.repeat(thickness / len(_SHARES), len(_SHARES)), np.repeat(material, len(_SHARES))
    x = x.ravel()[owner]

    def total(values: Floats | Bools) -> Floats:
        return np.bincount(owner, values * length, edges.size).reshape(edges.shape).astype(float)

    pressure, soil = site.pore_pressure(x, y, material), ~site.impenetrable[material]
    water, height = total(pressure), np.maximum(high - low, frame.tiny)
    if thrust is None:
        stress = (site.vertical_stress(x, y) - pressure) / 2
    else:
        stress = ((thrust - water) / height).ravel()[owner]
    cohesion, friction = np.zeros((2, len(x)))
    for index, lines in enumerate(site.strengths):
        here = material == index
        cohesion[here], friction[here] = lines.tangent(stress[here])
    cohesion += site.added_cohesion(x, y, material)
    friction += site.added_friction(x, y, material)
    in_soil = np.maximum(total(soil), frame.tiny)
    return SideStrength(
        total(cohesion * soil) * height / in_soil, total(friction * soil) / in_soil, water, total(~soil) > 0
    )


def sarma_shear(frame: Frame, slices: Slices, loading: Loading) -> tuple[Floats, Floats]:
    """f and g of X = lambda (f E + g), where the shear on each side is one share of its strength (Sarma 1973)."""
    strength = side_strength(frame, slices)
    water = strength.water if loading.side_water is None else strength.water - loading.side_water
    return strength.friction, strength.cohesion - strength.friction * water


def still_water_moment(frame: Frame, slices: Slices, thrust: Floats) -> Floats:
    """The `thrust` of a pond's still water on each side, times its height above the foot of that side."""
    x, toe = slices.edges[:, :1], slices.base[:, :1]
    level = toe + frame.site.water.pressure(*frame.world(x, toe)) / frame.site.model.water_unit_weight
    foot, top = np.maximum(level - slices.base, frame.tiny), np.maximum(level - slices.sides(), 0.0)
    return np.asarray(thrust * (foot - top) * (foot + 2 * top) / (3 * (foot + top)))
