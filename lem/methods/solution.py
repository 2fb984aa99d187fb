"""Solving a batch of sliced masses by one method of slices."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from ...model import Bools, Floats, Ints
from ..results import SurfaceResult
from ..slices import Circles, Fault, Frame, Loading, Slices
from ..slices.sides import sarma_shear
from .definitions import SliceMethod
from .equilibrium import Equilibrium, resolve
from .thrust_line import ThrustLine

LEAST_M_ALPHA = 0.2
"""Below this, the normal force on a base that rises towards the toe is not to be trusted (Whitman & Bailey 1967)."""


@dataclass(frozen=True, eq=False)
class Solution:
    """A method's answer for each row of a batch; NaN where it has none."""

    method: SliceMethod
    equations: Equilibrium
    k: Floats
    """The share of the strength that equilibrium calls for."""
    ratio: Floats
    correction: Floats
    simplified: Floats
    """Bishop's factor on the same circle, where the method found it on the way."""
    loading: Loading
    """With the forces that the bars do take."""

    @property
    def factor(self) -> Floats:
        """The factor of safety."""
        return self.correction / self.k

    def forces(self) -> tuple[Floats, Floats, Floats]:
        """The effective normal force on each base, and the changes in E and X across each slice."""
        equations = self.equations
        normal = -equations.normal
        if equations.bar_normal is not None:
            normal = normal - self.k[:, None] * equations.bar_normal
        if self.method.equations == "ordinary":
            return normal, np.zeros_like(normal), np.zeros_like(normal)
        balance = equations.balance(np.arange(len(self.k)), self.k, self.ratio)
        return normal - balance.thrust * equations.sin + balance.shear * equations.cos, balance.thrust, balance.shear

    def m_alpha(self) -> Floats:
        """The least cos(a - t) + sin(a - t) tan(phi) / F, among bases that dip less than the side force's angle t."""
        equations, side = self.equations, self.equations.side
        if self.method.equations == "ordinary":
            return np.ones_like(self.k)
        lean = self.ratio[:, None] * (1.0 if side is None else (side[:, 1:] + side[:, :-1]) / 2)
        cos, sin = equations.cos + lean * equations.sin, equations.sin - lean * equations.cos
        m_alpha = (cos + self.k[:, None] * equations.friction * sin) / np.sqrt(1 + lean**2)
        return np.asarray(
            np.min(m_alpha, axis=1, where=(sin < 0) & (equations.cohesion + equations.friction > 0), initial=1.0)
        )


class StagedFrame(Frame, ABC):
    """A frame in which a factor takes several solutions of the same slices, as that of rapid drawdown does."""

    @abstractmethod
    def solve(self, slices: Slices, loading: Loading, method: SliceMethod, ceiling: float) -> Solution:
        """The solution that gives the factor of each mass."""

    @abstractmethod
    def with_stages(self, slices: Slices, result: SurfaceResult) -> SurfaceResult:
        """The result on a batch of one, with what was found on the way."""


def solve(frame: Frame, slices: Slices, loading: Loading, method: SliceMethod, *, ceiling: float = np.inf) -> Solution:
    """The factor of safety of each mass. A search may pass a `ceiling`, far above which it needs no answer."""
    if isinstance(frame, StagedFrame):
        return frame.solve(slices, loading, method, ceiling)
    return solve_once(frame, slices, loading, method, ceiling=ceiling)


def solve_once(
    frame: Frame, slices: Slices, loading: Loading, method: SliceMethod, *, ceiling: float = np.inf
) -> Solution:
    """The factor of each mass under one loading.

    Bars and piles are passive: their capacity is a force that they can give, and need not. So each mass takes the
    greatest of its factors with all of them, without those that drive it at the friction that is mobilised, and with
    none. The last also rules out the false roots of a small mass under a force far greater than its weight.
    """
    solution = _solve_rows(
        frame, slices, loading, method, (slices.fault == Fault.NONE) & np.logical_not(loading.barred), ceiling
    )
    if loading.bars is None:
        return solution
    k = np.where(np.isnan(solution.k), 1 / solution.simplified, solution.k)[:, None]
    x, y = loading.bars.x, loading.bars.y
    if loading.factored:
        x, y = x + k * loading.factored.x, y + k * loading.factored.y
    gripped = k * solution.equations.friction * (x * slices.sin - y * slices.cos)
    crossed, driving = (x != 0) | (y != 0), x * slices.cos + y * slices.sin + gripped < 0
    held = crossed.any(axis=1) & np.isfinite(k[:, 0])
    mixed = driving.any(axis=1) & (crossed & ~driving).any(axis=1)
    slack = np.zeros_like(crossed)
    for released, rows in ((driving, mixed), (crossed, held)):
        if rows.any():
            other = _solve_rows(frame, slices, loading.released(released), method, rows, ceiling)
            unsolved = np.isnan(solution.k) & np.isfinite(other.k)
            better = (other.factor > solution.factor) | (unsolved & (other.simplified > solution.simplified))
            slack[better] = released[better]
            solution = _greater(frame, slices, solution, other, better, loading.released(slack))
    if not held.any():
        return solution
    idle = held & np.isnan(other.k) & np.isnan(other.simplified) & other.equations.idle()
    k = np.where(held & _driven_by_bars(solution, other), np.nan, solution.k)
    return replace(solution, k=k, simplified=np.where(idle & np.isnan(k), np.nan, solution.simplified))


