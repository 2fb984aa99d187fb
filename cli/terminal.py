"""Writing to the terminal: results go to standard output, and all else to standard error."""

import codecs
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from ..model.findings import Finding
from .interrupt import stop_if_interrupted

JSON_FORMAT = 1
"""The version of what `--json` prints."""

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_SPELLED = {
    "≤": "<=", "±": "+/-", "°": " deg", "×": "x", "φ": "phi", "γ": "gamma", "σ": "sigma", "α": "alpha", "λ": "lambda",
    "θ": "theta", "τ": "tau", "Σ": "Sum", "Δ": "d", "−": "-", "·": ".", "′": "'",
}  # fmt: skip


def tolerate_any_encoding() -> None:
    """Spell out whatever the streams' encoding lacks, instead of failing on it."""
    codecs.register_error("slipline-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="slipline-spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELLED.get(letter) or plain or "?", error.start + 1


def _printable(text: str) -> str:
    """A title or a name from a file must not be able to steer the terminal."""
    return _CONTROL.sub(" ", text)


def print_json(result: Mapping[str, Any]) -> None:
    """One object, in ASCII."""
    sys.stdout.write(json.dumps({"format": JSON_FORMAT, **result}, allow_nan=False) + "\n")


def print_rows(title: str, rows: Sequence[Sequence[str]]) -> None:
    """A heading, then rows in columns. Nothing is wrapped or cut, so the text is the same in a file as on screen."""
    widths = [max((len(row[i]) for row in rows if i < len(row) - 1), default=0) for i in range(max(map(len, rows)))]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip() for row in rows]
    sys.stdout.write(_printable("\n".join([title, "", *lines] if title else lines)) + "\n")
    sys.stdout.flush()


def print_messages(kind: str, messages: Iterable[str]) -> None:
    """Messages of one kind, such as errors, one a line."""
    for message in messages:
        sys.stderr.write(_printable(f"{kind}: {message}") + "\n")


def print_findings(findings: Iterable[Finding]) -> None:
    """Each on a line, after its severity. The notes come last, and on a terminal they are dim."""
    dim = (
        sys.stderr.isatty() and os.name != "nt" and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )
    for finding in sorted(dict.fromkeys(findings), key=lambda finding: finding.severity == "note"):
        line = _printable(f"{finding.severity}: {finding}")
        sys.stderr.write(f"\x1b[2m{line}\x1b[0m\n" if dim and finding.severity == "note" else f"{line}\n")


@contextmanager
def progress_display() -> Iterator[Callable[[str], None]]:
    """A solver's progress callback. On a terminal it shows one line, which is wiped at the end."""
    if not sys.stderr.isatty():
        yield lambda _: stop_if_interrupted()
        return

    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=5) as display:
        task = display.add_task("Starting")

        def show(message: str) -> None:
            stop_if_interrupted()
            display.update(task, description=_printable(message))

        yield show
