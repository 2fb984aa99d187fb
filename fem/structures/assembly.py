"""All that is built into the ground, as the stress points and unknowns that follow those of the soil."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model import Floats, Ints
from ...model.inputs.structures import Contact, Pile
from ..conic.operator import Block
from ..ground.meshed_site import MeshedSite
from ..ground.paths import path_along
from ..strength.yield_conditions import Flow, YieldConditions
from .bar_paths import bars_on
from .bars import Links, bar_points
from .beams import Chain, slider_points
from .contacts import Plane, contact_points
from .points import Points
from .sides import Rows, Sides


@dataclass(frozen=True, eq=False)
class PlanePoints:
    """A plane, its `own` stress points among those of all the structures, and the pore pressure at each."""

    plane: Plane
    own: slice
    water: Floats


@dataclass(frozen=True, eq=False)
class BeamPoints:
    """A wall or a row of piles, and its stress points among those of all the structures."""

    chain: Chain
    lengths: slice
    joints: slice
    sliders: slice | None
    faces: list[PlanePoints]

    def pressure(self, stresses: Floats) -> Floats:
        """The mean force across each unit of the length of each edge, to the left of its path."""
        path = self.chain.path
        if self.sliders is not None:
            return np.asarray(stresses[self.sliders, 1].reshape(len(path.edges), -1).mean(axis=1))
        pressure = np.einsum("eki,ei->e", self.faces[0].plane.ground.traction_on(path), path.normals) / 2
        for face in self.faces:
            touches, hand = face.plane.touches, 1 if (face.plane.left >= 0).any() else -1
            pressure[touches] += hand * (stresses[face.own, 0] - face.water).reshape(touches.sum(), -1).mean(axis=1)
        return np.asarray(pressure)


class Structures:
    """Interfaces and the faces of walls come first, and are `in_ground`; then walls, piles and bars.

    `sides` has room for the soil's unknowns, and `unknowns` counts those of the beams too. `load` is that of the pore
    pressure on planes, and of the loads on walls.
    """

    def __init__(self, ground: MeshedSite, sides: Sides, flow: Flow) -> None:
        site, self._ground, self._flow = ground.site, ground, flow
        paths = [*ground.wall_paths, *(path_along(site, ground.mesh, pile.line, pile.name) for pile in site.piles)]
        chains: list[Chain] = []
        for beam, path in zip((*site.walls, *site.piles), paths, strict=True):
            chains.append(Chain(beam, path, 3 if sides.is_static else 2, chains[-1].end if chains else sides.unknowns))
        self.unknowns = chains[-1].end if chains else sides.unknowns
        self._sides = sides = replace(sides, unknowns=self.unknowns)
        self.load = np.zeros(self.unknowns)
        self._groups: list[Points] = []
        self.interfaces = [
            self._add_plane(Plane(ground, given, path, path.left, path.right))
            for given, path in zip(site.model.interfaces, ground.interface_paths, strict=True)
        ]
        for index, path in ground.bedding_paths:
            self._add_plane(Plane(ground, Contact(), path, path.left, path.right, bedded=index))
        faces = [self._add_faces(chain) for chain in chains]
        for wall, at, force in site.wall_loads:
            self.load += chains[wall].point_motion(at, force, self.unknowns).toarray()[0]
        self.in_ground = len(self)
        self.beams = [self._add_beam(chain, own) for chain, own in zip(chains, faces, strict=True)]
        bars = [bar_points(site, bar, sides, chains) for bar in bars_on(site, ground.mesh)]
        self.bars: list[tuple[Links, slice]] = [(links, self._add(points)) for links, points in bars]

    def __len__(self) -> int:
        return sum(map(len, self._groups))

    def blocks(self) -> Iterator[Block]:
        """Of the operator."""
        for group in self._groups:
            yield from group.blocks()

    def conditions(self, first: int) -> Iterator[YieldConditions]:
        """The cones, if the points are numbered from `first`."""
        for group in self._groups:
            yield from (replace(cones, owner=first + cones.owner) for cones in group.cones)
            first += len(group)

    @cached_property
    def flexibility(self) -> Floats:
        """Of each point."""
        return np.concatenate([np.empty(0), *(group.flexibility for group in self._groups)])

    @cached_property
    def hosts(self) -> Ints:
        """The two triangles that each point's slip counts towards, or -1."""
        each = (np.full((len(group), 2), -1) if group.hosts is None else group.hosts for group in self._groups)
        return np.vstack([np.empty((0, 2), dtype=np.int64), *each])

    def _add(self, points: Points) -> slice:
        self._groups.append(points)
        return slice(len(self) - len(points), len(self))

    def _add_plane(self, plane: Plane, wall: Chain | None = None, hand: int = 0) -> PlanePoints:
        """With a `wall`, the plane is its face on the left `hand` (1) or on the right (-1)."""
        sides, path = self._sides, plane.path

        def parting(directions: Floats) -> Rows:
            soil = Rows(sides.motion(plane.left, directions) - sides.motion(plane.right, directions, backwards=True))
            return soil if wall is None else Rows(soil - hand * wall.motion(sides, directions))

        points, water = contact_points(plane, sides, parting(path.normals), parting(path.tangents), self._flow)
        assert points.stretch is not None
        self.load += points.stretch.T @ water
        return PlanePoints(plane, self._add(points), water)

    def _add_faces(self, chain: Chain) -> list[PlanePoints]:
        ground, path, wall, sides = self._ground, chain.path, chain.beam.given, self._sides
        if isinstance(wall, Pile):
            return []
        none, faces = np.full_like(path.left, -1), []
        for hand, (left, right) in ((1, (path.left, none)), (-1, (none, path.right))):
            if (plane := Plane(ground, wall, path, left, right)).touches.any():
                faces.append(self._add_plane(plane, chain, hand))
        for axis, traction in zip(np.eye(2), np.moveaxis(ground.traction_on(path), 2, 0), strict=True):
            pushed = chain.motion(sides, np.tile(axis, (len(path.edges), 1)))
            self.load += pushed.T @ (sides.weights(path) * sides.sampled(traction))
        return faces

    def _add_beam(self, chain: Chain, faces: list[PlanePoints]) -> BeamPoints:
        given, sliders = chain.beam.given, None
        lengths, joints = map(self._add, chain.points(self._ground, self.unknowns))
        if isinstance(given, Pile):
            sliders = self._add(slider_points(chain, self._ground, self._sides))
            if given.shaft_resistance:
                self._add(slider_points(chain, self._ground, self._sides, axial=True))
        return BeamPoints(chain, lengths, joints, sliders, faces)
