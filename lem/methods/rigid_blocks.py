"""The factor of safety of a mass that slides as rigid blocks, which shear past one another at each bend of its base.

A method of slices assumes the side forces. Here they are instead the greatest that the soil allows, as they must be
for the mass to move (after Sarma 1979, and Donald & Chen 1997). Along a straight base in one soil, equilibrium fixes
only the part Q of the side force R = (E, X) that lies along the unit vector a = (m, n) / |(m, n)| of `equilibrium`:

    dQ = (T + k (C - P tan phi)) / |(m, n)|

Where a turns to b, R may be any force with R·a = Q that no plane from the bend to the ground fails under. With d and p
the directions along and normal to such a plane, L the load on the soil between it and the vertical, and c, u and
tan phi its whole cohesion, water force and mean friction, that is g·R <= h for either sign in

    g = ±d - k tan phi p,    h = k (c - u tan phi) - g·L + max(g·B, 0)

B is the pull of the bars that the plane cuts. The greatest R·b goes on to the next block, and the factor is the one
that leaves nothing over at the head. In one soil this is an upper bound; it is an estimate where a plane cuts several.
"""

from dataclasses import dataclass

import numpy as np

from ...model import OUTSIDE, Bools, Floats, Ints
from ..slices import Frame, Loading, Slices
from .equilibrium import Equilibrium
from .roots import rising_root

_LEANS = np.array([-2.6, -1.6, -1.05, -0.65, -0.3, 0.0, 0.3, 0.65, 1.05, 1.6, 2.6])
"""How far along the ground each plane comes up from above its bend, in depths of that bend."""
_SHARES = (np.arange(6) + 0.5) / 6
"""Where each plane is sampled."""
_LEAST_SPARED = 0.55, 0.75
"""The least shares of a plane's cohesion and friction that are left when a weak bed spares the soil above it."""


@dataclass(frozen=True, eq=False)
class _Planes:
    """Planes from bends to the ground, shaped (row, bend, plane). `cohesion` is infinite on one that cannot shear."""

    run: Floats
    rise: Floats
    load_x: Floats
    load_y: Floats
    cohesion: Floats
    friction: Floats
    water: Floats
    pull: Floats
    """B, with two leading axes: the bars that are not factored and those that are, then x and y."""


