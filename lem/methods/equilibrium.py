"""The equilibrium of slices, shared by every method (after Morgenstern & Price 1965, and Fredlund & Krahn 1977).

In a frame, with k = 1 / F, a base carries the effective normal force N and the shear S = k (C + N tan phi).
The slice towards the toe pushes on it with (E, X), where X = lambda f E. With T and P the known forces along the base
(towards the head) and normal to it (into the slice), and d the change from the slice's toe side to its head side:

    dE (cos a + k tan phi sin a) + dX (sin a - k tan phi cos a) = T + k (C - P tan phi)

E is zero at the toe. Forces balance if it is zero at the head too, and moments if M + sum(x dX - y dE) = 0, where
(x, y) is the middle of the base as seen from the axis and M the sum of the known moments about those middles.
"""

from dataclasses import dataclass

import numpy as np

from ...model import Bools, Floats, Ints
from ..slices import Loading, Slices
from .roots import rising_root

TOLERANCE = 1e-8
"""The imbalance that is accepted, as a share of the forces that drive the mass."""
STEEPEST = float(np.radians(80))
"""The greatest arctan(lambda) that is tried."""


@dataclass(frozen=True, eq=False)
class Balance:
    """The imbalance of force and of moment in each row, each followed by its derivatives by k and by lambda."""

    force: list[Floats]
    moment: list[Floats]
    thrust: Floats
    """dE of each slice."""
    shear: Floats
    """dX of each slice."""


