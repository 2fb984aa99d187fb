"""The factor of safety before and after each of a model's scenarios, with the earthworks that each takes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import shapely
from shapely.geometry.base import BaseGeometry

from ...analyses.causes import once_each
from ...analyses.factor import Evaluator, Factor
from ...analyses.method import USUAL_METHOD, Method
from ...analyses.shapes import Case, check_shapes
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
    recorded,
    silent,
)
from ...model.changes.regrading import earthworks
from ...model.changes.scenarios import in_scenario, with_scenario
from ...model.requirement import Requirement
from .verdict import judged

_CASES = {"scenarios", "load_cases"}
_STANDING = "As it stands"
_REFUSED = Finding("no-answer", "no answer, since its input is refused; its row says why")
_OTHER_SEARCH = Finding("other-search", "its search is not the model's, which may explain the change; give --search")


@dataclass(frozen=True)
class ScenarioResult(JsonObject):
    """A factor of safety, or the `reason` for none. `change` is its rise; areas are in section.

    `search` is the shape that gave the factor; None for finite elements and for given surfaces. `required` is the
    verdict against the scenario's own `required_factor`. One whose input is `refused` may have no areas either.
    """

    name: str
    factor_of_safety: float | None
    error_estimate: float | None
    change: float | None
    cut_area: float | None
    fill_area: float | None
    reason: str | None
    surface: Floats | None = field(repr=False, compare=False)
    search: SearchShape | None = None
    required: Requirement | None = None
    refused: bool = False


@dataclass(frozen=True, eq=False)
class Comparison(Result, kind="compare"):
    """The model as it stands, `before`, and each of its `scenarios`, all by one `method`.

    Where that takes only circles, Spencer's solves the rows whose `search` is "noncircular".
    """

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
    """Analyse the model and each of its scenarios afresh. A scenario that fails has a row with its `reason`.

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
        The factor of safety before and after each scenario, with its verdict, and its cut and fill in m² or ft².
    """
    if not require_model(model).scenarios:
        raise InputError("scenarios: the model has no [[scenarios]] to compare")
    evaluator = Evaluator(chosen := Method(method, search, slices))
    standing = _solved(evaluator, _STANDING, model, progress)
    names = list(dict.fromkeys(scenario.name for scenario in model.scenarios))
    tried = {name: _scenario(evaluator, model, name, progress) for name in names}
    cases = {name: case for name, case in tried.items() if isinstance(case, Case)}
    check = check_shapes((standing, *cases.values()), progress)
    before, required = judged(standing, check, evaluator)
    first = _row(_STANDING, before, required, None, (0.0, 0.0))
    rows, told = [], [(_STANDING, _with_doubts(standing, before, standing, before))]
    for name, case in tried.items():
        if isinstance(case, Case):
            after, required = judged(case, check, evaluator)
            cut, fill = earthworks(model, case.model)
            rows.append(_row(name, after, required, before.value, (cut.area, fill.area)))
            told.append((name, _with_doubts(case, after, standing, before)))
        else:
            rows.append(replace(_row(name, Factor(None, case), None, None, (None, None)), refused=True))
            told.append((name, Factor(None, warnings=(_REFUSED,))))
    if before.value is None and all(row.factor_of_safety is None and not row.refused for row in rows):
        raise NoAnswerError(f"neither the model nor any scenario has a factor of safety: {before.reason}")
    notes = [*model.warnings, *check.findings]
    if any(chosen.takes_given_surfaces(case.model) for case in (standing, *cases.values())):
        text = "surfaces: only the given ones were tried, and a repair may move the slide; give --search to look for it"
        notes.append(Finding("given-surfaces-only", text))
    return Comparison(method, first, tuple(rows), (*notes, *once_each(told, notes)), search=first.search)


def _solved(evaluator: Evaluator, name: str, model: Model, progress: Progress) -> Case:
    progress(name if name == _STANDING else f"Scenario {name}")
    place = "in the model as it stands" if name == _STANDING else f"in the scenario {name!r}"
    return Case(place, model, evaluator.method, partial(evaluator, model, ()), evaluator(model))


def _scenario(evaluator: Evaluator, model: Model, name: str, progress: Progress) -> Case | str:
    """The scenario with its factor, or why it is refused."""
    try:
        changed = with_scenario(model, name)
    except InputError as error:
        return "; ".join(error.problems)
    try:
        return _solved(evaluator, name, changed, progress)
    except InputError as error:
        return "; ".join(in_scenario(model, name, error).problems)


def _row(
    name: str, found: Factor, required: Requirement | None, before: float | None,
    areas: tuple[float | None, float | None],
) -> ScenarioResult:  # fmt: skip
    factor = found.value
    change = None if factor is None or before is None else factor - before
    return ScenarioResult(
        name, factor, found.error_estimate, change, *areas, found.reason, found.surface, found.search, required
    )


def _with_doubts(case: Case, found: Factor, standing: Case, before: Factor) -> Factor:
    """The factor with all that there is to say of its row."""
    notes = [*(found.warnings or case.model.warnings)]
    notes += [Finding("no-answer", f"no answer: {found.reason}")] * (found.value is None)
    if case is not standing:
        asked_otherwise = case.method.shape_sought(case.model) != case.method.shape_sought(standing.model)
        notes += [_OTHER_SEARCH] * (asked_otherwise and found.search != before.search)
        notes += _side_effects(standing.model, case.model)
    return replace(found, warnings=tuple(notes))


def _side_effects(before: Model, after: Model) -> Iterator[Finding]:
    """What a scenario does that its author is unlikely to have meant."""
    if after.model_dump(exclude=_CASES) == before.model_dump(exclude=_CASES):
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
