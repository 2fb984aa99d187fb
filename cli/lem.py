"""`slipline lem`."""

from typing import Annotated, Literal

import typer

from ..report.rows.slices import lem_rows
from ..report.rows.whole import required_rows
from .job import NO_ANSWER, job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .slice_tables import print_details
from .terminal import progress_display

Method = Annotated[
    list[str] | None, typer.Option(metavar="M", help="A slice method. May repeat; bishop and spencer when absent.")
]
Slices = Annotated[int | None, typer.Option(metavar="N", help="The number of slices.")]
Search = Annotated[
    Literal["circular", "noncircular"] | None, typer.Option(help="Search, even where the model gives surfaces.")
]
Table = Annotated[bool, typer.Option("--table", help="Print the forces on each slice too.")]
Curves = Annotated[bool, typer.Option("--curves", help="Give the force and moment factors against lambda too.")]


def lem(
    file: ModelFile,
    method: Method = None,
    slices: Slices = None,
    search: Search = None,
    table: Table = False,
    curves: Curves = False,
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """Factor of safety by slices, on given surfaces or the critical one."""
    from ..analyses.stability import USUAL_METHODS, limit_equilibrium

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        methods = [name.lower() for name in method or USUAL_METHODS]
        with progress_display() as progress:
            result = limit_equilibrium(
                job.model, methods=methods, slices=slices, search=search, curves=curves, progress=progress
            )
        values = result.to_dict()
        job.show(values, [*lem_rows(values, job.model), *required_rows("lem", values, job.model)], result)
        if not as_json:
            print_details(values, job.model, table=table)
        if result.factor_of_safety is None:
            job.fall_short(["no method found a factor of safety on any surface"], NO_ANSWER)
