"""A seepage solution as the pore-pressure field that stability analyses read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...meshing.locate import Locator
from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Section, Seepage, positive_part
from .contours import enclosed, free_lines, main_line, wet_rings
from .domain import Domain


@dataclass(frozen=True, eq=False)
class SeepageField:
    """A `WaterField` that is linear in each triangle of `mesh`, which is cut open along barriers.

    `pressure_head` is given at the points. In `sharp` triangles, which hold no suction, a negative value only places
    the free surface, and the pressure is zero.
    """

    section: Section
    mesh: Mesh
    pressure_head: Floats
    sharp: Bools
    unit_weight: float
    pond_segments: Floats
    pond_depths: Floats
    barriers: tuple[Floats, ...] = ()

    def pressure(self, x: Floats, y: Floats) -> Floats:
        """Pore pressure at points of any shape; suction is negative. Outside the section, that at its nearest point."""
        triangle, weights = self.locator.find(x, y)
        head = np.einsum("...c,...c->...", self._corner_heads.take(triangle, axis=0), weights)
        return np.asarray(self.unit_weight * np.where(self.sharp[triangle], np.maximum(head, 0.0), head))

    def ponds(self) -> tuple[Floats, Floats]:
        """Where head lines stand above the ground, as (segments, pressures)."""
        return self.pond_segments, self.unit_weight * self.pond_depths

    def wet_area(self) -> shapely.Geometry:
        """Where the pressure is positive."""
        return enclosed(self._rings, 1e-6 * self._height)

    def kinks(self) -> list[Floats]:
        """The lines of zero pressure, with few enough corners for a mesh to follow; and the barriers."""
        return [*free_lines(self._rings, 5e-3 * self._height), *self.barriers]

    def phreatic_line(self) -> Floats:
        """The line of zero pressure inside the soil, from left to right; empty where the flow is confined."""
        return main_line(free_lines(self._rings, 5e-4 * self._height), self.section.reach)

    @property
    def _height(self) -> float:
        return float((self.section.upper_right - self.section.lower_left).min())

    @cached_property
    def locator(self) -> Locator:
        """Finds the triangle that holds a point."""
        return Locator(self.mesh)

    @cached_property
    def _corner_heads(self) -> Floats:
        return self.pressure_head[self.mesh.triangles]

    @cached_property
    def _rings(self) -> list[tuple[Floats, Bools]]:
        return wet_rings(self.mesh, self.pressure_head)


def ponded(domain: Domain, section: Section, seepage: Seepage) -> tuple[Floats, Floats]:
    """The stretches of free ground that lie under a head line's water, and its depth at their ends."""
    mesh = domain.mesh
    heads = {
        frozenset(edge): head
        for edge, i in zip(domain.edges.tolist(), domain.boundary.tolist(), strict=True)
        if (head := seepage.boundaries[i].head) is not None
    }
    rim = mesh.sides[mesh.outer_sides]
    head = np.array([heads.get(frozenset(side), np.nan) for side in rim.tolist()])
    sides, head = mesh.points[rim[~np.isnan(head)]] * section.size + section.lower_left, head[~np.isnan(head)]
    segments, depths = [np.empty((0, 2, 2))], [np.empty((0, 2))]
    for start, end in section.free_edges:
        length = float(np.linalg.norm(end - start))
        (dx, dy), offset = (end - start) / length, sides - start
        along, across = offset @ [dx, dy], offset @ [-dy, dx]
        on = (np.abs(across).max(axis=1) <= 2 * section.tolerance) & (along[:, 1] > along[:, 0])
        along = np.clip(along, 0, length)
        runs: list[list[float]] = []
        for low, high, level in sorted(np.column_stack([along, head])[on].tolist()):
            if runs and runs[-1][1:] == [low, level]:
                runs[-1][1] = high
            else:
                runs.append([low, high, level])
        for low, high, level in runs:
            if high - low > 1e-3 * section.tolerance:
                stations = [
                    0.0 if low < section.tolerance else low,
                    length if length - high < section.tolerance else high,
                ]
                segments.append(start + np.outer(stations, end - start)[None] / length)
                depths.append(level - segments[-1][:, :, 1])
    return positive_part(np.concatenate(segments), np.concatenate(depths), 1e-3 * section.tolerance)
