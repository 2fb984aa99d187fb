"""`slipline reliability`."""

from typing import Annotated, Any

import typer

from .job import Job, command
from .options import ParallelOptions, SamplingOptions


@command
def reliability(
    job: Job,
    method: SamplingOptions,
    parallel: ParallelOptions,
    approach: Annotated[str, typer.Option(metavar="A", help="monte-carlo, taylor or form.")] = "monte-carlo",
    samples: Annotated[int | None, typer.Option(metavar="N", help="1,000 unless given; 100 for fem.")] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same samples.")] = 0,
) -> None:
    """The probability of failure, from the model's uncertain values."""
    from ..studies.reliability import reliability as analyse

    options: dict[str, Any] = vars(method) | vars(parallel) | {"approach": approach.lower(), "samples": samples}
    job.show(analyse(job.model, seed=seed, progress=job.progress, **options))
