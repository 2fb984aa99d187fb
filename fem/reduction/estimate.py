"""The mesh-converged factor and its error, from the factors on meshes that each double the one before."""

import math
from collections.abc import Sequence

_EARLY_EXCESS = (0.25, 0.08, 0.025, 0.004)
"""The share by which the factor on each of the first meshes may be too high, however little it has fallen so far."""


def extrapolate(factors: Sequence[float], meshes: int = 5) -> tuple[float, float]:
    """The limit of the factors, and the likely greatest distance to it: infinite until there are so many `meshes`.

    On adapted meshes the factor falls to its limit as 1 / elements, so each fall is half the one before, and what
    remains is as much again as the last. Each recent fall gives a measure of that. The smaller of the last two is taken
    off the least factor. The error is 1.25 times the largest of the last three, or what a geometric series would leave
    if the falls shrink more slowly. The first mesh is not adapted, and is left out.
    """
    if len(factors) < meshes:
        return min(factors), math.inf
    earlier, before, last = (factors[i - 1] - factors[i] for i in (-3, -2, -1))
    remaining = max(min(last, before / 2), 0.0)
    ratio = min(max(last / before, 0.5), 0.75) if before > 0 else 0.75
    forgotten = max(min(factors[-3:]) - min(factors[1:]), 0.0)  # a mechanism that only an earlier mesh resolved
    error = forgotten + max(
        1.25 * max(abs(last), abs(before) / 2, abs(earlier) / 4), abs(last) * ratio / (1 - ratio) - remaining
    )
    return min(factors[1:]) - remaining, error


def least_likely(factors: Sequence[float]) -> float:
    """A factor below the limit, from too few meshes to extrapolate."""
    excess = _EARLY_EXCESS[min(len(factors), len(_EARLY_EXCESS)) - 1]
    fall = factors[-2] - factors[-1] if len(factors) > 1 else 0.0
    return min(factors) - max(excess * min(factors), (2 if len(factors) == 3 else 1.25) * fall)
