"""`slipline newmark`."""

import csv
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..model.errors import InputError
from ..model.findings import Finding
from .interrupt import stop_if_interrupted
from .job import command, exit_on_error
from .output import Output
from .record import RecordOptions
from .terminal import print_findings, progress_display

if TYPE_CHECKING:
    from ..seismic.blocks import NewmarkResult

_MOST_COEFFICIENTS = 10_000
_FLAGS = {"percentiles": "--percentile"} | {
    name: "--" + name.replace("_", "-")
    for name in ("ky", "ky_at", "method", "height", "vs_slope", "vs_base", "damping", "soil", "reference_strain")
}


def _option(flag: str, metavar: str, words: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=words, show_default=False)


@command
def newmark(
    *,
    files: Annotated[list[Path], typer.Argument(metavar="RECORD...", help="Accelerograms.", show_default=False)],
    ky: Annotated[list[str], _option("--ky", "K", "Yield coefficient, or START:STOP:COUNT. May repeat.")],
    ky_at: Annotated[list[str] | None, _option("--ky-at", "D,K", "ky falls to K at D metres. May repeat.")] = None,
    inverse: Annotated[bool, typer.Option("--inverse", help="Turn the record over.")] = False,
    both: Annotated[bool, typer.Option("--both", help="Run both polarities, and take the larger.")] = False,
    reading: RecordOptions,
    method: Annotated[str, _option("--method", "M", "rigid (the default), decoupled or coupled.")] = "rigid",
    height: Annotated[float | None, _option("--height", "H", "Height of a flexible mass, m.")] = None,
    vs_slope: Annotated[float | None, _option("--vs-slope", "V", "Its shear-wave velocity, m/s.")] = None,
    vs_base: Annotated[float | None, _option("--vs-base", "V", "That of the ground below it, m/s.")] = None,
    damping: Annotated[float | None, _option("--damping", "X", "The soil's own, a fraction (0.05).")] = None,
    soil: Annotated[str | None, _option("--soil", "S", "linear (the default) or equivalent-linear.")] = None,
    reference_strain: Annotated[
        float | None, _option("--reference-strain", "G", "Strain that halves the modulus, a fraction.")
    ] = None,
    percentiles: Annotated[
        list[float] | None, _option("--percentile", "P", "Of several records (16 and 84). May repeat.")
    ] = None,
    histories: Annotated[bool, typer.Option("--histories", help="Print time histories: CSV, or in the JSON.")] = False,
    output: Output,
) -> None:
    """Sliding-block displacement under earthquake records."""
    from ..seismic import blocks

    warnings: list[Finding] = []
    with exit_on_error(output.as_json, warnings), _by_flags():
        coefficients = [value for text in ky for value in _coefficients(text)]
        is_suite = len(files) > 1 or len(coefficients) > 1 or both
        faults = {
            "--inverse: --both already runs it": inverse and both,
            "--percentile: it needs several records": percentiles and len(files) == 1,
            "--histories: they are of one record, one ky and one polarity": histories and is_suite,
        }
        if problems := [problem for problem, found in faults.items() if found]:
            raise InputError(problems)
        options: dict[str, Any] = {"method": method, "ky_at": [_point(text) for text in ky_at or ()], "soil": soil}
        options |= {"height": height, "vs_slope": vs_slope, "vs_base": vs_base}
        options |= {"damping": damping, "reference_strain": reference_strain}
        records = [reading.load(file) for file in files]
        warnings += [warning for record in records for warning in record.warnings]
        if is_suite:
            options["polarity"] = "both" if both else "inverse" if inverse else "normal"
            options |= {"percentiles": percentiles} if percentiles else {}
            with progress_display() as progress:
                suite = blocks.newmark_suite(records, coefficients, progress=progress, **options)
            output.show(suite, f"Displacement in m, {suite.method}")
        else:
            block = blocks.newmark(records[0], coefficients[0], inverse=inverse, **options)
            if histories and not output.as_json:
                _print_histories(block, output)
            else:
                output.show(block, values=block.to_dict(histories=True) if histories else None)


@contextmanager
def _by_flags() -> Iterator[None]:
    """An argument of the Python function that an error names becomes its flag."""
    try:
        yield
    except InputError as error:
        parted = (problem.partition(":") for problem in error.problems)
        raise InputError([_FLAGS.get(at, at) + colon + cause for at, colon, cause in parted], error.file) from None


def _coefficients(text: str) -> list[float]:
    try:
        if ":" not in text:
            return [float(text)]
        first, last, number = text.split(":")
        start, stop, count = float(first), float(last), int(number)
    except ValueError:
        raise InputError(f"ky: expected a number or START:STOP:COUNT, not {text!r}") from None
    if not (2 <= count <= _MOST_COEFFICIENTS and math.isfinite(stop - start)):
        raise InputError(f"ky: {text!r} needs finite ends, and a COUNT from 2 to {_MOST_COEFFICIENTS:,}")
    return [float(f"{start + (stop - start) * i / (count - 1):.12g}") for i in range(count)]


def _point(text: str) -> tuple[float, float]:
    try:
        slip, ky = map(float, text.split(","))
    except ValueError:
        raise InputError(f"ky_at: expected a displacement in m and a ky, as 0.05,0.1, not {text!r}") from None
    return slip, ky


def _print_histories(result: "NewmarkResult", output: Output) -> None:
    from ..seismic.blocks.result import HISTORIES

    stop_if_interrupted()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(HISTORIES)
    writer.writerows(zip(*(map(float, getattr(result, name)) for name in HISTORIES), strict=True))
    print_findings(result.warnings)
    output.write(result)
