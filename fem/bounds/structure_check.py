"""Checking from first principles that bars, beams and interfaces carry what a stress field puts on them."""

import math
from dataclasses import dataclass

import numpy as np

from ...model import Floats
from ...model.inputs.structures import Pile, Wall
from ...model.structures.beams import Beam
from ..ground.meshed_site import MeshedSite
from ..ground.paths import Path, path_along
from ..strength.yield_conditions import Flow
from ..structures.assembly import Structures
from ..structures.bar_paths import MeshedBar, bars_on
from ..structures.contacts import Plane

_WITHIN = np.linspace(0, 1, 9)
"""Where along each edge a beam's shear and moment are checked."""


@dataclass(frozen=True, eq=False)
class BuiltForces:
    """What the soil's stresses leave open: each bar's tension at each point of the mesh, and each beam's head moment.

    A bend is one point. A moment is clockwise on the beam.
    """

    tensions: list[Floats]
    head_moments: list[float]


def built_forces(structures: Structures, stresses: Floats) -> BuiltForces:
    """Those of a solution, from the stresses of the structures' points."""
    moments = [float(stresses[beam.joints][0, 1] * beam.chain.lever) for beam in structures.beams]
    return BuiltForces([links.tensions(stresses[own]) for links, own in structures.bars], moments)


def davis_divisor(friction: Floats, dilation_angle: float | None, factor: float, flow: Flow) -> Floats:
    """What a strength with this tan(phi) is divided by."""
    phi = np.arctan(friction / factor)
    psi = np.minimum(math.atan(math.tan(math.radians(dilation_angle or 0)) / factor), phi) if flow == "davis" else phi
    return np.asarray(factor * (1 - np.sin(phi) * np.sin(psi)) / (np.cos(phi) * np.cos(psi)))


