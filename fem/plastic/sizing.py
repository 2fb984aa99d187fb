"""How large the elements of a collapse analysis are."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...meshing.generate import AREA_PER_SIZE, SizeField, generate, size_for
from ...meshing.layout import Layout
from ...meshing.linings import LinedMesh
from ...meshing.mesh import Mesh
from ...model import Floats, InputError, Site
from ...model.structures.lines import points_at
from ..ground.meshed_site import MeshedSite
from ..ground.paths import interface_lines
from .problem import Problem
from .support_forces import CollapseForces
from .trials import Collapse

MAX_PLASTIC_ELEMENTS = 200_000
"""A collapse analysis takes far more memory for each element than the mesh or seepage does."""

_FIRST_ELEMENTS = 250

_ON_A_CUT = 0.03
"""The weight of slip on an interface, in choosing where to refine. Coarse elements can follow it exactly."""

_SPREAD = 0.45
"""The rise of element size with the distance from a feature that has a mesh of its own."""

_GROWTH = 0.9
"""The steepest rise of element size with distance. Steeper, and gmsh's front can step over a thin band."""


def require_affordable(site: Site, size: float | None) -> None:
    """Refuse an element size, or a mesh of the user's own, that would exhaust memory."""
    limit, own = f"the limit of {MAX_PLASTIC_ELEMENTS:,} elements", site.model.mesh.triangulation
    if own is not None and len(own.triangles) > MAX_PLASTIC_ELEMENTS:
        raise InputError(f"mesh.file: its {len(own.triangles):,} triangles are more than {limit}")
    if size is not None and size < (least := size_for(site.section, MAX_PLASTIC_ELEMENTS)):
        where = "mesh.size" if size == site.model.mesh.size else "size"
        raise InputError(f"{where}: anything under {least:.3g} asks for more than {limit}")


def first_mesh(site: Site, layout: Layout, size: float | None = None) -> Mesh:
    """A mesh of the given size, finer at each short face, outcrop and load, where a small slide could hide."""
    if size is not None:
        require_affordable(site, size)
    size = size or size_for(site.section, _FIRST_ELEMENTS)
    coarse = generate(layout, size)
    features = [*_slopes(site), *_outcrops(site), *site.ground_tractions[0][len(site.ponds.segments) :]]
    features += [*interface_lines(site), *(beam.line for beam in (*site.walls, *site.piles))]
    sizes = np.full(len(coarse.points), size)
    nodes = shapely.points(coarse.points)
    for line in map(shapely.LineString, features):
        if 0 < line.length < 4 * size:
            wanted = max(line.length / 4, size / 20) + 0.6 * shapely.distance(nodes, line)
            sizes = np.minimum(sizes, wanted)
    return generate(layout, SizeField(coarse, sizes)) if sizes.min() < 0.7 * size else coarse


def mesh_round(layout: Layout, coarse: Mesh, *wanted: tuple[shapely.Geometry, float]) -> Mesh:
    """A mesh with elements of a wanted size at each of some points and lines, which grow with the distance."""

    def sizes_at(mesh: Mesh) -> Floats:
        nodes = shapely.points(mesh.points)
        sizes = [size + _SPREAD * np.maximum(shapely.distance(nodes, shape) - size, 0) for shape, size in wanted]
        return np.asarray(np.minimum(np.min(sizes, axis=0), 2 * size_for(layout.section, _FIRST_ELEMENTS)))

    # Sizes are given at the points of a mesh, which must be fine enough to show where a line lies.
    mesh = coarse
    for _ in range(3):
        mesh = generate(layout, SizeField(mesh, sizes_at(mesh)))
        if np.max(np.sqrt(mesh.to_points(mesh.areas) / AREA_PER_SIZE) / sizes_at(mesh)) < 2.5:
            break
    return mesh


def _slopes(site: Site) -> Floats:
    """The pieces of the ground that are not level, with a survey's wrinkles smoothed away."""
    height = site.section.upper_right[1] - site.section.lower_left[1]
    ground = shapely.get_coordinates(shapely.simplify(shapely.LineString(site.section.ground), 0.01 * height))
    run, rise = np.abs(np.diff(ground, axis=0)).T
    return np.asarray(np.stack([ground[:-1], ground[1:]], axis=1)[rise > 0.15 * run])


