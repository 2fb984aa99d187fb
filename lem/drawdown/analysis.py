"""Rapid drawdown by slices: the usual surfaces and searches, in frames whose factor is that of the three stages."""

from dataclasses import fields, replace
from functools import partial

import numpy as np

from ...model import Facing, Finding, NoAnswerError, Progress, SearchShape, Site, silent
from ...model.site.water import WaterField
from ..analysis import analyse_slices
from ..methods.definitions import SLICE_METHODS, SliceMethod
from ..methods.solution import LEAST_M_ALPHA, Solution, StagedFrame
from ..methods.surface_result import solve_surface
from ..results import SurfaceResult
from ..slices import Circles, Frame, Loading, Slices, load_slices
from .lowering import shores
from .results import DrawdownResult, DrawdownStage, DrawdownStrengths, DrawdownSurface
from .site import DrawnDown, require_drawdown_data
from .stages import Stages, three_stages


def analyse_drawdown(
    site: Site,
    *,
    method: str = "spencer",
    slices: int | None = None,
    search: SearchShape | None = None,
    lasting: WaterField | None = None,
    progress: Progress = silent,
) -> DrawdownResult:
    """The factor just after the water of `site` falls as `[drawdown]` says. Otherwise as `analyse_slices`.

    A search keeps to the slides that come out where the water stood, unless `[search]` says where to look.
    `lasting` is the seepage that goes on after the fall, if any.
    """
    require_drawdown_data(site.model)
    after = DrawnDown(site, lasting)
    limits = site.model.search
    faces = {} if limits.exit else shores(site, after)
    missed = []
    if faces and limits.facing not in (None, *faces):
        text = f"search.facing: it keeps the search off the face that the water leaves, which slides {min(faces)}"
        faces, missed = {}, [Finding("search-limit", f"{text}; remove it to find the factor of the drawdown")]
    staged = partial(_AfterDrawdown, after, faces)
    found = analyse_slices(after, methods=[method], slices=slices, search=search, progress=progress, staged=staged)
    unsolved = [
        Finding("no-answer", f"{method} on {each.surface.name or 'the critical circle'!r}: {each.reason}")
        for each in found.results
        if each.factor_of_safety is None
    ]
    if len(unsolved) == len(found.results):
        raise NoAnswerError("\n".join(unsolved))
    results = tuple(each for each in found.results if isinstance(each, DrawdownSurface))
    return DrawdownResult(results, (*site.warnings, *found.warnings, *missed, *unsolved), after.table, after.uplift)


class _AfterDrawdown(StagedFrame):
    """All three stages share their slices, so these are split at the lines of both waters."""

    def __init__(self, site: DrawnDown, faces: dict[Facing, float], facing: Facing) -> None:
        super().__init__(site, facing)
        if faces:
            self.last_exit = self.sign * (faces[facing] - self.origin[0]) if facing in faces else -np.inf
        self.before = Frame(site.before, facing)
        self.lines = np.unique(np.concatenate([self.lines, self.before.lines]), axis=0)
        corners = np.union1d(self.corners, self.before.corners)
        self.corners = corners[np.append(True, np.diff(corners) > self.tiny)]

    def solve(self, slices: Slices, loading: Loading, method: SliceMethod, ceiling: float) -> Solution:
        if not (method.balances_all and isinstance(slices.shapes, Circles)):
            return three_stages(self.before, self, slices, loading, method).final
        # A search lets Bishop's factor stand in where the method fails, so it must have come through every stage too.
        simple = three_stages(self.before, self, slices, loading, SLICE_METHODS["bishop"]).final.factor
        wanted = simple < 1.5 * ceiling if np.isfinite(ceiling) else True
        return replace(three_stages(self.before, self, slices, loading, method, wanted).final, simplified=simple)

    def with_stages(self, slices: Slices, result: SurfaceResult) -> SurfaceResult:
        staged = DrawdownSurface(**{part.name: getattr(result, part.name) for part in fields(result)})
        method = SLICE_METHODS[result.method]
        if method.needs_circle and not isinstance(slices.shapes, Circles):
            return staged
        stages = three_stages(self.before, self, slices, load_slices(self, slices), method)
        staged = replace(staged, stages=_summary(stages), warnings=(*result.warnings, *_doubts(stages)))
        if not stages.consolidated[0]:
            reason = solve_surface(self.before, slices, result.method, None, ()).reason
            return replace(staged, reason=f"before the drawdown, {reason}")
        columns = (self.world(slices.x, slices.y)[0], stages.normal, stages.shear, stages.undrained, stages.drained)
        return replace(staged, strengths=DrawdownStrengths(*(column[0, slices.live[0]] for column in columns)))


def _summary(stages: Stages) -> tuple[DrawdownStage, ...]:
    undrained = np.isfinite(stages.undrained)
    counts = (0, undrained.sum(), (undrained & ~(stages.drained < stages.undrained)).sum())
    factors = (float(each.factor[0]) for each in (stages.first, stages.second, stages.third))
    return tuple(
        DrawdownStage(number, factor if np.isfinite(factor) else None, int(count))
        for number, factor, count in zip((1, 2, 3), factors, counts, strict=True)
    )


def _doubts(stages: Stages) -> list[Finding]:
    notes, first = [], stages.first
    if first.factor[0] < 1:
        text = (
            f"the factor is {first.factor[0]:.3f} before the drawdown, so the slope does not stand even then, "
            "and the stresses to which it is taken to have consolidated cannot exist; mend that case first"
        )
        notes.append(Finding("drawdown-failure", text))
    if np.isfinite(stages.undrained).any():
        if first.k[0] == 0:
            text = "nothing drove this mass before the drawdown, so it is taken to have borne no shear"
            notes.append(Finding("method-limit", text, "note"))
        elif first.m_alpha()[0] < LEAST_M_ALPHA:
            text = f"m-alpha is under {LEAST_M_ALPHA} in stage 1, so the undrained strengths are unreliable; try janbu"
            notes.append(Finding("method-limit", text))
    return notes
