"""`slipline compare`."""

from typing import Annotated

import typer

from ..report.rows.comparison import comparison_rows
from .job import NO_ANSWER, job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display

Method = Annotated[str, typer.Option("--method", metavar="M", help="A method of slices, or fem.")]


def compare(
    file: ModelFile,
    method: Method = "spencer",
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """The factor before and after each scenario, with its cut and fill."""
    from ..studies.scenarios import comparison

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = comparison.compare(job.model, method=method.lower(), progress=progress)
        values = result.to_dict()
        job.show(values, list(comparison_rows(values, job.model)), result)
        if gaps := [f"{row.name}: no answer" for row in (result.before, *result.scenarios) if row.reason]:
            job.fall_short(gaps, NO_ANSWER)
