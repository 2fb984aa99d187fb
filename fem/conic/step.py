"""One step of the primal-dual interior-point method: Nesterov-Todd scaling, and a predictor with correctors."""

from dataclasses import dataclass

import numpy as np

from ...model import Floats
from . import cones
from .programme import Iterate, Programme


@dataclass(frozen=True, eq=False)
class _Direction:
    x: Floats
    u: Floats
    m: float
    s: Floats
    scaled: Floats
    reach: float


class _Newton:
    """The optimality conditions linearised at an iterate. Each stress point condenses to a 3 x 3 tangent D, which
    leaves one stiffness matrix B' D B, bordered by the unknown m."""

    def __init__(self, programme: Programme, at: Iterate) -> None:
        self.programme = p = programme
        self.scaling, self.scaled = np.empty((len(p.a), 4)), np.empty_like(at.s)
        cones.scale(at.s, at.z, self.scaling, self.scaled)
        self.tangent, self.border = np.empty((len(at.x), 3, 3)), np.empty_like(at.x)
        self.corner = cones.condense(p.starts, p.b, p.tilt, p.g, p.compliance, self.scaling, self.tangent, self.border)
        self.cholesky = p.operator.factorise(self.tangent)
        self.column = p.operator.force(self.border)
        self.response: Floats | None = None

        self.unbalanced = p.load - p.operator.force(at.x)
        self.flow, self.slack = p.operator.strain(at.u), np.empty_like(at.s)
        if p.elastic:
            self.flow -= p.compliance[:, [0, 1, 1]] * (at.x if p.previous is None else at.x - p.previous)
        cones.residuals(p.starts, p.a + p.g * at.m, p.b, p.tilt, at.x, at.s, at.z, self.flow, self.slack)
        self.missing_strain = 1 - p.g @ at.z[:, 0]
        if p.varying is not None:
            self.column -= p.varying
            self.unbalanced -= at.m * p.varying
            self.missing_strain -= p.varying @ at.u

    def direction(self, aim: Floats) -> _Direction:
        """The step that removes every residual and makes W^-1 ds + W dz equal `aim`."""
        p = self.programme
        strain, dx = self.flow.copy(), np.empty_like(self.flow)
        total = cones.gather(p.starts, p.b, p.tilt, p.g, self.scaling, aim, self.slack, strain)
        cones.multiply(self.tangent, strain, dx)
        side = self.unbalanced - p.operator.force(dx)
        if self.response is None:
            du, self.response = self.cholesky.solve(side, self.column)
        else:
            (du,) = self.cholesky.solve(side)
        dm = total - self.column @ du - np.vdot(self.border, strain) - self.missing_strain
        dm = dm / (self.corner + self.column @ self.response) if p.previous is None else 0.0
        du = du + dm * self.response
        cones.multiply(self.tangent, strain + p.operator.strain(du), dx)
        dx -= dm * self.border
        ds, scaled = self.slack.copy(), np.empty((2, *aim.shape))
        cones.scatter(p.starts, p.b, p.tilt, dm * p.g, self.scaling, aim, dx, ds, scaled)
        reach = min(cones.reach(self.scaled, scaled[0]), cones.reach(self.scaled, scaled[1]))
        return _Direction(dx, du, float(dm), ds, scaled, reach)


def advance(programme: Programme, at: Iterate, *, centre: bool = False) -> Iterate:
    """The next iterate, for one factorisation. With `centre` the gap is held, and the step only removes residuals.

    Raises `ArithmeticError` when rounding leaves no usable step.
    """
    newton = _Newton(programme, at)
    aim = -newton.scaled
    step = newton.direction(aim)
    length = min(step.reach, 1.0)
    mu = at.gap / len(at.s) * (1.0 if centre else max((1 - length) ** 2, 0.02))
    cones.correct(newton.scaled, step.scaled, 0.0 if centre else min(1.0, 0.3 + 2 * length), mu, aim)
    step = newton.direction(aim)
    # The larger the matrix, the less a further solve costs beside its factorisation. A short step earns more.
    affordable = min(1 + programme.operator.unknowns // 30_000, 5)
    for count in range(max(affordable, 3)):
        if step.reach > (0.9 if count < affordable else 0.45):
            break
        cones.recentre(newton.scaled, step.scaled, min(1.0, 1.3 * step.reach + 0.2), mu, aim)
        longer = newton.direction(aim)
        if not longer.reach > step.reach:
            break
        step = longer
    length = min(0.98 * step.reach, 1.0)
    z = at.z.copy()
    cones.unscale(newton.scaling, step.scaled[1], length, z)
    x, m = at.x + length * step.x, at.m + length * step.m
    imbalance = max(at.imbalance * (1 - length), programme.unbalanced_share(x, m))
    after = Iterate(x, at.u + length * step.u, m, at.s + length * step.s, z, imbalance)
    if not (np.isfinite(after.m) and after.gap > 0):
        raise ArithmeticError("the interior-point step is not finite")
    return after
