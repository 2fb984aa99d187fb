"""`slipline bounds`."""

from typing import Annotated

import typer

from .job import Job, command

Gap = Annotated[float, typer.Option(metavar="G", help="Refine until the bounds differ by this fraction of their mean.")]


@command
def bounds(job: Job, gap: Gap = 0.01) -> None:
    """Proven lower and upper bounds on the factor of safety."""
    from ..analyses import stability as analyses

    job.show(analyses.bounds(job.model, gap=gap, progress=job.progress))
