"""Rapid drawdown from a model alone: the earlier water is solved first, if it comes from seepage."""

import dataclasses
from typing import TYPE_CHECKING

from ..model.errors import InputError
from ..model.model import Model
from ..model.result import recorded
from ..model.site.site import require_stability_data
from ..model.types import Progress, SearchShape, silent
from .stability import require_model, seepage, site_with

if TYPE_CHECKING:
    from ..fem.seepage import SeepageResult
    from ..lem.drawdown.results import DrawdownResult


@recorded
def rapid_drawdown(
    model: Model,
    *,
    method: str = "spencer",
    slices: int | None = None,
    search: SearchShape | None = None,
    progress: Progress = silent,
) -> "DrawdownResult":
    """The factor of safety just after the water falls to `[drawdown] table`, by Duncan, Wright and Wong's three stages.

    It is that of the model's surfaces, or else of the surface on which it is least. `search` forces a search.
    """
    from ..lem.drawdown.analysis import analyse_drawdown
    from ..lem.drawdown.site import require_drawdown_data

    if method == "fem":
        raise InputError("method: fem cannot analyse rapid drawdown, whose stages need slices; use spencer")
    require_stability_data(require_model(model))
    require_drawdown_data(model)  # before any time goes into seepage
    site, warnings = site_with(model, seepage(model, progress=progress) if model.seepage else None)
    found = analyse_drawdown(site, method=method, slices=slices, search=search, progress=progress)
    unjudged = ["required_factor: it is not applied to rapid drawdown"] if model.required_factor else []
    return dataclasses.replace(found, warnings=tuple(dict.fromkeys([*warnings, *found.warnings, *unjudged])))


def drawdown_in_run(model: Model, flow: "SeepageResult | None", progress: Progress) -> "DrawdownResult":
    """Spencer's method on the critical surface, after any that the model gives."""
    from ..lem.drawdown.analysis import analyse_drawdown

    site = site_with(model, flow)[0]
    searches = (None, model.search.shape) if model.surfaces else (None,)
    parts = [analyse_drawdown(site, search=search, progress=progress) for search in searches]
    warnings = [text for part in parts for text in part.warnings]
    found = dataclasses.replace(parts[0], results=tuple(row for part in parts for row in part.results))
    if found.factor_of_safety < 1:
        warnings.append(f"the factor falls to {found.factor_of_safety:.3f}, so the slope fails")
    return dataclasses.replace(found, warnings=tuple(dict.fromkeys(warnings)))