class RigidBlocks:
    """The blocks of masses in one frame. Planes are also tried up to `marks`, which are distances along `ground`."""

    def __init__(self, frame: Frame, ground: Floats, marks: Floats) -> None:
        self.frame, self.ground, self.marks = frame, ground, marks
        self.distance = np.append(0.0, np.cumsum(np.hypot(*np.diff(ground, axis=0).T)))

    def factor(self, slices: Slices, loading: Loading, equations: Equilibrium, start: Floats) -> Floats:
        """The factor of each mass, or NaN if its blocks cannot move. `start` is a guess at 1 / F."""
        turns = np.abs(np.diff(slices.sin)) + np.abs(np.diff(equations.friction)) > 1e-5
        turns &= slices.live[:, 1:]
        before = np.argsort(~turns, axis=1, kind="stable")[:, : turns.sum(axis=1).max()]
        bends = np.take_along_axis(turns, before, axis=1)
        planes = self._planes(slices, loading, before + 1, bends)

        def residual(rows: Ints, k: Floats) -> tuple[Floats, Floats]:
            twice = np.tile(rows, 2)
            left = _left_over(equations, planes, before, bends, twice, np.append(k, 1.001 * k))
            value, further = np.where(np.isfinite(left), left / equations.scale[twice], np.nan).reshape(2, -1)
            return value, (further - value) / (0.001 * k)

        return 1 / rising_root(residual, start, 0.2 * start, 3 * start, tolerance=1e-4, narrowest=0.05)

    def _planes(self, slices: Slices, loading: Loading, sides: Ints, bends: Bools) -> _Planes:
        frame, row = self.frame, np.nonzero(bends)[0]
        side = sides[bends]
        x, y = slices.edges[row, side, None], slices.base[row, side, None]
        above = np.interp(x, self.ground[:, 0], self.distance)
        nearest = np.clip(np.searchsorted(self.marks, above) + np.arange(-2, 2), 0, len(self.marks) - 1)
        stations = np.hstack([above + _LEANS * (frame.top.at(x) - y), self.marks[nearest]])
        top_x, top_y = (np.interp(stations, self.distance, each) for each in self.ground.T)
        run, rise = top_x - x, top_y - y
        length = np.maximum(np.hypot(run, rise), frame.tiny)
        run, rise = run / length, rise / length
        inside = (top_x >= slices.edges[row, :1]) & (top_x <= slices.edges[row, -1:])
        for each in (side - 1, side):
            inside &= rise * slices.cos[row, each, None] - run * slices.sin[row, each, None] > 0.05

        at = frame.world(
            x[..., None] + (top_x - x)[..., None] * _SHARES, y[..., None] + (top_y - y)[..., None] * _SHARES
        )
        overburden = frame.site.columns.above(*at)[0]
        cohesion, friction, water = self._strength(*at, overburden, np.degrees(np.arctan(rise / run)))
        weight, seismic = overburden.mean(axis=-1) * (top_x - x), frame.site.model.seismic
        load_x, load_y = self._ground_load(top_x) - self._ground_load(x)
        load_x = load_x - seismic.kh * weight
        if loading.side_water is not None:
            load_x += loading.side_water[row, side, None]
        columns = run, rise, load_x, load_y - (1 - seismic.kv) * weight
        spread = np.zeros((11, *bends.shape, stations.shape[1]))
        spread[:7, bends] = *columns, np.where(inside, cohesion * length, np.inf), friction, water * length
        if frame.bars:
            spread[7:, bends] = self._pull(x, y, run, rise).reshape(4, *run.shape)
        run, rise, load_x, load_y, cohesion, friction, water = spread[:7]
        return _Planes(run, rise, load_x, load_y, cohesion, friction, water, spread[7:].reshape(2, 2, *run.shape))

    def _pull(self, x: Floats, y: Floats, run: Floats, rise: Floats) -> Floats:
        """The greatest force of the bars on the soil to the head's side of each plane."""
        pull = np.zeros((2, 2, *run.shape))
        for leg in self.frame.bar_legs:
            start, end = leg.ends
            length = np.hypot(*(end - start))
            direction = (end - start) / length
            across = direction[0] * rise - direction[1] * run
            on_bar = ((x - start[0]) * rise - (y - start[1]) * run) / across
            on_plane = ((x - start[0]) * direction[1] - (y - start[1]) * direction[0]) / across
            cut = (on_bar > 0) & (on_bar < length) & (on_plane > 0)
            for part, tension in zip(pull, leg.bar.split(leg.bar.capacity.at(leg.start + on_bar[cut])), strict=True):
                part[:, cut] -= np.outer(direction, tension * np.sign(across[cut]))
        return pull

    def _strength(self, x: Floats, y: Floats, overburden: Floats, angle: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean cohesion, tan(phi) and pore pressure of planes. Friction counts most where the soil is deepest."""
        site = self.frame.site
        material = site.columns.material_at(x, y)
        soil = material != OUTSIDE
        material = np.where(soil, material, 0)
        pressure = site.pore_pressure(x, y, material)
        stress = np.maximum(overburden - pressure, 0.05 * overburden)
        cohesion, friction = np.zeros((2, *x.shape))
        for index, lines in enumerate(site.strengths):
            here = material == index
            cohesion[here], friction[here] = lines.tangent(stress[here])
        cohesion, friction = (
            cohesion + site.added_cohesion(x, y, material),
            friction + site.added_friction(x, y, material),
        )
        if site.is_oriented:
            cohesion, friction = site.oriented(
                (cohesion, friction), material, angle[..., None] + 0 * x, self.frame.sign, stress
            )
        # In a thick weak bed the soil flows round a bend, and spares the stronger soil above: take the harmonic mean.
        in_bed = np.maximum(*(cohesion[..., [near]] + friction[..., [near]] * stress for near in (0, 1)))
        ratio = np.maximum((cohesion + friction * stress) / in_bed, 1.0)
        spared = np.nan_to_num(1 / (ratio.mean(axis=-1) * np.mean(1 / ratio, axis=-1)), nan=1.0)
        mean_friction = np.sum(friction * stress, axis=-1) / np.maximum(stress.sum(axis=-1), np.finfo(float).tiny)
        cohesion = np.where(site.impenetrable[material], np.inf, cohesion)
        of_cohesion, of_friction = (np.maximum(spared, least) for least in _LEAST_SPARED)
        mean_cohesion = np.where(soil, cohesion, 0.0).mean(axis=-1)
        return mean_cohesion * of_cohesion, mean_friction * of_friction, pressure.mean(axis=-1)

    def _ground_load(self, x: Floats) -> Floats:
        """The sum of the loads on the ground to the left of each x, as its two components on a new first axis."""
        frame = self.frame
        knots = np.union1d(frame.pressure.x, frame.top.x)
        middle = (knots[1:] + knots[:-1]) / 2
        direction = np.array([frame.top.slope[frame.top.piece(middle)], -np.ones_like(middle)])
        whole = direction * frame.pressure.at(middle) * np.diff(knots)
        piece = np.searchsorted(knots[1:-1], x)
        part = frame.pressure.at((knots[piece] + x) / 2) * (x - knots[piece])
        load = (np.cumsum(whole, axis=1) - whole)[:, piece] + direction[:, piece] * part
        pushed, piece = (
            frame.push.at((frame.push.x[1:] + frame.push.x[:-1]) / 2) * np.diff(frame.push.x),
            frame.push.piece(x),
        )
        part = frame.push.at((frame.push.x[piece] + x) / 2, piece) * (x - frame.push.x[piece])
        load[0] += frame.sign * ((np.cumsum(pushed) - pushed)[piece] + part)
        for at, force in frame.line_loads:
            load += np.multiply.outer(force, x > at[0])
        for patch, traction in frame.spread_loads:
            along = np.append(0.0, np.cumsum(np.hypot(*np.diff(patch, axis=0).T)))
            load += np.multiply.outer(traction, np.interp(x, patch[:, 0], along))
        return np.asarray(load)


def _left_over(equations: Equilibrium, planes: _Planes, before: Ints, bends: Bools, rows: Ints, k: Floats) -> Floats:
    """Q at the head of some masses. `before` is the slice on the toe's side of each bend."""
    before, bends, friction = before[rows], bends[rows], k[:, None] * equations.friction[rows]
    m = equations.cos[rows] + friction * equations.sin[rows]
    n = equations.sin[rows] - friction * equations.cos[rows]
    size = np.hypot(m, n)
    gained = np.cumsum(equations.balance(rows, k).thrust * m / size, axis=1)
    blocks = np.diff(
        np.where(bends, np.take_along_axis(gained, before, axis=1), gained[:, -1:]), prepend=0.0, append=gained[:, -1:]
    )
    (ax, ay), (bx, by) = (
        [np.take_along_axis(each / size, index, axis=1)[..., None] for each in (m, n)] for index in (before, before + 1)
    )
    run, rise, friction = planes.run[rows], planes.rise[rows], k[:, None, None] * planes.friction[rows]
    strength = k[:, None, None] * planes.cohesion[rows] - friction * planes.water[rows]
    pull_x, pull_y = planes.pull[0][:, rows] + k[:, None, None] * planes.pull[1][:, rows]
    ratios, gains = [], []
    for sign in (1, -1):
        gx, gy = sign * run - friction * rise, sign * rise + friction * run
        # b = ratio a + slip g: these are the speeds of the block before and of the slip, if the next moves at 1.
        ratio, slip = (bx * gy - by * gx) / (ax * gy - ay * gx), (ax * by - ay * bx) / (ax * gy - ay * gx)
        held = np.maximum(gx * pull_x + gy * pull_y, 0.0)
        gain = slip * (strength + held - gx * planes.load_x[rows] - gy * planes.load_y[rows])
        moves = (ratio > 0) & (slip > 0) & bends[..., None]
        ratios.append(np.where(moves, ratio, 1.0))
        gains.append(np.where(moves, gain, np.where(bends[..., None], np.inf, 0.0)))
    ratio, gain, left = np.concatenate(ratios, axis=2), np.concatenate(gains, axis=2), blocks[:, 0]
    for bend in range(bends.shape[1]):
        left = np.min(ratio[:, bend] * left[:, None] + gain[:, bend], axis=1) + blocks[:, bend + 1]
    return np.asarray(left)
