"""Every analysis that a model allows, in one go. A part that gives no answer does not stop the others."""

from dataclasses import replace

from ...analyses.drawdown import drawdown_in_run
from ...analyses.judging.verdict import verdict_on
from ...analyses.stability import require_model, seepage, site_with
from ...model import Finding, InputError, Model, Progress, headed, recorded, require_stability_data, silent
from .checking import asks_for_stability
from .earthquake import asks_for_shaking, weakens_for_good, with_earthquake
from .load_cases import models_of_load_cases, omissions_of, solve_load_cases, with_load_cases
from .omissions import Omission, omit_on_failure
from .result import RunResult
from .sliding import evidence_of, sliding
from .solved import Solved
from .triage import across_load_cases, set_apart, warnings_and_notes

_STABILITY_PARTS = ("srf", "bounds", "lem")


@recorded
def run(model: Model, *, progress: Progress = silent) -> RunResult:
    """The factor of safety, from seepage, strength reduction, bounds and slices together, and that of each load case.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    RunResult
        The one `factor_of_safety` and its verdict, the result of each part, and the reason for any that is missing.
    """
    if not require_model(model).seepage:
        require_stability_data(model)  # without it there is nothing at all to show
    models, solved = models_of_load_cases(model), Solved()
    found = _with_seepage(model, solved, progress)
    if asks_for_stability(model):
        found = _with_sliding(model, found, solved, progress)
    if asks_for_shaking(model) or weakens_for_good(model):
        found = _without_water(model, found, "seismic") or with_earthquake(model, found.seepage, found, progress)
    if model.drawdown:
        found = _with_drawdown(model, found, progress)
    cases = solve_load_cases(models, lambda case, told: _load_case(case, solved, told), progress)
    unused = [Finding("no-part", "uncertain: it plays no part in this run", "note")] * bool(model.uncertain)
    findings = across_load_cases((*found.warnings, *unused), ((case.name, case.run.warnings) for case in cases))
    warnings, notes = warnings_and_notes(findings)
    return replace(
        found,
        required=with_load_cases(verdict_on(model, replace(evidence_of(found), has_load_cases=True)), cases),
        load_cases=cases,
        omissions=tuple(dict.fromkeys((*found.omissions, *omissions_of(cases)))),
        warnings=warnings,
        notes=notes,
    )


def _load_case(model: Model, solved: Solved, progress: Progress) -> RunResult:
    """The slope just after the water falls, if the case has a drawdown; or else the slope as it stands."""
    found = _with_seepage(model, solved, progress)
    if model.drawdown:
        return _with_drawdown(model, found, progress, judged=True)
    return _with_sliding(model, found, solved, progress, one_face=True)


def _with_seepage(model: Model, solved: Solved, progress: Progress) -> RunResult:
    flow, omissions = None, list[Omission]()
    if model.seepage:
        with omit_on_failure("seepage", omissions):
            flow = solved.once("seepage", model, lambda: seepage(model, progress=progress))
    return RunResult(flow, omissions=tuple(omissions), warnings=(*model.warnings, *(flow.warnings if flow else ())))


def _without_water(model: Model, found: RunResult, *parts: str) -> RunResult | None:
    """`found`, less these parts, if seepage failed. A dam is never analysed dry for that."""
    if not model.seepage or found.seepage:
        return None
    gaps = (Omission(part, "there are no pore pressures without seepage") for part in parts)
    return replace(found, omissions=(*found.omissions, *gaps))


def _with_sliding(
    model: Model, found: RunResult, solved: Solved, progress: Progress, *, one_face: bool = False
) -> RunResult:
    if dry := _without_water(model, found, *_STABILITY_PARTS):
        return dry
    try:
        site, common = site_with(model, found.seepage)
    except InputError as error:
        return replace(found, omissions=tuple(Omission(part, str(error), refused=True) for part in _STABILITY_PARTS))
    return replace(sliding(site, common, solved, progress, one_face=one_face), seepage=found.seepage)


def _with_drawdown(model: Model, found: RunResult, progress: Progress, *, judged: bool = False) -> RunResult:
    if dry := _without_water(model, found, "drawdown"):
        return dry
    after, omissions = None, list(found.omissions)
    with omit_on_failure("drawdown", omissions):
        after = drawdown_in_run(model, found.seepage, lambda line: progress(f"rapid drawdown, {line}"), judged=judged)
    own = headed("rapid drawdown", set_apart(after.warnings if after else (), found.warnings))
    return replace(found, drawdown=after, omissions=tuple(omissions), warnings=(*found.warnings, *own))
