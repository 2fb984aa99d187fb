"""The factor of safety before and after each of a model's scenarios, with the earthworks that each takes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import shapely
from shapely.geometry.base import BaseGeometry

from ...analyses.factor import Evaluator, Factor
from ...analyses.method import USUAL_METHOD, Method
from ...analyses.stability import require_model
from ...model import (
    Finding,
    Floats,
    InputError,
    JsonObject,
    Model,
    NoAnswerError,
    Progress,
    Result,
    SearchShape,
    given_water,
    headed,
    recorded,
    silent,
)
from ...model.changes.regrading import earthworks
from ...model.changes.scenarios import all_scenarios, in_scenario

_OTHER_SEARCH = Finding("other-search", "its search is not the model's, which may explain the change; give --search")


@dataclass(frozen=True)
class ScenarioResult(JsonObject):
    """A factor of safety, or the `reason` for none. `change` is its rise; areas are in section.

    `search` is the shape that slices searched for; None for finite elements and for given surfaces.
    """

    name: str
    factor_of_safety: float | None
    error_estimate: float | None
    change: float | None
    cut_area: float
    fill_area: float
    reason: str | None
    surface: Floats | None = field(repr=False, compare=False)
    search: SearchShape | None = None


@dataclass(frozen=True, eq=False)
class Comparison(Result, kind="compare"):
    """The model as it stands, `before`, and each of its `scenarios`, all by one `method`."""

    method: str
    before: ScenarioResult
    scenarios: tuple[ScenarioResult, ...]
    warnings: tuple[Finding, ...]
    search: SearchShape | None = field(default=None, kw_only=True)
    """That of `before`."""


@recorded
def compare(
    model: Model, *, method: str = USUAL_METHOD, slices: int | None = None, search: SearchShape | None = None,
    progress: Progress = silent,
) -> Comparison:  # fmt: skip
    """Analyse the model and each of its scenarios afresh.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    Comparison
        The factor of safety before and after each scenario, with its areas of cut and fill in m² or ft².
    """
    if not require_model(model).scenarios:
        raise InputError("scenarios: the model has no [[scenarios]] to compare")
    evaluate, models = Evaluator(chosen := Method(method, search, slices)), all_scenarios(model)
    progress("As it stands")
    before, sought = evaluate(model), chosen.shape_sought(model)
    rows, warnings = [], list(before.warnings or model.warnings)
    if before.value is None:
        warnings.append(Finding("no-answer", f"as it stands: no answer: {before.reason}"))
    if any(map(chosen.takes_given_surfaces, (model, *models.values()))):
        text = "surfaces: only the given ones were tried, and a repair may move the slide; give --search to look for it"
        warnings.append(Finding("given-surfaces-only", text))
    for name, changed in models.items():
        progress(f"Scenario {name}")
        try:
            after = evaluate(changed)
        except InputError as error:
            raise in_scenario(model, name, error) from None
        cut, fill = earthworks(model, changed)
        rows.append(_row(name, after, before.value, cut.area, fill.area, chosen.shape_sought(changed)))
        notes = [note for note in after.warnings or changed.warnings if note not in warnings]
        notes += [Finding("no-answer", f"no answer: {after.reason}")] * (after.value is None)
        notes += [_OTHER_SEARCH] * (rows[-1].search != sought)
        warnings += headed(name, (*notes, *_side_effects(model, changed)))
    if before.value is None and all(row.factor_of_safety is None for row in rows):
        raise NoAnswerError(f"neither the model nor any scenario has a factor of safety: {before.reason}")
    standing = _row("As it stands", before, None, 0.0, 0.0, sought)
    return Comparison(method, standing, tuple(rows), tuple(warnings), search=sought)


def _row(
    name: str, found: Factor, before: float | None, cut: float, fill: float, search: SearchShape | None
) -> ScenarioResult:
    factor = found.value
    change = None if factor is None or before is None else factor - before
    return ScenarioResult(name, factor, found.error_estimate, change, cut, fill, found.reason, found.surface, search)


def _side_effects(before: Model, after: Model) -> Iterator[Finding]:
    """What a scenario does that its author is unlikely to have meant."""
    if after.model_dump(exclude={"scenarios"}) == before.model_dump(exclude={"scenarios"}):
        yield Finding("no-effect", "it changes nothing")
    if before.partial_factors != after.partial_factors:
        yield Finding("design-values", "its partial factors are not the model's, so its factor is on another footing")
    reach = before.section.reach
    if after.seepage:
        old, new = (one.section.outline.exterior.buffer(reach) for one in (before, after))
        for i, boundary in enumerate(after.seepage.boundaries):
            if ((shapely.LineString(boundary.along) & old) - new).length > 10 * reach:
                text = f"seepage.boundaries.{i} is now buried, and still acts there; move it if it should not"
                yield Finding("water-doubt", text)
    elif _flooded_ground(after).intersects(before.section.outline.buffer(-reach)):
        text = "the cut lies under the water table, so ponded water presses on it; lower the table if it drains"
        yield Finding("water-doubt", text)


def _flooded_ground(model: Model) -> BaseGeometry:
    return shapely.MultiLineString(given_water(model).ponds()[0].tolist())