class Equilibrium:
    """The equations of a batch of sliced masses. `side` is f on each side, or None for f = 1.

    With an `offset` g on each side, X = lambda (f E + g).
    """

    def __init__(
        self, slices: Slices, loading: Loading, kh: Floats | float, kv: float, strength: tuple[Floats, Floats],
        side: Floats | None = None, offset: Floats | None = None,
    ) -> None:  # fmt: skip
        self.side, self.sin, self.cos = side, slices.sin, slices.cos
        self.offset = None if offset is None else np.diff(offset)
        self.cohesion, self.friction = strength[0] * slices.length, strength[1] * slices.live
        self.along, self.normal = resolve(slices, loading, kh, kv)
        self.moment = np.sum(loading.applied.moment + kh * loading.weight_moment, axis=1)
        if loading.side_water is not None:
            # Its couples cancel between neighbours, except that each takes them about the middle of its own base.
            self.moment -= _dot(slices.y - slices.y[:, :1], np.diff(loading.side_water))
        self.bar_along = self.bar_normal = self.bar_moment = None
        if bars := loading.factored:
            self.bar_along, self.bar_normal = (
                bars.x * self.cos + bars.y * self.sin,
                bars.y * self.cos - bars.x * self.sin,
            )
            self.bar_moment = bars.moment.sum(axis=1)
        x, y = slices.shapes.axis()
        self.x, self.y = slices.x - x, slices.y - y
        self.scale = np.abs(self.along).sum(axis=1)
        self.arm = np.hypot(self.x[:, 0], self.y[:, 0])
        self.span = slices.edges[:, -1] - slices.edges[:, 0]
        resisting = self.cohesion - self.friction * self.normal
        self._terms = np.stack(
            [
                self.sin,
                self.cos,
                self.friction * self.sin,
                self.friction * self.cos,
                self.along,
                resisting,
                self.x,
                self.y,
            ]
        )

    def balance(self, rows: Ints, k: Floats, ratio: Floats | None = None, *, by_ratio: bool = False) -> Balance:
        """March from toe to head at k = 1 / F and λ = `ratio` (None: no interslice shear).

        On each slice, with α the angle of its base and the other symbols as above,

            m dE + λ n d(f E + g) = T + k R
            m = cos α + k tan φ sin α,    n = sin α - k tan φ cos α,    R = C - P tan φ

        m is `m_alpha` and n is `n_alpha`. dE is `thrust`, d(f E + g) is `unit_shear`, and dX is λ times that.
        A factored bar adds its force along the base to R, and takes k tan φ times its normal force from it.
        The derivatives by k and by λ solve the same equation, with these on the right:

            d(k R)/dk - dE tan φ sin α + dX tan φ cos α,    -n d(f E + g)
        """
        sin, cos, tan_sin, tan_cos, along, resisting, x, y = self._take(rows)
        k_by_slice, source_by_k, moment, bar_moment = k[:, None], resisting, self.moment[rows], 0.0
        if self.bar_along is not None and self.bar_normal is not None and self.bar_moment is not None:
            gripped = k_by_slice * self.friction[rows] * self.bar_normal[rows]
            resisting = resisting + self.bar_along[rows] - gripped
            source_by_k, bar_moment = resisting - gripped, self.bar_moment[rows]
        m_alpha, source = cos + k_by_slice * tan_sin, along + k_by_slice * resisting
        if ratio is None:
            thrust = source / m_alpha
            by_k = (source_by_k - thrust * tan_sin) / m_alpha
            moments = [moment + k * bar_moment - _dot(y, thrust), bar_moment - _dot(y, by_k)]
            return Balance([thrust.sum(axis=1), by_k.sum(axis=1)], moments, thrust, np.zeros(()))

        n_alpha, ratios = sin - k_by_slice * tan_cos, ratio[:, None]
        side = None if self.side is None else self.side[rows]
        march = _March(m_alpha, n_alpha, ratios, side)
        if self.offset is None:
            thrust, unit_shear = march(source)
        else:
            thrust, unit_shear = march(source - n_alpha * ratios * self.offset[rows])
            unit_shear = unit_shear + self.offset[rows]
        shear = ratios * unit_shear
        steps = [(thrust, unit_shear), march(source_by_k - thrust * tan_sin + shear * tan_cos)]
        if by_ratio:
            steps.append(march(-n_alpha * unit_shear))
        moments = [ratio * _dot(x, step[1]) - _dot(y, step[0]) for step in steps]
        moments[0] += moment + k * bar_moment
        moments[1] += bar_moment
        if by_ratio:
            moments[2] += _dot(x, unit_shear)
        return Balance([step[0].sum(axis=1) for step in steps], moments, thrust, shear)

    def limits(self, rows: Ints, ratio: Floats | None) -> tuple[Floats, Floats]:
        """The range of k in which m-alpha is positive on both sides of every slice."""
        sin, cos, tan_sin, tan_cos = self._take(rows, 4)
        low, high = np.zeros(len(rows)), np.full(len(rows), np.inf)
        sides = [1.0] if self.side is None or ratio is None else [self.side[rows, :-1], self.side[rows, 1:]]
        for side in sides:
            constant, slope = cos, tan_sin
            if ratio is not None:
                constant, slope = cos + ratio[:, None] * side * sin, tan_sin - ratio[:, None] * side * tan_cos
            # Where m-alpha is not positive for a very large F, the side force would lean past the base's normal.
            steepest = np.max(-slope / constant, axis=1)
            high = np.minimum(high, np.where(constant.min(axis=1) > 0, 1 / np.maximum(steepest, 1e-300), 0.0))
        return low, np.where(high > 1e6, np.inf, high)

    def by_moment(self, rows: Ints, ratio: Floats | None = None) -> Floats:
        """The k at which moments about the axis balance for a given lambda (None: no side shear)."""
        scale = (self.scale * self.arm)[rows]

        def residual(some: Ints, k: Floats) -> tuple[Floats, Floats]:
            value, slope = self.balance(rows[some], k, None if ratio is None else ratio[some]).moment
            return value / scale[some], slope / scale[some]

        _, cos, _, _, along, resisting, _, y = self._take(rows)
        driving = _dot(y, along / cos) - self.moment[rows]
        low, high = self.limits(rows, ratio)
        start = _inside(driving / -_dot(y, resisting / cos), high)
        start[driving <= 1e-6 * scale] = np.nan
        return rising_root(residual, start, low, high, tolerance=TOLERANCE, narrowest=1e-4)

    def by_force(self, rows: Ints, ratio: Floats | None) -> Floats:
        """The k at which forces balance for a given lambda."""
        return self._by_force(rows, ratio, self._estimate(rows))[0]

    def by_both(self, rows: Ints, k: Floats) -> tuple[Floats, Floats]:
        """The k and lambda at which forces and moments both balance, and Ff rises through Fm as lambda grows.

        `k` only saves steps: for each lambda the root in k is bracketed.
        """
        gap = _Gap(self, rows, np.where(np.isnan(k), self._estimate(rows), k))
        low, high = self.ratio_limits(rows)
        sin, along = self.sin[rows], np.abs(self.along[rows])
        # The mean angle of the base, weighted by what drives it, is near the answer and depends on the mass alone.
        start = np.clip(0.6 * np.arcsin(_dot(sin, along) / self.scale[rows]), 0.7 * low, 0.7 * high)
        angle = rising_root(gap, start, low, high, tolerance=TOLERANCE, narrowest=0.1)
        return np.where(np.isnan(angle), np.nan, gap.k), np.tan(angle)

    def by_scan(self, rows: Ints) -> tuple[Floats, Floats]:
        """As `by_both`, for any crossing of Ff and Fm: of those that a scan brackets, the nearest to lambda = 0."""
        count = 16
        low, high = self.ratio_limits(rows)
        angles = low[:, None] + (high - low)[:, None] * (0.5 - 0.4995 * np.cos(np.linspace(0, np.pi, count)))
        many = np.repeat(rows, count)
        scan = _Gap(self, many, self._estimate(many))
        values = scan(np.arange(len(many)), angles.ravel())[0].reshape(-1, count)
        distance = np.where(values[:, 1:] * values[:, :-1] < 0, np.abs(angles[:, 1:] + angles[:, :-1]), np.inf)
        each, first = np.arange(len(rows)), distance.argmin(axis=1)
        low, high, sign = angles[each, first], angles[each, first + 1], np.sign(values[each, first + 1])
        gap = _Gap(self, rows, scan.k.reshape(-1, count)[each, first], sign)
        start = np.where(np.isfinite(distance[each, first]), (low + high) / 2, np.nan)
        angle = rising_root(gap, start, low, high, tolerance=TOLERANCE, narrowest=1e-3)
        return np.where(np.isnan(angle), np.nan, gap.k), np.tan(angle)

    def idle(self) -> Bools:
        """Whether nothing drives each mass, were there no shear between its slices."""
        return np.asarray(np.sum(self.along / self.cos, axis=1) >= -1e-6 * self.scale)

    def ratio_limits(self, rows: Ints) -> tuple[Floats, Floats]:
        """The range of arctan(lambda) in which no side force leans past the normal to a base."""
        lean = self.sin[rows] / self.cos[rows]
        if self.side is not None:
            lean = np.hstack([lean * self.side[rows, :-1], lean * self.side[rows, 1:]])
        low, high = np.arctan(lean.max(axis=1)) - np.pi / 2, np.arctan(lean.min(axis=1)) + np.pi / 2
        return np.maximum(low, -STEEPEST), np.minimum(high, STEEPEST)

    def _by_force(
        self, rows: Ints, ratio: Floats | None, start: Floats, by_ratio: bool = False
    ) -> tuple[Floats, Floats]:
        """The root, and the rows of `Balance.force` and `Balance.moment` there."""
        last = np.full((6 if by_ratio else 4, len(rows)), np.nan)

        def residual(some: Ints, k: Floats) -> tuple[Floats, Floats]:
            balance = self.balance(rows[some], k, None if ratio is None else ratio[some], by_ratio=by_ratio)
            last[:, some] = found = np.array([*balance.force, *balance.moment]) / self.scale[rows[some]]
            return found[0], found[1]

        low, high = self.limits(rows, ratio)
        k = rising_root(
            residual, _inside(start, high), low, high, tolerance=1e-4 if by_ratio else TOLERANCE, narrowest=0.01
        )
        return np.where(k > 1e-6, k, np.nan), last

    def _estimate(self, rows: Ints) -> Floats:
        return np.asarray(-self.along[rows].sum(axis=1) / self._terms[5, rows].sum(axis=1))

    def _take(self, rows: Ints, count: int = 8) -> Floats:
        return self._terms[:count].take(rows, axis=1)


