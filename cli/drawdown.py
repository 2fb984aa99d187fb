"""`slipline drawdown`."""

from typing import Annotated

import typer

from ..report.rows.drawdown import drawdown_rows
from .job import job_on
from .lem import Search, Slices
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display


def drawdown(
    file: ModelFile,
    method: Annotated[str, typer.Option(metavar="M", help="A slice method.")] = "spencer",
    slices: Slices = None,
    search: Search = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Factor of safety after a rapid drawdown, in three stages."""
    from ..analyses.drawdown import rapid_drawdown

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = rapid_drawdown(job.model, method=method.lower(), slices=slices, search=search, progress=progress)
        values = result.to_dict()
        job.show(values, list(drawdown_rows(values, job.model)), result)
