"""The critical surface of either shape by each method, with the slope's own slide beside a slight one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model import Floats, NoAnswerError, Progress, SearchShape, silent
from ...model.site.singular_points import DEEP_SEATED, SingularPoint
from ..results import DeepSeated, SurfaceResult
from ..slices import Frame
from .circular.circles import CircleFamily, circle_families
from .circular.critical import critical_circle
from .circular.remarks import held_by_reach, point_beside
from .noncircular.critical import critical_polylines

_GROWTH = 2.5
_CLEARLY = 0.97
"""A slide at a toe is set aside only if its factor is under this share of what is left."""


def search_past_specks(
    frames: Sequence[Frame], shape: SearchShape, methods: Sequence[str], count: int, progress: Progress,
    starts: Sequence[Floats] = (),
) -> tuple[list[SurfaceResult], list[CircleFamily]]:  # fmt: skip
    """The result of each method, and the families that were searched last.

    A shallow critical mass that only the bar on specks keeps from shrinking is a speck too, so the bar is widened.
    So it is for a shallow slide at a seeping toe.
    """

    def search(points: tuple[SingularPoint, ...]) -> tuple[list[SurfaceResult], list[CircleFamily]]:
        families = circle_families([frame.changed(singular_points=points) for frame in frames] if points else frames)
        return _critical_surfaces(families, shape, methods, count, progress, starts), families

    results, families = search(())
    frame = frames[0]
    while True:
        shallow = [row.surface for row in results if row.surface.depth < DEEP_SEATED * frame.height]
        held = [point for surface in shallow if (point := held_by_reach(frame, surface))]
        if not (causes := {point.cause for point in held if point.reach < point.furthest and not point.is_toe}):
            break
        points = tuple(
            replace(point, reach=min(_GROWTH * point.reach, point.furthest))
            if point.cause in causes and not point.is_toe
            else point
            for point in frame.singular_points
        )
        results, families = search(points)
        frame = frame.changed(singular_points=points)
    toes = [_toe_under(frame, row) for row in results]
    if not any(toes):
        return results, families
    beyond, _ = search(tuple(point.widened() if point in toes else point for point in frame.singular_points))
    return [_past_toe(frame, *each) for each in zip(toes, results, beyond, strict=True)], families


def _toe_under(frame: Frame, row: SurfaceResult) -> SingularPoint | None:
    """The seeping toe, if any, of which the mass is a local failure."""
    if row.surface.depth >= DEEP_SEATED * frame.height:
        return None
    return next((toe for toe in frame.singular_points if toe.is_toe and toe.widened().holds(row.surface.points)), None)


def _past_toe(frame: Frame, toe: SingularPoint | None, row: SurfaceResult, beyond: SurfaceResult) -> SurfaceResult:
    """The slide `beyond` the toe's reach, with the local failure named, if that is clearly the weaker."""
    if not (toe and row.factor_of_safety and beyond.factor_of_safety):
        return row
    if row.factor_of_safety >= _CLEARLY * beyond.factor_of_safety:
        return min(row, beyond, key=lambda each: each.factor_of_safety or 0.0)
    others = (each for each in beyond.warnings if each.code != "local-failure")
    return replace(beyond, warnings=(toe.toe_finding(frame.site, row.factor_of_safety, row.surface.depth), *others))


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
