"""What an engineer should know of a critical surface: that it is slight, or that a limit holds it."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ....model import Finding, place
from ....model.site.singular_points import SingularPoint
from ...doubts import severity_of
from ...methods.definitions import SLICE_METHODS
from ...methods.solution import solve
from ...results import SlipSurface
from ...slices import Frame, Slices, cut_slices, load_slices
from .descent import Minimum

_BESIDE_A_POINT = 3.0
"""A mass within this many times the reach of a singular point is a failure of that place, and not of the slope."""
_ON_LIMIT, _NEAR_LIMIT = 1.05, 1.25
"""Within this many times, only the bar on specks keeps it from shrinking; the second holds while the bar can widen."""


def minimum_findings(minimum: Minimum, slices: Slices, surface: SlipSurface) -> Iterator[Finding]:
    """Findings that a critical circle is too slight to be the only slide that matters, or is held by a limit."""
    frame = minimum.family.frame
    cohesion = np.array([lines.tangent(np.zeros(()))[0] for lines in frame.site.strengths])
    cohesion += [soil.shansep is not None for soil in frame.site.materials]
    thin = surface.depth < 0.02 * slices.length.sum() and not frame.min_depth
    if thin and not cohesion[slices.material[slices.live]].any():
        text = "the critical surface is a surface slide in soil without cohesion, as on an infinite slope"
        yield Finding("surface-slide", f"{text}; set search.min_depth if only deeper slides matter", "note")
        return
    yield from _local_failure(frame, slices, surface)
    yield from _limits(minimum, slices, surface)


def point_beside(frame: Frame, surface: SlipSurface) -> tuple[SingularPoint, float] | None:
    """The singular point that a small mass lies around, and the size of the mass in reaches of that point."""
    sizes = [(point, np.linalg.norm(surface.points - point.at, axis=1).max()) for point in frame.singular_points]
    near = [
        (point, size / point.reach)
        for point, size in sizes
        if size < min(_BESIDE_A_POINT * point.reach, _NEAR_LIMIT * point.furthest)
    ]
    return min(near, key=lambda pair: pair[1], default=None)


def held_by_reach(frame: Frame, surface: SlipSurface) -> SingularPoint | None:
    """The singular point, if any, to which the mass would shrink but for the bar on specks."""
    beside = point_beside(frame, surface)
    if beside is None:
        return None
    point, size = beside
    return point if size < (_NEAR_LIMIT if point.reach < point.furthest else _ON_LIMIT) else None


def _local_failure(frame: Frame, slices: Slices, surface: SlipSurface) -> Iterator[Finding]:
    unit, beside = frame.site.model.unit_names.length, point_beside(frame, surface)
    size = f"{surface.depth:.2g} {unit} deep, {surface.area:.2g} {unit}²"
    if (width := np.ptp(slices.edges)) < 0.5 * frame.crack_depth:
        text = f"the critical mass is a slab {width:.2g} {unit} wide between the face and the tension crack"
        yield Finding("local-failure", f"{text}; set search.entry to keep the crack further back")
    elif point := held_by_reach(frame, surface):
        text = (
            f"the ground fails {point.where}, near {place(np.round(point.at, 3))}. The critical mass ({size}) is the "
            f"least that is more than a speck, and smaller ones are weaker still; {point.advice}"
        )
        yield Finding("local-failure", text)
    elif beside or surface.area < (0.1 * frame.height) ** 2:
        text = f"the critical mass is a real slide, but a small one ({size}); set search.min_depth if it may be ignored"
        yield Finding("local-failure", text, "note")


def _limits(minimum: Minimum, slices: Slices, surface: SlipSurface) -> Iterator[Finding]:
    frame, near = minimum.family.frame, 2e-3 * slices.length.sum()
    for key, end, inner in (("exit", 0, 1), ("entry", -1, -2)):
        x, limits = surface.points[end, 0], getattr(frame.site.model.search, key)
        free_face = abs(frame.ground[end, 0] - frame.ground[inner, 0]) <= frame.tiny
        if abs(slices.edges[0, end] - frame.ground[end, 0]) < near and not free_face:
            edge = frame.world(*frame.ground[end])[0]
            text = f"the critical circle reaches the edge of the model at x = {edge:.8g}; widen the section"
            yield Finding("reaches-side", text)
        elif limits and np.abs(np.subtract(limits, x)).min() < near < np.ptp(limits):
            text = f"the critical circle lies on a limit of search.{key}; widen it, as a lower factor may lie beyond"
            yield Finding("search-limit", text)
    if surface.depth < 1.01 * frame.min_depth:
        text = "the critical circle lies on the limit search.min_depth; shallower ones may have a lower factor"
        yield Finding("search-limit", text, "note")
    elif surface.depth > 0.99 * frame.max_depth:
        text = (
            "the critical circle is just too shallow for the tension crack to cut it. The crack is deeper than suits "
            "this slide, and may hide a lower factor; try a shallower one"
        )
        yield Finding("search-limit", text)
    if np.any(slices.live & (slices.y - frame.bottom.at(slices.x) < 5e-3 * surface.depth) & ~slices.riding):
        text = "the critical circle touches the base of the model; unless that is firm ground, deepen the section"
        deeper = minimum.value * _gain_from_depth(minimum)
        yield Finding("reaches-base", text, severity_of(frame.site.model, minimum.value, deeper))


def _gain_from_depth(minimum: Minimum) -> float:
    """Roughly, what a much deeper base would multiply the factor by: twice over, what the last fifth of the sag did."""
    family, (toe, head) = minimum.family, minimum.place[:2]
    ends = [toe, head] + (head - toe) * np.array(list(product((0, 0.04, 0.08), (0, -0.04, -0.08))))
    chords = family.chords(*ends.T)
    if not len(rows := np.flatnonzero(np.isfinite(chords.least))):
        return np.nan
    least = []
    for sag in (1.0, 0.8):
        slices = cut_slices(family.frame, chords.circles(rows, np.full(len(rows), sag)), 20)
        solution = solve(family.frame, slices, load_slices(family.frame, slices), SLICE_METHODS["bishop"])
        least.append(np.fmin.reduce(solution.factor))
    return float(np.minimum(least[0] / least[1], 1.0) ** 2)