class _Gap:
    """The moment that is left over when forces balance, against arctan(lambda); positive where Ff exceeds Fm."""

    def __init__(self, equations: Equilibrium, rows: Ints, k: Floats, sign: Floats | None = None) -> None:
        self.equations, self.rows, self.k = equations, rows, k.copy()
        self.scale = -(1.0 if sign is None else sign) / equations.span[rows]
        self.ratio, self.drift = np.zeros((2, len(rows)))

    def __call__(self, some: Ints, angle: Floats) -> tuple[Floats, Floats]:
        ratio = np.tan(angle)
        start = self.k[some] + self.drift[some] * (ratio - self.ratio[some])
        k, last = self.equations._by_force(self.rows[some], ratio, start, by_ratio=True)
        force, force_by_k, force_by_ratio, moment, moment_by_k, moment_by_ratio = last
        # One more Newton step in k is taken on paper, which squares the error that was left.
        step, drift = np.where(force == 0, 0.0, -force / force_by_k), -force_by_ratio / force_by_k
        found = np.isfinite(k)
        kept = some[found]
        self.k[kept], self.ratio[kept], self.drift[kept] = (k + step)[found], ratio[found], drift[found]
        value = np.where(found, moment + moment_by_k * step, np.nan)
        return value * self.scale[some], (moment_by_ratio + moment_by_k * drift) * (1 + ratio**2) * self.scale[some]


