"""`--out DIR`: the report and its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ..model.errors import InputError
from .terminal import print_messages, progress_display

if TYPE_CHECKING:
    from ..model.result import Presentable

Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write the report and its files here.")]
Figures = Annotated[Literal["png", "svg"] | None, typer.Option(help="The format of the figures in --out (png).")]


@dataclass(frozen=True)
class Output:
    """Where a command writes, if anywhere."""

    folder: Path | None = None
    figures: str | None = None

    def prepare(self, inputs: Sequence[Path]) -> None:
        """Before any solving: refuse a folder that will not do, and remove an earlier run's files.

        Were this run to fail, those could be taken for its results.
        """
        if self.folder is not None:
            from ..report.files.folder import clear

            clear(self.folder, inputs)
        elif self.figures is not None:
            raise InputError("--figures: it needs --out")

    def write(self, result: "Presentable", printed: Mapping[str, Any] | None = None) -> None:
        """Save a result, with what was `printed` of it. That is out already, so a fault only sets the status."""
        if self.folder is None:
            return
        from ..report.capture import capture

        try:
            with progress_display() as progress:
                progress("Writing the report")
                saved = capture(result)
                page = replace(saved, values=printed or saved.values).save(self.folder, figures=self.figures or "png")
        except InputError as error:
            print_messages("error", str(error).splitlines())
            raise SystemExit(2) from None
        print_messages("report", [str(page)])


NOWHERE = Output()
