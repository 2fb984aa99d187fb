"""Point-wise kernels of the interior-point method, for second-order cones of three dimensions.

Cone j belongs to stress point `owner[j]` and holds s = (a - b p - t·q + g m, e q1, e q2) = (a + g m, 0, 0) + M x. Row j
of `tilt` is (t1, t2, e); with no rows every cone has t = 0 and e = 1. The dual of s is z.
The Nesterov-Todd scaling W, with W z = W^-1 s = lambda, is kept as (eta, w0, w1, w2):

    W = eta [[w0, w'], [w, I + w w' / (1 + w0)]],    W^-2 = (2 Jw (Jw)' - J) / eta^2,    J = diag(1, -1, -1)

The method is that of Andersen, Roos and Terlaky (2003), Mathematical Programming 95.
"""

import math

from ...model import Floats, Ints
from ..jit import kernel

Vector = tuple[float, float, float]


@kernel
def _times(w0: float, w1: float, w2: float, factor: float, v0: float, v1: float, v2: float) -> Vector:
    """W v with `factor` eta; W^-1 v with w1 and w2 negated and `factor` 1 / eta."""
    dot = w1 * v1 + w2 * v2
    along = v0 + dot / (1 + w0)
    return factor * (w0 * v0 + dot), factor * (v1 + along * w1), factor * (v2 + along * w2)


@kernel
def _tilt(tilt: Floats, j: int) -> Vector:
    return (tilt[j, 0], tilt[j, 1], tilt[j, 2]) if len(tilt) else (0.0, 0.0, 1.0)


@kernel
def scale(s: Floats, z: Floats, scaling: Floats, scaled: Floats) -> None:
    """Fill in W and lambda."""
    for j in range(len(s)):
        size_s, size_z = math.sqrt(s[j, 1] ** 2 + s[j, 2] ** 2), math.sqrt(z[j, 1] ** 2 + z[j, 2] ** 2)
        root_s = math.sqrt((s[j, 0] - size_s) * (s[j, 0] + size_s))
        root_z = math.sqrt((z[j, 0] - size_z) * (z[j, 0] + size_z))
        dot = (s[j, 0] * z[j, 0] + s[j, 1] * z[j, 1] + s[j, 2] * z[j, 2]) / (root_s * root_z)
        half = 1 / math.sqrt(2 + 2 * dot)
        w1, w2 = half * (s[j, 1] / root_s - z[j, 1] / root_z), half * (s[j, 2] / root_s - z[j, 2] / root_z)
        w0, eta = math.sqrt(1 + w1 * w1 + w2 * w2), math.sqrt(root_s / root_z)
        scaling[j, 0], scaling[j, 1], scaling[j, 2], scaling[j, 3] = eta, w0, w1, w2
        scaled[j, 0], scaled[j, 1], scaled[j, 2] = _times(w0, w1, w2, eta, z[j, 0], z[j, 1], z[j, 2])


@kernel
def condense(
    starts: Ints,
    b: Floats,
    tilt: Floats,
    g: Floats,
    compliance: Floats,
    scaling: Floats,
    tangent: Floats,
    border: Floats,
) -> float:
    """Fill in D = (C + sum M'W^-2 M)^-1 and D v, with v = sum g M'W^-2 (1, 0, 0).

    Returns sum(g^2 W^-2[0, 0] - v'D v).
    """
    corner = 0.0
    for i in range(len(compliance)):
        h00, h11, h22 = compliance[i, 0], compliance[i, 1], compliance[i, 1]
        h01 = h02 = h12 = v0 = v1 = v2 = own = 0.0
        for j in range(starts[i], starts[i + 1]):
            k, w0, w1, w2 = 1 / scaling[j, 0] ** 2, scaling[j, 1], scaling[j, 2], scaling[j, 3]
            e0, e1, e2 = k * (2 * w0 * w0 - 1), -2 * k * w0 * w1, -2 * k * w0 * w2
            t1, t2, e = _tilt(tilt, j)
            r1, r2, k = e * e1 - t1 * e0, e * e2 - t2 * e0, k * e * e
            h00, h01, h02 = h00 + b[j] * b[j] * e0, h01 - b[j] * r1, h02 - b[j] * r2
            h11, h22 = (
                h11 + k * (2 * w1 * w1 + 1) - t1 * (r1 + e * e1),
                h22 + k * (2 * w2 * w2 + 1) - t2 * (r2 + e * e2),
            )
            h12 += 2 * k * w1 * w2 - t1 * r2 - t2 * e * e1
            v0, v1, v2, own = v0 - g[j] * b[j] * e0, v1 + g[j] * r1, v2 + g[j] * r2, own + g[j] * g[j] * e0
        # On a crack H spans more than the digits of a float. Damping it there keeps D true, and only slows the step.
        damping = 5e-14 * (h00 + h11 + h22)
        h00, h11, h22 = h00 + damping, h11 + damping, h22 + damping
        # Inverted through L d L', so that D stays positive definite.
        l1, l2 = h01 / h00, h02 / h00
        d1 = max(h11 - l1 * h01, 1e-15 * h11)
        l3 = (h12 - l1 * h02) / d1
        d2 = max(h22 - l2 * h02 - l3 * l3 * d1, 1e-15 * h22)
        l4 = l1 * l3 - l2
        t00, t01, t02 = 1 / h00 + l1 * l1 / d1 + l4 * l4 / d2, -l1 / d1 - l3 * l4 / d2, l4 / d2
        t11, t12, t22 = 1 / d1 + l3 * l3 / d2, -l3 / d2, 1 / d2
        tangent[i, 0, 0], tangent[i, 0, 1], tangent[i, 0, 2] = t00, t01, t02
        tangent[i, 1, 0], tangent[i, 1, 1], tangent[i, 1, 2] = t01, t11, t12
        tangent[i, 2, 0], tangent[i, 2, 1], tangent[i, 2, 2] = t02, t12, t22
        y1, y2 = v1 - l1 * v0, v2 - l3 * v1 + l4 * v0
        border[i, 0] = v0 / h00 - l1 * y1 / d1 + l4 * y2 / d2
        border[i, 1] = y1 / d1 - l3 * y2 / d2
        border[i, 2] = y2 / d2
        corner += max(own - v0 * v0 / h00 - y1 * y1 / d1 - y2 * y2 / d2, 0.0)
    return corner


