"""The water that stands on the ground over head lines."""

from collections.abc import Iterator

import numpy as np
import shapely

from ...model import Finding, Floats, Section, Seepage, Support, place, positive_part
from .domain import Domain, local_heads
from .field import ponded


def standing_water(domain: Domain, section: Section, seepage: Seepage) -> tuple[Floats, Floats]:
    """The stretches of free ground under water, level or sloping, and its depth at their ends."""
    mesh = domain.mesh
    parts = [ponded(domain, section, seepage)]
    rim = mesh.sides[mesh.outer_sides]
    sides = mesh.points[rim] * section.size + section.lower_left
    free = section.edge_supports[section.nearest_edge(sides.mean(axis=1))] == Support.FREE
    level = [i for i, boundary in enumerate(seepage.boundaries) if boundary.head is not None]
    free &= ~domain.covers(rim, level)
    for i, boundary in enumerate(seepage.boundaries):
        if boundary.heads is not None:
            on = free & domain.covers(rim, [i])
            depths = boundary.head_at(sides[on].reshape(-1, 2)).reshape(-1, 2) - sides[on, :, 1]
            parts.append(positive_part(sides[on], depths, 1e-3 * section.tolerance))
            free &= ~on
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def buried_heads(domain: Domain, section: Section, seepage: Seepage) -> Iterator[Finding]:
    """A warning for each head line that runs just under the ground, and so has lost the water that was meant on it."""
    mesh, near = domain.mesh, 0.01 * section.size
    weights = np.array([len(mesh.points), 1])
    rim = np.sort(mesh.sides[mesh.outer_sides], axis=1) @ weights
    inner = ~np.isin(np.sort(domain.edges, axis=1) @ weights, rim)
    ground = shapely.MultiLineString(section.free_edges.tolist())
    for i, boundary in enumerate(seepage.boundaries):
        ends = mesh.points[domain.edges[inner & (domain.boundary == i)]]
        if boundary.has_head and len(ends):
            middles = ends.mean(axis=1)
            depth = (local_heads(boundary, middles, section) - middles[:, 1]) * section.size
            middles = middles * section.size + section.lower_left
            cover = shapely.distance(shapely.points(middles), ground)
            lost = (cover < np.minimum(near, 0.1 * depth)) * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
            if lost.sum() * section.size > 2 * near:
                yield Finding(
                    "water-doubt",
                    f"seepage.boundaries.{i}: it runs just under the ground at {place(middles[lost.argmax()])}, "
                    "so it is taken as a drain, whose water does not weigh on the ground; a reservoir must be "
                    "drawn on it",
                )
