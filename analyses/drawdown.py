"""Rapid drawdown from a model alone: the earlier water is solved first, if it comes from seepage."""

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..model import (
    Finding,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    SearchShape,
    Site,
    recorded,
    require_stability_data,
    silent,
    with_warnings,
)
from ..model.site.water import WaterField
from .factor import Factor
from .method import USUAL_METHOD, Method
from .shapes import MARGIN, Case, circles_only, polylines_taken
from .stability import require_model, site_of, site_with

if TYPE_CHECKING:
    from ..fem.seepage import SeepageResult
    from ..lem.drawdown.results import DrawdownResult


@recorded
def rapid_drawdown(
    model: Model, *, method: str = USUAL_METHOD, slices: int | None = None, search: SearchShape | None = None,
    progress: Progress = silent,
) -> "DrawdownResult":  # fmt: skip
    """The factor of safety just after the water falls as `[drawdown]` says, by Duncan, Wright and Wong's three stages.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    method
        The name of a method of slices.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces. When neither this
        nor the model names a shape, circles are checked against polylines, which are used if they govern.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    DrawdownResult
        The factor of each stage, on the model's surfaces or else on the one where the last is least.
    """
    from ..lem.drawdown.site import require_drawdown_data

    if (chosen := Method(method, search, slices)).is_fem:
        raise InputError("method: fem cannot analyse rapid drawdown, whose stages need slices; use spencer")
    require_stability_data(require_model(model))
    require_drawdown_data(model)  # before any time goes into seepage
    site, warnings = site_of(model, progress)
    found = _on_governing_shape(site, _lasting(site, progress), chosen, progress, kept=chosen.keeps_to_circles(model))
    text = "required_factor: it is not applied to rapid drawdown; a [[load_cases]] entry can set one for it"
    return with_warnings(found, warnings, [Finding("no-part", text, "note")] * bool(model.required_factor))


def _lasting(site: Site, progress: Progress) -> WaterField | None:
    if site.model.seepage is None:  # so that a table loads no finite elements
        return None
    from .lasting_flow import lasting_flow

    return lasting_flow(site, lambda line: progress(f"after the fall, {line}"))


def _on_governing_shape(
    site: Site, lasting: WaterField | None, method: Method, progress: Progress, *, kept: bool, both: bool = False
) -> "DrawdownResult":
    """As the method asks; but the critical circle is checked against polylines, which join it if they govern.

    With `both` they join it in any case, unless the search is `kept` to circles.
    """
    from ..lem.drawdown.analysis import analyse_drawdown

    model, found = site.model, {}

    def solve(by: Method) -> Factor:
        try:
            found[by] = analyse_drawdown(site, method=by.name, lasting=lasting, progress=progress, **by.options)
        except NoAnswerError as error:
            if by == method:
                raise
            return Factor(None, str(error))
        return Factor(found[by].factor_of_safety, warnings=found[by].warnings, search=by.shape_sought(model))

    case = Case("after the drawdown", model, method, solve, solve(method))
    parts, findings = [found[method]], []
    if case.gap > MARGIN and kept:
        findings.append(circles_only(case.comparison))
    elif case.gap > MARGIN:
        parts.append(found[method.for_polylines])
        findings.append(polylines_taken(method, case.comparison))
    elif both and not kept and method.search == "circular" and case.polyline.value:
        parts.append(found[method.for_polylines])
    elif case.in_doubt and case.polyline.value is None:
        text = "circles may miss a weak layer, and no polyline could be solved to check them; try --method janbu"
        findings.append(Finding("minimum-too-high", text))
    return with_warnings(_together(parts), (), findings)


def _together(parts: Sequence["DrawdownResult"]) -> "DrawdownResult":
    """The surfaces of several analyses, with one finding for each cause."""
    from ..lem.analysis import joined
    from ..lem.results import LemResult

    warnings = joined([LemResult(part.results, part.warnings) for part in parts]).warnings
    return dataclasses.replace(
        parts[0], results=tuple(row for part in parts for row in part.results), warnings=warnings
    )


def drawdown_in_run(
    model: Model, flow: "SeepageResult | None", progress: Progress, *, judged: bool = False
) -> "DrawdownResult":
    """Spencer's method on the critical surface, after any that the model gives; of both shapes, if it is `judged`."""
    from ..lem.drawdown.analysis import analyse_drawdown
    from ..lem.drawdown.site import require_drawdown_data

    require_drawdown_data(model)
    site = site_with(model, flow)[0]
    lasting = _lasting(site, progress)
    parts = [analyse_drawdown(site, lasting=lasting, progress=progress)] if model.surfaces else []
    kept, method = "shape" in model.search.model_fields_set, Method(search=model.search.shape)
    parts.append(_on_governing_shape(site, lasting, method, progress, kept=kept, both=judged))
    found = _together(parts)
    text = f"the factor falls to {found.factor_of_safety:.3f}, so the slope fails; lower the water less, or more slowly"
    return with_warnings(found, (), [Finding("drawdown-failure", text)] * (found.factor_of_safety < 1))
