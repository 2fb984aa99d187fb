"""Interfaces, and the faces of walls: planes on which the ground slips and parts. p is the effective normal stress."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model import Bools, Floats, Ints
from ...model.inputs.structures import Contact, Wall
from ..ground.meshed_site import MeshedSite
from ..ground.paths import Path
from ..strength.planes import greatest_multiple
from ..strength.yield_conditions import Flow, YieldConditions, greatest_dilation
from .points import Points
from .sides import Rows, Sides, scaled

_STIFFER = 0.1
"""The elastic work on a plane, as a share of that of the soil."""


@dataclass(frozen=True, eq=False)
class Plane:
    """Where a `given` contact lies: for each edge of a path, the side of a triangle on its `left` and on its `right`.

    A face of a wall has soil on one hand only, and -1 on the other. So has an interface on the section's base.
    A bedding plane names the material that is `bedded`.
    """

    ground: MeshedSite
    given: Contact
    path: Path
    left: Ints
    right: Ints
    bedded: int | None = None

    @property
    def touches(self) -> Bools:
        """Whether each edge has any ground."""
        return (self.left >= 0) | (self.right >= 0)

    @property
    def hosts(self) -> Ints:
        """The triangles on both hands of each edge; twice the same if there is one."""
        sides = np.column_stack([self.left, self.right])
        return np.where(sides < 0, sides[:, ::-1], sides) // 3

    @property
    def clamped(self) -> Bools:
        """Whether each edge is in a wall's socket in impenetrable ground, which can press on it without limit."""
        path, ground = self.path, self.ground
        beside = np.column_stack([path.left, path.right])
        in_rock = ((beside >= 0) & ground.site.impenetrable[ground.mesh.material[beside // 3]]).all(axis=1)
        return np.asarray(np.cumprod(in_rock[::-1])[::-1] * isinstance(self.given, Wall) > 0)

    def at_ends(self, corners: Floats) -> Floats:
        """A field of the triangles' corners, on both hands at both ends of each edge; -inf where there is no ground."""
        hands = []
        for sides, order in ((self.left, [0, 1]), (self.right, [1, 0])):
            values = corners[sides[:, None] // 3, (sides[:, None] + order) % 3]
            hands.append(np.where(sides[:, None] < 0, -np.inf, values))
        return np.array(hands)

    def greater(self, sides: Sides, corners: Floats) -> Floats:
        """The greater of a field's values on the two hands, at each control value."""
        ends = self.at_ends(corners)
        values = [
            np.where(
                np.repeat(np.isinf(hand[:, 0]), sides.count), -np.inf, sides.sampled(np.nan_to_num(hand, neginf=0))
            )
            for hand in ends
        ]
        return np.asarray(np.maximum(*values)[np.repeat(self.touches, sides.count)])

    @property
    def tension_limit(self) -> float | None:
        """As given. With no adhesion it is 0, even where there is no friction to make it so."""
        given = self.given
        return 0.0 if given.has_own_strength and not given.adhesion else given.tensile_strength


def contact_points(plane: Plane, sides: Sides, opening: Rows, slip: Rows, flow: Flow) -> tuple[Points, Floats]:
    """The stress points of a plane, and the pore pressure at each, which is that of the wetter hand.

    `opening` and `slip` give the movement of the left hand from the right, across the path and along it.
    """
    ground, given, used = plane.ground, plane.given, np.repeat(plane.touches, sides.count)
    weights, hosts = sides.weights(plane.path)[used], np.repeat(plane.hosts, sides.count, axis=0)[used]
    confinement = plane.greater(sides, ground.confinement)
    common = {
        "reduced": ~ground.excluded[hosts].all(axis=1), "confinement": confinement, "on_interface": np.array(True),
        "unit": np.array(ground.stress_scale),
    }  # fmt: skip
    lent, at = ground.lent_cohesion[hosts].max(axis=1), np.arange(len(weights))
    is_smooth = given.has_own_strength and not (given.adhesion or given.friction_angle)
    cones, loose = [], ~np.repeat(plane.clamped, sides.count)[used]
    for here, cohesion, friction, angle in () if is_smooth else _strengths(plane, sides, hosts[:, 0]):
        dilation = np.minimum(friction, greatest_dilation(angle, flow))
        group = YieldConditions.of(at, strength=cohesion + lent, friction=friction, dilation=dilation, **common)
        cones.append(group.chosen(here & (loose | (friction == 0))))
    if np.isfinite(tension := _tension_limits(plane, hosts[:, 0])).any():
        group = YieldConditions.of(at, strength=tension + lent, fixed_b=1.0, roundness=0.0, **common)
        cones.append(group.chosen(np.isfinite(tension) & loose))
    flexibility = _STIFFER * weights / (weights @ (confinement + ground.stress_scale) ** 2)
    rows = np.flatnonzero(used)
    points = Points(
        scaled(opening[rows], weights), None if is_smooth else scaled(slip[rows], weights), flexibility, cones, hosts
    )
    water = ground.pore_pressure
    if plane.bedded is not None:  # on the floor of a bed, the slip is in the bed
        water = water * (ground.mesh.material == plane.bedded)[:, None]
    return points, plane.greater(sides, water) * given.pore_pressure


def _strengths(plane: Plane, sides: Sides, host: Ints) -> Iterator[tuple[Bools, Floats, Floats, float | None]]:
    """The points that each line of strength holds at; and its cohesion, tan(phi) and angle of dilation."""
    ground, given, site = plane.ground, plane.given, plane.ground.site
    if given.has_own_strength:
        friction = math.tan(math.radians(given.friction_angle or 0.0))
        yield host >= 0, np.array(given.adhesion or 0.0), np.array(friction), given.dilation_angle
        return
    if plane.bedded is not None and (bed := site.bedding_strengths[plane.bedded]):
        angle = site.materials[plane.bedded].dilation_angle
        yield from ((host >= 0, c, f, angle) for c, f in zip(bed.cohesion, bed.friction, strict=True))
        return
    material = ground.mesh.material[host]
    added, rougher = (plane.greater(sides, field) for field in (ground.added_cohesion, ground.added_friction))
    for index in np.unique(material[~site.impenetrable[material]]):
        soil, lines = site.materials[index], site.strengths[index]
        for cohesion, friction in zip(lines.cohesion, lines.friction, strict=True):
            strength = greatest_multiple(soil) * np.array([cohesion + added, np.maximum(friction + rougher, 0.0)])
            yield material == index, strength[0], strength[1], soil.dilation_angle


def _tension_limits(plane: Plane, host: Ints) -> Floats:
    """At each point; infinite where there is none. A face that is as strong as the soil has the soil's too."""
    site, own = plane.ground.site, np.inf if plane.tension_limit is None else plane.tension_limit
    if plane.given.has_own_strength:
        return np.full(len(host), own)
    of_soil = np.array([np.inf if soil.tensile_strength is None else soil.tensile_strength for soil in site.materials])
    material = plane.ground.mesh.material[host] if plane.bedded is None else np.full(len(host), plane.bedded)
    return np.asarray(np.where(site.impenetrable, np.inf, np.minimum(of_soil, own))[material])
