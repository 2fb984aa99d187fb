"""Rapid drawdown from a model alone: the earlier water is solved first, if it comes from seepage."""

import dataclasses
from typing import TYPE_CHECKING

from ..model import (
    Finding,
    InputError,
    Model,
    Progress,
    SearchShape,
    recorded,
    require_stability_data,
    silent,
    with_warnings,
)
from .method import USUAL_METHOD, Method
from .stability import require_model, site_of, site_with

if TYPE_CHECKING:
    from ..fem.seepage import SeepageResult
    from ..lem.drawdown.results import DrawdownResult


@recorded
def rapid_drawdown(
    model: Model, *, method: str = USUAL_METHOD, slices: int | None = None, search: SearchShape | None = None,
    progress: Progress = silent,
) -> "DrawdownResult":  # fmt: skip
    """The factor of safety just after the water falls to `[drawdown] table`, by Duncan, Wright and Wong's three stages.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    method
        The name of a method of slices.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    DrawdownResult
        The factor of each stage, on the model's surfaces or else on the one where the last is least.
    """
    from ..lem.drawdown.analysis import analyse_drawdown
    from ..lem.drawdown.site import require_drawdown_data

    if (chosen := Method(method, search, slices)).is_fem:
        raise InputError("method: fem cannot analyse rapid drawdown, whose stages need slices; use spencer")
    require_stability_data(require_model(model))
    require_drawdown_data(model)  # before any time goes into seepage
    site, warnings = site_of(model, progress)
    found = analyse_drawdown(site, method=chosen.name, progress=progress, **chosen.options)
    unjudged = [Finding("no-part", "required_factor: it is not applied to rapid drawdown")] * bool(
        model.required_factor
    )
    return with_warnings(found, warnings, unjudged)


def drawdown_in_run(model: Model, flow: "SeepageResult | None", progress: Progress) -> "DrawdownResult":
    """Spencer's method on the critical surface, after any that the model gives."""
    from ..lem.drawdown.analysis import analyse_drawdown

    site = site_with(model, flow)[0]
    searches = (None, model.search.shape) if model.surfaces else (None,)
    parts = [analyse_drawdown(site, search=search, progress=progress) for search in searches]
    warnings = [text for part in parts for text in part.warnings]
    found = dataclasses.replace(parts[0], results=tuple(row for part in parts for row in part.results))
    if found.factor_of_safety < 1:
        text = f"the factor falls to {found.factor_of_safety:.3f}, so the slope fails"
        warnings.append(Finding("drawdown-failure", text))
    return dataclasses.replace(found, warnings=tuple(warnings))
