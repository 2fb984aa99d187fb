"""The factor of safety with the supports and without, through them and behind, and the force that is needed."""

import math
from dataclasses import replace

from ...analyses.method import USUAL_METHOD, Method
from ...analyses.stability import site_of
from ...lem.analysis import analyse_slices
from ...lem.holding_force import force_for
from ...lem.results import SurfaceResult
from ...lem.slices import FACINGS
from ...model import (
    Finding,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    SearchShape,
    Site,
    has_supports,
    recorded,
    silent,
)
from ...model.site.structure_findings import slice_findings
from .result import ForceNeeded, Slide, SupportsResult

_NONE: dict[str, list[object]] = {"reinforcement": [], "piles": [], "walls": []}


@recorded
def supports(
    model: Model, *, target: float | None = None, method: str = USUAL_METHOD, search: SearchShape | None = None,
    slices: int | None = None, progress: Progress = silent,
) -> SupportsResult:  # fmt: skip
    """What the bars, piles and walls add to the factor of safety, and the force that a target factor needs.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    target
        The factor of safety to find the force for; the model's `required_factor` when absent.
    method
        A method of slices; or "fem" for the factors with and without supports, and Spencer's for the rest.
    search
        "circular" or "noncircular"; the lower of the two when absent.
    slices
        The number of slices; 50 when absent.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    SupportsResult
        The four factors, the force in each support, and the forces needed.
    """
    chosen = Method(method, search, slices)
    site, warnings = site_of(model, progress)
    target = model.required_factor if target is None else target
    if target is not None and not 0 < target <= 100:
        raise InputError(f"target: should be a factor of safety above 0, not {target:g}")
    if target is None and not has_supports(model):
        raise InputError("target: the model has no supports, so give the factor of safety to find a force for")
    study = _Study(chosen, progress)
    bare = site_of(model.replace(_NONE), progress)[0] if has_supports(model) else site
    found = SupportsResult(study.least(bare, "without supports")[0], target=target)
    if has_supports(model):
        found = study.with_supports(site, found)
    if target is not None:
        further = study.force(site, target) if has_supports(model) else None
        found = replace(found, force_needed=study.force(bare, target), further_force=further)
    # Finite elements give some rows at most, so the doubts of slices always hold for the rest.
    of_slices = slice_findings(site, FACINGS) if chosen.is_fem else ()
    return replace(found, warnings=(*warnings, *found.warnings, *of_slices, *_doubts(found)))


class _Study:
    """Searches by one method. With no shape asked for, each is the lower of circles and polylines."""

    def __init__(self, method: Method, progress: Progress) -> None:
        self._method, self._progress = method, progress
        self._by_slices = Method() if method.is_fem else method

    def _searches(self, site: Site) -> list[tuple[SearchShape | None, str]]:
        method = self._by_slices
        if method.takes_given_surfaces(site.model):
            return [(None, method.name)]
        asked = method.search or ("shape" in site.model.search.model_fields_set and site.model.search.shape)
        shapes: list[SearchShape] = [asked] if asked else ["circular", "noncircular"]
        return [(shape, method.name_on(shape)) for shape in shapes]

    def least(self, site: Site, label: str, keeps: str | None = None) -> tuple[Slide, SupportsResult | None]:
        """The least factor, and the forces and findings that go with it."""
        self._progress(f"The factor of safety {label}")
        if self._method.is_fem and keeps is None:
            return self._by_elements(site)
        rows: list[tuple[SurfaceResult, tuple[Finding, ...]]] = []
        reason = f"no surface {label} has a factor of safety"
        for shape, name in self._searches(site):
            try:
                found = analyse_slices(
                    site,
                    methods=[name],
                    slices=self._by_slices.slices,
                    search=shape,
                    deep_seated=False,
                    limits={"keeps": keeps},
                )
            except NoAnswerError as error:
                reason = reason if keeps else str(error)
            else:
                rows += [(row, found.warnings) for row in found.results if row.factor_of_safety]
        if not rows:
            return Slide(None, self._by_slices.name, reason=reason), None
        row, warnings = min(rows, key=lambda pair: pair[0].factor_of_safety or math.inf)
        slide = Slide(row.factor_of_safety, row.solved_by or row.method, row.surface.points)
        return slide, SupportsResult(slide, supports=row.supports, warnings=warnings)

    def _by_elements(self, site: Site) -> tuple[Slide, SupportsResult | None]:
        from ...fem.reduction import reduce_strength

        try:
            srf = reduce_strength(site, progress=self._progress)
        except NoAnswerError as error:
            return Slide(None, "fem", reason=str(error)), None
        slide = Slide(srf.factor_of_safety, "fem", srf.mechanism.surface, srf.error_estimate)
        return slide, SupportsResult(slide, supports=srf.supports, diagrams=srf.diagrams, warnings=srf.warnings)

    def with_supports(self, site: Site, found: SupportsResult) -> SupportsResult:
        """`found`, with the three factors of the supported slope."""
        slide, detail = self.least(site, "with supports")
        is_crossed = detail and not self._method.is_fem and any(each.limit != "not crossed" for each in detail.supports)
        through = (slide, detail) if is_crossed else self.least(site, "through the supports", "through")
        behind = self.least(site, "behind the supports", "behind")
        if not self._method.is_fem:  # a search that is kept to one kind may find what the whole one missed
            slide, detail = min((slide, detail), through, behind, key=lambda pair: pair[0].factor_of_safety or math.inf)
        if detail is None:
            raise NoAnswerError(slide.reason or "")
        return replace(
            detail,
            without_supports=found.without_supports,
            with_supports=slide,
            through=through[0],
            behind=behind[0],
            target=found.target,
        )

    def force(self, site: Site, target: float) -> ForceNeeded:
        """That which the site needs."""
        try:
            force, row = force_for(site, target, self._searches(site), self._by_slices.slices, self._progress)
        except NoAnswerError as error:
            return ForceNeeded(None, reason=str(error))
        return ForceNeeded(force, row.surface.points if row else None)


def _doubts(found: SupportsResult) -> list[Finding]:
    behind = found.behind.factor_of_safety if found.behind else None
    if not (found.target and behind and behind < found.target):
        return []
    text = f"a slide behind the supports has F = {behind:.3f}, so only longer ones can reach {found.target:g}"
    return [Finding("other-search", text)]
