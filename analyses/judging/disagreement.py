"""Why a slice method and finite elements differ. A cause is named only where the results show it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from ...model import Floats, Site, place
from ...model.site.structure_findings import estimated_by_slices
from .support_causes import support_causes

if TYPE_CHECKING:
    from ...fem.bounds import BoundsResult
    from ...fem.mechanism import Mechanism
    from ...fem.reduction import SrfResult
    from ...lem.results import SlipSurface, SurfaceResult

TOLERANCE = 0.03
"""How far a slice result may lie from finite elements, as a fraction of the latter, with nothing to explain."""


@dataclass(frozen=True)
class Cause:
    """One explanation. `kind` is a fixed word for programs (docs/commands.md lists them); `text` is for people."""

    kind: str
    text: str


@dataclass(frozen=True)
class BothSides:
    """Both sides' results. `differences` and `labels` are keyed as `slices` is."""

    site: Site
    srf: "SrfResult"
    bounds: "BoundsResult | None"
    slices: Mapping[str, "SurfaceResult"]
    differences: Mapping[str, float]
    labels: Mapping[str, str]

    @property
    def searched(self) -> dict[str, float]:
        """The differences of the searches. The traced surface was not minimised, so it may well lie higher."""
        return {key: value for key, value in self.differences.items() if key != "mechanism"}

    @property
    def confirming(self) -> list[str]:
        """The slice results that are of the same slide as finite elements, and of much the same factor."""
        close = [key for key, value in self.differences.items() if abs(value) <= TOLERANCE]
        return [key for key in close if is_same_slide(self.site, self.srf.mechanism, self.slices[key].surface)]

    def named(self, keys: list[str]) -> str:
        """Some results, with their factors."""
        return " and ".join(f"{self.labels[key]} ({self.slices[key].factor_of_safety:.3f})" for key in keys)


def causes_of_difference(case: BothSides) -> Iterator[Cause]:
    """Every cause that the model and the results point to."""
    lowest = min(case.searched.values())
    yield from _shape(case)
    if abs(lowest) > TOLERANCE or not case.confirming:
        yield from _elsewhere(case)
    if abs(lowest) > TOLERANCE:
        yield from _slices_higher(case) if lowest > 0 else _slices_lower(case)
        row = case.slices[min(case.searched, key=case.searched.__getitem__)]
        yield from (Cause(*each) for each in support_causes(case.site, case.srf, row, higher=lowest > 0))
    yield from _outside_bounds(case)


def _shape(case: BothSides) -> Iterator[Cause]:
    """Circles lie high, and a surface of another shape closes much of the difference."""
    circle = min((case.differences[key] for key in ("bishop", "spencer") if key in case.differences), default=0.0)
    free = [key for key in ("noncircular", "mechanism") if key in case.differences]
    best = min(free, key=case.differences.__getitem__, default=None)
    if best is None or circle <= TOLERANCE or case.differences[best] > circle - 0.5 * TOLERANCE:
        return
    outcome = f"they lie {circle:.0%} above finite elements, and {case.named([best])} is lower"
    if plane := _interface(case.site, case.slices[best]):
        yield Cause("seam", f"circles cannot follow {plane}: {outcome}")
    elif seam := _seam(case.site, case.slices[best]):
        yield Cause("seam", f"circles miss the weak seam of {seam!r}: {outcome}")
    else:
        yield Cause("shape", f"circles fit the mechanism poorly: {outcome}")


def _interface(site: Site, result: "SurfaceResult") -> str | None:
    """The key of an interface on which a quarter or more of the surface lies."""
    path = shapely.LineString(result.surface.points)
    lines = (
        (key, shapely.LineString(each.along).buffer(3 * site.section.reach)) for key, each in site.contacts.items()
    )
    return next((key for key, line in lines if (path & line).length > 0.25 * path.length), None)


def _seam(site: Site, result: "SurfaceResult") -> str | None:
    """The material of a thin zone in which a quarter or more of the surface lies."""
    path = shapely.LineString(result.surface.points)
    for zone in site.section.zones:
        thin = 2 * zone.polygon.area / zone.polygon.length < 0.35 * result.surface.depth
        along = path.intersection(zone.polygon.buffer(site.section.reach)).length > 0.25 * path.length
        if thin and along and not site.impenetrable[zone.material]:
            return site.names[zone.material]
    return None


