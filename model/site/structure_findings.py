"""What is taken for granted of the supports, in words."""

from collections.abc import Collection, Iterator
from itertools import product

import shapely

from ..findings import Finding
from ..inputs.tables import used_materials
from ..model import Model
from .site import Site

_FLAT_BEDS = -15.0, 60.0
"""The rise of bedding towards the head of a slide, in degrees, within which it mostly slides."""


def estimated_by_slices(model: Model) -> str | None:
    """What slices can only estimate, in words, if the model has any of it."""
    piles = any(pile.lets_soil_flow for pile in model.piles)
    what = " and ".join(["walls"] * bool(model.walls) + ["piles"] * piles)
    return f"slices only estimate the force of {what}" if what else None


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


def toppling(model: Model, facings: Collection[str] | None = None) -> str | None:
    """That slices cannot topple beds, in words. With `facings`, only if any are steep or dip into such a slope."""
    for (name, soil), facing in product(used_materials(model).items(), facings or ["left"]):
        if soil.bedding and not soil.impenetrable:
            rise = ((1 if facing == "left" else -1) * soil.bedding.angle + 90) % 180 - 90
            if facings is None or not _FLAT_BEDS[0] <= rise <= _FLAT_BEDS[1]:
                return f"slices cannot topple or kink the beds of {name!r}, which only finite elements try"
    return None


def slice_findings(site: Site, facings: Collection[str]) -> Iterator[Finding]:
    """What slices cannot try among the structures, on slides that face these ways."""
    if beds := toppling(site.model, facings):
        yield Finding("method-limit", f"{beds}; the factor may be far too high")
    yield from pile_findings(site)
    if estimate := estimated_by_slices(site.model):
        yield Finding("method-limit", f"{estimate}. The factor may be far too high or too low; use `run`")
    soil = shapely.union_all([zone.polygon for zone in site.section.zones if not site.impenetrable[zone.material]])
    for i, interface in enumerate(site.model.interfaces):
        line = shapely.LineString(interface.along)
        if (line - shapely.buffer(soil, site.section.reach)).length > 0.01 * line.length:
            text = (
                f"interfaces.{i}: slices cannot follow it within impenetrable ground, so their factor may be too high"
            )
            yield Finding("method-limit", text)