@kernel
def residuals(
    starts: Ints, a: Floats, b: Floats, tilt: Floats, x: Floats, s: Floats, z: Floats, flow: Floats, slack: Floats
) -> None:
    """Add sum M' z to `flow`, and set `slack` to (a, 0, 0) + M x - s."""
    for i in range(len(x)):
        for j in range(starts[i], starts[i + 1]):
            flow[i, 0] -= b[j] * z[j, 0]
            t1, t2, e = _tilt(tilt, j)
            flow[i, 1] += e * z[j, 1] - t1 * z[j, 0]
            flow[i, 2] += e * z[j, 2] - t2 * z[j, 0]
            slack[j, 0] = a[j] - b[j] * x[i, 0] - t1 * x[i, 1] - t2 * x[i, 2] - s[j, 0]
            slack[j, 1], slack[j, 2] = e * x[i, 1] - s[j, 1], e * x[i, 2] - s[j, 2]


@kernel
def gather(
    starts: Ints, b: Floats, tilt: Floats, g: Floats, scaling: Floats, aim: Floats, slack: Floats, flow: Floats
) -> float:
    """Add sum M' y to `flow`, with y = W^-1 (aim - W^-1 slack). Returns sum(g y0)."""
    total = 0.0
    for i in range(len(flow)):
        for j in range(starts[i], starts[i + 1]):
            k, w0, w1, w2 = 1 / scaling[j, 0], scaling[j, 1], -scaling[j, 2], -scaling[j, 3]
            r0, r1, r2 = _times(w0, w1, w2, k, slack[j, 0], slack[j, 1], slack[j, 2])
            y0, y1, y2 = _times(w0, w1, w2, k, aim[j, 0] - r0, aim[j, 1] - r1, aim[j, 2] - r2)
            t1, t2, e = _tilt(tilt, j)
            flow[i, 0] -= b[j] * y0
            flow[i, 1] += e * y1 - t1 * y0
            flow[i, 2] += e * y2 - t2 * y0
            total += g[j] * y0
    return total


@kernel
def multiply(tangent: Floats, strain: Floats, out: Floats) -> None:
    """D times a vector at each point."""
    for i in range(len(out)):
        for row in range(3):
            out[i, row] = (
                tangent[i, row, 0] * strain[i, 0]
                + tangent[i, row, 1] * strain[i, 1]
                + tangent[i, row, 2] * strain[i, 2]
            )


