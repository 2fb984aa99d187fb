"""Bracketed root finding for many equations at once."""

from collections.abc import Callable

import numpy as np

from ...model import Floats, Ints

Residual = Callable[[Ints, Floats], tuple[Floats, Floats]]
"""Given some rows and a value for each: their residuals, scaled to be of order one, and the slopes of those."""


def rising_root(
    residual: Residual, start: Floats, low: Floats, high: Floats, *, tolerance: float, narrowest: float
) -> Floats:
    """Where each residual rises through zero between `low` and `high`, or NaN.

    Newton's step is taken while it stays inside the bracket, and the bracket is halved otherwise (or, if it has no
    upper end, the value is quadrupled). A residual that is positive but falling lies short of the rising root; one that
    is NaN lies beyond it, as seen from `start`. Only a residual within `tolerance` is a root: a pole or a near miss is
    not. A row is given up when its bracket has shrunk to `narrowest` of the value with no change of sign in it.
    """
    root = np.full(len(start), np.nan)
    rows = np.flatnonzero((low < start) & (start < high))
    x, low, high, first = start[rows], low[rows], high[rows], start[rows]
    negative, positive = np.zeros((2, len(rows)), dtype=bool)
    for _ in range(60):
        if not len(rows):
            break
        value, slope = residual(rows, x)
        done = np.abs(value) <= tolerance
        root[rows[done]] = x[done]
        short = np.where(np.isnan(value), x < first, (value < 0) | ((slope < 0) & ~negative))
        negative, positive = np.where(short, value < 0, negative), np.where(short, positive, value > 0)
        low, high = np.where(short, x, low), np.where(short, high, x)
        step = x - value / slope
        newton = (slope > 0) & (step > low) & (step < high)
        x = np.where(newton, step, np.where(np.isinf(high), 4 * x, (low + high) / 2))
        hopeless = ~newton & (high - low < np.where(negative & positive, 1e-12, narrowest) * np.maximum(np.abs(x), 0.1))
        going = ~(done | hopeless | (x > 1e6))
        if not going.all():
            rows, negative, positive = rows[going], negative[going], positive[going]
            x, low, high, first = x[going], low[going], high[going], first[going]
    return root
