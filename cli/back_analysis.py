"""`slipline back-analyse`."""

from typing import Annotated, Any

import typer

from ..model.errors import InputError
from .job import Job, command
from .options import MethodOptions
from .sweep import key_and_values, numbers_in

Vary = Annotated[list[str], typer.Option(metavar="KEY[=LOW:HIGH]", help="The value to find, and where to look for it.")]
Target = Annotated[float, typer.Option(metavar="F", help="The factor of safety that it must give.")]
Against = Annotated[
    str | None,
    typer.Option(metavar="KEY[=START:STOP:COUNT]", help="Find it for each value of a second key, as for c-phi pairs."),
]


@command
def back_analyse(job: Job, method: MethodOptions, vary: Vary, target: Target = 1.0, against: Against = None) -> None:
    """The strength, force, water level or other value that gives a target factor."""
    from ..studies.back_analysis.analysis import back_analyse as study

    if len(vary) > 1:
        raise InputError("--vary: one factor fixes only one value; give the second key by --against")
    key, ranged, given = vary[0].partition("=")
    if len(ends := numbers_in(given, ":")) != 2 and ranged:
        raise InputError(f"--vary {vary[0]}: expected KEY or KEY=LOW:HIGH, such as materials.fill.cohesion=0:50")
    second, at = key_and_values("--against", against) if against and "=" in against else (against, None)
    options: dict[str, Any] = vars(method) | {"between": (min(ends), max(ends)) if ranged else None, "at": at}
    job.show(study(job.model, key.strip(), target=target, against=second, progress=job.progress, **options))
