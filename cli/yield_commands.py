"""`slipline yield` and `slipline pseudostatic`."""

from typing import Annotated

import typer

from .job import NO_ANSWER, Job, command
from .options import MethodOptions

Coefficients = Annotated[
    list[float] | None, typer.Option("--kh", metavar="K", help="May repeat; 0 to 0.3 in steps of 0.05 when absent.")
]


@command
def yield_(job: Job, method: MethodOptions) -> None:
    """Yield coefficient: the least kh at which the factor of safety is 1."""
    from ..seismic.assessment import yield_coefficient

    job.show(yield_coefficient(job.model, **vars(method), progress=job.progress))


@command
def pseudostatic(job: Job, method: MethodOptions, kh: Coefficients = None) -> None:
    """The curve of the factor of safety against kh."""
    from ..seismic.assessment import USUAL_KH, pseudostatic_curve

    curve = pseudostatic_curve(job.model, kh=kh or USUAL_KH, **vars(method), progress=job.progress)
    job.show(curve)
    if None in curve.factor_of_safety:
        job.fall_short(["some kh has no factor of safety"], NO_ANSWER)
