"""The doubts about a critical surface on a face that bars hold by their plates."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ...model import OUTSIDE, Finding, Floats
from ...model.structures.bars import Bar
from ..slices import Frame

_STEEP = np.tan(np.radians(60))


def _heads(frame: Frame) -> list[tuple[Floats, float, Bar]]:
    """Each head that bears on the ground, in order along it, with half the width of its plate."""
    ground = shapely.linestrings(frame.ground)
    heads = [
        (head, width / 2, bar)
        for bar in frame.site.bars
        for width, head in zip(bar.plate_widths, frame.local(bar.line[[0, -1]]), strict=True)
        if width and shapely.dwithin(ground, shapely.points(head), frame.site.section.reach)
    ]
    return sorted(heads, key=lambda each: shapely.line_locate_point(ground, shapely.points(each[0])))


def bare_face_findings(frame: Frame, factor: float) -> Iterator[Finding]:
    """That the soil between the plates may fail before a slide with this factor. A plate of no given width is none."""
    heads = [(head, reach * bool(bar.given.plate_width), bar) for head, reach, bar in _heads(frame)]
    for (one, reach, bar), (other, further, _) in pairwise(heads):
        run, rise = np.abs(other - one)
        if (
            rise > _STEEP * run
            and np.hypot(run, rise) > 1.1 * (reach + further)
            and _crushes(frame, one, other, factor)
        ):
            text = (
                f"this minimum may be too high unless a facing holds the soil between the plates: next to "
                f"{bar.name} it may fall out, which slices cannot try; finite elements do"
            )
            could_pass = factor >= (frame.site.model.required_factor or np.inf)
            yield Finding("minimum-too-high", text, "warning" if could_pass else "note")
            return


def _crushes(frame: Frame, one: Floats, other: Floats, factor: float) -> bool:
    """Whether the weight behind the face between two heads exceeds the reduced unconfined strength of the soil.

    That strength is 2 c (tan phi + sec phi), with c and tan phi divided by the factor.
    """
    site, (x, y) = frame.site, (one + other) / 2
    at = frame.world(x + np.hypot(*(other - one)) * np.array([-1.0, 1.0]), np.array([y, y]))
    for material, stress in zip(site.columns.material_at(*at), site.vertical_stress(*at), strict=True):
        if material != OUTSIDE and not site.impenetrable[material]:
            cohesion, friction = np.divide(site.strengths[material].tangent(np.zeros(())), factor)
            if stress > 2 * cohesion * (friction + np.hypot(1, friction)):
                return True
    return False
