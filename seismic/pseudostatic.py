"""The factor of safety against the horizontal coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ..analyses.causes import once_each
from ..analyses.factor import Factor, solve_factor
from ..analyses.method import Method
from ..analyses.shapes import Case, check_shapes
from ..model import (
    Finding,
    Model,
    NoAnswerError,
    Progress,
    Result,
    SearchShape,
    Site,
    WaterField,
    with_kh,
    with_warnings,
)


@dataclass(frozen=True)
class PseudostaticCurve(Result, kind="pseudostatic"):
    """The least factor at each `kh`, or None where `warnings` says why there is none.

    Only finite elements give an `error_estimate`. `search` is the shape that gave each factor, and `method` is that of
    the non-circular ones if there are any.
    """

    method: str
    kh: tuple[float, ...]
    factor_of_safety: tuple[float | None, ...]
    error_estimate: tuple[float | None, ...]
    warnings: tuple[Finding, ...] = ()
    search: tuple[SearchShape | None, ...] = ()


def factor_curve(
    model: Model,
    water: WaterField,
    coefficients: Sequence[float],
    method: Method,
    progress: Progress,
    told: Sequence[Finding] = (),
) -> PseudostaticCurve:
    """Each point is a whole analysis of the model under that kh, with a search or a mesh of its own.

    What was `told` of the model as it stands is not said again.
    """

    def factor_at(kh: float, by: Method) -> Factor:
        progress(f"Factor of safety at kh = {kh:g}")
        try:
            found = solve_factor(Site(with_kh(model, kh), water), by, lambda line: progress(f"kh = {kh:g}, {line}"))
        except NoAnswerError as failure:
            return Factor(None, str(failure))
        return found

    cases = [Case(f"at kh = {kh:g}", model, method, partial(factor_at, kh)) for kh in coefficients]
    check = check_shapes(cases, progress)
    points = [_with_reason(check.factor(case)) for case in cases]
    named = [(f"{kh:g}", point) for kh, point in zip(coefficients, points, strict=True)]
    warnings = [*check.findings, *once_each(named, told, "at kh = ")]
    if not any(factors := tuple(point.value for point in points)):
        raise NoAnswerError("; ".join(warnings))
    if 0 in coefficients and any(soil.shaking for soil in model.materials.values()):
        step = "the curve has a step at kh = 0: the strengths for shaking hold only above it"
        warnings.append(Finding("method-limit", step, "note"))
    errors, shapes = tuple(point.error_estimate for point in points), tuple(point.search for point in points)
    name = method.name_on("noncircular" if "noncircular" in shapes else None)
    return PseudostaticCurve(name, tuple(coefficients), factors, errors, tuple(warnings), shapes)


def _with_reason(found: Factor) -> Factor:
    """The curve has no room for a reason, so it is a warning. Some given surfaces may have a factor and others none."""
    text = f"no factor on {found.reason}" if found.value else found.reason or ""
    return with_warnings(found, (), [Finding("no-answer", text)] * bool(found.reason))
