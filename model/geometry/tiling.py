"""Turning regions or layers into zones that tile one piece of ground, or saying where they do not."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..errors import InputError
from ..findings import Finding
from ..types import Floats
from .snapping import faces, node, place, snap
from .survey import Survey

ROUNDING = 1e-4
"""Points that miss each other by this fraction of the section's size are taken to meet."""

MAX_ZONES = 500
MAX_POINTS = 200_000
MAX_CORNERS = 20_000
"""The most points that the geometry may keep once its surveyed lines are smoothed."""


@dataclass(frozen=True)
class Zone:
    """A piece of the section of one material, which is given by its position in the model's table."""

    material: int
    polygon: shapely.Polygon


@dataclass(frozen=True)
class Tiling:
    """Zones that share their corners exactly, the tolerance that joined them, and notes on what was moved."""

    zones: tuple[Zone, ...]
    tolerance: float
    notes: tuple[Finding, ...]
    survey: Survey | None = None


def rightwards(line: Sequence[Sequence[float]] | Floats, where: str) -> Floats:
    """A line that gives elevation against x, run from left to right. Vertical steps keep their order."""
    points = np.array(line, dtype=float)
    if points[0, 0] > points[-1, 0]:
        points = points[::-1].copy()
    if points[0, 0] == points[-1, 0]:
        raise InputError(f"{where}: the line has no width; it must run from one side of the section towards the other")
    farthest = np.maximum.accumulate(points[:, 0])
    if (back := np.flatnonzero(farthest - points[:, 0] > ROUNDING * np.ptp(points, axis=0).max())).size:
        raise InputError(f"{where}: the line turns back on itself at {place(points[back[0] - 1])}")
    points[:, 0] = farthest  # a vertical step may lean back by rounding
    return points


def tile_regions(polygons: Sequence[Floats], materials: Sequence[int]) -> Tiling:
    """Zones from closed polygons, which may neither overlap nor leave gaps."""
    return _tile_smoothed(polygons, "regions", None, lambda lines: _tile_regions(lines, materials))


def tile_layers(tops: Sequence[Floats], materials: Sequence[int], base: float) -> Tiling:
    """Zones from top lines: each layer takes what lies under its line and under no later one."""
    return _tile_smoothed(tops, "layers", base, lambda lines: _tile_layers(lines, materials, base))


def _tile_smoothed(
    lines: Sequence[Floats], form: str, base: float | None, tile: Callable[[Sequence[Floats]], Tiling]
) -> Tiling:
    """Tile the lines with their dense runs smoothed; or as given, if the smoothed ones do not fit together."""
    points = np.concatenate(lines)
    _require_at_most(len(lines), MAX_ZONES, form, form)
    _require_at_most(len(points), MAX_POINTS, form, "points")
    low, high = points.min(axis=0), points.max(axis=0)
    low[1] = low[1] if base is None else min(low[1], base)
    names = [f"{form}.{i}.{'polygon' if base is None else 'top'}" for i in range(len(lines))]
    whole = [np.vstack([line, line[:1]]) for line in lines] if base is None else lines
    smooth, survey, notes = Survey(low, high, ROUNDING * float((high - low).max())).smooth(whole, names)
    if survey.stretches:
        _require_at_most(sum(map(len, smooth)), MAX_CORNERS, form, "corners that smoothing cannot remove")
        try:
            tiling = tile(smooth)
            return replace(tiling, notes=(*notes, *tiling.notes), survey=survey)
        except InputError:
            if len(points) > MAX_CORNERS:
                raise
    _require_at_most(len(points), MAX_CORNERS, form, "corners that smoothing cannot remove")
    tiling = tile(lines)
    slow = f"{form}: the closely spaced points could not be smoothed, so analyses will be slow"
    return (
        replace(tiling, notes=(Finding("geometry-doubt", slow, "note"), *tiling.notes)) if survey.stretches else tiling
    )


def _require_at_most(count: int, limit: int, where: str, what: str) -> None:
    if count > limit:
        raise InputError(f"{where}: there are {count:,} {what}; the limit is {limit:,}")


def _tile_regions(polygons: Sequence[Floats], materials: Sequence[int]) -> Tiling:
    rings = [_close_ring(polygon) for polygon in polygons]
    if faults := [f"regions.{i}.polygon: {fault}" for i, ring in enumerate(rings) if (fault := _ring_fault(ring))]:
        raise InputError(faults)
    return _tile(rings, materials, [shapely.Polygon(ring).area for ring in rings], "regions")


