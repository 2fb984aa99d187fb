"""The factor of safety against the horizontal coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..analyses.factor import Factor, solve_factor
from ..analyses.method import Method
from ..model import Finding, Model, NoAnswerError, Progress, Result, Site, WaterField, grouped, with_kh, with_warnings


@dataclass(frozen=True)
class PseudostaticCurve(Result, kind="pseudostatic"):
    """The least factor at each `kh`, or None where `warnings` says why there is none.

    Only finite elements give an `error_estimate`.
    """

    method: str
    kh: tuple[float, ...]
    factor_of_safety: tuple[float | None, ...]
    error_estimate: tuple[float | None, ...]
    warnings: tuple[Finding, ...] = ()


def factor_curve(
    model: Model, water: WaterField, coefficients: Sequence[float], method: Method, progress: Progress
) -> PseudostaticCurve:
    """Each point is a whole analysis of the model under that kh, with a search or a mesh of its own."""

    def factor_at(kh: float) -> Factor:
        progress(f"Factor of safety at kh = {kh:g}")
        try:
            found = solve_factor(Site(with_kh(model, kh), water), method, lambda line: progress(f"kh = {kh:g}, {line}"))
        except NoAnswerError as failure:
            return Factor(None, warnings=(Finding("no-answer", str(failure)),))
        return with_warnings(found, (), [Finding("no-answer", f"no factor on {found.reason}")] * bool(found.reason))

    points = [factor_at(kh) for kh in coefficients]
    warnings = grouped(((f"{kh:g}", at.warnings) for kh, at in zip(coefficients, points, strict=True)), "at kh = ")
    if not any(factors := tuple(point.value for point in points)):
        raise NoAnswerError("; ".join(warnings))
    if 0 in coefficients and any(soil.shaking for soil in model.materials.values()):
        step = "the curve has a step at kh = 0: the strengths for shaking hold only above it"
        warnings.append(Finding("method-limit", step))
    errors = tuple(point.error_estimate for point in points)
    return PseudostaticCurve(method.name, tuple(coefficients), factors, errors, tuple(warnings))