def _greater(frame: Frame, slices: Slices, one: Solution, other: Solution, better: Bools, loading: Loading) -> Solution:
    """`one`, with the rows in which the `other` is `better`."""
    simplified = np.where(other.simplified > one.simplified, other.simplified, one.simplified)
    if not better.any():
        return replace(one, simplified=simplified)
    k, ratio, correction = (
        np.where(better, getattr(other, name), getattr(one, name)) for name in ("k", "ratio", "correction")
    )
    cohesion = np.where(better[:, None], other.equations.cohesion, one.equations.cohesion)
    friction = np.where(better[:, None], other.equations.friction, one.equations.friction)
    strength = cohesion / np.maximum(slices.length, frame.tiny), friction
    equations = _equations(frame, slices, loading, one.method, strength, _sides(frame, slices, loading, one.method))
    return Solution(one.method, equations, k, ratio, correction, simplified, loading)


def _driven_by_bars(solution: Solution, bare: Solution) -> Bools:
    """Where a mass has no solution without its bars, and with them is well under its simplified factor without."""
    rows = np.flatnonzero(np.isfinite(solution.k) & np.isnan(bare.k))
    driven = np.zeros(len(bare.k), dtype=bool)
    if len(rows):
        simple = np.fmax(bare.simplified[rows], 1 / bare.equations.by_force(rows, None))
        driven[rows] = (solution.factor[rows] < 0.9 * simple) | (np.isnan(simple) & bare.equations.idle()[rows])
    return driven


def _solve_rows(
    frame: Frame, slices: Slices, loading: Loading, method: SliceMethod, wanted: Bools, ceiling: float
) -> Solution:
    """A curved envelope is replaced by its line at each base's normal stress, until the stresses stay on them."""
    seismic, rows, sides = frame.site.model.seismic, np.flatnonzero(wanted), _sides(frame, slices, loading, method)
    envelopes = (*frame.site.strengths, *filter(None, frame.site.bedding_strengths))
    curved = loading.planes is not None or any(len(lines.breaks) for lines in envelopes)
    length = np.maximum(slices.length, frame.tiny)
    stress = -resolve(slices, loading, seismic.kh, seismic.kv)[1] / length if curved else np.zeros(())
    k, ratio, simplified = np.full((3, len(length)), np.nan)
    for _ in range(20):
        cohesion, friction = strength = _strength(frame, slices, loading, stress)
        equations = _equations(frame, slices, loading, method, strength, sides)
        k[rows], ratio[rows], simplified[rows] = _roots(
            equations, rows, method, isinstance(slices.shapes, Circles), ceiling
        )
        if method.equations == "both" and (loading.planes or frame.site.is_oriented):
            _slide_on_planes(slices, equations, rows[np.isnan(k[rows])], k, ratio)
        correction = _janbu_correction(slices, strength) if method.corrected else np.ones_like(k)
        solution = Solution(method, equations, k, ratio, correction, simplified, loading)
        if not curved:
            return solution
        stress = np.where(np.isnan(k)[:, None], stress, solution.forces()[0] / length)
        new_cohesion, new_friction = _strength(frame, slices, loading, stress)
        error = np.abs(new_cohesion - cohesion + (new_friction - friction) * stress) * slices.length
        rows = np.flatnonzero(np.isfinite(k) & (error.sum(axis=1) > 1e-6 * equations.scale))
        if not len(rows):
            break
    k[rows] = np.nan
    return solution


def _slide_on_planes(slices: Slices, equations: Equilibrium, rows: Ints, k: Floats, ratio: Floats) -> None:
    """Solve some masses by forces alone, if they lie on one plane of one friction: side forces then play no part."""
    alike = [
        np.ptp(np.where(slices.live, each, each[:, :1]), axis=1)[rows] < 1e-3
        for each in (slices.sin, equations.friction)
    ]
    if len(rows := rows[alike[0] & alike[1]]):
        k[rows], ratio[rows] = equations.by_force(rows, None), 0.0


def _sides(frame: Frame, slices: Slices, loading: Loading, method: SliceMethod) -> tuple[Floats | None, Floats | None]:
    """f and g of X = lambda (f E + g)."""
    if method.by_strength:
        return sarma_shear(frame, slices, loading)
    return method.side(frame, slices) if method.side else None, None


def _equations(
    frame: Frame, slices: Slices, loading: Loading, method: SliceMethod, strength: tuple[Floats, Floats],
    sides: tuple[Floats | None, Floats | None],
) -> Equilibrium:  # fmt: skip
    if method.equations == "thrust":
        return ThrustLine(frame, slices, loading, strength)
    seismic = frame.site.model.seismic
    return Equilibrium(slices, loading, seismic.kh, seismic.kv, strength, *sides)


