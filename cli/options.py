"""The options that several commands share. A dataclass is a group of them, which `job.command` spreads out."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer

from ..analyses.method import SAMPLING_METHOD, USUAL_METHOD


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter(f"expected a length greater than zero, not {value:g}")
    return value


ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="The model file (TOML).", show_default=False)]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a value, as in materials.fill.cohesion=8. May repeat."),
]
ScenarioName = Annotated[
    str | None, typer.Option("--scenario", metavar="NAME", help="Take the model as a scenario or load case changes it.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a table.")]
Size = Annotated[
    float | None,
    typer.Option("--size", metavar="H", callback=_positive, help="The size of the first mesh's elements."),
]
Slices = Annotated[int | None, typer.Option(metavar="N", help="The number of slices.")]
Search = Annotated[
    Literal["circular", "noncircular"] | None, typer.Option(help="Search, even where the model gives surfaces.")
]
MethodName = Annotated[str, typer.Option(metavar="M", parser=str.lower, help="A slice method, or fem.")]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Local processes. One for each core unless given; 1 starts none.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")]
Checkpoint = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Keep finished work in this file, and resume from it.")
]


@dataclass(frozen=True)
class MethodOptions:
    """How the factor of safety is found: the arguments from which every analysis makes its `Method`."""

    method: MethodName = USUAL_METHOD
    slices: Slices = None
    search: Search = None


@dataclass(frozen=True)
class SamplingOptions(MethodOptions):
    """The same, with the default of a study that solves many samples."""

    method: MethodName = SAMPLING_METHOD


@dataclass(frozen=True)
class ParallelOptions:
    """Where a study runs."""

    workers: Workers = None
    scheduler: Scheduler = None
    checkpoint: Checkpoint = None
