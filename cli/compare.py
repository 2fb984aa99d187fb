"""`slipline compare`."""

from ..model.errors import InputError, nearest
from .job import NO_ANSWER, WRONG_INPUT, Job, command
from .options import MethodOptions, ScenarioName


@command
def compare(job: Job, method: MethodOptions, scenario: ScenarioName = None) -> None:
    """The factor before and after each scenario, with its verdict, cut and fill."""
    from ..studies.scenarios import comparison

    model = job.model
    if scenario is not None:
        if scenario not in (names := [each.name for each in model.scenarios]):
            hint = f"the nearest is {nearest(scenario, names)!r}" if names else "the model has none"
            raise InputError(f"--scenario: none of [[scenarios]] is named {scenario!r} ({hint})")
        chosen = [each.model_dump(exclude_unset=True) for each in model.scenarios if each.name == scenario]
        model = model.replace({"scenarios": chosen})
    result = comparison.compare(model, **vars(method), progress=job.progress)
    job.show(result)
    if failed := [row for row in (result.before, *result.scenarios) if row.reason]:
        gaps = [str(row.reason) if row.refused else f"{row.name}: no answer" for row in failed]
        job.fall_short(gaps, WRONG_INPUT if any(row.refused for row in failed) else NO_ANSWER)
