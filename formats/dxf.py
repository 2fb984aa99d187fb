"""A DXF drawing: closed outlines become regions, named after their layers."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.filemanagement import read, readfile
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.path import from_hatch, make_path

from ..model import Floats, InputError, Model, read_text

# A drawing's unit: the model's system, and drawing units in one of the model's.
_UNITS = {"m": ("SI", 1), "cm": ("SI", 100), "mm": ("SI", 1000), "ft": ("US", 1), "in": ("US", 12)}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "ft"}
_CURVES = {"LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
_ANNOTATION = {"TEXT", "MTEXT", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "POINT", "ACAD_TABLE"}
_WATER = re.compile(r"(ground)?water(table|level)?|gwt|phreatic(line|surface)?|piezo(metric)?(line)?")
# Of the drawing's size: half the distance within which the model joins edges, so that a shared arc stays shared.
_CHORD_ERROR = 5e-5
_DEEPEST_BLOCK = 16


@dataclass
class _Shape:
    layer: str
    place: str
    path: Any
    is_hatch: bool = False


@dataclass
class _Drawing:
    """What a walk through the drawing's entities finds."""

    skipped: set[str]
    shapes: list[_Shape] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)

    def walk(self, entities: Iterable[Any], parent: str = "0", depth: int = 0) -> None:
        for entity in entities:
            kind = entity.dxftype()
            layer = decode_dxf_unicode(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
            layer = parent if layer == "0" else layer  # in a block, layer 0 stands for the insert's own
            place = f"layer {layer!r}, {kind} {entity.dxf.handle or 'in a block'}"
            if layer.casefold() in self.skipped or (entity.dxf.is_supported("invisible") and entity.dxf.invisible):
                self.left_out[f"hidden or skipped on layer {layer!r}"] += 1
            elif kind in _ANNOTATION:
                self.left_out[kind] += 1
            elif not layer.isprintable():
                self.problems.append(f"{place}: the name is not in the drawing's encoding; rename the layer")
            elif kind == "INSERT":
                self._insert(entity, layer, place, depth)
            elif kind == "HATCH":
                self.shapes += [_Shape(layer, place, path, is_hatch=True) for path in from_hatch(entity)]
            elif kind in _CURVES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
                self.shapes.append(_Shape(layer, place, make_path(entity)))
            else:
                self.problems.append(f"{place}: cannot be carried over; redraw it as a polyline, or skip the layer")

    def _insert(self, insert: Any, layer: str, place: str, depth: int) -> None:
        block = insert.block()
        if block is None or block.block.is_xref or depth > _DEEPEST_BLOCK:
            self.problems.append(f"{place}: block {insert.dxf.name!r} is external, missing or holds itself")
            return

        def lost(entity: Any, _: str) -> None:
            self.problems.append(f"{place}: the {entity.dxftype()} in it cannot be carried over; explode the block")

        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self.walk(copy.virtual_entities(skipped_entity_callback=lost), layer, depth + 1)


def _document(file: Path) -> Drawing:
    """The drawing as CAD programs write it, or else as a text editor saved it again."""
    try:
        return readfile(file)
    except OSError:  # ezdxf's word for a file that it does not recognise
        lines = [line.rstrip() for line in read_text(file).strip().split("\n")]
        if "SECTION" not in lines[:100]:
            raise
        return read(io.StringIO("\n".join(lines) + "\n"))


def read_drawing(file: Path, unit: str | None, skip_layers: Sequence[str]) -> tuple[Model, list[str]]:
    """The model of a drawing's model space, whose materials have no properties yet, and notes on it."""
    try:
        document = _document(file)
        hidden = [decode_dxf_unicode(it.dxf.name) for it in document.layers if it.is_off() or it.is_frozen()]
        drawing = _Drawing({name.casefold() for name in (*hidden, *skip_layers)})
        drawing.walk(document.modelspace())
    except Exception as error:  # noqa: BLE001 - ezdxf meets a damaged file with errors of many kinds
        raise InputError(f"not a readable DXF drawing: {error or 'it ends too soon'}") from None
    problems = drawing.problems
    unit = unit or _INSUNITS.get(document.header.get("$INSUNITS", 0))
    if unit not in _UNITS:
        problems.append(f"unit: the drawing's unit of length is not known; give --unit as one of {', '.join(_UNITS)}")
    system, divisor = _UNITS.get(unit or "", _UNITS["m"])
    regions, water = _sort([shape for shape in drawing.shapes if len(shape.path)], divisor, problems)
    names: dict[str, str] = {}  # layer names ignore case
    keys: dict[str, Any] = {
        "units": system,
        "regions": [{"material": names.setdefault(s.layer.casefold(), s.layer), "polygon": p} for s, p in regions],
        "materials": {name: {} for name in names.values()},
    }
    if water is not None:
        keys["water"] = {"table": water}
    if not regions:
        raise InputError([*problems, "geometry: the drawing's model space has no closed polyline"])
    try:
        model = Model(**keys)
    except InputError as error:
        problems += [re.sub(r"regions\.(\d+)", lambda m: regions[int(m[1])][0].place, p) for p in error.problems]
    if problems:
        raise InputError(problems)
    width, height = model.section.upper_right - model.section.lower_left
    notes = [
        f"units: read as drawn in {unit}, the section is {width:g} {model.unit_names.length} wide and {height:g} high",
        "materials: a drawing holds no properties; give each its unit weight and strength",
    ]
    if drawing.left_out:
        notes.append("left out: " + ", ".join(f"{count} {what}" for what, count in drawing.left_out.items()))
    return model, notes


def _world_points(shapes: list[_Shape], problems: list[str]) -> Iterator[tuple[_Shape, Floats, float]]:
    """Each shape's points in the world's x and y, with the distance under which two points are one."""
    corners = [vertex.xyz for shape in shapes for vertex in shape.path.control_vertices()]
    size = float(np.ptp(corners, axis=0).max()) if corners else 0.0
    if not 0 < size < np.inf:
        return
    tolerance = _CHORD_ERROR * size
    for shape in shapes:
        points = np.array([vertex.xyz for vertex in shape.path.flattening(tolerance)])
        if np.ptp(points[:, 2]) > tolerance:
            problems.append(f"{shape.place}: does not lie in the xy plane; draw the section with y as elevation")
        else:
            yield shape, points[:, :2], tolerance


def _sort(shapes: list[_Shape], divisor: int, problems: list[str]) -> tuple[list[tuple[_Shape, Floats]], Floats | None]:
    """The outlines of the regions, and the water table, in the model's unit."""
    regions, waters, hatches = [], [], []
    for shape, drawn, tolerance in _world_points(shapes, problems):
        points = np.round(drawn / divisor, 6 - int(np.log10(tolerance / divisor))) + 0.0  # drops the noise of rotation
        closed = len(points) > 3 and np.linalg.norm(drawn[0] - drawn[-1]) <= tolerance
        if shape.is_hatch:
            hatches += [(shape, points)] if len(points) > 3 else []
        elif _WATER.fullmatch(re.sub(r"[\W_]", "", shape.layer.lower())):
            waters.append(points)
            if closed or len(waters) > 1:
                problems.append(f"{shape.place}: the water table must be one open polyline")
        elif closed:
            regions.append((shape, points[:-1]))
        else:
            x, y = drawn[0]
            problems.append(f"{shape.place}: open, from ({x:.10g}, {y:.10g}); close it, or skip the layer")
    outlines = [shapely.make_valid(shapely.Polygon(points)) for _, points in regions]
    for shape, points in hatches:
        area = shapely.make_valid(shapely.Polygon(points))
        # A hatch that only shades an outline adds nothing; any other may be a soil.
        if not any(area.symmetric_difference(outline).area <= 1e-3 * area.area for outline in outlines):
            problems.append(f"{shape.place}: no closed polyline follows its edge; draw one, or skip the layer")
    return regions, waters[0] if waters else None
