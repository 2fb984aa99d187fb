"""The one factor of safety to report, from all that finite elements, bounds and slices found."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from ...analyses.judging.cross_check import reaches_bounds
from ...analyses.judging.disagreement import TOLERANCE, is_set_aside
from ...model import Floats, JsonObject, Model

if TYPE_CHECKING:
    from ...fem.bounds.result import BoundsResult
    from ...fem.mechanism import Mechanism
    from ...fem.reduction.result import SrfResult
    from ...lem.results import LemResult, SurfaceResult

Analysis = Literal["srf", "bounds", "lem", "drawdown"]


@dataclass(frozen=True, eq=False)
class Answer(JsonObject):
    """A factor of safety, the analysis that it is `governed_by`, and the slide that it belongs to.

    `error_estimate` is None for slices, which have none, and `method` is None for all else. `kh` and `kv` are not both
    zero when the factor is pseudostatic. `surface` runs under the sliding mass, whose greatest `depth` is in m or ft.
    """

    factor_of_safety: float
    error_estimate: float | None
    governed_by: Analysis
    method: str | None
    facing: Literal["left", "right", "both"]
    depth: float
    kh: float
    kv: float
    surface: Floats = field(repr=False)


def governing(
    model: Model, srf: "SrfResult | None", bounds: "BoundsResult | None", lem: "LemResult | None"
) -> Answer | None:
    """The factor of finite elements, held within the bounds; or that of slices, where it is lower and may be right."""
    by_elements = _by_elements(model, srf, bounds)
    rows = [row for row in (lem.results if lem else ()) if row.factor_of_safety and not is_set_aside(row, srf)]
    if by_elements:
        rows = [row for row in rows if _overrules(row.factor_of_safety or 0.0, by_elements, bounds, model)]
    least = min(rows, key=lambda row: row.factor_of_safety or 0.0, default=None)
    return by_slices(model, least, "lem") if least else by_elements


def by_slices(model: Model, row: "SurfaceResult", analysis: Analysis) -> Answer:
    """The answer that one solved surface gives."""
    assert row.factor_of_safety is not None
    surface, shaking = row.surface, (model.seismic.kh, model.seismic.kv)
    return Answer(
        row.factor_of_safety, None, analysis, row.method, surface.facing, surface.depth, *shaking, surface.points
    )


def _by_elements(model: Model, srf: "SrfResult | None", bounds: "BoundsResult | None") -> Answer | None:
    def answer(factor: float, error: float, analysis: Analysis, slide: "Mechanism") -> Answer:
        shaking = model.seismic.kh, model.seismic.kv
        return Answer(factor, error, analysis, None, slide.facing, slide.depth, *shaking, slide.surface)

    if srf and not bounds:
        return answer(srf.factor_of_safety, srf.error_estimate, "srf", srf.mechanism)
    if not bounds:
        return None
    if srf and reaches_bounds(srf, bounds):
        factor = min(max(srf.factor_of_safety, bounds.lower), bounds.upper)
        error = min(srf.error_estimate, max(factor - bounds.lower, bounds.upper - factor))
        return answer(factor, error, "srf", srf.mechanism)
    return answer((bounds.lower + bounds.upper) / 2, (bounds.upper - bounds.lower) / 2, "bounds", bounds.mechanism)


def _overrules(factor: float, by_elements: Answer, bounds: "BoundsResult | None", model: Model) -> bool:
    """Whether a factor by slices is the one to report.

    With a crack or excluded ground the slices see a weakness that finite elements do not, so the lower one governs.
    Otherwise they solve the same problem. Then a small difference is that of the slices' own assumptions, as is one
    that takes them under the proven lower bound; any other may be a slide that finite elements missed.
    Bounds that hold a local failure are for strengthened ground, and rule nothing out.
    """
    if model.tension_crack or model.srf.excluded:
        return factor < by_elements.factor_of_safety
    floor = bounds.lower if bounds and not bounds.local_failures else 0.0
    return floor <= factor < (1 - TOLERANCE) * by_elements.factor_of_safety
