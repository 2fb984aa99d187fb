"""What each structure carries at collapse, and what limits it."""

import numpy as np

from ...model import Floats
from ...model.structures.forces import BeamDiagram, Limit, SupportForce
from ...model.structures.lines import points_at
from ..structures.assembly import BeamPoints, PlanePoints
from ..structures.bars import Links
from .problem import Problem
from .trials import Collapse

_TAKES_PART = 0.002
"""A structure yields if it has this share of the work against all strengths."""
_SLIPS = 0.02
"""An interface slips if it does so at this share of the speed of the fastest ground beside it, or more."""


class CollapseForces:
    """The structures of a problem in displacements, at its collapse."""

    def __init__(self, problem: Problem, collapse: Collapse) -> None:
        self._problem, state, first = problem, collapse.state, problem.ground.mesh.triangles.size
        radius = np.where(
            problem.cones.fixed_b == 0,
            problem.shear_and_radius(collapse.reduction, state)[1],
            problem.cones.at(collapse.reduction)[0],
        )
        work = np.bincount(problem.cones.owner, state.z[:, 0] * radius, problem.operator.points)
        # Until the solver has quite converged, even a cone that is far from yield seems to do a little work.
        work = np.maximum(work - 3 * np.diff(problem.starts) * state.gap / len(state.z), 0.0)
        self._stress, self._work = state.x[first:], work[first:] / work.sum()
        self._strain = problem.operator.strain(state.u)[first:]
        self._reduction = collapse.reduction
        self._speed = float(np.abs(state.u).max())

    @property
    def supports(self) -> tuple[SupportForce, ...]:
        """Every bar, then every wall and row of piles, then every interface."""
        structures = self._problem.structures
        return (
            *(self._bar(links, own) for links, own in structures.bars),
            *map(self._beam, structures.beams),
            *(self._interface(index, plane) for index, plane in enumerate(structures.interfaces)),
        )

    @property
    def diagrams(self) -> tuple[BeamDiagram, ...]:
        """Of every wall and row of piles."""
        return tuple(map(self._diagram, self._problem.structures.beams))

    def hinges(self, points: BeamPoints) -> tuple[float, ...]:
        """The distance of each from the beam's head."""
        work, bends = self._work[points.joints], np.sign(self._stress[points.joints, 1])
        runs = np.split(np.arange(len(work)), np.flatnonzero(np.diff(bends)) + 1)
        yielding = (run for run in runs if work[run].sum() > _TAKES_PART)
        return tuple(float(np.average(points.chain.stations[run], weights=work[run])) for run in yielding)

    def _yields(self, own: slice | None) -> bool:
        return own is not None and bool(self._work[own].sum() > _TAKES_PART / (1 + len(self._problem.structures.bars)))

    def _bar(self, links: Links, own: slice) -> SupportForce:
        bar, tension = links.meshed.bar, self._stress[own, 0]
        if not len(tension):
            return SupportForce(bar.name, 0.0, 0.0, "tension", None)
        kept, divided = bar.split(links.capacity[links.used])
        link = int(self._work[own].argmax() if self._yields(own) else tension.argmax())
        is_full = self._yields(own) or tension[link] > 0.99 * (kept + divided / self._reduction)[link]
        distance, force = float(links.stations[links.used][link]), float(tension[link])
        # The link that spans a free length stands for all of it, and is named by where the bond begins.
        limit: Limit = bar.limit_at(distance) if is_full else "not reached"
        return SupportForce(bar.name, force, force * bar.given.spacing, limit, _place(bar.line, distance))

    def _beam(self, points: BeamPoints) -> SupportForce:
        beam, diagram = points.chain.beam, self._diagram(points)
        ground, path = self._problem.ground, points.chain.path
        beside = np.column_stack([path.left, path.right])
        # Rock that cannot yield holds a beam in any way at all, so the shear within it means nothing.
        in_soil = ((beside >= 0) & ~ground.site.impenetrable[ground.mesh.material[beside // 3]]).any(axis=1)
        at = int(np.argmax(np.abs(diagram.shear) * np.repeat(in_soil, 2)))
        each = float(abs(diagram.shear[at]))
        ways: list[tuple[Limit, slice | None]]
        ways = [("bending", points.joints), ("shear", points.lengths), ("soil flow", points.sliders)]
        limit: Limit = next((name for name, own in ways if self._yields(own)), "not reached")
        if limit == "soil flow" and points.sliders is not None:
            ploughs = np.abs(self._strain[points.sliders, 1]).reshape(-1, 3).sum(axis=1)
            upper, lower = (part.sum() > 0.05 * ploughs.sum() for part in np.split(ploughs, [(at + 1) // 2]))
            limit = "rotation" if upper and lower else "embedment" if lower else limit
        return SupportForce(beam.name, each / beam.spacing, each, limit, _place(beam.line, diagram.distance[at]))

    def _diagram(self, points: BeamPoints) -> BeamDiagram:
        chain, beam = points.chain, points.chain.beam
        moment, pressure = self._stress[points.joints, 1] * chain.lever, points.pressure(self._stress)
        middle = -self._stress[points.lengths, 1].reshape(-1, 2).mean(axis=1)
        ends = middle[:, None] + (pressure * chain.path.lengths)[:, None] * [-0.5, 0.5]
        shear = np.clip(ends, -beam.shear_capacity, beam.shear_capacity).ravel()
        distance, at_ends = (np.repeat(each, 2)[1:-1] for each in (chain.path.stations, moment[:: chain.parts]))
        of_one = (beam.spacing * values for values in (at_ends, shear, np.repeat(pressure, 2)))
        return BeamDiagram(
            beam.name, self.hinges(points), float(np.abs(moment).max() * beam.spacing), distance, *of_one
        )

    def _interface(self, index: int, points: PlanePoints) -> SupportForce:
        path = points.plane.path
        weights = np.repeat(path.lengths / 3, 3)
        force, slip = float(abs(weights @ self._stress[points.own, 1])), np.abs(self._strain[points.own]).max(axis=1)
        slips = self._yields(points.own) or (slip / weights).max() > _SLIPS * self._speed
        middle = _place(path.corners, float(np.average(np.cumsum(weights), weights=slip + 1e-300)))
        return SupportForce(f"interfaces.{index}", force, force, "slip" if slips else "not reached", middle)


def _place(line: Floats, distance: float) -> tuple[float, float]:
    x, y = points_at(line, distance)
    return float(x), float(y)
