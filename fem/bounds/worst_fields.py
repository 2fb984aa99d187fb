"""Pore pressure and cohesion at their worst for a bound, in the triangles where they are not linear.

More pore pressure or less cohesion never raises a factor of safety. So a lower bound takes, in each triangle, a linear
pore pressure that is nowhere below the true one, and a linear cohesion that is nowhere above it. An upper bound does
the opposite. Both then hold for the true fields, however coarse the mesh.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...model import Floats, InputError, Ints
from ...model.inputs.materials import Shansep
from ..ground.meshed_site import CORNERS, MeshedSite
from ..plastic.bends import bends_of
from .stress_check import TOLERANCE

_RAISED = np.array(list(product((0.0, 1.0), repeat=3))[1:])
"""Each choice of the corners that are raised."""


@dataclass(frozen=True, eq=False)
class _Samples:
    """Points at which a field may be at its worst: the `triangle` of each, its barycentric `place`, and its x and y."""

    triangle: Ints
    place: Floats
    x: Floats
    y: Floats
    material: Ints

    def subset(self, chosen: Ints) -> "_Samples":
        return _Samples(*(column[chosen] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class WorstSite(MeshedSite):
    """The site as an upper bound takes it, if `bound` is 1; or as a lower bound does, if it is -1."""

    bound: int = -1

    def __post_init__(self) -> None:
        if self.site.fields:
            raise InputError("bounds cannot be proven for a random field of strength; use strength reduction")

    @cached_property
    def _plain(self) -> MeshedSite:
        return MeshedSite(self.site, self.mesh, self.direction)

    @cached_property
    def _samples(self) -> _Samples:
        triangle, place = bends_of(self.site).cell_corners(self.mesh)
        corners = self.mesh.corners
        spans = (corners[:, 1:] - corners[:, :1])[triangle]
        x, y = (corners[triangle, 0] + place[:, 1:2] * spans[:, 0] + place[:, 2:] * spans[:, 1]).T
        return _Samples(triangle, place, x, y, self.mesh.material[triangle])

    @cached_property
    def confinement(self) -> Floats:
        """As for the plain site: it is only a scale."""
        return self._plain.confinement

    @cached_property
    def pore_pressure(self) -> Floats:
        """At the corners of each triangle."""
        at, sign = self._samples, -self.bound
        true = self.site.pore_pressure(at.x, at.y, at.material)
        return sign * self._above(sign * self._plain.pore_pressure, at, sign * true, self.confinement)

    @cached_property
    def added_cohesion(self) -> Floats:
        """At the corners of each triangle."""
        site, at, sign = self.site, self._samples, self.bound
        corners, true = self._plain.added_cohesion.copy(), site.added_cohesion(at.x, at.y, at.material)
        for index, soil in enumerate(site.materials):
            if soil.shansep is not None:
                here = np.flatnonzero(at.material == index)
                corners[self.mesh.material == index], true[here] = self._undrained(index, soil.shansep, at.subset(here))
        given = np.array([lines.cohesion.min() for lines in site.strengths])[self.mesh.material, None]
        room = np.maximum(given + corners, 0.0)
        return sign * self._above(sign * corners, at, sign * true, room, within_room=sign < 0)

    def _above(self, corners: Floats, at: _Samples, true: Floats, room: Floats, *, within_room: bool = False) -> Floats:
        """Values at the corners, raised until the plane through them is nowhere below the true ones.

        The rise goes to the corners with the most `room` for it, or is shared by it: the surface of sand has none.
        """
        rounding = TOLERANCE * self.stress_scale
        excess = true - np.einsum("nc,nc->n", corners[at.triangle], at.place) - rounding
        over = np.flatnonzero(excess > 0)
        if not len(over):
            return corners
        bent, which = np.unique(at.triangle[over], return_inverse=True)
        # A corner with no room counts as having a trace of the triangle's own, however small the triangle is.
        spare = room[bent] + 1e-4 * room[bent].max(axis=1, keepdims=True) + 1e-3 * rounding
        shapes = np.concatenate([np.repeat(_RAISED[:, None], len(bent), axis=1), [room[bent] + 1e-6 * rounding]])
        needed = np.zeros(shapes.shape[:2])
        for row, shape in zip(needed, shapes, strict=True):
            np.maximum.at(row, which, excess[over] / np.einsum("nc,nc->n", at.place[over], shape[which]))
        highest = corners.max(axis=1)
        np.maximum.at(highest, at.triangle, true)
        level = highest[bent, None] - corners[bent]
        rises = np.concatenate([needed[..., None] * shapes, level[None]])
        cost = np.sum(rises / spare, axis=2)
        if within_room:
            cost[:-1][(rises[:-1] > room[bent] + rounding).any(axis=2)] = np.inf
        raised = corners.copy()
        raised[bent] += rises[cost.argmin(axis=0), np.arange(len(bent))]
        return raised

    def _undrained(self, index: int, clay: Shansep, at: _Samples) -> tuple[Floats, Floats]:
        """A stand-in for su = max(S s^(1 - m) g^m, S s, minimum), at one clay's corners and at its samples.

        s is the effective stress, and g the greatest before. In each triangle the stand-in is convex and above su, or
        concave and below it, so that it too is at its worst at the corner of a cell.
        """
        own = np.flatnonzero(self.mesh.material == index)
        which = np.append(np.repeat(np.arange(len(own)), len(CORNERS)), np.searchsorted(own, at.triangle))
        count, rounding = 3 * len(own), TOLERANCE * self.stress_scale

        def stresses(part: int) -> Floats:
            corners = self.at_corners(lambda x, y, material: self.site.consolidation_stresses(x, y, material)[part])
            return np.append(corners[own], self.site.consolidation_stresses(at.x, at.y, at.material)[part])

        stress, power = stresses(0), clay.exponent
        past = np.full_like(stress, clay.preconsolidation) if clay.preconsolidation else (clay.ocr or 1) * stresses(1)
        now = np.maximum(stress, 0.0)
        if self.bound > 0:  # the tangent plane at the triangle's mean stresses
            past = np.maximum(past, now)
            mean_now, mean_past = (part[:count].reshape(-1, 3).mean(axis=1) + rounding for part in (now, past))
            ocr = (mean_past / mean_now)[which]
            strength = np.maximum(clay.ratio * ocr**power * ((1 - power) * now + power * past / ocr), clay.minimum)
        else:  # one of the three terms throughout the triangle; the first is concave only where nothing is negative
            terms = np.array([now ** (1 - power) * np.maximum(past, 0.0) ** power, stress]) * clay.ratio
            terms = np.vstack([terms, np.full_like(stress, clay.minimum)])
            merit = np.log(np.maximum(terms[:, :count], rounding)).reshape(3, -1, 3).sum(axis=2)
            merit[0, which[past < -rounding]] = merit[:2, which[stress < -rounding]] = -np.inf
            strength = terms[merit.argmax(axis=0)[which], np.arange(len(which))]
        return strength[:count].reshape(-1, 3), strength[count:]
