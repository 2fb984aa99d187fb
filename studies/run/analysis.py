"""Every analysis that a model allows, in one go. A part that gives no answer does not stop the others."""

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...analyses.drawdown import drawdown_in_run
from ...analyses.stability import USUAL_METHODS, require_model, seepage, site_with, with_warnings
from ...model.changes.earthquake_strengths import after_earthquake
from ...model.errors import InputError, NoAnswerError
from ...model.model import Model
from ...model.result import Result, recorded
from ...model.site.site import Site, missing_stability_data, require_stability_data
from ...model.types import Progress, silent
from ...seismic.assessment import SeismicResult, assess_shaking, read_records
from .cross_check import CrossCheck, cross_check, reaches_bounds
from .dilation import NoDilation, dilation_is_assumed, without_dilation
from .mechanism_surface import slices_on_mechanism
from .verdict import Requirement, verdict_on

if TYPE_CHECKING:
    from ...fem.bounds import BoundsResult
    from ...fem.reduction import SrfResult
    from ...fem.seepage import SeepageResult
    from ...lem import LemResult, SurfaceResult
    from ...lem.drawdown.results import DrawdownResult

_GAP = 0.015
"""Wider than the default of `bounds`, to save time."""

_STABILITY_PARTS = ("srf", "bounds", "lem")


@dataclass(frozen=True)
class Omission:
    """Why a `part` is missing: it `refused` an input, or failed.

    The parts are "seepage", "srf", "bounds", "lem", "drawdown", "seismic" and "after_earthquake".
    """

    part: str
    reason: str
    refused: bool = False


@dataclass(frozen=True)
class RunResult(Result):
    """A part is None where the model does not call for it, or where `omissions` says why it has no answer.

    `lem` holds the model's own surfaces first, then the critical ones, then the one traced from `srf`.
    `after_earthquake` has the `srf`, `lem` and `cross_check` of the slope at rest with the strengths that are left.
    `required` is the verdict against the model's `required_factor`, which does not apply after the earthquake
    or the `drawdown`.
    """

    seepage: "SeepageResult | None" = None
    srf: "SrfResult | None" = None
    bounds: "BoundsResult | None" = None
    no_dilation: NoDilation | None = None
    lem: "LemResult | None" = None
    cross_check: CrossCheck | None = None
    omissions: tuple[Omission, ...] = ()
    warnings: tuple[str, ...] = ()
    seismic: SeismicResult | None = None
    after_earthquake: "RunResult | None" = None
    required: Requirement | None = None
    drawdown: "DrawdownResult | None" = None

    @property
    def within_bounds(self) -> bool | None:
        """Whether `srf`, give or take its error estimate, reaches `bounds`; None without both."""
        return reaches_bounds(self.srf, self.bounds) if self.srf and self.bounds else None

    def to_dict(self) -> dict[str, Any]:
        """Every part as plain JSON values."""
        return {
            "seepage": self.seepage.to_dict() if self.seepage else None,
            "srf": self.srf.to_dict() if self.srf else None,
            "bounds": self.bounds.to_dict() if self.bounds else None,
            "within_bounds": self.within_bounds,
            "no_dilation": self.no_dilation.to_dict() if self.no_dilation else None,
            "lem": self.lem.to_dict() if self.lem else None,
            "drawdown": self.drawdown.to_dict() if self.drawdown else None,
            "seismic": self.seismic.to_dict() if self.seismic else None,
            "after_earthquake": self.after_earthquake.to_dict() if self.after_earthquake else None,
            "cross_check": self.cross_check.to_dict() if self.cross_check else None,
            "required": dataclasses.asdict(self.required) if self.required else None,
            "omissions": [dataclasses.asdict(omission) for omission in self.omissions],
            "warnings": list(self.warnings),
        }


@recorded
def run(model: Model, *, progress: Progress = silent) -> RunResult:
    """Seepage, strength reduction, bounds, the critical slip surfaces of slices, and whether the factors agree."""
    omissions: list[Omission] = []
    flow, found = None, RunResult()
    if require_model(model).seepage:
        with _omit_on_failure("seepage", omissions):
            flow = seepage(model, progress=progress)
    else:
        require_stability_data(model)  # without it there is nothing at all to show
    if _asks_for_stability(model):
        if model.seepage and flow is None:
            omissions += [Omission(part, "there are no pore pressures without seepage") for part in _STABILITY_PARTS]
        else:
            found = _stability(model, flow, omissions, progress)
    if _asks_for_shaking(model) or _weakens_for_good(model):
        found = _earthquake(model, flow, found, omissions, progress)
    if model.drawdown:
        found = _drawdown(model, flow, found, omissions, progress)
    warnings = [warning for part in (model, flow, found) if part for warning in part.warnings]
    warnings += ["uncertain: it plays no part in this run"] if model.uncertain else []
    found = dataclasses.replace(
        found, seepage=flow, omissions=tuple(dict.fromkeys(omissions)), warnings=tuple(dict.fromkeys(warnings))
    )
    return dataclasses.replace(found, required=verdict_on(model, found.to_dict())) if model.required_factor else found


def require_data(model: Model) -> tuple[str, ...]:
    """Refuse a model that lacks what `run` would need of it, without solving anything. Gives its warnings."""
    problems = missing_stability_data(model) if _asks_for_stability(model) else []
    if model.seepage:
        used = {zone.material for zone in model.section.zones}
        lacking = [name for i, (name, m) in enumerate(model.materials.items()) if i in used and not m.permeability]
        problems += [f"materials.{name}.permeability: an analysis of seepage needs it" for name in lacking]
    try:
        read_records(model)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return model.warnings if model.seepage else site_with(model, None)[1]