@kernel
def scatter(
    starts: Ints,
    b: Floats,
    tilt: Floats,
    extra: Floats,
    scaling: Floats,
    aim: Floats,
    dx: Floats,
    ds: Floats,
    out: Floats,
) -> None:
    """Add M dx + (extra, 0, 0) to `ds`. Fill `out` with the scaled steps: W^-1 ds, and W dz = aim - W^-1 ds."""
    for i in range(len(dx)):
        for j in range(starts[i], starts[i + 1]):
            t1, t2, e = _tilt(tilt, j)
            ds[j, 0] += extra[j] - b[j] * dx[i, 0] - t1 * dx[i, 1] - t2 * dx[i, 2]
            ds[j, 1] += e * dx[i, 1]
            ds[j, 2] += e * dx[i, 2]
            k, w0, w1, w2 = 1 / scaling[j, 0], scaling[j, 1], -scaling[j, 2], -scaling[j, 3]
            r0, r1, r2 = _times(w0, w1, w2, k, ds[j, 0], ds[j, 1], ds[j, 2])
            out[0, j, 0], out[0, j, 1], out[0, j, 2] = r0, r1, r2
            out[1, j, 0], out[1, j, 1], out[1, j, 2] = aim[j, 0] - r0, aim[j, 1] - r1, aim[j, 2] - r2


@kernel
def unscale(scaling: Floats, scaled: Floats, length: float, z: Floats) -> None:
    """Add `length` times W^-1 `scaled` to z."""
    for j in range(len(z)):
        k, w0, w1, w2 = length / scaling[j, 0], scaling[j, 1], -scaling[j, 2], -scaling[j, 3]
        d0, d1, d2 = _times(w0, w1, w2, k, scaled[j, 0], scaled[j, 1], scaled[j, 2])
        z[j, 0] += d0
        z[j, 1] += d1
        z[j, 2] += d2


@kernel
def reach(scaled: Floats, step: Floats) -> float:
    """The greatest t for which lambda + t step stays in every cone."""
    worst = 1e-9
    for j in range(len(scaled)):
        l0, l1, l2 = scaled[j, 0], scaled[j, 1], scaled[j, 2]
        k = 1 / math.sqrt(l0 * l0 - l1 * l1 - l2 * l2)
        r0, r1, r2 = _times(k * l0, -k * l1, -k * l2, k, step[j, 0], step[j, 1], step[j, 2])
        worst = max(worst, math.sqrt(r1 * r1 + r2 * r2) - r0)
    return 1 / worst


@kernel
def _divide(l0: float, l1: float, l2: float, r0: float, r1: float, r2: float) -> Vector:
    """The d for which lambda o d = r."""
    d0 = (l0 * r0 - l1 * r1 - l2 * r2) / (l0 * l0 - l1 * l1 - l2 * l2)
    return d0, (r1 - d0 * l1) / l0, (r2 - d0 * l2) / l0


@kernel
def correct(scaled: Floats, steps: Floats, weight: float, mu: float, aim: Floats) -> None:
    """Mehrotra's aim: lambda o aim = mu e - lambda o lambda - weight (W^-1 ds) o (W dz)."""
    for j in range(len(scaled)):
        s0, s1, s2 = weight * steps[0, j, 0], weight * steps[0, j, 1], weight * steps[0, j, 2]
        z0, z1, z2 = steps[1, j, 0], steps[1, j, 1], steps[1, j, 2]
        l0, l1, l2 = scaled[j, 0], scaled[j, 1], scaled[j, 2]
        d0, d1, d2 = _divide(l0, l1, l2, mu - s0 * z0 - s1 * z1 - s2 * z2, -s0 * z1 - z0 * s1, -s0 * z2 - z0 * s2)
        aim[j, 0], aim[j, 1], aim[j, 2] = d0 - l0, d1 - l1, d2 - l2


@kernel
def recentre(scaled: Floats, steps: Floats, length: float, mu: float, aim: Floats) -> None:
    """Gondzio's addition to the aim: after a step of `length`, pull eigenvalues of s o z to between mu/10 and 10 mu."""
    for j in range(len(scaled)):
        l0, l1, l2 = scaled[j, 0], scaled[j, 1], scaled[j, 2]
        s0, s1, s2 = l0 + length * steps[0, j, 0], l1 + length * steps[0, j, 1], l2 + length * steps[0, j, 2]
        z0, z1, z2 = l0 + length * steps[1, j, 0], l1 + length * steps[1, j, 1], l2 + length * steps[1, j, 2]
        v0, v1, v2 = s0 * z0 + s1 * z1 + s2 * z2, s0 * z1 + z0 * s1, s0 * z2 + z0 * s2
        size = math.sqrt(v1 * v1 + v2 * v2) + 1e-300
        up = max(min(max(v0 + size, 0.1 * mu), 10 * mu) - (v0 + size), -10 * mu)
        down = max(min(max(v0 - size, 0.1 * mu), 10 * mu) - (v0 - size), -10 * mu)
        spread = 0.5 * (up - down) / size
        d0, d1, d2 = _divide(l0, l1, l2, 0.5 * (up + down), spread * v1, spread * v2)
        aim[j, 0] += d0
        aim[j, 1] += d1
        aim[j, 2] += d2
