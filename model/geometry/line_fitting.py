"""A few straight lengths through many points, keeping the corners and averaging the scatter."""

from itertools import pairwise

import numpy as np
import shapely

from ..types import Floats


def scatter(points: Floats) -> float:
    """The standard deviation of points across their line, from second differences. A median ignores the corners."""
    i = np.arange(1, len(points) - 1)
    run = points[np.minimum(i + 20, len(points) - 1)] - points[np.maximum(i - 20, 0)]
    offset = points[i] - (points[i - 1] + points[i + 1]) / 2
    across = np.abs(offset[:, 0] * run[:, 1] - offset[:, 1] * run[:, 0]) / np.maximum(np.hypot(*run.T), 1e-300)
    return float(np.median(across) / 0.6745 / np.sqrt(1.5))


def fit(points: Floats, tolerance: float, loose_ends: tuple[bool, bool]) -> Floats:
    """Least-squares lines, each within `tolerance` of its points. An end stays, or if loose may move up or down."""
    local = points - points[0]
    knots = _knots(local, tolerance)
    lines = [_line(local[start : end + 1]) for start, end in pairwise(knots)]
    corners = points[knots]
    for i, pair in enumerate(pairwise(lines), 1):
        normals = np.array([normal for _, normal in pair])
        misses = np.array([(centre - local[knots[i]]) @ normal for centre, normal in pair])
        for damping in (1e-3, 0.1, 1.0):  # lines that are nearly parallel meet far away
            move = np.linalg.solve(normals.T @ normals + damping * np.eye(2), normals.T @ misses)
            if np.hypot(*move) < min(np.hypot(*(local[knots[i + way]] - local[knots[i]])) for way in (-1, 1)) / 3:
                corners[i] += move
                break
    for end, loose in zip((0, -1), loose_ends, strict=True):
        centre, normal = lines[end]
        if loose and abs(normal[1]) > 0.5:
            corners[end, 1] += (centre - local[end]) @ normal / normal[1]
    return corners


def _line(points: Floats) -> tuple[Floats, Floats]:
    """The centre and unit normal of the line that is nearest to the points."""
    centre = points.mean(axis=0)
    return centre, np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 0]


def _knots(points: Floats, tolerance: float) -> list[int]:
    """Douglas and Peucker's points, less those that they keep only because their chords join two outliers."""
    numbered = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    kept = shapely.simplify(numbered, tolerance, preserve_topology=False)
    knots: list[int] = shapely.get_coordinates(kept, include_z=True)[:, 2].astype(int).tolist()
    while True:
        left, i = [0], 1
        while i < len(knots) - 1:
            span = points[left[-1] : knots[i + 1] + 1]
            centre, normal = _line(span)
            spare = int(np.abs((span - centre) @ normal).max() <= tolerance)
            left.append(knots[i + spare])  # never two in a row, so that each pass is linear
            i += 1 + spare
        left += knots[i:]
        if len(left) == len(knots):
            return knots
        knots = left