def _asks_for_stability(model: Model) -> bool:
    """One strength is enough, so that a forgotten one is refused and not taken for a model of seepage alone."""
    strengths = [(m.cohesion, m.friction_angle, m.envelope, m.hoek_brown, m.shansep) for m in model.materials.values()]
    return not model.seepage or bool(model.surfaces) or any(given != (None,) * 5 for given in strengths)


def _stability(model: Model, flow: "SeepageResult | None", omissions: list[Omission], progress: Progress) -> RunResult:
    try:
        site, warnings = site_with(model, flow)
    except InputError as error:
        omissions += [Omission(part, str(error), refused=True) for part in _STABILITY_PARTS]
        return RunResult()
    notes: list[str] = []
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
    model: Model, flow: "SeepageResult | None", found: RunResult, omissions: list[Omission], progress: Progress
) -> RunResult:
    """`found`, with the factor after a rapid drawdown."""
    if model.seepage and flow is None:
        omissions.append(Omission("drawdown", "there are no pore pressures without seepage"))
        return found
    after = None
    with _omit_on_failure("drawdown", omissions):
        after = drawdown_in_run(model, flow, lambda line: progress(f"rapid drawdown, {line}"))
    notes = (f"rapid drawdown: {text}" for text in (after.warnings if after else ()))
    return dataclasses.replace(found, drawdown=after, warnings=(*found.warnings, *notes))


def _asks_for_shaking(model: Model) -> bool:
    return bool(model.seismic.records or model.seismic.pga or any(m.shaking for m in model.materials.values()))


def _weakens_for_good(model: Model) -> bool:
    return any(material.after_earthquake for material in model.materials.values())


def _earthquake(
    model: Model, flow: "SeepageResult | None", found: RunResult, omissions: list[Omission], progress: Progress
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
            omissions += [dataclasses.replace(gap, part="after_earthquake") for gap in after.omissions]
    warnings = [*found.warnings, *(seismic.warnings if seismic else ())]
    warnings += [f"after the earthquake: {text}" for text in (after.warnings if after else ())]
    return dataclasses.replace(found, seismic=seismic, after_earthquake=after, warnings=tuple(warnings))


def _at_rest(site: Site, progress: Progress) -> RunResult:
    from ...fem.reduction import reduce_strength

    omissions: list[Omission] = []
    srf = None
    with _omit_on_failure("srf", omissions):
        srf = reduce_strength(site, progress=progress)
    lem, compared = _slices(site, srf, omissions, progress)
    verdict = cross_check(site, srf, None, compared) if srf else None
    warnings = [warning for part in (srf, lem, verdict) if part for warning in part.warnings]
    least = min((part.factor_of_safety for part in (srf, lem) if part and part.factor_of_safety), default=1.0)
    if least < 1:
        warnings.append(
            f"the factor falls to {least:.3f}, so the slope may flow, far beyond any sliding block's travel"
        )
    return RunResult(srf=srf, lem=lem, cross_check=verdict, omissions=tuple(omissions), warnings=tuple(warnings))


def _reduction(
    site: Site, omissions: list[Omission], notes: list[str], progress: Progress
) -> tuple["SrfResult | None", NoDilation | None]:
    from ...fem.reduction import reduce_strength

    srf = None
    with _omit_on_failure("srf", omissions):
        srf = reduce_strength(site, progress=progress)
    if srf and dilation_is_assumed(site):
        try:
            return srf, without_dilation(site, srf, progress)
        except NoAnswerError as error:
            notes.append(f"dilation: the factor rests on associated flow; with no dilation there is no answer: {error}")
    return srf, None


def _bounds(
    site: Site, srf: "SrfResult | None", omissions: list[Omission], notes: list[str], progress: Progress
) -> "BoundsResult | None":
    from ...fem.bounds import find_bounds

    if site.model.search.min_depth:
        notes.append("search.min_depth: there are no bounds, since a proof cannot pass over shallow mechanisms")
        return None
    bounds = None
    with _omit_on_failure("bounds", omissions):
        bounds = find_bounds(site, gap=_GAP, progress=progress)
        notes += [f"bounds: {warning}" for warning in bounds.warnings if not srf or warning not in srf.warnings]
    if srf and bounds and not reaches_bounds(srf, bounds):
        side = "above the proven upper" if srf.factor_of_safety > bounds.upper else "below the proven lower"
        notes.append(
            f"THE BOUNDS RULE: strength reduction gives {srf.factor_of_safety:.3f}, which is {side} bound by more "
            "than its error estimate. Do not use that factor; use the bounds"
        )
    return bounds


def _slices(
    site: Site, srf: "SrfResult | None", omissions: list[Omission], progress: Progress
) -> tuple["LemResult | None", dict[str, "SurfaceResult"]]:
    """All the slice results together, and those that the cross-check compares."""
    from ...lem import analyse_slices

    parts = []
    compared: dict[str, SurfaceResult] = {}
    if site.model.surfaces:
        with _omit_on_failure("lem", omissions):
            parts.append(analyse_slices(site, methods=USUAL_METHODS, progress=progress))
    with _omit_on_failure("lem", omissions):
        parts.append(analyse_slices(site, methods=USUAL_METHODS, search="circular", progress=progress))
        compared |= dict(zip(USUAL_METHODS, parts[-1].results, strict=True))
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
    warnings = (*(warning for part in parts for warning in part.warnings), *(gap.reason for gap in unasked))
    return dataclasses.replace(parts[-1], results=results, warnings=warnings), compared


@contextmanager
def _omit_on_failure(part: str, omissions: list[Omission]) -> Iterator[None]:
    try:
        yield
    except (InputError, NoAnswerError) as error:
        omissions.append(Omission(part, str(error), refused=isinstance(error, InputError)))
