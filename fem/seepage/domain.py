"""The first mesh of a seepage problem: cut open along its barriers, with its boundary lines marked."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from ...meshing.cutting import cut_open
from ...meshing.generate import generate
from ...meshing.layout import lay_out
from ...meshing.mesh import Mesh
from ...model import Bools, Finding, Floats, InputError, Ints, Section, Seepage, place
from ...model.inputs.seepage import Barrier, SeepageBoundary
from .soils import Soils

_SEALING = 30
"""How many times tighter a soil must be to seal the tip of a barrier."""

_KEY = 3
"""How far such a tip is taken into it, in multiples of what the section puts down to rounding."""


@dataclass(frozen=True, eq=False)
class Domain:
    """A mesh measured from the section's lower left corner, in units of its size.

    `edges` holds the two points of every edge that has a condition, and `boundary` says which of the model's it is.
    On the first mesh, `walled` marks those that a barrier covers on the outside of the section.
    """

    mesh: Mesh
    edges: Ints
    boundary: Ints
    walled: Bools = field(default_factory=lambda: np.empty(0, bool))

    def covers(self, pairs: Ints, boundaries: list[int]) -> Bools:
        """Whether each pair of points is an edge of any of the given boundaries."""
        weights = np.array([len(self.mesh.points), 1])
        own = self.edges[np.isin(self.boundary, boundaries)]
        return np.isin(np.sort(pairs, axis=1) @ weights, np.sort(own, axis=1) @ weights)

    def overruled(self, by: list[int], first: int) -> "Domain":
        """The domain with the boundaries from `first` on taken off every edge that those in `by` lie on."""
        return self.only((self.boundary < first) | ~self.covers(self.edges, by))

    def only(self, keep: Bools) -> "Domain":
        """The first domain with only the marked ones of its `edges`."""
        return replace(self, edges=self.edges[keep], boundary=self.boundary[keep], walled=self.walled[keep])


def first_domain(section: Section, seepage: Seepage, barriers: dict[str, Floats], size: float) -> Domain:
    """A uniform mesh that follows every boundary line and barrier."""
    lines = [_with_waterline(boundary) for boundary in seepage.boundaries]
    whole = generate(lay_out(section, [*lines, *barriers.values()]), size)
    on_barriers = [_along(whole, line, section, key) for key, line in barriers.items()]
    triangles = cut_open(whole, np.concatenate(on_barriers)) if barriers else whole.triangles
    points = np.empty((triangles.max() + 1, 2))
    points[triangles] = (whole.corners - section.lower_left) / section.size
    mesh = Mesh(points, triangles, whole.material)
    facing = np.intersect1d(np.concatenate([np.empty(0, np.int64), *on_barriers]), whole.side_edges[whole.outer_sides])
    walls = mesh.side_edges[np.isin(whole.side_edges, facing)]
    edges, walled = [], []
    for i, line in enumerate(lines):
        sides = np.isin(whole.side_edges, _along(whole, line, section, f"seepage.boundaries.{i}"))
        own = np.unique(mesh.side_edges[sides])
        edges.append(mesh.edges[own])
        walled.append(np.isin(own, walls))
        if seepage.boundaries[i].has_head:
            # Ground drawn at the water's level must stay exactly there: a rounding above it would be dry.
            ends = edges[-1].ravel()
            level = local_heads(seepage.boundaries[i], points[ends], section)
            awash = np.abs(points[ends, 1] - level) < 1e-8
            points[ends[awash], 1] = level[awash]
    boundary = np.repeat(np.arange(len(edges)), [len(part) for part in edges])
    return Domain(mesh, np.concatenate(edges), boundary, np.concatenate(walled))


def local_heads(boundary: SeepageBoundary, points: Floats, section: Section) -> Floats:
    """A line's head at points of a domain, in the domain's units."""
    heads = boundary.head_at(points * section.size + section.lower_left)
    return np.asarray((heads - section.lower_left[1]) / section.size)


def keyed_barriers(
    section: Section, barriers: dict[str, Barrier], soils: Soils
) -> tuple[dict[str, Floats], list[Finding]]:
    """The barriers' lines, each taken a little way into any far tighter soil that it ends on, and notes of that.

    Otherwise the point at the tip would belong to the permeable soil on both sides, and leak on every mesh.
    """

    def permeability(point: Floats) -> float:
        found = (zone.material for zone in section.zones if shapely.intersects_xy(zone.polygon, *point))
        return max((float(soils.mean[material]) for material in found), default=np.inf)

    lines, notes, key = {}, [], _KEY * section.reach
    for name, barrier in barriers.items():
        line = shapely.get_coordinates(shapely.remove_repeated_points(shapely.LineString(barrier.along)))
        for _ in ("start", "end"):
            line = line[::-1]
            step = key * (line[-1] - line[-2]) / np.linalg.norm(line[-1] - line[-2])
            before, beyond = permeability(line[-1] - step / 2), permeability(line[-1] + step / 2)
            if _SEALING * max(beyond, permeability(line[-1] + step)) < before < np.inf:
                text = (
                    f"{name}: it ends on a far tighter soil at {place(line[-1])}, "
                    f"and is taken as keyed {key:.2g} into it"
                )
                notes.append(Finding("water-assumed", text, "note"))
                line = np.vstack([line[:-1], line[-1] + step])
        lines[name] = line
    return lines, notes


def _with_waterline(boundary: SeepageBoundary) -> Floats:
    """The boundary's line, with a point wherever it passes through its own head."""
    line = np.array(boundary.along)
    if not boundary.has_head:
        return line
    depth = boundary.head_at(line) - line[:, 1]
    i = np.flatnonzero(depth[:-1] * depth[1:] < 0)
    share = depth[i] / (depth[i] - depth[i + 1])
    return np.insert(line, i + 1, line[i] + share[:, None] * (line[i + 1] - line[i]), axis=0)


def _along(mesh: Mesh, line: Floats, section: Section, where: str) -> Ints:
    """The edges that a line became, checked to make up its length."""
    length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum()
    for tolerance in (2 * section.tolerance, 2 * section.reach):
        edges = mesh.edges_along(line, tolerance)
        found = np.linalg.norm(np.diff(mesh.points[mesh.edges[edges]], axis=1), axis=2).sum()
        if len(edges) and found >= 0.999 * length - 4 * section.reach:
            return edges
    raise InputError(f"{where}.along: only {found:.4g} of its length of {length:.4g} can be laid on the section")