class StructureCheck:
    """The worst `overload` and `unbalanced` force of any structure, as stresses.

    `traction` comes in as what each side of each triangle needs at its ends, and is left less the pull of bars.
    On the edges that are `taken`, beams or the base supply the rest.
    """

    def __init__(self, ground: MeshedSite, flow: Flow, factor: float, traction: Floats, built: BuiltForces) -> None:
        site, self._ground, self._flow, self._factor = ground.site, ground, flow, factor
        self.traction, self.overload, self.unbalanced = traction, 0.0, 0.0
        self._on_walls = [np.zeros_like(path.corners) for path in ground.wall_paths]
        for load in site.wall_loads:
            self._put_on_wall(*load)
        for bar, tension in zip(bars_on(site, ground.mesh), built.tensions, strict=True):
            self._bar(bar, tension)
        taken = [path.edges[np.minimum(path.left, path.right) < 0] for path in ground.interface_paths]
        for given, path in zip(site.model.interfaces, ground.interface_paths, strict=True):
            self._plane(Plane(ground, given, path, path.left, path.right))
        piles = [path_along(site, ground.mesh, pile.line, pile.name) for pile in site.piles]
        pulls = [*self._on_walls, *(np.zeros_like(path.corners) for path in piles)]
        beams = zip((*site.walls, *site.piles), (*ground.wall_paths, *piles), pulls, built.head_moments, strict=True)
        for beam, path, pull, moment in beams:
            load = ground.traction_on(path) * isinstance(beam.given, Wall) - np.sum(self._on_hands(path), axis=0)
            self._soil_on(beam, path, load)
            self._beam(beam, path, load, pull, moment)
            taken.append(path.edges)
        self.taken = np.concatenate([np.empty(0, dtype=np.int64), *taken])

    def _exceeds(self, excess: Floats) -> None:
        self.overload = max(self.overload, float(np.max(excess, initial=0.0)))

    def _put_on_wall(self, wall: int, at: Floats, force: Floats) -> None:
        self._on_walls[wall][np.linalg.norm(self._ground.wall_paths[wall].corners - at, axis=1).argmin()] += force

    def _on_hands(self, path: Path) -> Floats:
        """The traction that the soil on the left needs, and that on the right, at the ends of each edge."""
        hands = ((path.left, self.traction[path.left]), (path.right, self.traction[path.right, ::-1]))
        return np.array([traction * (sides >= 0)[:, None, None] for sides, traction in hands])

    def _bar(self, meshed: MeshedBar, tension: Floats) -> None:
        bar, first = meshed.bar, 0
        corner_forces = np.zeros_like(bar.line)
        for corner, (leg, axis) in enumerate(zip(meshed.legs, meshed.axes, strict=True)):
            own = tension[first : first + len(leg.stations)]
            self.traction[leg.upper] -= np.outer(np.diff(own) / leg.lengths, axis)[:, None]
            corner_forces[corner : corner + 2] += np.outer([own[0], -own[-1]], axis)
            at = np.union1d(leg.stations, np.clip(bar.capacity.stations, *leg.stations[[0, -1]]))
            kept, divided = bar.split(bar.capacity.at(at))
            force = np.interp(at, leg.stations, own)
            self._exceeds(np.maximum(force - kept - divided / self._factor, -force) / (0.1 * bar.length))
            first += len(leg.edges)
        for corner, (force, paths) in enumerate(zip(corner_forces, meshed.bearings, strict=True)):
            if corner in (0, len(meshed.legs)) and (wall := bar.walls[corner > 0]) is not None:
                self._put_on_wall(wall, bar.line[corner], force)
            elif not paths:
                self._exceeds(np.abs(force) / (0.1 * bar.length))
            for path in paths:
                self.traction[path.upper] -= force / sum(each.lengths.sum() for each in paths)

    def _plane(self, plane: Plane) -> None:
        """A face that is as strong as the soil holds whatever the soil beside it does, save for its own tension."""
        ground, given, path = self._ground, plane.given, plane.path
        here = plane.touches & ~(plane.clamped & bool(given.friction_angle))
        on_left, on_right = self._on_hands(path)
        traction = np.where((plane.left >= 0)[:, None, None], -on_left, on_right)[here]
        water = plane.at_ends(ground.pore_pressure).max(axis=0)[here] * given.pore_pressure
        normal = np.einsum("eki,ei->ek", traction, path.normals[here]) + water
        shear = np.abs(np.einsum("eki,ei->ek", traction, path.tangents[here]))
        hosts = plane.hosts[here]
        lent = ground.lent_cohesion[hosts].max(axis=1, keepdims=True)
        for factor, chosen in (
            (self._factor, ~ground.excluded[hosts].all(axis=1)),
            (1.0, ground.excluded[hosts].all(axis=1)),
        ):
            if given.has_own_strength:
                friction = np.tan(np.radians(given.friction_angle or 0.0))
                strength = (given.adhesion or 0.0) + lent - friction * normal
                self._exceeds(
                    (shear - strength / davis_divisor(friction, given.dilation_angle, factor, self._flow))[chosen]
                )
            if plane.tension_limit is not None:
                in_soil = given.has_own_strength | ~ground.site.impenetrable[ground.mesh.material[hosts[:, 0]]]
                self._exceeds((normal - (plane.tension_limit + lent) / factor)[chosen & in_soil & ~plane.clamped[here]])

    def _soil_on(self, beam: Beam, path: Path, load: Floats) -> None:
        """Whether the soil can put this load on the beam, which is shaped (edge, end, xy)."""
        given, none = beam.given, np.full_like(path.left, -1)
        if not isinstance(given, Pile):
            for hands in ((path.left, none), (none, path.right)):
                self._plane(Plane(self._ground, given, path, *hands))
            return
        factor = self._factor if beam.factored else 1.0
        across, along = (np.einsum("eki,ei->ek", load, axes) for axes in (path.normals, path.tangents))
        edge, shares, limit = beam.limit_pressure.pieces(path.stations, 2 * self._ground.site.section.reach)
        self._exceeds(np.abs(across[edge, :1] + shares * np.diff(across)[edge]) - limit / factor)
        self._exceeds(np.abs(along) - (given.shaft_resistance or 0.0) / beam.spacing / factor)

    def _beam(self, beam: Beam, path: Path, load: Floats, pull: Floats, head_moment: float) -> None:
        """The force and moment of all that acts between the head and each place, against the capacities there."""
        factor, force, moment = self._factor if beam.factored else 1.0, np.zeros(2), -head_moment
        self.unbalanced = max(self.unbalanced, abs(head_moment) * (beam.given.head == "free") / beam.length**2)
        for length, normal, (start, end), pulled in zip(path.lengths, path.normals, load, pull, strict=False):
            s, force = length * _WITHIN, force + pulled
            first, rate = start @ normal, (end - start) @ normal / length
            shear = force @ normal + first * s + rate * s**2 / 2
            moments = moment - force @ normal * s - first * s**2 / 2 - rate * s**3 / 6
            self._exceeds((np.abs(shear) - beam.shear_capacity / factor) / beam.length)
            self._exceeds((np.abs(moments) - beam.moment_capacity / factor) / beam.length**2)
            force, moment = force + length * (start + end) / 2, moments[-1]
        if beam.given.tip == "free":
            left = max(float(np.abs(force + pull[-1]).max()) / beam.length, abs(moment) / beam.length**2)
            self.unbalanced = max(self.unbalanced, left)
