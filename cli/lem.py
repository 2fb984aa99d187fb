"""`slipline lem`."""

from typing import Annotated

import typer

from .job import NO_ANSWER, Job, command
from .options import Search, Slices

Method = Annotated[
    list[str] | None, typer.Option(metavar="M", help="A slice method. May repeat; bishop and spencer when absent.")
]
Table = Annotated[bool, typer.Option("--table", help="Print the forces on each slice too.")]
Curves = Annotated[bool, typer.Option("--curves", help="Give the force and moment factors against lambda too.")]


@command
def lem(
    job: Job,
    method: Method = None,
    slices: Slices = None,
    search: Search = None,
    table: Table = False,
    curves: Curves = False,
) -> None:
    """Factor of safety by slices, on given surfaces or the critical one."""
    from ..analyses.method import COMPARED_METHODS
    from ..analyses.stability import limit_equilibrium
    from .slice_tables import print_details

    methods = [name.lower() for name in method or COMPARED_METHODS]
    result = limit_equilibrium(
        job.model, methods=methods, slices=slices, search=search, curves=curves, progress=job.progress
    )
    job.show(result)
    if not job.output.as_json:
        print_details(result, job.model, table=table)
    if result.factor_of_safety is None:
        job.fall_short(["no method found a factor of safety on any surface"], NO_ANSWER)
