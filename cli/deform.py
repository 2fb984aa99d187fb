"""`slipline deform`."""

from typing import Annotated

import typer

from ..report.rows.elements import deform_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display


def deform(
    file: ModelFile,
    size: Annotated[float | None, typer.Option("--size", metavar="H", help="Use a uniform mesh of this size.")] = None,
    steps: Annotated[int, typer.Option("--steps", metavar="N", help="Steps of gravity, and again of the loads.")] = 4,
    no_curve: Annotated[bool, typer.Option("--no-curve", help="Stop at the working state.")] = False,
    fields: Annotated[bool, typer.Option("--fields", help="Print JSON with the mesh and the values on it.")] = False,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Displacements at working strength, and on to collapse."""
    from ..analyses.deformation import deformation

    with job_on(file, overrides, as_json=as_json or fields, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = deformation(job.model, size=size, steps=steps, curve=not no_curve, progress=progress)
        job.show(result.to_dict(fields=fields), list(deform_rows(result.to_dict(), job.model)))
        job.output.write(result)
