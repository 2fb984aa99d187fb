"""What a circular search has seen besides its least circle: other hollows, and a sample of the rest."""

import numpy as np

from ....model import Floats
from ...results import TrialCircles
from .circles import CircleFamily
from .descent import Minimum, Objective, evaluate

MOST_TRIALS = 150
MOST_MINIMA = 5
APART = 0.05
"""The share of a chord by which distinct minima differ."""
RIDGE = 1.003
"""Two minima are distinct if the factor between them rises to this many times the higher one."""


def distinct_minima(minima: list[Minimum], objective: Objective) -> list[Minimum]:
    """Those minima of one family that a ridge parts from every lower one. A flat valley thus counts once."""
    minima = _apart(sorted(minima, key=lambda minimum: minimum.value))
    if len(minima) < 2:
        return minima
    places = np.array([minimum.place for minimum in minima])
    higher, lower = np.tril_indices(len(minima), -1)
    shares = np.array([[0.1], [0.3], [0.6]])
    between = places[higher, None] + shares * (places[lower] - places[higher])[:, None]
    ridge = evaluate(minima[0].family, objective, between.reshape(-1, 3)).reshape(len(higher), -1).max(axis=1)
    return [each for i, each in enumerate(minima) if np.all(ridge[higher == i] > RIDGE * each.value)]


def _apart(minima: list[Minimum]) -> list[Minimum]:
    """Those whose ends or middle lie clear of every earlier one's: a kink can stall two searches side by side."""
    circles = minima[0].family.circles(np.array([minimum.place for minimum in minima]))
    x = circles.start + (circles.end - circles.start) * [0, 0.5, 1]
    points = x + 1j * circles.level(x)
    gaps = np.abs(points[:, None] - points).max(axis=2) / np.abs(points[:, 2] - points[:, 0])
    return [each for i, each in enumerate(minima) if np.all(gaps[i, :i] > APART)]


def sample_trials(values: Floats, places: Floats, ceiling: float, count: int) -> Floats:
    """Up to `count` of the places whose value is under `ceiling`, by rank, and more closely among the lowest."""
    order = np.argsort(values, kind="stable")[: np.count_nonzero(values < ceiling)]
    if len(order) > count:
        order = order[np.arange(count) + (np.linspace(0, 1, count) ** 2 * (len(order) - count)).astype(int)]
    return places[order]


def trial_circles(tried: list[tuple[CircleFamily, Floats, Floats]]) -> TrialCircles:
    """The circles that have a factor, from the places and factors of each family."""
    rows = []
    for family, places, factors in tried:
        circles = family.circles(places)
        ends = [(x, circles.level(x)) for x in (circles.start, circles.end)]
        points = [np.hstack(family.frame.world(*point)) for point in ((circles.x, circles.y), *ends)]
        rows.append(np.column_stack([*points, circles.radius, factors])[np.isfinite(factors)])
    table = np.vstack(rows)
    table = table[np.argsort(table[:, 7], kind="stable")]
    return TrialCircles(table[:, :2], table[:, 6], table[:, 2:4], table[:, 4:6], table[:, 7])
