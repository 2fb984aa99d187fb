"""Meshing a layout with gmsh, to one size or to a field of sizes."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..model import Floats, InputError, NoAnswerError, Section
from .layout import Layout
from .mesh import Mesh, signed_areas
from .session import gmsh_model

MAX_ELEMENTS = 1_000_000

AREA_PER_SIZE = math.sqrt(3) / 4
"""The area of an equilateral triangle of unit side."""

_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
}


@dataclass(frozen=True, eq=False)
class SizeField:
    """The wanted length of an element's side at each point of an earlier mesh, linear in between."""

    mesh: Mesh
    sizes: Floats

    @property
    def elements(self) -> float:
        """About how many elements the field asks for."""
        return float(np.sum(self.mesh.areas / self.sizes[self.mesh.triangles].mean(axis=1) ** 2) / AREA_PER_SIZE)

    def graded(self, growth: float) -> "SizeField":
        """The field with sizes lowered until none grows faster than `growth` times the distance."""
        first, second = self.mesh.edges.T
        rise = growth * np.linalg.norm(self.mesh.points[first] - self.mesh.points[second], axis=1)
        source, target, rise = np.append(first, second), np.append(second, first), np.append(rise, rise)
        sizes = self.sizes.copy()
        while (steep := sizes[source] + rise < 0.99 * sizes[target]).any():
            np.minimum.at(sizes, target[steep], sizes[source[steep]] + rise[steep])
        return SizeField(self.mesh, sizes)


def size_for(section: Section, elements: float) -> float:
    """The uniform size that gives the section about so many elements."""
    return math.sqrt(section.outline.area / (AREA_PER_SIZE * elements))


def generate(layout: Layout, size: float | SizeField) -> Mesh:
    """A mesh that follows every line of the layout, checked to be one piece that fills the section."""
    section = layout.section
    expected = size.elements if isinstance(size, SizeField) else (size_for(section, 1) / max(size, 1e-100)) ** 2
    if expected > MAX_ELEMENTS:
        raise InputError(f"mesh.size: it asks for about {expected:.2g} elements; the limit is {MAX_ELEMENTS:,}")

    def local(points: Floats) -> Floats:  # gmsh's tolerances suit a model of unit size near the origin
        return np.asarray((points - section.lower_left) / section.size)

    options = dict(_OPTIONS)
    if not isinstance(size, SizeField):
        options["Mesh.MeshSizeMax"] = size / section.size
    with gmsh_model(options) as gmsh:
        try:
            # Rounded, so that a model which was only moved or scaled gets the very same mesh.
            _draw(gmsh, layout, local(layout.points).round(10))
            if isinstance(size, SizeField):
                _set_sizes(gmsh, local(size.mesh.corners), size.sizes[size.mesh.triangles] / section.size)
            gmsh.model.mesh.generate(2)
        except Exception as error:  # noqa: BLE001 - gmsh raises nothing more specific
            raise NoAnswerError(f"gmsh could not mesh the section: {error}") from None
        tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
        blocks = [gmsh.model.mesh.getElementsByType(2, face + 1)[1] for face in range(len(layout.faces))]

    used, triangles = np.unique(np.concatenate(blocks), return_inverse=True)
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)], :2]
    triangles = triangles.reshape(-1, 3).astype(np.int64)
    triangles = np.where((signed_areas(points[triangles]) < 0)[:, None], triangles[:, ::-1], triangles)
    material = np.repeat([face.material for face in layout.faces], [len(block) // 3 for block in blocks])
    mesh = Mesh(points * section.size + section.lower_left, triangles, material)
    if fault := fault_in(mesh, section):
        raise NoAnswerError(f"gmsh gave a mesh that {fault}")
    return mesh


def fault_in(mesh: Mesh, section: Section) -> str | None:
    """What keeps the mesh from being one piece that fills the section, if anything."""
    if mesh.areas.min() <= 0:
        return "has an element of no area"
    # Euler's formula: a second piece adds one to the count, and a hole or an unjoined seam takes one away.
    if len(mesh.points) - len(mesh.edges) + len(mesh.triangles) != 1:
        return "is not one whole piece"
    rim = np.linalg.norm(np.diff(mesh.points[mesh.sides[mesh.outer_sides]], axis=1), axis=2).sum()
    perimeter = section.outline.length
    if abs(mesh.areas.sum() - section.outline.area) > section.tolerance * perimeter or abs(rim / perimeter - 1) > 1e-2:
        return "does not fill the section"
    return None


def _draw(gmsh: Any, layout: Layout, points: Floats) -> None:
    geo = gmsh.model.geo
    for number, (x, y) in enumerate(points.tolist(), 1):
        geo.addPoint(x, y, 0.0, tag=number)
    curves: dict[tuple[int, int], int] = {}

    def curve(start: int, end: int) -> int:
        if (end, start) in curves:
            return -curves[end, start]
        if (start, end) not in curves:
            curves[start, end] = geo.addLine(start + 1, end + 1)
        return curves[start, end]

    inner = []
    for number, face in enumerate(layout.faces, 1):
        loops = [geo.addCurveLoop([curve(*pair) for pair in pairwise(ring.tolist())]) for ring in face.rings]
        geo.addPlaneSurface(loops, number)
        inner.append([abs(curve(*pair)) for pair in face.inner_edges])
    geo.synchronize()
    for number, (face, edges) in enumerate(zip(layout.faces, inner, strict=True), 1):
        gmsh.model.mesh.embed(1, edges, 2, number)
        gmsh.model.mesh.embed(0, [point + 1 for point in face.inner_points], 2, number)


def _set_sizes(gmsh: Any, corners: Floats, sizes: Floats) -> None:
    view = gmsh.view.add("sizes")
    rows = np.hstack([corners[:, :, 0], corners[:, :, 1], np.zeros_like(sizes), sizes])
    gmsh.view.addListData(view, "ST", len(rows), rows.ravel())
    field = gmsh.model.mesh.field.add("PostView")
    gmsh.model.mesh.field.setNumber(field, "ViewTag", view)
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
