"""The critical surface of either shape by each method, with the slope's own slide beside a slight one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model import Floats, NoAnswerError, Progress, SearchShape, silent
from ..results import DeepSeated, SurfaceResult
from ..slices import Frame
from .circular.circles import CircleFamily, circle_families
from .circular.critical import critical_circle
from .circular.remarks import held_by_reach, point_beside
from .noncircular.critical import critical_polylines

DEEP_SEATED = 0.1
"""The least depth of a deep-seated slide, as a share of the height of the slope."""
_GROWTH = 2.5


def search_past_specks(
    frames: Sequence[Frame], shape: SearchShape, methods: Sequence[str], count: int, progress: Progress,
    starts: Sequence[Floats] = (),
) -> tuple[list[SurfaceResult], list[CircleFamily]]:  # fmt: skip
    """The result of each method, and the families that were searched last.

    A shallow critical mass that only the bar on specks keeps from shrinking is a speck too, so the bar is widened.
    """
    while True:
        families = circle_families(frames)
        results, frame = _critical_surfaces(families, shape, methods, count, progress, starts), frames[0]
        shallow = [row.surface for row in results if row.surface.depth < DEEP_SEATED * frame.height]
        held = [point for surface in shallow if (point := held_by_reach(frame, surface))]
        if not (causes := {point.cause for point in held if point.reach < point.furthest}):
            return results, families
        points = tuple(
            replace(point, reach=min(_GROWTH * point.reach, point.furthest)) if point.cause in causes else point
            for point in frame.singular_points
        )
        frames = [frame.changed(singular_points=points) for frame in frames]


def _critical_surfaces(
    families: list[CircleFamily], shape: SearchShape, methods: Sequence[str], count: int, progress: Progress,
    starts: Sequence[Floats] = (),
) -> list[SurfaceResult]:  # fmt: skip
    """The result of each method."""
    if shape == "noncircular":
        return critical_polylines(families, methods, count, progress, starts=starts)
    results = []
    for method in methods:
        progress(f"Searching for the critical circle ({method})")
        results.append(critical_circle(families, method, count))
    return results


def with_deep_seated(
    families: Sequence[CircleFamily], shape: SearchShape, row: SurfaceResult, count: int
) -> SurfaceResult:
    """A surface slide or a local failure, with the least factor of the slides that are neither."""
    if row.factor_of_safety is None or not {"surface-slide", "local-failure"} & {each.code for each in row.warnings}:
        return row
    frames = [family.frame for family in families if np.isinf(family.frame.max_depth)]
    height, points = frames[0].height, frames[0].singular_points
    if point_beside(frames[0], row.surface):
        points = tuple(replace(point, reach=height, furthest=height) for point in points)
    elif row.surface.depth >= DEEP_SEATED * height:
        return row
    deeper = [
        frame.changed(min_depth=max(frame.min_depth, DEEP_SEATED * height), singular_points=points) for frame in frames
    ]
    with suppress(NoAnswerError):  # thin soil on rock has no deep slide
        found = _critical_surfaces(circle_families(deeper), shape, [row.method], count, silent)[0]
        if found.factor_of_safety is not None and found.factor_of_safety < 0.999 * row.factor_of_safety:
            # The first search has missed it. The least depth of the second is not the user's, and goes unsaid.
            limits = [each for each in found.warnings if each.code == "search-limit" and each.severity == "note"]
            return replace(found, warnings=tuple(each for each in found.warnings if each not in limits))
        if found.factor_of_safety is not None:
            return replace(row, deep_seated=DeepSeated(found.factor_of_safety, found.surface, deeper[0].min_depth))
    return row
