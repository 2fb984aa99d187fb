"""The known forces on slices, and the strength of their bases."""

from dataclasses import dataclass, replace

import numpy as np

from ...model import Bools, Floats
from .forces import Forces, is_within, lies_on, spread_over
from .frame import Frame
from .planes import OnPlanes, on_planes
from .slicing import Slices
from .supports import support_forces


@dataclass(frozen=True, eq=False)
class Loading:
    """Everything that acts on the slices but the soil's reactions on their bases and sides."""

    weight: Floats
    weight_moment: Floats
    """Weight times the height of its centroid above the middle of the base."""
    pore_pressure: Floats
    added_cohesion: Floats
    applied: Forces
    """Loads, ponded water, water in the crack, and reinforcement that is not factored."""
    factored: Forces | None
    """Reinforcement that is divided by the factor of safety."""
    side_water: Floats | None
    """The level thrust on each side that is left out of the side force's inclination."""
    undrained: Floats | None = None
    """A strength with no friction that replaces the soil's own on each base where it is not NaN."""
    added_friction: Floats | None = None
    """To tan(phi), where it varies from place to place."""
    bars: Forces | None = None
    """The part of `applied` that comes from reinforcement, piles and walls."""
    barred: Bools | bool = False
    """Whether each mass is one that the frame does not keep."""
    planes: OnPlanes | None = None

    def released(self, slack: Bools) -> "Loading":
        """The same, with no force in the reinforcement and piles that cross the bases of some slices."""
        applied, factored, share = self.applied, self.factored, -slack.astype(float)
        return replace(
            self,
            applied=applied.plus(self.bars, share) if self.bars else applied,
            factored=factored and factored.plus(factored, share),
            bars=self.bars and self.bars.plus(self.bars, share),
        )


def load_slices(frame: Frame, slices: Slices) -> Loading:
    """The known forces on each slice. Point forces act in place, and all else on the slice's centre line.

        W = b Σ γ h,    Qy = -q b,    Qx = q b tan β

    b is the width, γ and h the unit weight and thickness of each soil above the base, q the pressure on the top, and β
    the slope of the top. Pore pressure and added strength are those at the middle of the base.
    """
    site = frame.site
    x, y = frame.world(slices.x, slices.y)
    stress, moment = site.columns.above(x, y)
    applied = Forces.none(slices)
    _press_ground(frame, slices, applied)
    _press_faces(frame, slices, applied)
    for (x_at, y_at), force in frame.line_loads:
        on = lies_on(frame, slices, x_at, y_at)
        applied.add(slices, slices.holding(x_at - frame.tiny), (x_at, y_at), (force[0] * on, force[1] * on))
    for (x_at, y_at), force, tip in frame.wall_loads:
        on = is_within(slices, tip[None])
        applied.add(slices, slices.holding(x_at), (x_at, y_at), (force[0] * on, force[1] * on))
    for patch, traction in frame.spread_loads:
        spread_over(frame, slices, patch, traction, applied)
    _fill_crack(frame, slices, applied)
    bars, factored, barred = None, None, np.zeros(len(x), dtype=bool)
    if frame.legs or frame.holding_force:
        bars, factored, barred = support_forces(frame, slices)
        applied = applied.plus(bars)
    water = site.pore_pressure(x, y, slices.material)
    return Loading(
        stress * slices.width,
        moment * slices.width,
        water,
        site.added_cohesion(x, y, slices.material),
        applied,
        factored,
        _submerge(frame, slices, applied) if len(site.ponds.segments) else None,
        added_friction=site.added_friction(x, y, slices.material) if site.fields else None,
        bars=bars,
        barred=barred,
        planes=on_planes(frame, slices, water),
    )


def _press_ground(frame: Frame, slices: Slices, forces: Forces) -> None:
    if frame.pressure.start.any() or frame.pressure.slope.any():
        down = frame.pressure.at(slices.x) * slices.width
        forces.x[:] += down * slices.top_slope
        forces.y[:] -= down
        forces.moment[:] -= down * slices.top_slope * (slices.top - slices.y)
    if frame.push.start.any() or frame.push.slope.any():
        level = frame.sign * frame.push.at(slices.x) * slices.width
        forces.x[:] += level
        forces.moment[:] -= level * (slices.top - slices.y)


