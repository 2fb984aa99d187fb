"""The factor of safety before and after each of a model's scenarios, with the earthworks that each takes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from ...analyses.factor import Evaluator, Factor
from ...analyses.stability import require_model
from ...model.changes.regrading import earthworks
from ...model.changes.scenarios import all_scenarios, in_scenario
from ...model.errors import InputError, NoAnswerError
from ...model.model import Model
from ...model.result import Result, recorded
from ...model.site.site import given_water
from ...model.types import Floats, Progress, silent


@dataclass(frozen=True)
class ScenarioResult:
    """A factor of safety, or the `reason` for none. `change` is its rise; areas are in section."""

    name: str
    factor_of_safety: float | None
    error_estimate: float | None
    change: float | None
    cut_area: float
    fill_area: float
    reason: str | None
    surface: Floats | None = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        return vars(self) | {"surface": None if self.surface is None else self.surface.tolist()}


@dataclass(frozen=True, eq=False)
class Comparison(Result):
    """The model as it stands, `before`, and each of its `scenarios`, all by one `method`."""

    method: str
    before: ScenarioResult
    scenarios: tuple[ScenarioResult, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "before": self.before.to_dict(),
            "scenarios": [row.to_dict() for row in self.scenarios],
            "warnings": list(self.warnings),
        }


@recorded
def compare(model: Model, *, method: str = "spencer", progress: Progress = silent) -> Comparison:
    """Analyse the model and each of its scenarios afresh, by a method of slices or by "fem"."""
    if not require_model(model).scenarios:
        raise InputError("scenarios: the model has no [[scenarios]] to compare")
    evaluate, models = Evaluator(method), all_scenarios(model)
    progress("As it stands")
    before = evaluate(model)
    rows, warnings = [], list(before.warnings or model.warnings)
    if before.value is None:
        warnings.append(f"as it stands: no answer: {before.reason}")
    if method != "fem" and any(one.surfaces for one in (model, *models.values())):
        warnings.append(
            "surfaces: only the given ones were tried, and a repair may move the slide; remove them to search"
        )
    for name, changed in models.items():
        progress(f"Scenario {name}")
        try:
            after = evaluate(changed)
        except InputError as error:
            raise in_scenario(model, name, error) from None
        cut, fill = earthworks(model, changed)
        rows.append(_row(name, after, before.value, cut.area, fill.area))
        notes = [note for note in after.warnings or changed.warnings if note not in warnings]
        notes += [f"no answer: {after.reason}"] * (after.value is None)
        warnings += [f"{name}: {note}" for note in (*notes, *_side_effects(model, changed))]
    if before.value is None and all(row.factor_of_safety is None for row in rows):
        raise NoAnswerError(f"neither the model nor any scenario has a factor of safety: {before.reason}")
    return Comparison(method, _row("As it stands", before, None, 0.0, 0.0), tuple(rows), tuple(warnings))


def _row(name: str, found: Factor, before: float | None, cut: float, fill: float) -> ScenarioResult:
    change = None if found.value is None or before is None else found.value - before
    return ScenarioResult(name, found.value, found.error_estimate, change, cut, fill, found.reason, found.surface)


def _side_effects(before: Model, after: Model) -> Iterator[str]:
    """What a scenario does that its author is unlikely to have meant."""
    if after.model_dump(exclude={"scenarios"}) == before.model_dump(exclude={"scenarios"}):
        yield "it changes nothing"
    if before.partial_factors != after.partial_factors:
        yield "its partial factors are not the model's, so its factor is on another footing"
    reach = before.section.reach
    if after.seepage:
        old, new = (one.section.outline.exterior.buffer(reach) for one in (before, after))
        for i, boundary in enumerate(after.seepage.boundaries):
            if ((shapely.LineString(boundary.along) & old) - new).length > 10 * reach:
                yield f"seepage.boundaries.{i} is now buried, and still acts there; move it if it should not"
    elif _flooded(after).intersects(before.section.outline.buffer(-reach)):
        yield "the cut lies under the water table, so ponded water presses on it; lower the table if it drains"


def _flooded(model: Model) -> BaseGeometry:
    return shapely.MultiLineString(given_water(model).ponds()[0].tolist())
