"""`slipline srf`."""

from typing import Annotated

import typer

from ..report.rows.elements import srf_rows
from ..report.rows.whole import required_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides, Size
from .output import Figures, Out, Output
from .terminal import progress_display

Tolerance = Annotated[
    float, typer.Option(metavar="T", help="Refine until the error estimate is this fraction of the factor.")
]


def srf(
    file: ModelFile,
    size: Size = None,
    no_adapt: Annotated[bool, typer.Option("--no-adapt", help="Give the factor of one uniform mesh.")] = False,
    tolerance: Tolerance = 0.005,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Factor of safety by finite-element strength reduction."""
    from ..analyses.stability import strength_reduction

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = strength_reduction(
                job.model, size=size, adapt=not no_adapt, tolerance=tolerance, progress=progress
            )
        values = result.to_dict()
        job.show(values, [*srf_rows(values, job.model), *required_rows("srf", values, job.model)], result)
