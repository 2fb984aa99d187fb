"""The gradient with which water leaves the ground, and the factor of safety against its lifting the soil."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...meshing.locate import mesh_neighbours
from ...meshing.mesh import Mesh
from ...model import Floats, Ints, JsonObject, Model
from .field import SeepageField

_STATIONS = np.array([0.01, 0.5, 0.99])
_UPRIGHT = 1e-3


@dataclass(frozen=True)
class ExitGradient(JsonObject):
    """The worst place at which water leaves one `material` through one `boundary`, counted as in the model.

    `gradient` is the head lost over the last `length` before the surface, square to it, over that length.
    `critical_gradient` is (saturated weight / water's - 1) cos(slope of the surface), and `heave_factor` is that over
    `gradient`. Where those two are None, `reason` says why.
    """

    boundary: int
    material: str
    x: float
    y: float
    gradient: float
    length: float
    critical_gradient: float | None
    heave_factor: float | None
    reason: str | None


def exit_gradients(model: Model, field: SeepageField, outlet: Ints, over: float) -> tuple[ExitGradient, ...]:
    """The exits, the least factor first. `outlet` is the boundary that takes water from each edge, or -1.

        i = (h(L) - h(0)) / L,    F = i_c / i

    h is the total head at a distance into the soil, square to its surface. L is `over`, or less in a thin soil.
    """
    mesh = field.mesh
    triangle, side = (part[outlet[mesh.side_edges[mesh.outer_sides]] >= 0] for part in mesh.outer_sides)
    if not len(triangle):
        return ()
    share = np.tile(_STATIONS, len(triangle))[:, None]
    triangle, side = triangle.repeat(len(_STATIONS)), side.repeat(len(_STATIONS))
    ends = mesh.sides[triangle, side]
    step = mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]]
    at = mesh.points[ends[:, 0]] + share * step
    inward = np.column_stack([-step[:, 1], step[:, 0]]) / np.linalg.norm(step, axis=1)[:, None]
    length = _depths(mesh, at, inward, over, mesh.side_edges[triangle, side])
    inside = at + 0.999 * length[:, None] * inward  # short of any barrier that ends the path
    surface = np.sum(field.pressure_head[ends] * np.hstack([1 - share, share]), axis=1)
    surface = np.where(field.sharp[triangle], np.maximum(surface, 0.0), surface)
    gradient = (field.pressure(*inside.T) / field.unit_weight - surface) / (0.999 * length) + inward[:, 1]

    level = -inward[:, 1]
    severity = gradient / np.where(level > _UPRIGHT, level, 1.0)
    kinds = np.column_stack([outlet[mesh.side_edges[triangle, side]], mesh.material[triangle], level > _UPRIGHT])
    found = []
    for kind in np.unique(kinds[gradient > 1e-9], axis=0):
        worst = np.where((kinds == kind).all(axis=1), severity, -np.inf).argmax()
        name = list(model.materials)[kind[1]]
        x, y, exit_gradient, depth = map(float, (*at[worst], gradient[worst], length[worst]))
        critical, reason = _critical(model, name, float(level[worst]))
        factor = None if critical is None else critical / exit_gradient
        found.append(ExitGradient(int(kind[0]), name, x, y, exit_gradient, depth, critical, factor, reason))
    return tuple(sorted(found, key=lambda one: (one.heave_factor is None, one.heave_factor or 0.0, -one.gradient)))


def _critical(model: Model, name: str, level: float) -> tuple[float | None, str | None]:
    """The gradient that lifts the soil off a surface whose slope has the cosine `level`, or why there is none."""
    material = model.materials[name]
    weight = material.unit_weight if material.saturated_unit_weight is None else material.saturated_unit_weight
    if weight is None:
        return None, f"materials.{name} has no saturated_unit_weight or unit_weight"
    if level <= _UPRIGHT:
        return None, "the surface does not face upwards, so weight does not hold it"
    return max(weight / model.water_unit_weight - 1, 0.0) * level, None


def _depths(mesh: Mesh, at: Floats, inward: Floats, over: float, own: Ints) -> Floats:
    """How far each path goes, up to `over`, before it leaves its soil: a thin blanket is judged by itself."""
    beyond = mesh_neighbours(mesh)
    walls = np.unique(mesh.side_edges[(beyond < 0) | (mesh.material[beyond] != mesh.material[:, None])])
    lines = np.asarray(shapely.linestrings(mesh.points[mesh.edges[walls]]))
    paths = np.asarray(shapely.linestrings(np.stack([at, at + over * inward], axis=1)))
    path, wall = shapely.STRtree(lines).query(paths, predicate="intersects")
    path, wall = path[walls[wall] != own[path]], wall[walls[wall] != own[path]]
    depth = np.full(len(at), over)
    distance = shapely.distance(shapely.points(at[path]), shapely.intersection(paths[path], lines[wall]))
    np.fmin.at(depth, path, np.where(distance > 0, distance, over))
    return depth
