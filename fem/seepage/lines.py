"""Sums along a line drawn over the mesh: the flow across it, and the force of the water on it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...meshing.mesh import Mesh
from ...model import Floats, JsonObject, positive_part


@dataclass(frozen=True)
class Uplift(JsonObject):
    """The resultant of the positive pore pressure on a line, per unit of width, and the sizes of its two parts.

    It acts through `at`, which is None if there is no force. On a straight line that is the centre of pressure.
    """

    force: float
    vertical: float
    horizontal: float
    at: tuple[float, float] | None


def sample_along_line(mesh: Mesh, values: Floats, line: Floats, reach: float) -> tuple[Floats, Floats]:
    """The pieces of a line that lie in the mesh, (piece, end, xy), and there the `values` given at triangles' corners.

    Along an edge it reads the triangle on its right, if there is one. It may lie outside the mesh by `reach`.
    """
    segments, found = [np.empty((0, 2, 2))], [np.empty((0, 2))]
    rounding = 1e-5 * reach + 8 * np.spacing(np.abs(mesh.points).max())
    for start, end in pairwise(line):
        if (length := float(np.linalg.norm(end - start))) == 0:
            continue
        dx, dy = (end - start) / length
        along, left = (mesh.points - start) @ [dx, dy], (mesh.points - start) @ [-dy, dx]
        left[np.abs(left) <= rounding] = 0.0
        stations, read = _crossings(mesh, values, along, left, reach)
        keep = (stations[:, 1] > np.maximum(stations[:, 0], 0)) & (stations[:, 0] < length)
        stations, read = stations[keep], read[keep]
        clipped = np.clip(stations, 0, length)
        found.append(read[:, :1] + np.diff(read) * (clipped - stations[:, :1]) / np.diff(stations))
        segments.append(start + clipped[..., None] * [dx, dy])
    return np.concatenate(segments), np.concatenate(found)


def _crossings(mesh: Mesh, values: Floats, along: Floats, left: Floats, reach: float) -> tuple[Floats, Floats]:
    """Where an endless straight line enters and leaves each triangle, as distances along it, and the values there."""
    right = left[mesh.sides] < 0
    both = np.stack([along[mesh.triangles], values], axis=2)
    ends = []
    for crossed in (~right[..., 0] & right[..., 1], right[..., 0] & ~right[..., 1]):
        triangle, side = np.nonzero(crossed)
        a, b = left[mesh.sides[triangle, side]].T
        share = (a / (a - b))[:, None]
        ends.append((1 - share) * both[triangle, side] + share * both[triangle, (side + 1) % 3])
    inner = np.stack(ends, axis=1)

    triangle, side = mesh.outer_sides
    rim = np.stack([both[triangle, side], both[triangle, (side + 1) % 3]], axis=1)
    offset = left[mesh.sides[triangle, side]]
    parallel = np.abs(np.diff(offset)[:, 0]) < 0.1 * np.abs(np.diff(rim[..., 0])[:, 0])
    rim = rim[parallel & (np.abs(offset).max(axis=1) <= reach)]
    rim = np.take_along_axis(rim, np.argsort(rim[..., 0], axis=1)[..., None], axis=1)
    middle = rim[..., 0].mean(axis=1)[:, None]
    covered = ((inner[:, 0, 0] <= middle) & (middle <= inner[:, 1, 0])).any(axis=1)
    whole = np.concatenate([inner, rim[~covered]])
    return whole[..., 0], whole[..., 1]


def resultant(segments: Floats, pressures: Floats) -> Uplift:
    """F = the integral of u n ds, acting through the point of its line of action nearest to the centre of pressure."""
    origin = segments[0, 0]
    segments, pressures = positive_part(segments - origin, pressures, 0.0)
    step = segments[:, 1] - segments[:, 0]
    # Two forces at the thirds of a piece stand for a linear pressure exactly.
    points = ((2 * segments + segments[:, ::-1]) / 3).reshape(-1, 2)
    forces = (0.5 * pressures[..., None] * np.column_stack([-step[:, 1], step[:, 0]])[:, None]).reshape(-1, 2)
    total, sizes = forces.sum(axis=0), np.linalg.norm(forces, axis=1)
    if (force := float(np.linalg.norm(total))) <= 1e-12 * sizes.sum():
        return Uplift(0.0, 0.0, 0.0, None)
    centre = sizes @ points / sizes.sum()
    moment = (points - centre)[:, 0] @ forces[:, 1] - (points - centre)[:, 1] @ forces[:, 0]
    x, y = (origin + centre + moment * np.array([total[1], -total[0]]) / force**2).tolist()
    return Uplift(force, abs(float(total[1])), abs(float(total[0])), (x, y))
