"""`slipline compare`."""

from .job import NO_ANSWER, WRONG_INPUT, Job, command
from .options import MethodOptions


@command
def compare(job: Job, method: MethodOptions) -> None:
    """The factor before and after each scenario, with its verdict, cut and fill."""
    from ..studies.scenarios import comparison

    result = comparison.compare(job.model, **vars(method), progress=job.progress)
    job.show(result)
    if failed := [row for row in (result.before, *result.scenarios) if row.reason]:
        gaps = [str(row.reason) if row.refused else f"{row.name}: no answer" for row in failed]
        job.fall_short(gaps, WRONG_INPUT if any(row.refused for row in failed) else NO_ANSWER)
