"""The materials of a mesh of the user's own, and the zones that they make."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..errors import InputError, nearest
from ..types import Ints
from .snapping import place
from .tiling import ROUNDING, Tiling, Zone
from .triangulation import Triangulation, sides_of


def mesh_materials(mesh: Triangulation, names: Sequence[str]) -> Ints:
    """Each triangle's position in `names`. A mesh with no groups at all may be of the model's only material."""
    material = np.full(len(mesh.triangles), -1 if mesh.groups or len(names) > 1 else 0)
    strangers = {}
    for group, member in mesh.groups.items():
        alike = [name for name in names if name == group] or [n for n in names if n.casefold() == group.casefold()]
        if len(alike) != 1:
            strangers[group] = member
            continue
        index = names.index(alike[0])
        if (clash := np.flatnonzero(member & (material >= 0) & (material != index))).size:
            both = f"{names[material[clash[0]]]!r} and {alike[0]!r}"
            raise InputError(f"mesh.file: the element at {mesh.middle(clash[0])} is in both {both}")
        material[member] = index
    if (bare := np.flatnonzero(material < 0)).size:
        own = [f"{g!r} (the nearest is {nearest(g, names)!r})" for g, member in strangers.items() if member[bare[0]]]
        cause = f"is in no group named after a material, only in {', '.join(own)}" if own else "is in no group"
        raise InputError(f"mesh.file: the element at {mesh.middle(bare[0])} {cause}; name a group after each material")
    return material


def tile_mesh(mesh: Triangulation, material: Ints) -> Tiling:
    """Zones bounded by the mesh's outline and its changes of material, without the nodes along straight stretches."""
    sides, twin = sides_of(mesh.triangles)
    own = np.repeat(material, 3)
    drawn = sides[(twin < 0) | (own < own[twin])]
    chains = shapely.line_merge(shapely.multilinestrings(np.asarray(shapely.linestrings(mesh.points[drawn]))))
    rounding = ROUNDING * float(np.ptp(mesh.points, axis=0).max())
    # Both distances stay well under the thinnest seam, which they would otherwise close.
    chains = shapely.simplify(chains, 0.1 * min(rounding, 0.3 * shapely.minimum_clearance(chains)))
    tolerance = min(rounding, 0.3 * float(shapely.minimum_clearance(chains)))
    pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(chains)))
    triangles = shapely.STRtree(np.asarray(shapely.polygons(mesh.points[mesh.triangles])))
    zones = (Zone(int(material[triangles.nearest(piece.point_on_surface())]), piece) for piece in pieces)
    return Tiling(tuple(zones), tolerance, ())


def require_agreement(meshed: Tiling, drawn: Tiling, names: Sequence[str], form: str) -> None:
    """Refuse a mesh that has, anywhere, another material than the regions or layers have."""
    for first, second in ((meshed, drawn), (drawn, meshed)):
        for zone in first.zones:
            same = shapely.union_all([other.polygon for other in second.zones if other.material == zone.material])
            extra = shapely.difference(zone.polygon, shapely.buffer(same, drawn.tolerance))
            if not extra.is_empty:
                point = max(shapely.get_parts(extra), key=lambda part: part.area).point_on_surface()
                here, there = (_found_at(point, tiling, names) for tiling in (meshed, drawn))
                raise InputError(
                    f"mesh.file: at {place(point.coords[0])} the mesh has {here} and [[{form}]] have {there}; "
                    f"make them agree, or leave the {form} out"
                )


def _found_at(point: shapely.Point, tiling: Tiling, names: Sequence[str]) -> str:
    return next((repr(names[zone.material]) for zone in tiling.zones if zone.polygon.covers(point)), "no ground")
