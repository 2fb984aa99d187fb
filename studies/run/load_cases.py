"""The conditions that a slope must stand, each judged against its own required factor."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...analyses.judging.verdict import Evidence, verdict_on
from ...lem.results import LemResult
from ...model import Finding, InputError, Model, Progress
from ...model.changes.scenarios import apply_changes
from ...model.requirement import Requirement
from .answer import by_slices
from .checking import require_data
from .omissions import Omission
from .result import LoadCaseResult, RunResult
from .sliding import evidence_of
from .solved import condition_of
from .triage import as_note


def models_of_load_cases(model: Model) -> dict[str, Model]:
    """Each load case's model by name, with its own required factor; or the faults of them all."""
    models, problems = {}, []
    names = [case.name for case in model.load_cases]
    for index, case in enumerate(model.load_cases):
        if case.name in names[:index]:
            problems.append(f"load_cases.{index}.name: {case.name!r} is the name of another load case too")
        try:
            changed = apply_changes(model, case)
            _require_same_earthquake(model, changed)
            own = {"required_factor": case.required_factor} if case.required_factor else {}
            models[case.name] = changed.replace(own) if own else changed
        except InputError as error:
            problems += [f"load_cases.{index} ({case.name}): {problem}" for problem in error.problems]
    if problems:
        raise InputError(problems)
    return models


def _require_same_earthquake(model: Model, case: Model) -> None:
    """A load case has one factor against sliding, in which the keys of displacement and its aftermath play no part."""

    def keys(of: Model) -> dict[str, object]:
        soils = {f"materials.{name}.after_earthquake": soil.after_earthquake for name, soil in of.materials.items()}
        return {"seismic.pga": of.seismic.pga, "seismic.records": of.seismic.records, **soils}

    if changed := [key for key, value in keys(case).items() if value and value != keys(model).get(key)]:
        remedy = "give it in the model itself, and in a case set seismic.kh or the strengths"
        raise InputError([f"{key}: it would play no part in a load case; {remedy}" for key in changed])


def check_load_cases(model: Model) -> None:
    """Refuse whatever `run` would refuse in the load cases."""
    problems = []
    for index, (name, case) in enumerate(models_of_load_cases(model).items()):
        try:
            require_data(case, is_load_case=True)
        except InputError as error:
            problems += [f"load_cases.{index} ({name}): {problem}" for problem in error.problems]
    if problems:
        raise InputError(problems)


def solve_load_cases(
    models: dict[str, Model], solve: Callable[[Model, Progress], RunResult], progress: Progress
) -> tuple[LoadCaseResult, ...]:
    """Each case as `solve` finds it, with its verdict."""

    def one(name: str, model: Model) -> LoadCaseResult:
        found = solve(model, lambda line: progress(f"load case {name}, {line}"))
        if found.drawdown:
            found = replace(found, answer=by_slices(model, found.drawdown.critical, "drawdown"))
        verdict = verdict_on(model, _evidence(found))
        found = replace(found, required=verdict, warnings=_findings(model, found, list(models.values())), model=model)
        word, reasons = (verdict.verdict, [verdict.reason]) if verdict else (None, [])
        reason = "; ".join([*reasons, *_gaps(found)])
        return LoadCaseResult(name, found.answer, model.required_factor, word, reason, found)

    return tuple(one(name, model) for name, model in models.items())


def _evidence(found: RunResult) -> Evidence:
    """After a drawdown, its surfaces are judged as any others by slices are."""
    if found.drawdown:
        lem, uplift = LemResult(found.drawdown.results, found.warnings), found.drawdown.uplift
        is_missed = any(each.place == "search.facing" for each in found.drawdown.warnings)
        return Evidence(lem=lem, one_face=not is_missed, uplift=uplift)
    is_cramped = any((each.code, each.place) == ("minimum-too-high", "search.facing") for each in found.warnings)
    return replace(
        evidence_of(found), one_face=True, is_cramped=is_cramped or (not found.bounds and found.governed_by == "lem")
    )


def _gaps(found: RunResult) -> list[str]:
    return list(dict.fromkeys(line for gap in found.omissions for line in gap.reason.splitlines()))


def _findings(model: Model, found: RunResult, cases: Sequence[Model]) -> tuple[Finding, ...]:
    """A weaker face is no cause for a warning where another case is about that face."""
    condition = condition_of(model)
    alike = (case for case in cases if not case.drawdown and condition_of(case) == condition)
    if model.drawdown or all(case.search.facing == model.search.facing for case in alike):
        return found.warnings
    return tuple(as_note(each) if each.place == "search.facing" else each for each in found.warnings)


def omissions_of(cases: Sequence[LoadCaseResult]) -> list[Omission]:
    """What the load cases lack, each under its name."""
    return [
        Omission("load_cases", "\n".join(f"{case.name}: {line}" for line in gap.reason.splitlines()), gap.refused)
        for case in cases
        for gap in case.run.omissions
    ]


def with_load_cases(own: Requirement | None, cases: Sequence[LoadCaseResult]) -> Requirement | None:
    """The model's own verdict, made no better than that of any load case."""
    if own is None or own.verdict == "fail":
        return own
    if failing := [repr(case.name) for case in cases if case.verdict == "fail"]:
        return Requirement(own.factor, "fail", f"a load case falls short of its own factor: {', '.join(failing)}")
    if doubtful := [repr(case.name) for case in cases if case.verdict == "undecided"]:
        reasons = [own.reason] * (own.verdict == "undecided")
        return Requirement(
            own.factor, "undecided", "; ".join([*reasons, f"a load case is undecided: {', '.join(doubtful)}"])
        )
    return own
