"""The doubts about a critical polyline on a face that bars hold by their plates."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ....model import OUTSIDE, Finding, Floats
from ...slices import Frame

_STEEP = np.tan(np.radians(60))


def plate_findings(frame: Frame, toe: Floats, factor: float) -> Iterator[Finding]:
    """That the polyline with this `toe` in the frame may be held by a plate, or that the face may fail first."""
    ground, plates = shapely.linestrings(frame.ground), []
    for bar in frame.site.bars:
        for width, end in zip(bar.plate_widths, frame.local(bar.line[[0, -1]]), strict=True):
            if width and shapely.dwithin(ground, shapely.points(end), frame.site.section.reach):
                plates.append((end, width / 2, bar))
    plates.sort(key=lambda plate: shapely.line_locate_point(ground, shapely.points(plate[0])))
    for head, reach, bar in plates:
        if bar.given.plate_width is None and toe[1] >= head[1] and np.hypot(*(toe - head)) < reach:
            text = (
                f"this minimum may be too low: the surface comes out behind the plate of {bar.name}, "
                "whose support slices count only if plate_width is given"
            )
            yield Finding("minimum-too-low", text, "note")
            break
    for (one, reach, bar), (other, further, _) in pairwise(plates):
        run, rise = np.abs(other - one)
        if (
            rise > _STEEP * run
            and np.hypot(run, rise) > 1.001 * (reach + further)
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
