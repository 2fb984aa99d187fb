"""Rapid drawdown by slices: the usual surfaces and searches, in frames whose factor is that of the three stages."""

from dataclasses import fields, replace
from functools import partial
from typing import Literal

import numpy as np

from ...model.errors import NoAnswerError
from ...model.site.site import Site
from ...model.types import Progress, silent
from ..analysis import analyse_in_frames
from ..methods.solution import DEFINITIONS, LEAST_M_ALPHA, Method, Solution
from ..methods.surface_result import assess
from ..results import SurfaceResult
from ..slices.frame import Facing, Frame
from ..slices.loading import Loading, load
from ..slices.shapes import Circles
from ..slices.slicing import Slices
from .results import DrawdownResult, DrawdownStage, DrawdownStrengths, DrawdownSurface
from .site import DrawnDown, require_drawdown_data
from .stages import Stages, three_stages


def analyse_drawdown(
    site: Site,
    *,
    method: str = "spencer",
    slices: int | None = None,
    search: Literal["circular", "noncircular"] | None = None,
    progress: Progress = silent,
) -> DrawdownResult:
    """The factor just after the water of `site` falls to the `[drawdown]` table. Otherwise as `analyse_slices`."""
    require_drawdown_data(site.model)
    after = DrawnDown(site)
    found = analyse_in_frames(after, partial(_frame, after), (method,), slices, search, False, progress)
    unsolved = [
        f"{method} on {each.surface.name or 'the critical circle'!r}: {each.reason}"
        for each in found.results
        if each.factor_of_safety is None
    ]
    if len(unsolved) == len(found.results):
        raise NoAnswerError("\n".join(unsolved))
    results = tuple(each for each in found.results if isinstance(each, DrawdownSurface))
    return DrawdownResult(results, (*site.warnings, *found.warnings, *unsolved))


def _frame(site: DrawnDown, facing: Facing) -> Frame:
    """All three stages share their slices, so these are split at the lines of both waters."""
    before, after = Frame(site.before, facing), Frame(site, facing)
    after.lines = np.unique(np.concatenate([after.lines, before.lines]), axis=0)
    corners = np.union1d(after.corners, before.corners)
    after.corners = corners[np.append(True, np.diff(corners) > after.tiny)]
    after.procedure = _ThreeStages(before)
    return after


class _ThreeStages:
    """The `Procedure` of a frame after the drawdown."""

    def __init__(self, before: Frame) -> None:
        self.before = before

    def solve(self, frame: Frame, slices: Slices, loading: Loading, method: Method, ceiling: float) -> Solution:
        if not (method.balances_all and isinstance(slices.shapes, Circles)):
            return three_stages(self.before, frame, slices, loading, method).final
        # A search lets Bishop's factor stand in where the method fails, so it must have come through every stage too.
        simple = three_stages(self.before, frame, slices, loading, DEFINITIONS["bishop"]).final.factor
        wanted = simple < 1.5 * ceiling if np.isfinite(ceiling) else True
        return replace(three_stages(self.before, frame, slices, loading, method, wanted).final, simplified=simple)

    def review(self, frame: Frame, slices: Slices, result: SurfaceResult) -> SurfaceResult:
        staged = DrawdownSurface(**{part.name: getattr(result, part.name) for part in fields(result)})
        method = DEFINITIONS[result.method]
        if method.needs_circle and not isinstance(slices.shapes, Circles):
            return staged
        stages = three_stages(self.before, frame, slices, load(frame, slices), method)
        staged = replace(staged, stages=_summary(stages), warnings=(*result.warnings, *_doubts(stages)))
        if not stages.consolidated[0]:
            reason = assess(self.before, slices, result.method, None, ()).reason
            return replace(staged, reason=f"before the drawdown, {reason}")
        columns = (frame.world(slices.x, slices.y)[0], stages.normal, stages.shear, stages.undrained, stages.drained)
        return replace(staged, strengths=DrawdownStrengths(*(column[0, slices.live[0]] for column in columns)))


def _summary(stages: Stages) -> tuple[DrawdownStage, ...]:
    undrained = np.isfinite(stages.undrained)
    counts = (0, undrained.sum(), (undrained & ~(stages.drained < stages.undrained)).sum())
    factors = (float(each.factor[0]) for each in (stages.first, stages.second, stages.third))
    return tuple(
        DrawdownStage(number, factor if np.isfinite(factor) else None, int(count))
        for number, factor, count in zip((1, 2, 3), factors, counts, strict=True)
    )


def _doubts(stages: Stages) -> list[str]:
    notes, first = [], stages.first
    if first.factor[0] < 1:
        notes.append(
            f"the factor is {first.factor[0]:.3f} before the drawdown, so the slope does not stand even then, "
            "and the stresses to which it is taken to have consolidated cannot exist"
        )
    if np.isfinite(stages.undrained).any():
        if first.k[0] == 0:
            notes.append("nothing drove this mass before the drawdown, so it is taken to have borne no shear")
        elif first.m_alpha()[0] < LEAST_M_ALPHA:
            notes.append(f"m-alpha is under {LEAST_M_ALPHA} in stage 1, so the undrained strengths are unreliable")
    return notes