def _press_faces(frame: Frame, slices: Slices, forces: Forces) -> None:
    """The pressure on the part of each vertical face that belongs to the mass."""
    for ((x, first), (_, last)), at_ends in zip(frame.faces.segments, frame.faces.pressures, strict=True):
        push = 1 if first > last else -1  # the soil lies on the segment's left
        inside = x + 2 * push * frame.tiny
        index = slices.holding(inside)
        levels, pressures = np.array([first, last])[::-push], at_ends[::-push]
        low = np.clip(slices.base[np.arange(len(index)), index + (push < 0)], *levels)
        height = (levels[1] - low) * ((slices.edges[:, 0] < inside) & (inside < slices.edges[:, -1]))
        for share, pressure in ((1 / 3, np.interp(low, levels, pressures)), (2 / 3, pressures[1])):
            forces.add(slices, index, (x, low + share * height), (push * pressure * height / 2, 0 * low))


def _head(frame: Frame, slices: Slices) -> tuple[Floats, Floats, Floats]:
    """The x and y of the upper end of each surface, and the height of soil that stands above it."""
    x, y = slices.edges[:, -1], slices.base[:, -1]
    beyond = frame.top.at(x, frame.top.piece(x + frame.tiny))
    return (
        x,
        y,
        np.maximum(np.minimum(slices.top[:, -1] + slices.top_slope[:, -1] * slices.width[:, -1] / 2, beyond) - y, 0),
    )


def _fill_crack(frame: Frame, slices: Slices, forces: Forces) -> None:
    """Water stands in a crack to the model's depth, or to the head of the ground water at its foot if that is more."""
    x, y, height = _head(frame, slices)
    if height.max(initial=0.0) <= frame.tiny:
        return
    site, index = frame.site, slices.holding(np.inf)
    unit_weight, crack = site.model.water_unit_weight, site.model.tension_crack
    pond = frame.pond.at(x - frame.tiny)
    head = np.maximum(site.water.pressure(*frame.world(x, y)) / unit_weight, 0.0)
    head = np.maximum(np.minimum(head, height), np.minimum(crack.water_depth if crack else 0.0, height))
    head = np.where(pond > 0, height + pond / unit_weight, head)
    wet = np.minimum(head, height)
    for share, pressure in ((1 / 3, unit_weight * head), (2 / 3, unit_weight * (head - wet))):
        forces.add(slices, index, (x, y + share * wet), (-pressure * wet / 2, 0 * x))


def _submerge(frame: Frame, slices: Slices, forces: Forces) -> Floats:
    """The thrust on each side of still water at the level of the pond over the toe, which carries no shear.

    It counts in full for a drowned mass and in proportion to the drowned share of its height otherwise, so that the
    factor passes without a jump from that of total side forces, with no pond, to that of the buoyant slope.
    """
    unit_weight, sides = frame.site.model.water_unit_weight, slices.sides()
    x, toe = slices.edges[:, :1], slices.base[:, :1]
    piece = frame.top.piece(x - frame.tiny)
    pond = frame.pond.at(x, frame.pond.piece(x - frame.tiny))
    depth = np.where(pond > 0, np.maximum(frame.top.at(x, piece) + pond / unit_weight - toe, 0.0), 0.0)
    depth = np.where(
        x > frame.tiny, depth, np.maximum(frame.site.water.pressure(*frame.world(x, toe)), 0) / unit_weight
    )
    weight = unit_weight * np.minimum(depth / np.maximum(sides.max(axis=1, keepdims=True) - toe, frame.tiny), 1.0)
    level = toe + depth
    thrust = weight / 2 * (np.maximum(level - slices.base, 0) ** 2 - np.maximum(level - sides, 0) ** 2)
    thrust *= (slices.edges > x) & (slices.edges < slices.edges[:, -1:])
    # The couples that pressures taken at the middle of the top and base miss: with them still water balances exactly.
    top, base = slices.top_slope * slices.width, slices.sin * slices.length
    forces.moment[:] += weight / 12 * (top**3 * (slices.top < level) - base**3 * (slices.y < level))
    return np.asarray(thrust)
