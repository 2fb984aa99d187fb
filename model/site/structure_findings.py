"""What is taken for granted of the supports, in words."""

from collections.abc import Iterator

import shapely

from ..findings import Finding
from .site import Site

WALLS_BY_SLICES = "slices take a wall as a cantilever, and cannot try its bending between anchors or its overturning"


def pile_findings(site: Site) -> Iterator[Finding]:
    """The method of any limit pressure that was left to the default."""
    piles = enumerate(site.model.piles)
    if keys := [f"piles.{i}" for i, pile in piles if pile.diameter and not pile.pressure_method]:
        text = f"{', '.join(keys)}: the limit pressure is Broms's; pressure_method or limit_pressure sets another"
        yield Finding("default-taken", text, "note", keys[0])


def plate_findings(site: Site) -> Iterator[Finding]:
    """The widths that finite elements give to plates. On the face they may decide the factor, which is a warning."""
    ground, unit = shapely.LineString(site.section.ground), site.model.unit_names.length
    plates = [
        (bool(ground.dwithin(shapely.Point(bar.line[end]), site.section.reach)), f"reinforcement.{bar.index}", width)
        for bar in site.bars
        for end in (0, -1)
        if (width := bar.plate_widths[end]) and bar.given.plate_width is None
    ]
    for on_face in dict.fromkeys(plate[0] for plate in plates):
        keys = list(dict.fromkeys(key for where, key, _ in plates if where == on_face))
        widths = sorted(width for where, _, width in plates if where == on_face)
        size = " to ".join(dict.fromkeys(f"{width:.3g}" for width in (widths[0], widths[-1])))
        text = (
            f"{keys[0]}{f' and {len(keys) - 1} more' * (len(keys) > 1)}: finite elements take a plate {size} {unit} "
            f"wide at each {'head on the face' if on_face else 'held end in the ground'}, which is the way to the next "
            "head, or a tenth of a lone bar's length. "
            + ("Smaller plates can give a far lower factor: give plate_width" if on_face else "plate_width sets that")
        )
        yield Finding("default-taken", text, "warning" if on_face else "note", keys[0])


def has_assumed_facing(site: Site) -> bool:
    """Whether some head on the face bears on a plate whose width is not given."""
    return any(finding.severity == "warning" for finding in plate_findings(site))


def slice_findings(site: Site) -> Iterator[Finding]:
    """What slices cannot try among the structures."""
    yield from pile_findings(site)
    if site.walls:
        yield Finding("method-limit", f"walls: {WALLS_BY_SLICES}; finite elements do")
    soil = shapely.union_all([zone.polygon for zone in site.section.zones if not site.impenetrable[zone.material]])
    for i, interface in enumerate(site.model.interfaces):
        line = shapely.LineString(interface.along)
        if (line - shapely.buffer(soil, site.section.reach)).length > 0.01 * line.length:
            text = (
                f"interfaces.{i}: slices cannot follow it within impenetrable ground, so their factor may be too high"
            )
            yield Finding("method-limit", text)
