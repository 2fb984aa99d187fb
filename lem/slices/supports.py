"""The forces of bars, piles and walls where they pass through the bases of slices."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model import Bools, Floats, Ints
from ...model.structures.forces import Limit, SupportForce
from .forces import Forces, is_within, lies_on, spread_over
from .frame import Frame
from .members import BarLeg, BeamLeg, Plate
from .slicing import Slices


@dataclass(frozen=True, eq=False)
class _Crossings:
    """Where a straight member, whose direction is (`run`, `rise`), passes through bases at the angle (`cos`, `sin`)."""

    where: tuple[Ints, Ints]
    offset: tuple[Floats, Floats]
    """From the middle of the base."""
    distance: Floats
    """From the start of the member."""
    run: float
    rise: float
    cos: Floats
    sin: Floats


@dataclass(frozen=True, eq=False)
class _Held:
    """What one `leg` gives `at` its crossings: a force along the unit vector `towards`, and a moment.

    Each has a first axis for the part that the factor of safety does not divide, and the part that it does.
    """

    leg: BarLeg | BeamLeg
    at: _Crossings
    towards: tuple[Floats, Floats]
    force: Floats
    moment: Floats

    def apply(self, part: int, forces: Forces) -> None:
        (x, y), at = (self.force[part] * each for each in self.towards), self.at
        forces.x[at.where] += x
        forces.y[at.where] += y
        forces.moment[at.where] += at.offset[0] * y - at.offset[1] * x + self.moment[part]


def _crossings(frame: Frame, slices: Slices, member: Floats) -> _Crossings:
    start, end = member
    length = float(np.linalg.norm(end - start))
    run, rise = (end - start) / length
    side = (slices.base - start[1]) * run - (slices.edges - start[0]) * rise
    above = side * np.sign(run or 1.0) > frame.tiny
    row, column = np.nonzero(slices.live & (above[:, 1:] != above[:, :-1]))
    share = np.clip(side[row, column] / (side[row, column] - side[row, column + 1]), 0, 1) - 0.5
    cos, sin = slices.cos[row, column], slices.sin[row, column]
    dx, dy = share * slices.length[row, column] * cos, share * slices.length[row, column] * sin
    distance = (slices.x[row, column] + dx - start[0]) * run + (slices.y[row, column] + dy - start[1]) * rise
    on = (distance >= 0) & (distance <= length)
    return _Crossings((row[on], column[on]), (dx[on], dy[on]), distance[on], run, rise, cos[on], sin[on])


def support_forces(frame: Frame, slices: Slices) -> tuple[Forces, Forces | None, Bools]:
    """The forces that F does not divide; any that it does; and the masses that no search may take."""
    plain, divided = Forces.none(slices), Forces.none(slices) if frame.has_factored else None
    crossed = np.zeros(len(slices.x), dtype=bool)
    for held in _every_hold(frame, slices):
        held.apply(0, plain)
        if divided and held.force[1].any():
            held.apply(1, divided)
        crossed[held.at.where[0]] = True
    for plate, pressed in _plate_forces(frame, slices):
        kept, passive = plate.bar.split(np.array(plate.tension))
        plain, divided = plain.plus(pressed, kept), divided and divided.plus(pressed, passive)
    if frame.holding_force:
        area = np.maximum(slices.top - slices.y, 0.0) * slices.width
        shared = frame.holding_force * area / area.sum(axis=1, keepdims=True)
        plain.x[:] += shared
        plain.moment[:] -= shared * ((2 * slices.base[:, :1] + slices.base[:, -1:]) / 3 - slices.y)
    barred = (
        crossed | ~is_within(slices, np.array([leg.ends.mean(axis=0) for leg in frame.legs]))
        if frame.keeps == "behind"
        else ~crossed & (frame.keeps == "through")
    )
    return plain, divided, barred | _is_within_a_wall(frame, slices)


def forces_on_surface(frame: Frame, slices: Slices, factor: float, taken: Bools) -> tuple[SupportForce, ...]:
    """That of every support on a batch of one. `taken` says which slices do take the forces at their bases."""
    found = {leg.name: SupportForce(leg.name, 0.0, 0.0, "not crossed", None) for leg in frame.legs}
    for held in _every_hold(frame, slices):
        leg, at = held.leg, held.at
        for index, where in enumerate(zip(*at.where, strict=True)):
            force = max(float(held.force[0, index] + held.force[1, index] / factor), 0.0) * bool(taken[where])
            distance = leg.start + float(at.distance[index])
            limit: Limit = leg.limit_at(distance, factor) if force else "slack"
            x, y = frame.world(slices.x[where] + at.offset[0][index], slices.y[where] + at.offset[1][index])
            if force >= found[leg.name].force:
                found[leg.name] = SupportForce(leg.name, force, force * leg.spacing, limit, (float(x), float(y)))
    for plate, pressed in _plate_forces(frame, slices):
        kept, passive = plate.bar.split(np.array(plate.tension))
        if force := float((kept + passive / factor) * np.hypot(pressed.x, pressed.y)[taken].sum()):
            x, y = frame.world(*plate.head)
            name, each = plate.bar.name, force * plate.bar.given.spacing
            found[name] = SupportForce(name, force, each, plate.bar.limit_at(plate.distance), (float(x), float(y)))
    return tuple(found.values())


def _plate_forces(frame: Frame, slices: Slices) -> Iterator[tuple[Plate, Forces]]:
    """What a plate puts on the masses that lie under a part of it and leave its bar behind, for a unit of tension."""
    ends = np.stack([slices.edges[:, [0, -1]], slices.base[:, [0, -1]]], axis=-1)
    for plate in frame.plates:
        rows = (np.linalg.norm(ends - plate.head, axis=-1) < plate.reach).any(axis=1) & ~lies_on(
            frame, slices, *plate.head
        )
        if rows.any():
            for leg in (leg for leg in frame.bar_legs if leg.bar is plate.bar):
                rows[_crossings(frame, slices, leg.ends).where[0]] = False
            pressed = Forces.none(slices)
            spread_over(frame, slices, plate.patch, plate.traction, pressed)
            yield plate, Forces.none(slices).plus(pressed, rows[:, None])


def _is_within_a_wall(frame: Frame, slices: Slices) -> Bools:
    """Whether each mass is a sliver that lies along the face of a wall, or has its head on that face."""
    within, reach = np.zeros(len(slices.x), dtype=bool), 4 * frame.site.section.reach
    for start, end in (leg.ends for leg in frame.beam_legs if leg.is_wall):
        (run, rise), length = end - start, np.hypot(*(end - start))
        off = np.abs((slices.base - start[1]) * run - (slices.edges - start[0]) * rise)
        within |= (off.max(axis=1) < length * np.maximum(reach, 0.05 * slices.depth())) & (slices.depth() < 2 * length)
        # Just behind the wall, short of the line that it is taken on, a mass would have the water of the far side.
        along = ((slices.edges[:, -1] - start[0]) * run + (slices.base[:, -1] - start[1]) * rise) / length**2
        within |= (off[:, -1] < reach * length) & (along > -1e-3) & (along < 1 + 1e-3)
    return within


def _every_hold(frame: Frame, slices: Slices) -> Iterator[_Held]:
    yield from (_pull(frame, slices, leg) for leg in frame.bar_legs)
    yield from (_shear(frame, slices, leg) for leg in frame.beam_legs)


def _pull(frame: Frame, slices: Slices, leg: BarLeg) -> _Held:
    """A bar pulls where it leaves the mass through the base, if sliding stretches it there.

    Soil parts from a base at its friction angle, as in the finite elements. Slip along the base alone would release
    every nail at once on the planes that are square to them, and a search would end on those.
    """
    at = _crossings(frame, slices, leg.ends)
    outwards = np.sign(at.run * at.sin - at.rise * at.cos)
    friction = frame.least_friction[slices.material[at.where]]
    friction = friction * (outwards * at.run > 0)  # a bar that leads towards the toe must not drag the mass after it
    stretch = at.run * (at.cos + friction * at.sin) + at.rise * (at.sin - friction * at.cos)
    tension = np.array(leg.bar.split(leg.bar.capacity.at(leg.start + at.distance) * (outwards * stretch > 0)))
    towards = (outwards * at.run, outwards * at.rise) if leg.bar.given.direction == "axial" else (at.cos, at.sin)
    return _Held(leg, at, towards, tension, np.zeros(2))


def _shear(frame: Frame, slices: Slices, leg: BeamLeg) -> _Held:
    """A pile or a wall pushes against the sliding where it passes through the base: normal to itself, or along it."""
    at = _crossings(frame, slices, leg.ends)
    against = np.sign(at.rise * at.cos - at.run * at.sin)
    force, moment = leg.holds(leg.start + at.distance)
    towards = (at.cos, at.sin) if leg.is_tangent else (against * at.rise, -against * at.run)
    return _Held(leg, at, towards, force, moment * against)