def _outcrops(site: Site) -> list[Floats]:
    """From end to end of each stretch of the ground that one zone makes up."""
    ground = shapely.LineString(site.section.ground)
    shared = shapely.intersection(ground, [zone.polygon.exterior for zone in site.section.zones])
    return [shapely.get_coordinates(part)[[0, -1]] for part in shapely.get_parts(shapely.line_merge(shared))]


def band_density(problem: Problem, collapse: Collapse) -> Floats:
    """How densely each triangle of the next mesh should be divided, in shares of the whole per unit of area.

    Most goes to the shear band. The rest goes to ground that is near yield in every state that nearly stands, which
    marks the rival mechanisms that a mesh refined for one band alone would hide.
    """
    mesh = problem.ground.mesh
    areas = mesh.areas
    shear = (problem.cones.fixed_b == 0) & ~problem.cones.on_interface
    late, early = collapse.state, collapse.early
    on_cut = problem.cones.on_interface
    work = problem.shearing(late) * np.sqrt(problem.shear_and_radius(collapse.reduction, late)[1])
    strain = problem.by_triangle(work * np.where(on_cut, _ON_A_CUT, 1.0))
    if isinstance(mesh, LinedMesh):  # a lining has resolved its slip, and asks for less
        strain = (mesh.pooled(np.where(mesh.lining, 0.4, 1.0) * strain) / mesh.host.areas)[mesh.parent]
    else:
        strain /= areas
    spare = 1 - np.divide(*problem.shear_and_radius(collapse.reduction, early))
    near_yield = problem.by_triangle(shear / (spare + 0.02) ** 2)
    return 0.8 * shares(strain**1.3, areas) + 0.2 * shares(near_yield, areas)


def shares(density: Floats, areas: Floats) -> Floats:
    """A density scaled to a total of one."""
    return np.asarray(density / (density @ areas))


def hinges_of(problem: Problem, collapse: Collapse) -> list[tuple[Floats, float]]:
    """The place of each hinge in a wall or a pile, and the length of that beam."""
    if not problem.structures.beams:
        return []
    forces = CollapseForces(problem, collapse)
    return [
        (points_at(points.chain.beam.line, hinge), points.chain.beam.length)
        for points in problem.structures.beams
        for hinge in forces.hinges(points)
    ]


def tips_of(ground: MeshedSite, elements: float) -> list[tuple[Floats, float]]:
    """The same for the buried ends of walls and interfaces, whose two sides share a node and lock each other."""
    rim, found = ground.mesh.sides[ground.mesh.outer_sides], []
    for path in (*ground.wall_paths, *ground.interface_paths):
        buried = [end for end in (0, -1) if path.points[end] not in rim]
        found += [(path.corners[end], 3 * float(path.lengths.sum()) / np.sqrt(elements)) for end in buried]
    return found


def next_sizes(
    site: Site, mesh: Mesh, density: Floats, elements: float, memory: float = 0.15,
    hinges: Sequence[tuple[Floats, float]] = (),
) -> SizeField:  # fmt: skip
    """Sizes for about so many elements. The share `memory` of them goes where the present mesh has its own.

    A beam's moment can peak sharply, in ground that does not yield, so the mesh is fine at `hinges` too.
    """
    if isinstance(mesh, LinedMesh):
        density = mesh.pooled(density * mesh.areas) / mesh.host.areas
        mesh = mesh.host
    areas = mesh.areas
    blend = (1 - memory) * density + memory * shares(1 / areas, areas) + 0.03 / areas.sum()
    sizes = 1 / np.sqrt(AREA_PER_SIZE * elements * mesh.to_points(blend))
    finest = np.full_like(sizes, np.inf)
    for at, length in hinges:
        away = np.linalg.norm(mesh.points - at, axis=1)
        finest = np.minimum(finest, length / (5 * np.sqrt(elements)) + _GROWTH * (away - away.min()))
    for _ in range(3):
        field = SizeField(mesh, np.maximum(np.minimum(sizes, finest), 0.3 * site.section.tolerance)).graded(_GROWTH)
        sizes = sizes * np.sqrt(field.elements / elements)
    return field
