"""The cone programme, and a point on the way to its solution."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model import Floats, Ints
from .operator import Operator

NO_TILT = np.empty((0, 3))


@dataclass(frozen=True, eq=False)
class Programme:
    """Find the least m, and stresses x = (p, q1, q2), tension positive, for which

        B' x = load                            equilibrium
        e |q| <= a - b p - t·q + g m           for each cone j of each point i, `starts[i] <= j < starts[i + 1]`

    `tilt` holds (t1, t2, e) for each cone; with no rows, t = 0 and e = 1. A cone with e = 0 is a half-space.

    With `elastic` the objective is m + x'Cx / 2, whose optimum is elastoplastic: B u = C x + plastic strain, the total
    of plastic strain being fixed by sum(g z0) = 1. Without, the material is rigid-plastic, and C only damps the steps.
    C is diag(compliance[0], compliance[1], compliance[1]). `stress_scale` is a guess at the size of each cone's s.

    With `previous` stresses x0 the programme is one elastoplastic increment: m keeps its starting value, the objective
    is (x - x0)'C(x - x0) / 2, and u is the increment of displacement. It has an answer only if the ground stands.

    With a `varying` load d, and g = 0, equilibrium is B' x = load - m d: the least m is minus the greatest multiple of
    d that the ground can carry.
    """

    operator: Operator
    load: Floats
    compliance: Floats
    starts: Ints
    a: Floats
    b: Floats
    g: Floats
    stress_scale: Floats
    elastic: bool
    previous: Floats | None = None
    varying: Floats | None = None
    tilt: Floats = field(default_factory=lambda: NO_TILT)

    @cached_property
    def owner(self) -> Ints:
        """The stress point of each cone."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def unbalanced_share(self, x: Floats, m: float) -> float:
        """The share of the load that stresses x leave out of balance; 0 if there is no load."""
        load = self.load if self.varying is None else self.load - m * self.varying
        total = np.abs(load).sum()
        return float(np.abs(load - self.operator.force(x)).sum() / total) if total else 0.0


@dataclass(frozen=True, eq=False)
class Iterate:
    """Stresses x, displacements u, the extra strength m, and each cone's slack s and plastic strain z.

    `imbalance` is the share that remains of the residuals with which the iteration began. A full step would leave
    none if its equations were solved exactly. They are not, so it is never less than the measured lack of equilibrium.
    """

    x: Floats
    u: Floats
    m: float
    s: Floats
    z: Floats
    imbalance: float = 1.0

    @cached_property
    def gap(self) -> float:
        """The duality gap: once the residuals are gone, the least m lies within this below `m`."""
        return float(np.vdot(self.s, self.z))


def cold_start(programme: Programme) -> Iterate:
    """No stress and no displacement, with every cone on its axis and on the central path."""
    s = np.zeros((len(programme.a), 3))
    s[:, 0] = programme.stress_scale
    z = np.zeros_like(s)
    z[:, 0] = 1 / (s[:, 0] * (np.sum(programme.g / s[:, 0]) or len(s)))
    operator = programme.operator
    return Iterate(np.zeros((operator.points, 3)), np.zeros(operator.unknowns), 0.0, s, z)
