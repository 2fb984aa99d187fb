"""`slipline supports`."""

from typing import Annotated

import typer

from .job import Job, command
from .options import MethodOptions

Target = Annotated[
    float | None, typer.Option(metavar="F", help="Find the force for this factor; the required factor unless given.")
]


@command
def supports(job: Job, method: MethodOptions, target: Target = None) -> None:
    """What bars, piles and walls add, and the force that a target factor needs."""
    from ..studies.supports.analysis import supports as study

    job.show(study(job.model, target=target, progress=job.progress, **vars(method)))