def _elsewhere(case: BothSides) -> Iterator[Cause]:
    mechanism, unit = case.srf.mechanism, case.site.model.unit_names.length
    key = min(case.searched, key=case.searched.__getitem__)
    surface = case.slices[key].surface
    where = f"{mechanism.depth:.2g} {unit} deep near {place(mechanism.surface.mean(axis=0).round(1))}"
    if mechanism.kind != "deep":
        what = "a surface slide" if mechanism.kind == "skin" else "a tiny local failure"
        yield Cause("skin", f"finite elements find {what}, {where}; search.min_depth makes both sides pass over it")
    elif not is_same_slide(case.site, mechanism, surface):
        theirs = f"{surface.depth:.2g} {unit} deep near {place(surface.points.mean(axis=0).round(1))}"
        yield Cause("mechanism", f"they find different slides: finite elements one {where}, slices one {theirs}")


def is_same_slide(site: Site, mechanism: "Mechanism", surface: "SlipSurface") -> bool:
    """Whether the two masses move the same way and overlap.

    A mass that spreads both ways is two slides, of which slices take one. A surface slide has the same factor all over
    its face, so any thin slide that faces the same way in the same soil is the same one.
    """
    if mechanism.facing not in (surface.facing, "both"):
        return False
    if _overlap(site, mechanism.surface, surface.points) >= (0.2 if mechanism.facing == "both" else 0.4):
        return True
    is_thin = surface.depth < 0.1 * np.ptp(site.section.ground[:, 1])
    return bool(mechanism.kind != "deep" and is_thin and _soils(site, mechanism.surface) & _soils(site, surface.points))


def is_set_aside(row: "SurfaceResult", srf: "SrfResult | None") -> bool:
    """Whether a slip surface lies wholly within a local failure that finite elements set aside."""
    failures = srf.local_failures if srf else ()
    return any(np.linalg.norm(row.surface.points - each.place, axis=1).max() <= each.radius for each in failures)


def _soils(site: Site, underside: Floats) -> set[int]:
    path = shapely.LineString(underside)
    return {zone.material for zone in site.section.zones if zone.polygon.dwithin(path, site.section.reach)}


def _overlap(site: Site, first: Floats, second: Floats) -> float:
    """The area that two sliding masses share, over the area that either takes."""
    x = np.linspace(min(first[:, 0].min(), second[:, 0].min()), max(first[:, 0].max(), second[:, 0].max()), 200)
    ordered = (line if line[0, 0] < line[-1, 0] else line[::-1] for line in (first, second))
    bases = [np.interp(x, line[:, 0], line[:, 1], np.inf, np.inf) for line in ordered]
    depths = np.maximum(site.columns.top(x) - bases, 0)
    return float(depths.min(axis=0).sum() / max(depths.max(axis=0).sum(), 1e-300))


def _slices_higher(case: BothSides) -> Iterator[Cause]:
    model = case.site.model
    if case.srf.flow == "davis":
        yield Cause("dilation", "finite elements allow for the low dilation angle, and slices do not")
    if _has_cut_off(case.site) and model.tension_crack is None:
        yield Cause("crack", "finite elements have a tension cut-off, and slices have no [tension_crack]")
    if model.search.entry or model.search.exit or model.search.facing:
        yield Cause("limits", "[search] limits the slices, while finite elements search everywhere")


def _slices_lower(case: BothSides) -> Iterator[Cause]:
    model = case.site.model
    if model.tension_crack and (model.tension_crack.water_depth or not _has_cut_off(case.site)):
        what = "water in the crack" if _has_cut_off(case.site) else "tension crack; tensile_strength = 0 comes closest"
        yield Cause("crack", f"finite elements lack the slices' {what}")
    if model.srf.excluded:
        yield Cause("limits", "only finite elements leave the excluded zones at full strength")


def _has_cut_off(site: Site) -> bool:
    return any(site.materials[zone.material].tensile_strength is not None for zone in site.section.zones)


def _outside_bounds(case: BothSides) -> Iterator[Cause]:
    if case.bounds is None:
        return
    factors = {key: case.slices[key].factor_of_safety or 0.0 for key in case.searched}
    above = [key for key, value in case.searched.items() if value > TOLERANCE and factors[key] > case.bounds.upper]
    below = [key for key, value in case.searched.items() if value < -TOLERANCE and factors[key] < case.bounds.lower]
    if above:
        meaning = "for Davis's reduced strengths" if case.srf.flow == "davis" else "and so unsafe to use"
        upper = math.ceil(1000 * case.bounds.upper) / 1000
        text = f"above the proven upper bound of {upper:.3f}, {meaning}: {case.named(above)}"
        yield Cause("above-bound", text)
    if below:
        text = f"below the proven lower bound of {math.floor(1000 * case.bounds.lower) / 1000:.3f}: {case.named(below)}"
        if case.bounds.local_failures:
            text += "; that bound holds only with the local failures held, which a slip surface may cut through"
        elif case.site.model.tension_crack is None and not case.site.model.srf.excluded:
            text += f"; {estimated_by_slices(case.site.model) or 'the assumed side forces err on the safe side'}"
        yield Cause("below-bound", text)
