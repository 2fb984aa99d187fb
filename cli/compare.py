"""`slipline compare`."""

from .job import NO_ANSWER, Job, command
from .options import MethodOptions


@command
def compare(job: Job, method: MethodOptions) -> None:
    """The factor before and after each scenario, with its cut and fill."""
    from ..studies.scenarios import comparison

    result = comparison.compare(job.model, **vars(method), progress=job.progress)
    job.show(result)
    if gaps := [f"{row.name}: no answer" for row in (result.before, *result.scenarios) if row.reason]:
        job.fall_short(gaps, NO_ANSWER)