def _tile_layers(tops: Sequence[Floats], materials: Sequence[int], base: float) -> Tiling:
    rings, areas, notes = [], [], []
    corners = np.concatenate(tops)
    reach = ROUNDING * np.ptp(corners, axis=0).max()
    left, right = corners[:, 0].min() + reach, corners[:, 0].max() - reach
    taken: shapely.Geometry = shapely.Polygon()
    for i, given in reversed(list(enumerate(tops))):
        top = rightwards(given, f"layers.{i}.top")
        if (low := top[np.argmin(top[:, 1])])[1] < base - ROUNDING * np.ptp(top, axis=0).max():
            raise InputError(f"layers.{i}.top: the point {place(low)} lies below the base, which is at {base:g}")
        rings.append(np.vstack([top, [[top[-1, 0], base], [top[0, 0], base]], top[:1]]))
        under = _valid_area(rings[-1])
        areas.append(shapely.area(shapely.difference(under, taken)))
        notes += [
            Finding(
                "geometry-doubt",
                f"layers.{i}.top: it stops at {place((x, y))}, so the layer ends there in a vertical face",
            )
            for x, y in top[[0, -1]]
            if left < x < right and y > base + reach and not shapely.dwithin(taken, shapely.Point(x, y), reach)
        ]
        taken = shapely.union(taken, under)
        if areas[-1] <= 1e-9 * shapely.area(taken):
            cure = "list the layers from the top down, and leave out any that has no thickness"
            raise InputError(f"layers.{i}: nothing is left of this layer; {cure}")
    tiling = _tile(rings[::-1], materials, areas[::-1], "layers")
    return replace(tiling, notes=(*tiling.notes, *notes))


def _close_ring(polygon: Floats) -> Floats:
    """The polygon as a ring. A last point that overshoots the first by rounding was meant to be the first."""
    ring = np.vstack([polygon, polygon[:1]])
    if np.linalg.norm(polygon[-1] - polygon[0]) <= ROUNDING * np.ptp(polygon, axis=0).max() and _ring_fault(ring):
        return np.vstack([polygon[:-1], polygon[:1]])
    return ring


def _ring_fault(ring: Floats) -> str | None:
    if len(np.unique(ring, axis=0)) < 3:
        return "a polygon needs three or more different points"
    reason = str(shapely.is_valid_reason(shapely.Polygon(ring)))
    if found := re.search(r"\[(\S+) (\S+)\]", reason):
        return f"the polygon crosses or touches itself at {place([float(found[1]), float(found[2])])}"
    return None


def _valid_area(ring: Floats) -> shapely.Geometry:
    if len(ring) < 4:
        return shapely.Polygon()
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _tile(rings: list[Floats], materials: Sequence[int], areas: Sequence[float], form: str) -> Tiling:
    size = float(np.ptp(np.concatenate(rings), axis=0).max())
    # A seam thinner than the tolerance would be snapped away, so the tolerance shrinks until every zone survives.
    for tolerance in ROUNDING * size * np.array([1, 0.3, 0.1, 0.01, 0.001]):
        noded = node(rings, tolerance)
        pieces = faces(noded)
        inner = shapely.point_on_surface(pieces)
        inside = np.array([shapely.contains(_valid_area(ring), inner) for ring in noded]).reshape(len(rings), -1)
        if form == "layers":
            inside &= np.cumsum(inside[::-1], axis=0)[::-1] == 1
        change = np.abs(inside @ shapely.area(pieces) / np.array(areas) - 1)
        if change.max() < 0.02:
            break
    else:
        raise InputError(f"{form}.{np.argmax(change)}: too thin to tell from rounding in a section {size:g} across")
    faults = []
    for piece, point, owners in zip(pieces, shapely.get_coordinates(inner), inside.T, strict=True):
        where = f"around {place(point)}, of area {piece.area:.3g}"
        if not owners.any():
            faults.append(f"{form}: there is a gap {where}")
        elif owners.sum() > 1:
            faults.append(f"{' and '.join(f'{form}.{i}' for i in np.flatnonzero(owners))}: they overlap {where}")
    if faults:
        raise InputError(faults)
    _refuse_separate_pieces(pieces, form)
    zones = (Zone(materials[owner], piece) for piece, owner in zip(pieces, inside.argmax(axis=0), strict=True))
    return Tiling(tuple(zones), float(tolerance), _note_joins(rings, float(tolerance), size, form))


def _refuse_separate_pieces(pieces: list[shapely.Polygon], form: str) -> None:
    parts = shapely.get_parts(shapely.union_all(pieces))
    if len(parts) > 1:
        gap = shapely.shortest_line(parts[0], shapely.union_all(parts[1:]))
        where = place(shapely.get_coordinates(gap)[0])
        cause = f"there is a gap of {gap.length:.3g} at {where}" if gap.length else f"they touch only at {where}"
        raise InputError(f"{form}: the section falls into {len(parts)} pieces; {cause}")


def _note_joins(rings: list[Floats], tolerance: float, size: float, form: str) -> tuple[Finding, ...]:
    """Say how far the largest join reached, unless it was a matter of the last digits."""
    snapped, moved = snap(rings, tolerance)
    points = np.concatenate([*rings, *snapped])
    shifts = [np.linalg.norm(after - before, axis=1) for before, after in zip(rings, moved, strict=True)]
    bends = [shapely.distance(shapely.points(s), shapely.linestrings(r)) for r, s in zip(rings, snapped, strict=True)]
    reach = np.concatenate([*shifts, *bends])
    if reach.max() <= 1e-8 * size:
        return ()
    return (
        Finding(
            "geometry-adjusted",
            f"{form}: points that missed by up to {reach.max():.2g}, at {place(points[reach.argmax()])}, were joined",
            "note",
        ),
    )
