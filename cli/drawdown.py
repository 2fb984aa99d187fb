"""`slipline drawdown`."""

from .job import Job, command
from .options import MethodOptions


@command
def drawdown(job: Job, method: MethodOptions) -> None:
    """Factor of safety after a rapid drawdown, in three stages."""
    from ..analyses.drawdown import rapid_drawdown

    job.show(rapid_drawdown(job.model, **vars(method), progress=job.progress))
