"""The mesh of the user's own, checked against the lines that a collapse analysis needs it to follow."""

from collections.abc import Iterator

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Floats, InputError, Site, place
from ...model.geometry.mesh_zones import mesh_materials
from ...model.structures.lines import part_of
from ..ground.paths import interface_lines
from ..structures.bar_paths import plate_lines


def own_mesh(site: Site) -> Mesh:
    """The mesh in the model's `[mesh] file`. It must have edges along every structure, plate and excluded polygon."""
    given = site.model.mesh.triangulation
    if given is None:
        raise ValueError("this model has no mesh file")
    mesh = Mesh(given.points.copy(), given.triangles.copy(), mesh_materials(given, site.names))
    problems = [
        f"{where}: mesh.file has no edges at {place(missed)}, along {what}"
        for where, what, line in _needed_lines(site)
        if (missed := _first_miss(site, mesh, line)) is not None
    ]
    if problems:
        raise InputError(problems)
    return mesh


def _needed_lines(site: Site) -> Iterator[tuple[str, str, Floats]]:
    for bar in site.bars:
        yield bar.name, "the bar; embed it in the mesh", part_of(bar.line, *bar.bonded)
        for plate in plate_lines(site, bar):
            if plate is not None:
                what = f"its plate from {place(plate[0])} to {place(plate[-1])}; embed that, or change plate_width"
                yield bar.name, what, plate
    for i, line in enumerate(interface_lines(site)):
        yield f"interfaces.{i}", "the interface; embed it in the mesh", line
    for beam in (*site.walls, *site.piles):
        yield beam.name, "its line; embed that in the mesh", beam.line
    for i, zone in enumerate(site.model.srf.excluded):
        if zone.polygon is not None:
            yield f"srf.excluded.{i}.polygon", "its outline", np.array([*zone.polygon, zone.polygon[0]])


def _first_miss(site: Site, mesh: Mesh, line: Floats) -> Floats | None:
    """A point of the line, within the section, at which no edge runs along it."""
    reach = 1.5 * site.section.reach
    edges = shapely.MultiLineString(mesh.points[mesh.edges[mesh.edges_along(line, reach)]].tolist())
    missed = shapely.intersection(shapely.LineString(line), site.section.outline) - shapely.buffer(edges, reach)
    if missed.length <= reach:
        return None
    longest = max(shapely.get_parts(missed), key=lambda part: part.length)
    return shapely.get_coordinates(longest.interpolate(0.5, normalized=True)).ravel()