class _March:
    """Solves m dE + λ n d(f E) = source from the toe, for dE and d(f E).

    With t and h the values of m + λ n f on a slice's toe and head side, E_head = (t E_toe + source) / h. `transfer` is
    the running product of t / h, which turns that recurrence into a running sum.
    """

    def __init__(self, m_alpha: Floats, n_alpha: Floats, ratio: Floats, side: Floats | None) -> None:
        self.side = side
        if side is None:
            self.weight = 1 / (m_alpha + ratio * n_alpha)
        else:
            toe, head = m_alpha + ratio * n_alpha * side[:, :-1], m_alpha + ratio * n_alpha * side[:, 1:]
            self.transfer = np.cumprod(toe / head, axis=1)
            self.weight = 1 / (head * self.transfer)

    def __call__(self, source: Floats) -> tuple[Floats, Floats]:
        change = source * self.weight
        if self.side is None:
            return change, change
        thrust = self.transfer * np.cumsum(change, axis=1)
        return np.diff(thrust, prepend=0.0), np.diff(thrust * self.side[:, 1:], prepend=0.0)


def resolve(slices: Slices, loading: Loading, kh: Floats | float, kv: float) -> tuple[Floats, Floats]:
    """T and P, the known forces on each slice along its base and normal to it, water on the base included.

        T = H cos α + V sin α,    P = V cos α - H sin α + u l

    H = Qx - kh W - dU and V = Qy - (1 - kv) W, with W the weight, Q the applied loads, U still water's thrust on the
    sides, u the pore pressure, and l and α the length and angle of the base.
    """
    x, y = loading.applied.x - kh * loading.weight, loading.applied.y - (1 - kv) * loading.weight
    if loading.side_water is not None:
        x = x - np.diff(loading.side_water)
    return x * slices.cos + y * slices.sin, y * slices.cos - x * slices.sin + loading.pore_pressure * slices.length


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def _inside(k: Floats, high: Floats) -> Floats:
    return np.asarray(np.minimum(np.where((k > 0) & (k < 1e6), k, 1.0), 0.9 * high))
