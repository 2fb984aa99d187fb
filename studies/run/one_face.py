"""Finite elements for one face of a slope, where the weakest slide of all is on another."""

from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model import Finding, Floats, Progress, Site
from .answer import governing
from .by_elements import ByElements, by_elements
from .solved import Solved

_ATTEMPTS = 4
_SMOOTHING = 0.02
"""Ground is smoothed by this share of its height."""
_BEHIND = 0.05
"""Firm ground reaches this share of a face's height behind its brink, so that an upright face is held too."""


def on_one_face(site: Site, weakest: ByElements, solved: Solved, progress: Progress) -> ByElements:
    """`weakest` if its slide is on the face that `search.facing` names; or else the elements of that face.

    The faces that slide the other way are then held firm. That rules some slides out, so there are no bounds.
    """
    facing, other = site.model.search.facing, governing(site.model, weakest.srf, weakest.bounds, None)
    if other is None or facing is None or other.facing in (facing, "both"):
        return weakest
    slide, found = other.surface, ByElements()
    firm: BaseGeometry = shapely.Polygon()
    for _ in range(_ATTEMPTS):
        wider = shapely.union(firm, _under_faces(site, slide, 1 if facing == "right" else -1))
        if wider.area <= firm.area:
            break
        firm = wider
        held = by_elements(site.with_firm_ground(firm), solved, lambda line: progress(f"{facing} face, {line}"))
        if held.srf is None:
            break
        if held.srf.mechanism.facing in (facing, "both"):
            found = held
            break
        slide = held.srf.mechanism.surface
    if found.srf and shapely.dwithin(
        firm, shapely.linestrings(found.srf.mechanism.surface), 0.1 * found.srf.mechanism.depth
    ):
        text = "search.facing: the slide of finite elements reaches the firm ground, so their factor may be too high"
        found.findings.append(Finding("minimum-too-high", text, "note"))
    how = "finite elements held the other face firm to find it" if found.srf else "it is from slices alone"
    is_weak = other.factor_of_safety < (site.model.required_factor or 1.0)
    text = (
        f"search.facing: the factor is that of this face, and {how}. The weakest slide of all moves {other.facing} "
        f"and has F = {other.factor_of_safety:.3f}{', so that face needs a load case too' * is_weak}"
    )
    found.findings.append(Finding("search-limit", text, "warning" if is_weak else "note"))
    return found


def _under_faces(site: Site, slide: Floats, rising: int) -> shapely.Geometry:
    """The strips, of the section's full depth, under the slide's faces. They rise to the right if `rising` is 1.

    A face is a run of pieces that are at least half as steep as the slide's steepest. A crossfall is no part of it.
    """
    section = site.section
    line = shapely.simplify(shapely.linestrings(section.ground), _SMOOTHING * np.ptp(section.ground[:, 1]))
    x, y = (shapely.get_coordinates(line) * [rising, 1])[::rising].T
    first, last = np.sort(rising * slide[[0, -1], 0])
    angle, over = np.arctan2(np.diff(y), np.diff(x)), (x[:-1] < last + section.reach) & (x[1:] > first - section.reach)
    steep = angle > 0.5 * min(angle[over].max(initial=0.0), np.pi / 6)
    strips = []
    for is_face, run in groupby(range(len(steep)), key=steep.__getitem__):
        if is_face and over[pieces := list(run)].any():
            start, end = pieces[0], pieces[-1] + 1
            toe = x[start] if (angle[:start] < -_SMOOTHING).any() else x[0] - section.size
            left, right = sorted([rising * toe, rising * (x[end] + _BEHIND * (y[end] - y[start]))])
            strips.append(shapely.box(left, section.lower_left[1] - section.size, right, y.max() + section.size))
    return shapely.union_all(strips)
