"""`slipline new`, and the delivery of a text that it shares with `import` and `schema`."""

from pathlib import Path
from typing import Annotated

import typer

from ..model.files.atomic_writing import write_new
from ..model.findings import Finding, warning_keys
from ..model.model_file.starters import starter
from .job import command
from .options import AsJson
from .terminal import print_findings, print_json, print_rows

NewFile = Annotated[
    Path | None, typer.Argument(metavar="[FILE]", help="A file that does not exist yet. Without one, it is printed.")
]


@command
def new(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="simple, embankment or dam.")],
    file: NewFile = None,
    as_json: AsJson = False,
) -> None:
    """Write a commented model to start from."""
    deliver(starter(kind), file, as_json)


def deliver(text: str, file: Path | None, as_json: bool, warnings: tuple[Finding, ...] = ()) -> None:
    """Write `text` to a new file, or else print it."""
    if file is not None:
        write_new(file, text)
    if as_json:
        print_json({"ok": True, "file": file and str(file), "text": text, **warning_keys(warnings)})
    elif file is None:
        typer.echo(text.encode(), nl=False)  # a file is UTF-8, whatever the terminal's encoding
    else:
        print_rows("", [("Wrote", str(file))])
    print_findings(warnings)
