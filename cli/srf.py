"""`slipline srf`."""

from typing import Annotated

import typer

from .job import Job, command
from .options import Size

Tolerance = Annotated[
    float, typer.Option(metavar="T", help="Refine until the error estimate is this fraction of the factor.")
]


@command
def srf(
    job: Job,
    size: Size = None,
    no_adapt: Annotated[bool, typer.Option("--no-adapt", help="Give the factor of one uniform mesh.")] = False,
    tolerance: Tolerance = 0.005,
) -> None:
    """Factor of safety by finite-element strength reduction."""
    from ..analyses.stability import strength_reduction

    result = strength_reduction(job.model, size=size, adapt=not no_adapt, tolerance=tolerance, progress=job.progress)
    job.show(result)
