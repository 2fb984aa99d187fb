"""`slipline sweep`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import InputError
from .job import NO_ANSWER, Job, command
from .options import MethodOptions, ParallelOptions

Vary = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=START:STOP:COUNT", help="Or KEY=A,B,C. May repeat, which makes a grid."),
]
Cases = Annotated[Path | None, typer.Option(metavar="CSV", help="A case a row, with a key heading each column.")]
OneAtATime = Annotated[bool, typer.Option("--one-at-a-time", help="Vary each key alone, rather than on a grid.")]


@command
def sweep(
    job: Job,
    method: MethodOptions,
    parallel: ParallelOptions,
    vary: Vary = None,
    cases: Cases = None,
    one_at_a_time: OneAtATime = False,
) -> None:
    """A parameter study: the factor of safety as values of the model vary."""
    from ..studies.sweep.analysis import sweep as study

    axes: dict[str, list[float]] = {}
    for key, values in (key_and_values("--vary", text) for text in vary or ()):
        if axes.setdefault(key, values) is not values:
            raise InputError(f"--vary {key}: it is given more than once")
    if bool(axes) == (cases is not None):
        raise InputError("--vary: give either --vary KEY=START:STOP:COUNT or --cases CSV")
    options = vars(method) | vars(parallel)
    result = study(job.model, axes, cases=cases, one_at_a_time=one_at_a_time, progress=job.progress, **options)
    job.show(result)
    if all(row.factor_of_safety is None for row in result.rows):
        job.fall_short(["no case has a factor of safety"], NO_ANSWER)


def key_and_values(option: str, text: str) -> tuple[str, list[float]]:
    """KEY=START:STOP:COUNT, with both ends included, or KEY=A,B,C."""
    from ..studies.sweep.analysis import MOST_CASES

    key, _, given = text.partition("=")
    numbers = numbers_in(given, ":" if ":" in given else ",")
    if not key.strip() or not numbers or (":" in given and len(numbers) != 3):
        raise InputError(f"{option} {text}: expected KEY=START:STOP:COUNT or KEY=A,B,C, such as seismic.kh=0:0.3:7")
    if ":" not in given:
        return key.strip(), numbers
    start, stop, count = numbers
    if not count.is_integer() or not (1 if start == stop else 2) <= count <= MOST_CASES:
        raise InputError(f"{option} {text}: COUNT is how many values, a whole number from 2 to {MOST_CASES:,}")
    # Rounded so that a tenth reads as 0.1, and a range through zero holds it.
    steps = max(int(count) - 1, 1)
    digits = 14 - math.floor(math.log10(max(abs(start), abs(stop)) or 1))
    return key.strip(), [round(start + (stop - start) * i / steps, digits) + 0.0 for i in range(int(count))]


def numbers_in(text: str, separator: str) -> list[float]:
    """The numbers between the separators; none unless each is a finite number."""
    try:
        numbers = [float(part) for part in text.split(separator)]
    except ValueError:
        return []
    return numbers if all(map(math.isfinite, numbers)) else []
