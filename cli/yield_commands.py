"""`slipline yield` and `slipline pseudostatic`."""

from typing import Annotated

import typer

from ..report.rows.earthquake import pseudostatic_rows, yield_rows
from .job import NO_ANSWER, job_on
from .lem import Search, Slices
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display

Method = Annotated[str, typer.Option(metavar="M", help="A slice method, or fem.")]
Coefficients = Annotated[
    list[float] | None, typer.Option("--kh", metavar="K", help="May repeat; 0 to 0.3 in steps of 0.05 when absent.")
]


def yield_(
    file: ModelFile,
    method: Method = "spencer",
    slices: Slices = None,
    search: Search = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Yield coefficient: the least kh at which the factor of safety is 1."""
    from ..seismic.assessment import yield_coefficient

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = yield_coefficient(
                job.model, method=method.lower(), slices=slices, search=search, progress=progress
            )
        values = result.to_dict()
        job.show(values, list(yield_rows(values, job.model)), result)


def pseudostatic(
    file: ModelFile,
    kh: Coefficients = None,
    method: Method = "spencer",
    slices: Slices = None,
    search: Search = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """The curve of the factor of safety against kh."""
    from ..seismic.assessment import USUAL_KH, pseudostatic_curve

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            curve = pseudostatic_curve(
                job.model, kh=kh or USUAL_KH, method=method.lower(), slices=slices, search=search, progress=progress
            )
        job.show(curve.to_dict(), list(pseudostatic_rows(curve.to_dict())), curve)
        if None in curve.factor_of_safety:
            job.fall_short(["some kh has no factor of safety"], NO_ANSWER)
