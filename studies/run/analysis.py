"""Every analysis that a model allows, in one go. A part that gives no answer does not stop the others."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...analyses.drawdown import drawdown_in_run
from ...analyses.method import COMPARED_METHODS
from ...analyses.stability import require_model, seepage, site_with
from ...fem.bounds import find_bounds
from ...fem.bounds.result import BoundsResult
from ...fem.reduction import reduce_strength
from ...fem.reduction.result import SrfResult
from ...fem.seepage.result import SeepageResult
from ...lem.analysis import analyse_slices
from ...lem.results import LemResult, SurfaceResult
from ...model import (
    Finding,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    Site,
    headed,
    recorded,
    require_stability_data,
    silent,
    with_warnings,
)
from ...model.changes.earthquake_strengths import after_earthquake
from ...seismic.assessment import assess_shaking, read_records
from .checking import asks_for_stability
from .cross_check import cross_check, reaches_bounds
from .dilation import NoDilation, dilation_is_assumed, without_dilation
from .mechanism_surface import slices_on_mechanism
from .result import Omission, RunResult
from .verdict import Evidence, verdict_on

_GAP = 0.015
"""Wider than the default of `bounds`, to save time."""

_STABILITY_PARTS = ("srf", "bounds", "lem")


@recorded
def run(model: Model, *, progress: Progress = silent) -> RunResult:
    """Seepage, strength reduction, bounds, the critical slip surfaces of slices, and whether the factors agree.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    RunResult
        The result of each part, the reason for any that is missing, and the verdict against `required_factor`.
    """
    omissions: list[Omission] = []
    flow, found = None, RunResult()
    if require_model(model).seepage:
        with _omit_on_failure("seepage", omissions):
            flow = seepage(model, progress=progress)
    else:
        require_stability_data(model)  # without it there is nothing at all to show
    if asks_for_stability(model):
        if model.seepage and flow is None:
            omissions += [Omission(part, "there are no pore pressures without seepage") for part in _STABILITY_PARTS]
        else:
            found = _stability(model, flow, omissions, progress)
    if _asks_for_shaking(model) or _weakens_for_good(model):
        found = _earthquake(model, flow, found, omissions, progress)
    if model.drawdown:
        found = _drawdown(model, flow, found, omissions, progress)
    warnings = [warning for part in (model, flow, found) if part for warning in part.warnings]
    warnings += [Finding("no-part", "uncertain: it plays no part in this run")] if model.uncertain else []
    found = replace(found, seepage=flow, omissions=tuple(dict.fromkeys(omissions)), warnings=tuple(warnings))
    return replace(found, required=verdict_on(model, _evidence_of(found)))


def _stability(model: Model, flow: SeepageResult | None, omissions: list[Omission], progress: Progress) -> RunResult:
    try:
        site, warnings = site_with(model, flow)
    except InputError as error:
        omissions += [Omission(part, str(error), refused=True) for part in _STABILITY_PARTS]
        return RunResult()
    notes: list[Finding] = []
    srf, no_dilation = _reduction(site, omissions, notes, progress)
    bounds = _bounds(site, srf, omissions, notes, progress)
    lem, compared = _slices(site, srf, omissions, progress)
    verdict = cross_check(site, srf, bounds, compared) if srf else None
    own = [warning for part in (srf, no_dilation, lem, verdict) if part for warning in part.warnings]
    return RunResult(
        srf=with_warnings(srf, warnings) if srf else None,
        bounds=with_warnings(bounds, warnings) if bounds else None,
        no_dilation=no_dilation,
        lem=with_warnings(lem, warnings) if lem else None,
        cross_check=verdict,
        warnings=(*warnings, *own, *notes),
    )


def _drawdown(
    model: Model, flow: SeepageResult | None, found: RunResult, omissions: list[Omission], progress: Progress
) -> RunResult:
    """`found`, with the factor after a rapid drawdown."""
    if model.seepage and flow is None:
        omissions.append(Omission("drawdown", "there are no pore pressures without seepage"))
        return found
    after = None
    with _omit_on_failure("drawdown", omissions):
        after = drawdown_in_run(model, flow, lambda line: progress(f"rapid drawdown, {line}"))
    notes = headed("rapid drawdown", after.warnings if after else ())
    return replace(found, drawdown=after, warnings=(*found.warnings, *notes))


def _asks_for_shaking(model: Model) -> bool:
    return bool(model.seismic.records or model.seismic.pga or any(m.shaking for m in model.materials.values()))


def _weakens_for_good(model: Model) -> bool:
    return any(material.after_earthquake for material in model.materials.values())


def _earthquake(
    model: Model, flow: SeepageResult | None, found: RunResult, omissions: list[Omission], progress: Progress
) -> RunResult:
    """`found`, with the yield coefficient and the displacements, and with the factor after the earthquake."""
    if model.seepage and flow is None:
        omissions.append(Omission("seismic", "there are no pore pressures without seepage"))
        return found
    seismic = after = None
    if _asks_for_shaking(model):
        with _omit_on_failure("seismic", omissions):
            read_records(model)  # so that their faults are told even where the slope's are too
            seismic = assess_shaking(model, site_with(model, flow)[0].water, progress)
    if _weakens_for_good(model):
        with _omit_on_failure("after_earthquake", omissions):
            site = site_with(after_earthquake(model), flow)[0]
            after = _at_rest(site, lambda line: progress(f"after the earthquake, {line}"))
            omissions += [replace(gap, part="after_earthquake") for gap in after.omissions]
    warnings = [*found.warnings, *(seismic.warnings if seismic else ())]
    warnings += headed("after the earthquake", after.warnings if after else ())
    return replace(found, seismic=seismic, after_earthquake=after, warnings=tuple(warnings))


def _at_rest(site: Site, progress: Progress) -> RunResult:
    omissions: list[Omission] = []
    srf = None
    with _omit_on_failure("srf", omissions):
        srf = reduce_strength(site, progress=progress)
    lem, compared = _slices(site, srf, omissions, progress)
    verdict = cross_check(site, srf, None, compared) if srf else None
    warnings = [warning for part in (srf, lem, verdict) if part for warning in part.warnings]
    least = min((part.factor_of_safety for part in (srf, lem) if part and part.factor_of_safety), default=1.0)
    if least < 1:
        text = f"the factor falls to {least:.3f}, so the slope may flow, far beyond any sliding block's travel"
        warnings.append(Finding("flow-slide", text))
    return RunResult(srf=srf, lem=lem, cross_check=verdict, omissions=tuple(omissions), warnings=tuple(warnings))


def _reduction(
    site: Site, omissions: list[Omission], notes: list[Finding], progress: Progress
) -> tuple[SrfResult | None, NoDilation | None]:
    srf = None
    with _omit_on_failure("srf", omissions):
        srf = reduce_strength(site, progress=progress)
    if srf and dilation_is_assumed(site):
        try:
            return srf, without_dilation(site, srf, progress)
        except NoAnswerError as error:
            text = f"dilation: the factor rests on associated flow; with no dilation there is no answer: {error}"
            notes.append(Finding("dilation", text))
    return srf, None


def _bounds(
    site: Site, srf: SrfResult | None, omissions: list[Omission], notes: list[Finding], progress: Progress
) -> BoundsResult | None:
    if site.model.search.min_depth:
        text = "search.min_depth: there are no bounds, since a proof cannot pass over shallow mechanisms"
        notes.append(Finding("no-lower-bound", text))
        return None
    bounds = None
    with _omit_on_failure("bounds", omissions):
        bounds = find_bounds(site, gap=_GAP, progress=progress)
        notes += headed("bounds", (warning for warning in bounds.warnings if not srf or warning not in srf.warnings))
    if srf and bounds and not reaches_bounds(srf, bounds):
        side = "above the proven upper" if srf.factor_of_safety > bounds.upper else "below the proven lower"
        text = (
            f"THE BOUNDS RULE: strength reduction gives {srf.factor_of_safety:.3f}, which is {side} bound by more "
            "than its error estimate. Do not use that factor; use the bounds"
        )
        notes.append(Finding("outside-bounds", text))
    return bounds


def _slices(
    site: Site, srf: SrfResult | None, omissions: list[Omission], progress: Progress
) -> tuple[LemResult | None, dict[str, SurfaceResult]]:
    """All the slice results together, and those that the cross-check compares."""
    parts = []
    compared: dict[str, SurfaceResult] = {}
    if site.model.surfaces:
        with _omit_on_failure("lem", omissions):
            parts.append(analyse_slices(site, methods=COMPARED_METHODS, progress=progress))
    with _omit_on_failure("lem", omissions):
        parts.append(analyse_slices(site, methods=COMPARED_METHODS, search="circular", progress=progress))
        compared |= dict(zip(COMPARED_METHODS, parts[-1].results, strict=True))
    unasked: list[Omission] = []
    with _omit_on_failure("lem", omissions if site.model.search.shape == "noncircular" else unasked):
        parts.append(analyse_slices(site, methods=("spencer",), search="noncircular", progress=progress))
        compared["noncircular"] = parts[-1].results[0]
    if not parts:
        return None, {}
    results = tuple(row for part in parts for row in part.results)
    # One method that has no answer, where another has, is worth a warning and no more.
    unsolved = [Omission("lem", f"{row.method}: {row.reason}") for row in results if row.factor_of_safety is None]
    (omissions if len(unsolved) == len(results) else unasked).extend(unsolved)
    # The traced surface is an aid to the cross-check: it is no fault that Spencer's method cannot solve it.
    if srf and (traced := slices_on_mechanism(site, srf.mechanism)):
        compared["mechanism"], results = traced, (*results, traced)
    warnings = [warning for part in parts for warning in part.warnings]
    warnings += [Finding("no-answer", gap.reason) for gap in unasked]
    return replace(parts[-1], results=results, warnings=tuple(warnings)), compared


@contextmanager
def _omit_on_failure(part: str, omissions: list[Omission]) -> Iterator[None]:
    try:
        yield
    except (InputError, NoAnswerError) as error:
        omissions.append(Omission(part, str(error), refused=isinstance(error, InputError)))


def _evidence_of(found: RunResult) -> Evidence:
    """The parts of a run that bear on its verdict."""
    missing = tuple(gap.part for gap in found.omissions)
    parts = found.srf, found.bounds, found.lem, found.no_dilation, found.cross_check, found.drawdown
    return Evidence(*parts, missing, earthquake=bool(found.seismic or found.after_earthquake))
