"""Finite elements for one face of a slope, where the weakest slide of all is on another."""

from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model import Finding, Floats, Progress, Site
from .answer import governing
from .by_elements import ByElements, by_elements
from .solved import Solved

_ATTEMPTS = 3
_LEVEL = 0.02
"""Ground is smoothed by this share of its height, and is level if it rises by less than this share of its run."""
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
    how = "finite elements held the other face firm to find it" if found.srf else "it is from slices alone"
    is_weak = other.factor_of_safety < (site.model.required_factor or 1.0)
    text = (
        f"search.facing: the factor is that of this face, and {how}. The weakest slide of all moves {other.facing} "
        f"and has F = {other.factor_of_safety:.3f}{', so that face needs a load case too' * is_weak}"
    )
    found.findings.append(Finding("search-limit", text, "warning" if is_weak else "note"))
    return found


def _under_faces(site: Site, slide: Floats, rising: int) -> shapely.Geometry:
    """The strips, of the section's full depth, under the slide's faces. They rise to the right if `rising` is 1."""
    section = site.section
    line = shapely.simplify(shapely.linestrings(section.ground), _LEVEL * np.ptp(section.ground[:, 1]))
    x, y = (shapely.get_coordinates(line) * [rising, 1])[::rising].T
    climb = np.sign(np.diff(y)) * (np.abs(np.diff(y)) > _LEVEL * np.diff(x))
    first, last = np.sort(rising * slide[[0, -1], 0])
    strips = []
    for _, stretch in groupby(range(len(climb)), key=lambda piece: climb[piece] >= 0):
        pieces = list(stretch)
        if up := [piece for piece in pieces if climb[piece] > 0]:
            toe = x[0] - section.size if pieces[0] == 0 else x[up[0]]
            brink = x[up[-1] + 1] + _BEHIND * (y[up[-1] + 1] - y[up[0]])
            if toe < last and first < brink:
                left, right = sorted([rising * toe, rising * brink])
                strips.append(shapely.box(left, section.lower_left[1] - section.size, right, y.max() + section.size))
    return shapely.union_all(strips)
