"""The march of a block through time. These functions run as they stand, and also compile.

With a the ground's acceleration, s the slip and y = ky g, all positive in the direction that drives slip:

    rigid       s̈ = a − y
    decoupled   s̈ = k − y,        q̈ + R = −(4/π) a
    coupled     s̈ = (k − y) / μ,  μ q̈ + R = −(4/π) y while it slides, and as decoupled while it sticks

q is the top displacement of a shear beam in its first mode, R = 2ξω q̇ + ω² q, μ = 1 − 8/π², and k = μ a − (2/π) R is
the mean acceleration that the mass would have if it stuck (after Rathje and Bray 1999). Slip runs from k > y to ṡ = 0.

Within a step s̈ is linear in time, and the instants of starting and stopping are solved for. That is exact for a rigid
block of constant ky, and otherwise of second order. The beam's series is of fourth order.
"""

import math

from ...model import Floats

MU = 1 - 8 / math.pi**2
PARTICIPATION = 4 / math.pi
MEAN_SHAPE = 2 / math.pi

State = tuple[float, float, float, float]
"""q, q̇, s and ṡ."""


def yield_at(s: float, slips: Floats, yields: Floats) -> float:
    """y at this slip: linear between the points of its table, and constant beyond the last."""
    for j in range(1, len(slips)):
        if s < slips[j]:
            return float(yields[j - 1] + (yields[j] - yields[j - 1]) * (s - slips[j - 1]) / (slips[j] - slips[j - 1]))
    return float(yields[len(yields) - 1])


def stop_time(v: float, e0: float, e1: float, h: float) -> float:
    """When ṡ = v + e0 t + (e1 − e0) t² / 2h first falls to zero, or h if it does not do so sooner."""
    if v + min(e0, e1, 0.0) * h > 0:
        return h
    c = (e1 - e0) / (2 * h)
    discriminant = e0 * e0 - 4 * c * v
    if discriminant < 0:
        return h
    if e0 < 0:
        return min(h, 2 * v / (math.sqrt(discriminant) - e0))
    return min(h, (e0 + math.sqrt(discriminant)) / (-2 * c)) if c < 0 else h


def swing(q: float, p: float, f: float, rate: float, t: float, c: float, w2: float) -> tuple[float, float]:
    """q and p = q̇ after a time t, where q̈ + c q̇ + w2 q = f + rate t, by their Taylor series."""
    d2 = f - c * p - w2 * q
    d3 = rate - c * d2 - w2 * p
    d4 = -c * d3 - w2 * d2
    d5 = -c * d4 - w2 * d3
    t2, t3, t4 = t * t / 2, t * t * t * (1 / 6), t * t * t * t * (1 / 24)
    return q + p * t + d2 * t2 + d3 * t3 + d4 * t4, p + d2 * t + d3 * t2 + d4 * t3 + d5 * t4


def drive(a: float, q: float, p: float, c: float, w2: float) -> float:
    """k, which for a rigid block (w2 = 0) is a."""
    return MU * a - MEAN_SHAPE * (c * p + w2 * q) if w2 > 0 else a


def slide(
    state: State, a: float, jerk: float, h: float, y0: float, y1: float, c: float, w2: float, coupled: bool
) -> tuple[State, float]:
    """Slide for a time h, over which y goes from y0 to y1, or until the block stops. Also gives the time taken.

    With s̈ going linearly from e0 to e1, s grows by ṡ t + e0 t² / 2 + (e1 - e0) t³ / (6 h). c is 2ξω and w2 is ω².
    """
    q, p, s, v = state
    if coupled:
        gain, f, rate = 1 / MU, -PARTICIPATION / MU * y0, -PARTICIPATION / MU * (y1 - y0) / h
    else:
        gain, f, rate = 1.0, -PARTICIPATION * a, -PARTICIPATION * jerk
    q1, p1 = swing(q, p, f, rate, h, gain * c, gain * w2) if w2 > 0 else (q, p)
    e0 = gain * (drive(a, q, p, c, w2) - y0)
    e1 = gain * (drive(a + jerk * h, q1, p1, c, w2) - y1)
    if v == 0:  # the start was found by interpolation, and may be early by a little
        e0 = max(e0, 0.0)
    t = stop_time(v, e0, e1, h)
    s += max(0.0, t * (v + t * (e0 / 2 + (e1 - e0) * t / (6 * h))))
    if t == h:
        return (q1, p1, s, max(0.0, v + (e0 + e1) * h / 2)), h
    if w2 > 0:
        q, p = swing(q, p, f, rate, t, gain * c, gain * w2)
    return (q, p, s, 0.0), t


def stick(state: State, a: float, jerk: float, h: float, y: float, c: float, w2: float) -> tuple[State, float]:
    """Stick for a time h, or until the block starts. Also gives the time taken."""
    q, p, s, _ = state
    f, rate = -PARTICIPATION * a, -PARTICIPATION * jerk
    q1, p1 = swing(q, p, f, rate, h, c, w2) if w2 > 0 else (q, p)
    e1 = drive(a + jerk * h, q1, p1, c, w2) - y
    if e1 <= 0:
        return (q1, p1, s, 0.0), h
    e0 = min(drive(a, q, p, c, w2) - y, 0.0)
    t = h * e0 / (e0 - e1)
    if w2 > 0:
        q, p = swing(q, p, f, rate, t, c, w2)
    return (q, p, s, 0.0), t


def march(
    time: Floats,
    ground: Floats,
    state: State,
    slips: Floats,
    yields: Floats,
    c: float,
    w2: float,
    coupled: bool,
    longest: float,
    refinement: int,
    history: Floats,
) -> tuple[State, float, float]:
    """The last state, and the greatest |q| and |k| on the way.

    Each interval is cut into steps of at most `longest`, and each of those into `refinement`. The three rows of
    `history` receive k, ṡ and s at each sample, unless they are empty.
    """
    keep, falls, simple = history.shape[1] > 0, len(slips) > 1, w2 == 0 and not history.shape[1]
    y = yield_at(state[2], slips, yields)
    peak_q, peak_k = 0.0, 0.0
    for i in range(1, len(time)):
        if simple and state[3] == 0 and ground[i - 1] <= y and ground[i] <= y:
            continue
        interval = time[i] - time[i - 1]
        steps = refinement if interval <= longest else refinement * math.ceil(interval / longest)
        h, jerk = interval / steps, (ground[i] - ground[i - 1]) / interval
        k = 0.0
        for step in range(steps):
            a, left = ground[i - 1] + jerk * h * step, h
            sliding = state[3] > 0 or drive(a, state[0], state[1], c, w2) > y
            for _ in range(3):  # a linear excess allows no more than slide, stick, slide
                if sliding:
                    ahead = yield_at(state[2] + state[3] * left, slips, yields) if falls else y
                    state, taken = slide(state, a, jerk, left, y, ahead, c, w2, coupled)
                    y = yield_at(state[2], slips, yields) if falls else y
                else:
                    state, taken = stick(state, a, jerk, left, y, c, w2)
                a, left, sliding = a + jerk * taken, left - taken, not sliding
                if left <= 0:
                    break
            k = y if coupled and state[3] > 0 else drive(a, state[0], state[1], c, w2)
            peak_q, peak_k = max(peak_q, abs(state[0])), max(peak_k, abs(k))
        if keep:
            history[0, i], history[1, i], history[2, i] = k, state[3], state[2]
    return state, peak_q, peak_k
