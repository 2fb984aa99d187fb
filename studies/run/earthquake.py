"""The parts of a run that an earthquake calls for: sliding while it lasts, and the slope at rest after it."""

from dataclasses import replace

from ...analyses.judging.cross_check import cross_check
from ...analyses.stability import site_with
from ...fem.reduction import reduce_strength
from ...fem.seepage.result import SeepageResult
from ...model import Finding, Model, Progress, Site, headed
from ...model.changes.earthquake_strengths import after_earthquake
from ...seismic.assessment import assess_shaking, read_records
from .answer import governing
from .by_slices import by_slices
from .omissions import Omission, omit_on_failure
from .result import RunResult
from .triage import of_a_check, once_each, set_apart


def asks_for_shaking(model: Model) -> bool:
    """Whether the model calls for a yield coefficient."""
    return bool(model.seismic.records or model.seismic.pga or any(m.shaking for m in model.materials.values()))


def weakens_for_good(model: Model) -> bool:
    """Whether some soil has a strength of its own for after the earthquake."""
    return any(material.after_earthquake for material in model.materials.values())


def with_earthquake(model: Model, flow: SeepageResult | None, found: RunResult, progress: Progress) -> RunResult:
    """`found`, with the yield coefficient and the displacements, and with the factor after the earthquake."""
    omissions = list(found.omissions)
    seismic = after = None
    if asks_for_shaking(model):
        with omit_on_failure("seismic", omissions):
            read_records(model)  # so that their faults are told even where the slope's are too
            seismic = assess_shaking(model, site_with(model, flow)[0].water, progress)
    if weakens_for_good(model):
        with omit_on_failure("after_earthquake", omissions):
            site = site_with(after_earthquake(model), flow)[0]
            after = _at_rest(site, lambda line: progress(f"after the earthquake, {line}"))
            omissions += [replace(gap, part="after_earthquake") for gap in after.omissions]
    warnings = [*found.warnings, *(seismic.warnings if seismic else ())]
    warnings += headed("after the earthquake", set_apart(after.warnings if after else (), warnings))
    return replace(found, seismic=seismic, after_earthquake=after, omissions=tuple(omissions), warnings=tuple(warnings))


def _at_rest(site: Site, progress: Progress) -> RunResult:
    omissions: list[Omission] = []
    srf = None
    with omit_on_failure("srf", omissions):
        srf = reduce_strength(site, progress=progress)
    slices = by_slices(site, srf, progress)
    check = cross_check(site, srf, None, slices.compared) if srf else None
    answer = governing(site.model, srf, None, slices.lem)
    of_elements, of_slices = (part.warnings if part else () for part in (srf, slices.lem))
    checked = of_a_check(of_slices) if answer and answer.governed_by == "srf" else of_slices
    warnings = [*once_each(of_elements, checked), *(check.warnings if check else ())]
    least = min((part.factor_of_safety for part in (srf, slices.lem) if part and part.factor_of_safety), default=1.0)
    if least < 1:
        text = f"the factor falls to {least:.3f}, so the slope may flow, far beyond any sliding block's travel"
        warnings.append(Finding("flow-slide", text))
    gaps = (*omissions, *slices.omissions)
    return RunResult(
        answer=answer, srf=srf, lem=slices.lem, cross_check=check, omissions=gaps, warnings=tuple(warnings)
    )
