"""`slipline bounds`."""

from typing import Annotated

import typer

from ..report.rows.elements import bounds_rows
from ..report.rows.whole import required_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display

Gap = Annotated[float, typer.Option(metavar="G", help="Refine until the bounds differ by this fraction of their mean.")]


def bounds(
    file: ModelFile,
    gap: Gap = 0.01,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Proven lower and upper bounds on the factor of safety."""
    from ..analyses import stability as analyses

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = analyses.bounds(job.model, gap=gap, progress=progress)
        values = result.to_dict()
        job.show(values, [*bounds_rows(values, job.model), *required_rows("bounds", values, job.model)], result)
