"""Where a result goes: to the terminal as a table or JSON, and with `--out DIR` to a report and its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ..model.errors import InputError
from .interrupt import stop_if_interrupted
from .options import AsJson
from .terminal import print_findings, print_json, print_messages, print_rows, progress_display

if TYPE_CHECKING:
    from ..model.result import Presentable, Result


@dataclass(frozen=True)
class Output:
    """The options that say so."""

    as_json: AsJson = False
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report and its files here.")] = None
    figures: Annotated[Literal["png", "svg"] | None, typer.Option(help="The format of figures in --out (png).")] = None

    def prepare(self, inputs: Sequence[Path]) -> None:
        """Before any solving: refuse a folder that will not do, and remove an earlier run's files.

        Were this run to fail, those could be taken for its results.
        """
        if self.out is not None:
            from ..report.files.folder import clear

            clear(self.out, inputs)
        elif self.figures is not None:
            raise InputError("--figures: it needs --out")

    def show(self, result: "Result", heading: str = "", values: Mapping[str, Any] | None = None) -> None:
        """Print a result and its findings, and save it. `heading` and `values` replace its own heading and JSON."""
        from ..report.kind import Shown

        stop_if_interrupted()
        shown = Shown(result, result.model)
        if self.as_json:
            print_json(values or result.to_dict())
        elif rows := shown.printed_rows():
            print_rows(heading or shown.kind.heading(shown), rows)
        print_findings([*result.warnings, *getattr(result, "notes", ())])
        self.write(result)

    def write(self, result: "Presentable") -> None:
        """Save a result. It is printed already, so a fault only sets the status."""
        if self.out is None:
            return

        try:
            with progress_display() as progress:
                progress("Writing the report")
                page = result.save(self.out, figures=self.figures or "png")
        except InputError as error:
            print_messages("error", str(error).splitlines())
            raise SystemExit(2) from None
        print_messages("report", [str(page)])
