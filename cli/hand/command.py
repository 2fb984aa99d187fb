"""What the `hand` commands share."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from ..job import command
from ..output import Output
from ..terminal import print_findings, print_json, print_rows

app = typer.Typer(help="Closed forms, tables and charts, with their working. No model is needed.")


def hand_check(name: str = "") -> Callable[[Callable[..., None]], None]:
    """Make a command of a function that only declares options and help.

    It calls the function of `slipline.hand` that has its name, or else `name`, with those options and `--units`.
    """

    def register(declared: Callable[..., None]) -> None:
        def run(
            output: Output,
            units: Annotated[str, typer.Option(metavar="U", help="SI (m, kPa, kN/m³) or US (ft, psf, pcf).")] = "SI",
            **options: Any,
        ) -> None:
            from ... import hand

            arguments = {key: value for key, value in options.items() if value is not None}
            working = getattr(hand, name or declared.__name__)(units=units, **arguments)
            if output.as_json:
                print_json(working.to_dict())
            else:
                print_rows("", [(line,) for line in str(working).splitlines()])
            print_findings(working.warnings)
            output.write(working)

        *shared, _ = inspect.signature(run).parameters.values()
        every = (*inspect.signature(declared).parameters.values(), *reversed(shared))
        run.__signature__ = inspect.Signature([part.replace(kind=part.KEYWORD_ONLY) for part in every])  # type: ignore[attr-defined]
        app.command(declared.__name__.replace("_", "-"), help=declared.__doc__)(command(run))

    return register
