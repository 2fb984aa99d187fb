"""`slipline back-analyse`."""

from typing import Annotated

import typer

from ..model.errors import InputError
from ..report.rows.sweep import back_analysis_rows, pair_rows
from .job import job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .sweep import key_and_values, numbers_in
from .terminal import progress_display
from .yield_commands import Method

Vary = Annotated[list[str], typer.Option(metavar="KEY[=LOW:HIGH]", help="The value to find, and where to look for it.")]
Target = Annotated[float, typer.Option(metavar="F", help="The factor of safety that it must give.")]
Against = Annotated[
    str | None,
    typer.Option(metavar="KEY[=START:STOP:COUNT]", help="Find it for each value of a second key, as for c-phi pairs."),
]


def back_analyse(
    file: ModelFile,
    vary: Vary,
    target: Target = 1.0,
    against: Against = None,
    method: Method = "spencer",
    overrides: Overrides = None,
    as_json: AsJson = False,
    out: Out = None,
    figures: Figures = None,
) -> None:
    """The strength, force, water level or other value that gives a target factor."""
    from ..studies.back_analysis.analysis import back_analyse as study

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        if len(vary) > 1:
            raise InputError("--vary: one factor fixes only one value; give the second key by --against")
        key, ranged, given = vary[0].partition("=")
        if len(ends := numbers_in(given, ":")) != 2 and ranged:
            raise InputError(f"--vary {vary[0]}: expected KEY or KEY=LOW:HIGH, such as materials.fill.cohesion=0:50")
        second, at = key_and_values("--against", against) if against and "=" in against else (against, None)
        with progress_display() as progress:
            result = study(
                job.model,
                key.strip(),
                target=target,
                between=(min(ends), max(ends)) if ranged else None,
                against=second,
                at=at,
                method=method.lower(),
                progress=progress,
            )
        printed = result.to_dict()
        pairs = [("",), *pair_rows(printed)] if result.pairs else []
        job.show(printed, [*back_analysis_rows(printed), *pairs], result)
