"""The factor of one row of a comparison, with its verdict."""

from dataclasses import replace

from ...analyses.factor import Evaluator, Factor
from ...analyses.judging.verdict import Evidence, verdict_on
from ...analyses.shapes import Case, ShapeCheck
from ...lem.results import LemResult
from ...model.requirement import Requirement


def judged(case: Case, check: ShapeCheck, evaluator: Evaluator) -> tuple[Factor, Requirement | None]:
    """Circles alone prove no pass, so a circle that reaches the required factor is checked against polylines.

    A polyline that falls short of it is then the one to report, however little it differs from the circle.
    """
    found, required = check.factor(case), case.model.required_factor
    if required is None:
        return found, None
    beside = None
    if found.search == "circular" and not case.is_kept and (found.value or 0.0) >= required:
        if (case.polyline.value or required) < required:
            found = case.polyline
        elif case.polyline.value:
            beside = case.polyline
    evidence = _evidence(found, beside)
    if found.uplift is not None:
        evidence = replace(evidence, uplift=evaluator.site_alone(case.model).uplift)
    return found, verdict_on(case.model, evidence)


def _evidence(found: Factor, beside: Factor | None) -> Evidence:
    if found.value is None or found.analysis is None:
        return Evidence()
    if not isinstance(found.analysis, LemResult):
        return Evidence(srf=replace(found.analysis, warnings=found.warnings))
    others = beside.analysis.results if beside and isinstance(beside.analysis, LemResult) else ()
    return Evidence(lem=LemResult((*found.analysis.results, *others), found.warnings))
