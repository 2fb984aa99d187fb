"""Walls and piles as chains of straight lengths, each of which can stretch and shear, with a hinge between each two.

Each joint has its own displacement, and each length its own rotation. The stresses are the axial force and shear of
each length, and the moment at each joint over `lever`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model import Floats, Ints
from ...model.inputs.structures import Pile
from ...model.structures.beams import Beam
from ...model.structures.profile import Profile
from ..ground.meshed_site import MeshedSite
from ..ground.paths import Path
from ..strength.yield_conditions import YieldConditions
from .points import Points
from .sides import Rows, Sides, rows_of, scaled

_STIFFER = 0.1
"""The elastic work in a beam, as a share of that of the soil."""


@dataclass(frozen=True, eq=False)
class Chain:
    """A beam on a `path` from its head, with `parts` lengths to each edge. Its unknowns start at `first`."""

    beam: Beam
    path: Path
    parts: int
    first: int

    @cached_property
    def stations(self) -> Floats:
        """The distance from the head to each joint."""
        ends = self.path.stations
        return np.interp(np.arange(self.parts * (len(ends) - 1) + 1) / self.parts, np.arange(len(ends)), ends)

    @cached_property
    def _axes(self) -> Floats:
        """The directions in which joints can move, as rows. A straight beam with no grip on the soil has only one."""
        given, line = self.beam.given, self.beam.line
        slides = not given.shaft_resistance if isinstance(given, Pile) else given.is_smooth and given.tip == "free"
        if slides and len(line) == 2:
            return np.array([(line[1] - line[0])[::-1] * [-1, 1] / self.beam.length])
        return np.eye(2)

    @cached_property
    def _moves(self) -> Ints:
        """The unknowns of each joint's displacement."""
        dofs = self.first + np.arange(len(self.stations) * len(self._axes)).reshape(len(self.stations), -1)
        if self.beam.given.tip == "fixed":
            dofs[-1] = -1
        return dofs

    @property
    def end(self) -> int:
        """One past its last unknown."""
        return self.first + self._moves.size + len(self.stations) - 1

    @property
    def lever(self) -> float:
        """The length by which moments are divided, so that they are as large as forces."""
        return self.beam.length / 4

    def joint_motion(self, joints: Ints, directions: Floats, unknowns: int) -> Rows:
        """The displacement of some joints, each in its direction."""
        return rows_of(self._moves[joints], directions @ self._axes.T, unknowns)

    def point_motion(self, point: Floats, direction: Floats, unknowns: int) -> Rows:
        """That of the point of the mesh on the beam that is nearest to a given one."""
        nearest = np.linalg.norm(self.path.corners - point, axis=1).argmin(keepdims=True)
        return self.joint_motion(self.parts * nearest, direction[None], unknowns)

    def motion(self, sides: Sides, directions: Floats) -> Rows:
        """That of the joint which bears each control value of the soil's sides, in the direction for its edge."""
        within = np.array([1, 2] if sides.is_static else [0, 1, 2])
        joints = self.parts * np.arange(len(self.path.edges))[:, None] + within
        return self.joint_motion(joints.ravel(), np.repeat(directions, sides.count, axis=0), sides.unknowns)

    def points(self, ground: MeshedSite, unknowns: int) -> tuple[Points, Points]:
        """Those of the lengths, and those of the joints. A free end has a joint that carries nothing."""
        beam, lengths, count = self.beam, np.diff(self.stations), len(self.stations) - 1
        tangents, each = np.repeat(self.path.tangents, self.parts, axis=0), np.arange(count)
        turns = self.end - count + each

        def change(directions: Floats) -> Rows:
            return Rows(
                self.joint_motion(each + 1, directions, unknowns) - self.joint_motion(each, directions, unknowns)
            )

        shear = Rows(
            change(tangents[:, ::-1] * [-1, 1]) - rows_of(turns[:, None], lengths[:, None] / self.lever, unknowns)
        )
        hinged = np.column_stack([np.append(turns, -1), np.append(-1, turns)])
        hinged[[end for end, fixity in ((0, beam.given.head), (-1, beam.given.tip)) if fixity == "free"]] = -1
        force = ground.stress_scale * self.lever
        stretch = change(tangents) if len(self._axes) == 2 else None
        return (
            self._limited(stretch, shear, lengths, beam.shear_capacity, force),
            self._limited(
                None,
                rows_of(hinged, np.array([1.0, -1.0]), unknowns),
                np.gradient(self.stations),
                beam.moment_capacity / self.lever,
                force,
            ),
        )

    def _limited(self, stretch: Rows | None, slip: Rows, lengths: Floats, capacity: float, ordinary: float) -> Points:
        unit, at = min(capacity or ordinary, 100 * ordinary), np.arange(len(lengths))
        cones = [YieldConditions.of(at, strength=capacity, reduced=self.beam.factored, unit=unit)]
        flexibility = _STIFFER * lengths / (lengths.sum() * (unit if np.isfinite(capacity) else 3 * ordinary) ** 2)
        return Points(stretch, slip, flexibility, cones if np.isfinite(capacity) else [])


def slider_points(chain: Chain, ground: MeshedSite, sides: Sides, *, axial: bool = False) -> Points:
    """What ties a row of piles to the soil, across it or along it. The stress is the force on a unit of its length."""
    beam, path = chain.beam, chain.path
    assert isinstance(beam.given, Pile)
    shaft = Profile(np.array([0.0, beam.length]), np.full(2, (beam.given.shaft_resistance or 0.0) / beam.spacing))
    limit = sides.limits(shaft if axial else beam.limit_pressure, path, 2 * ground.site.section.reach)
    directions, weights = path.tangents if axial else path.normals, sides.weights(path)
    slip = scaled(Rows(sides.along(path, directions) - chain.motion(sides, directions)), weights)
    yields = limit < 0.5 * ground.site.unyielding
    unit = float(np.mean(limit[yields])) if limit[yields].any() else ground.stress_scale
    cones = YieldConditions.of(np.arange(len(limit)), strength=limit, reduced=beam.factored, unit=unit)
    hosts = np.repeat(path.upper // 3, 2 * sides.count).reshape(-1, 2)
    return Points(None, slip, _STIFFER * weights / (weights.sum() * unit**2), [cones.chosen(yields)], hosts)
