"""The specks that every search passes over: the least factor among them, so that they can be named."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ...model import Finding
from ..methods.definitions import SLICE_METHODS
from ..methods.solution import LEAST_M_ALPHA, solve
from ..slices import cut_slices, load_slices
from .circular.circles import Chords, CircleFamily

_SIZES = (0.03, 0.15, 0.45, 0.9)
"""The lengths of the trial masses, as shares of a singular point's reach."""
_BEFORE = (0.1, 0.5, 0.8, 0.97)
"""The shares of that length that lie on the toe's side of the point."""
_SAGS = (0.25, 0.5, 0.75)
_SLICES = 12


def speck_findings(families: Sequence[CircleFamily], factor: float) -> list[Finding]:
    """One finding for the weakest speck, by Bishop's method, if it is weaker than the slide that has `factor`.

    The smallest specks at a load on sand always fail. One of the largest size that fails is named before them.
    """
    found = []
    for family in families:
        frame, points = family.frame, family.frame.singular_points
        if not points or frame.crack_depth or frame.min_depth:
            continue
        stations = family.nearest_stations(points)
        which, size, before, sag = np.array(list(product(range(len(points)), _SIZES, _BEFORE, _SAGS))).T
        which = which.astype(int)
        length = size * np.array([point.reach for point in points])[which]
        toe = stations[which] - before * length
        (x0, y0), (x1, y1) = family.point(toe), family.point(toe + length)
        chords = Chords(x0, y0, x1, y1)
        chords.least, chords.most = 0 * x0, np.pi / 2 - np.abs(np.arctan2(y1 - y0, x1 - x0))
        ends = np.column_stack([toe, toe + length])
        allowed = ((ends >= family.ranges[:2, 0]) & (ends <= family.ranges[:2, 1])).all(axis=1)
        # An end that is part of the way up a wall would lead the arc through the air.
        allowed &= (y0 <= frame.top.at(x0 + frame.tiny) + 1e-4 * length) & (x1 - x0 > 0.02 * length)
        allowed &= y1 <= frame.top.at(x1 - frame.tiny) + 1e-4 * length
        if not len(rows := np.flatnonzero(allowed)):
            continue
        slices = cut_slices(frame, chords.circles(rows, sag[rows]), _SLICES)
        solution = solve(frame, slices, load_slices(frame, slices), SLICE_METHODS["bishop"])
        factors = np.where((solution.m_alpha() >= LEAST_M_ALPHA) & (solution.factor > 0), solution.factor, np.inf)
        for largest, among in ((False, factors), (True, np.where(size[rows] == _SIZES[-1], factors, np.inf))):
            if (least := among[row := among.argmin()]) < min(0.97 * factor, 1.0 if largest else np.inf):
                finding = points[which[rows[row]]].finding(frame.site, least, slices.depth()[row], largest=largest)
                found.append((not largest, least, finding))
    return [min(found)[2]] if found else []
