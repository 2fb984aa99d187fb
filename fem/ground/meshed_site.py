"""The site as every formulation takes it on one mesh, so that strength reduction and both bounds solve one problem."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Bools, Floats, Ints, Site, Support
from .bedding_planes import bedding_planes
from .boundary import Boundary, boundary_of
from .patches import lent_cohesion
from .paths import Path, interface_lines, path_along

GAUSS = np.full((3, 3), 1 / 6) + np.eye(3) / 2
"""Barycentric coordinates of the three Gauss points of a triangle."""

CORNERS = np.eye(3)

_JUST_INSIDE = np.vstack([(1 - 3 * share) * CORNERS + share for share in (1e-5, 2e-5)])


@dataclass(frozen=True, eq=False)
class MeshedSite:
    """Unit weight is constant in each triangle; pore pressure and cohesion are linear between its corners.

    `direction` is that of the seismic force: -1 to the left, +1 to the right.
    """

    site: Site
    mesh: Mesh
    direction: int = 0
    bound: int = 0
    """1 where the site is taken for an upper bound, and -1 for a lower."""

    @cached_property
    def interface_paths(self) -> list[Path]:
        """Of each of the model's interfaces."""
        lines = enumerate(interface_lines(self.site))
        return [path_along(self.site, self.mesh, line, f"interfaces.{i}") for i, line in lines]

    @cached_property
    def wall_paths(self) -> list[Path]:
        """Of each wall, from its head."""
        return [path_along(self.site, self.mesh, wall.line, wall.name) for wall in self.site.walls]

    @cached_property
    def bedding_paths(self) -> list[tuple[int, Path]]:
        """The material and the path of each bedding plane that is cut. A stress field gains nothing by a cut."""
        planes = bedding_planes(self.site) if self.bound >= 0 else []
        taken = {edge for path in (*self.interface_paths, *self.wall_paths) for edge in path.edges.tolist()}
        clear = []
        for index, line in planes:
            path = path_along(self.site, self.mesh, line, "a bedding plane")
            if min(path.left.min(), path.right.min()) >= 0 and taken.isdisjoint(path.edges.tolist()):
                taken.update(path.edges.tolist())
                clear.append((index, path))
        return clear

    @cached_property
    def cuts(self) -> list[Path]:
        """The paths along which the soil may part."""
        return [*self.interface_paths, *self.wall_paths, *(path for _, path in self.bedding_paths)]

    @cached_property
    def cut_edges(self) -> Ints:
        """Their edges."""
        return np.unique(np.concatenate([np.empty(0, dtype=np.int64), *(path.edges for path in self.cuts)]))

    @cached_property
    def _outside(self) -> Boundary:
        return boundary_of(self.site, self.mesh)

    @cached_property
    def boundary(self) -> Boundary:
        """The supports and tractions of the soil. It has neither behind a wall, or on an interface along the base."""
        given = self._outside
        cut = np.isin(self.mesh.side_edges[given.triangle, given.side], self.cut_edges)
        return replace(
            given, support=np.where(cut, Support.FREE, given.support), traction=given.traction * ~cut[:, None, None]
        )

    def traction_on(self, wall: Path) -> Floats:
        """That of the loads and water on a wall's open face, shaped (edge, end, xy)."""
        on_sides = np.zeros((self.mesh.triangles.size + 1, 2, 2))
        on_sides[3 * self._outside.triangle + self._outside.side] = self._outside.traction
        return np.asarray(on_sides[wall.left] + on_sides[wall.right, ::-1])

    @cached_property
    def unit_weight(self) -> Floats:
        """Of each triangle."""
        x, y = np.moveaxis(GAUSS @ self.mesh.corners, 2, 0)
        return np.asarray(self.site.unit_weight(x, y, self._materials).mean(axis=1))

    @cached_property
    def body_force(self) -> Floats:
        """Weight and seismic force per unit of volume, shaped (triangle, xy)."""
        seismic = self.site.model.seismic
        return np.outer(self.unit_weight, [self.direction * seismic.kh, seismic.kv - 1])

    @cached_property
    def pore_pressure(self) -> Floats:
        """At the corners of each triangle."""
        return self.at_corners(self.site.pore_pressure)

    @cached_property
    def added_cohesion(self) -> Floats:
        """The part of the cohesion that depends on the place, at the corners of each triangle."""
        return self.at_corners(self.site.added_cohesion)

    @cached_property
    def lent_cohesion(self) -> Floats:
        """What each triangle is lent, in cohesion and in tensile strength, to set a local failure aside."""
        return lent_cohesion(self.site, self.mesh)

    @cached_property
    def added_friction(self) -> Floats:
        """The part of tan(phi) that depends on the place, at the corners of each triangle."""
        return self.at_corners(self.site.added_friction)

    @cached_property
    def confinement(self) -> Floats:
        """A rough, never negative, effective stress at the corners of each triangle: a scale, not a result."""
        soil = self.at_corners(lambda x, y, _: self.site.columns.above(x, y)[0])
        on_top = self.site.ponds + self.site.surcharges
        total = soil + self.at_corners(lambda x, _y, _: on_top.pressure_at(x))
        return np.maximum(total - self.pore_pressure, 0.2 * np.maximum(soil, 0))

    @cached_property
    def stress_scale(self) -> float:
        """A typical size of stress in the section."""
        mean = np.average(self.confinement.mean(axis=1), weights=self.mesh.areas)
        return float(mean + 0.1 * np.abs(self._outside.traction).max() * (mean == 0)) or 1.0

    @cached_property
    def excluded(self) -> Bools:
        """Whether each triangle keeps its full strength."""
        excluded = np.zeros(len(self.mesh.triangles), dtype=bool)
        for zone in self.site.model.srf.excluded:
            if zone.polygon is not None:
                excluded |= shapely.contains_xy(shapely.Polygon(zone.polygon), self.mesh.corners.mean(axis=1))
            elif zone.material is not None:
                excluded |= self.mesh.material == self.site.names.index(zone.material)
        return excluded

    @property
    def _materials(self) -> Ints:
        return np.repeat(self.mesh.material[:, None], 3, axis=1)

    def at_corners(self, field: Callable[[Floats, Floats, Ints], Floats]) -> Floats:
        """A field sampled just inside each corner and carried out to it, so a jump along an edge stays on its side."""
        x, y = self._just_inside
        values = field(x, y, np.tile(self._materials, 2))
        return np.asarray(2 * values[:, :3] - values[:, 3:])

    @cached_property
    def _just_inside(self) -> Floats:
        origin = self.mesh.corners[:, :1]
        return np.ascontiguousarray(np.moveaxis(origin + _JUST_INSIDE @ (self.mesh.corners - origin), 2, 0))