def _strength(frame: Frame, slices: Slices, loading: Loading, stress: Floats) -> tuple[Floats, Floats]:
    """The cohesion and tan(phi) of each base."""
    cohesion, friction = base_strength(frame, slices, loading, stress)
    if loading.undrained is not None:
        drains = np.isnan(loading.undrained)
        cohesion, friction = np.where(drains, cohesion, loading.undrained), friction * drains
    return loading.planes.weaker(cohesion, friction, stress) if loading.planes else (cohesion, friction)


def base_strength(frame: Frame, slices: Slices, loading: Loading, stress: Floats) -> tuple[Floats, Floats]:
    """The cohesion and tan(phi) of the soil at each base, under an effective normal `stress`."""
    strengths = frame.site.strengths
    cohesion = np.array([lines.cohesion[0] for lines in strengths])[slices.material]
    friction = np.array([lines.friction[0] for lines in strengths])[slices.material]
    for index, lines in enumerate(strengths):
        if len(lines.breaks):
            here = slices.material == index
            cohesion[here], friction[here] = lines.tangent(stress[here])
    if loading.added_friction is not None:
        friction += loading.added_friction
    strength = cohesion + loading.added_cohesion, friction
    if frame.site.is_oriented:
        angle = np.degrees(np.arctan2(slices.sin, slices.cos))
        return frame.site.oriented(strength, slices.material, angle, frame.sign, stress)
    return strength


def _roots(
    equations: Equilibrium, rows: Ints, method: SliceMethod, circular: bool, ceiling: float
) -> tuple[Floats, Floats, Floats]:
    """k, lambda and Bishop's factor."""
    unknown, zero = np.full(len(rows), np.nan), np.zeros(len(rows))
    if method.equations == "ordinary":
        return _ordinary(equations)[rows], zero, unknown
    fixed = None if method.ratio is None else zero + method.ratio
    if method.equations == "moment":
        k = equations.by_moment(rows, fixed)
        return k, zero + (method.ratio or 0), 1 / k
    if method.equations == "force":
        return equations.by_force(rows, fixed), zero + (method.ratio or 0), unknown
    if method.equations == "thrust":
        return equations.by_force(rows, zero), zero, 1 / equations.by_moment(rows) if circular else unknown
    simple = equations.by_moment(rows) if circular else equations.by_force(rows, None)
    k, ratio = unknown.copy(), unknown.copy()
    # On circles Bishop's factor is near enough to the rigorous ones to say where those are worth seeking.
    hurried = circular and np.isfinite(ceiling)
    some = np.flatnonzero(simple * ceiling > 0.5 if hurried else equations.scale[rows] > 0)
    k[some], ratio[some] = equations.by_both(rows[some], simple[some])
    some = some[np.isnan(k[some]) & (simple[some] * ceiling > 1 if hurried else True)]
    if len(some):
        k[some], ratio[some] = equations.by_scan(rows[some])
    # Side shear of the wrong sign can balance a mass that nothing drives, as if it were sliding uphill.
    k[(k <= 0) | (np.isnan(simple) & equations.idle()[rows] & (ratio < 0))] = np.nan
    return k, ratio, 1 / simple if circular else unknown


def _ordinary(equations: Equilibrium) -> Floats:
    """Moments about the centre, with N found as if there were no side forces: N' = W cos a - u l under weight alone."""
    arm = equations.x * equations.sin - equations.y * equations.cos
    driving = -equations.moment - np.sum(arm * equations.along, axis=1)
    linear = np.sum(arm * (equations.cohesion - equations.friction * equations.normal), axis=1)
    square = np.zeros_like(linear)
    if equations.bar_along is not None and equations.bar_normal is not None and equations.bar_moment is not None:
        linear += equations.bar_moment + np.sum(arm * equations.bar_along, axis=1)
        square = -np.sum(arm * equations.friction * equations.bar_normal, axis=1)
    k = 2 * driving / (linear + np.sqrt(linear**2 + 4 * square * driving))
    return np.where((driving > 1e-6 * equations.scale * equations.arm) & (k > 0) & np.isfinite(k), k, np.nan)


def _janbu_correction(slices: Slices, strength: tuple[Floats, Floats]) -> Floats:
    """f0 = 1 + b (d/L - 1.4 (d/L)²), d being the depth below the chord L; it is held at its peak beyond d/L = 1/2.8."""
    x, y = slices.edges - slices.edges[:, :1], slices.base - slices.base[:, :1]
    run, rise = x[:, -1:], y[:, -1:]
    depth = np.minimum(np.max((x * rise - y * run) / (run**2 + rise**2), axis=1), 1 / 2.8)
    cohesive, frictional = (np.any((part > 0) & slices.live, axis=1) for part in strength)
    return np.asarray(1 + np.select([~frictional, ~cohesive], [0.69, 0.31], 0.5) * (depth - 1.4 * depth**2))
