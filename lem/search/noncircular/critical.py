"""The polyline with the least factor of safety by one method."""

from collections.abc import Sequence

import numpy as np

from ....model import Finding, Floats, InputError, NoAnswerError, Progress, reworded
from ...methods.definitions import SLICE_METHODS
from ...methods.surface_result import slip_surface_of, solve_surface
from ...results import SurfaceResult
from ...slices import cut_slices
from ..circular.circles import CircleFamily
from ..circular.critical import critical_circle, minimum_findings
from ..circular.descent import Minimum
from .mechanism import above_circle, checked_as_mechanism
from .objectives import PolylineFactor
from .search import least_polyline, surveyed
from .space import polyline_spaces

_NEEDS_CIRCLE = "it takes moments about a circle's centre, so it cannot serve a noncircular search; use spencer"


def critical_polyline(
    families: Sequence[CircleFamily], method: str, count: int, *, starts: Sequence[Floats] = ()
) -> SurfaceResult:
    """The result on the critical polyline of any family. `starts` are further lines to try, in model coordinates."""
    definition = SLICE_METHODS[method]
    if definition.needs_circle:
        raise InputError(f"method: {method}: {_NEEDS_CIRCLE}")
    with np.errstate(all="ignore"):
        circle = _circle(families, method, count)
        objectives = {space: PolylineFactor(space.frame, definition, count) for space in polyline_spaces(families)}
        trials = surveyed(objectives)
        best = least_polyline(objectives, trials, [*starts, *([circle.surface.points] if circle else [])])
        if best is None:
            raise NoAnswerError(
                f"{method}: no polyline has a factor of safety: nothing drives a slide, the method has no sound "
                "solution on any, or the limits in [search] and the tension crack leave no room for one"
            )
        notes: list[Finding] = []
        if definition.balances_all:
            if circle is None or any(each.code == "minimum-too-high" for each in circle.warnings):
                circle = _circle(families, "bishop", count)
            best, notes = checked_as_mechanism(objectives, best, trials, circle)
        elif circle and circle.factor_of_safety and circle.factor_of_safety < 0.996 * best.value:
            notes.append(above_circle(best.space.frame.site.model, best.value, circle))
        frame = best.space.frame
        slices = cut_slices(frame, best.polyline, count)
        ends = Minimum(best.space.plain, best.nodes[[0, -1], 0], best.value)
        for text in minimum_findings(ends, slices, slip_surface_of(frame, slices, None)):
            notes.append(reworded(text, text.replace(" circle", " surface")))
        return solve_surface(frame, slices, method, None, notes)


def critical_polylines(
    families: Sequence[CircleFamily],
    methods: Sequence[str],
    count: int,
    progress: Progress,
    starts: Sequence[Floats] = (),
) -> list[SurfaceResult]:
    """The result of each method. Beside others, one that needs a circle gets a reason in place of a factor.

    `starts` are further surfaces to descend from, each as points in the model's coordinates, running either way.
    """
    found = {}
    for method in [method for method in methods if not SLICE_METHODS[method].needs_circle] or methods:
        progress(f"Searching for the critical polyline ({method})")
        found[method] = critical_polyline(families, method, count, starts=starts)
    surface = next(iter(found.values())).surface
    return [found.get(method) or SurfaceResult(method, surface, None, _NEEDS_CIRCLE) for method in methods]


def _circle(families: Sequence[CircleFamily], method: str, count: int) -> SurfaceResult | None:
    try:
        circle = critical_circle(list(families), method, count)
    except NoAnswerError:
        return None  # a polyline may still fit, and any other cause is met again among polylines
    return circle if circle.factor_of_safety is not None else None
