"""`slipline deform`."""

from dataclasses import replace
from typing import Annotated

import typer

from .job import Job, command


@command
def deform(
    job: Job,
    size: Annotated[float | None, typer.Option("--size", metavar="H", help="Use a uniform mesh of this size.")] = None,
    steps: Annotated[int, typer.Option("--steps", metavar="N", help="Steps of gravity, and again of the loads.")] = 4,
    no_curve: Annotated[bool, typer.Option("--no-curve", help="Stop at the working state.")] = False,
    fields: Annotated[bool, typer.Option("--fields", help="Print JSON with the mesh and the values on it.")] = False,
) -> None:
    """Displacements at working strength, and on to collapse."""
    from ..analyses.deformation import deformation

    if fields:
        job = replace(job, output=replace(job.output, as_json=True))
    result = deformation(job.model, size=size, steps=steps, curve=not no_curve, progress=job.progress)
    job.show(result, result.to_dict(fields=True) if fields else None)
