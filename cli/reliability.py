"""`slipline reliability`."""

from typing import Annotated

import typer

from ..report.rows.reliability import reliability_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .parallel_options import Checkpoint, Scheduler, Workers
from .terminal import progress_display


def reliability(
    file: ModelFile,
    method: Annotated[str, typer.Option(metavar="M", help="A slice method, or fem.")] = "bishop",
    approach: Annotated[str, typer.Option(metavar="A", help="monte-carlo, taylor or form.")] = "monte-carlo",
    samples: Annotated[int | None, typer.Option(metavar="N", help="1,000 unless given; 100 for fem.")] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same samples.")] = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """The probability of failure, from the model's uncertain values."""
    from ..studies.reliability import reliability as analyse

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = analyse(
                job.model,
                method=method.lower(),
                approach=approach.lower(),
                samples=samples,
                seed=seed,
                workers=workers,
                scheduler=scheduler,
                checkpoint=checkpoint,
                progress=progress,
            )
        job.show(result.to_dict(), list(reliability_rows(result.to_dict())), result)
