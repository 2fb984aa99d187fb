"""The file of a study's finished rows. It is only appended to, so a crash can spoil no more than its last line.

It is lines of JSON: a heading, then `[first index, rows, CRC-32 of the rows' JSON]` for each batch. A sweep's rows end
in their findings: bare texts in format 1, and in format 2 either those or tables with a code. Where polylines govern,
their rows follow all those of the circles, which stay as they are.
Later releases must resume it, so a study's identity and the meaning of its rows are part of the format.
"""

import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from ...analyses.method import Method
from ...model import Finding, InputError, Model, __version__
from ...model.files.atomic_writing import cause_of
from .workers import Row

FORMAT = 2
_KIND = "slipline checkpoint"
_LONGEST_HEADING = 4096


def identity_of(model: Model, study: str, method: Method, *settings: object) -> str:
    """All that a study's rows depend on. Defaults are left out, so that a key added in a later release changes nothing.

    So are the paths of files, which differ from one machine to the next.
    """
    paths: dict[str, Any] = {"mesh": {"file"}, "seismic": {"records"}}
    keys = model.model_dump(mode="json", exclude_defaults=True, exclude=paths)
    mesh = model.mesh.triangulation
    own = mesh and [mesh.points.tolist(), mesh.triangles.tolist(), {n: g.tolist() for n, g in mesh.groups.items()}]
    analysis = [study, method.name, *settings, *method.options.items()]
    return json.dumps([analysis, keys, own], sort_keys=True, default=lambda number: number.item())


class Checkpoint:
    """Opens or makes the file. Read all of `rows` before its `warnings`, and before the first `append`."""

    def __init__(self, file: Path, identity: str) -> None:
        self._file, self._version, self._old_heading = file, __version__, b""
        digest = hashlib.sha256(identity.encode(errors="backslashreplace")).hexdigest()
        self._heading = {"kind": _KIND, "format": FORMAT, "version": __version__, "identity": digest}
        with self._on_disk():
            if file.exists() and not file.is_file():
                self._refuse("is not a file; give a file's name")
            self._stream = file.open("a+b")

    def rows(self) -> Iterator[Row]:
        """Those finished so far, from index 0 on. A last line that was cut short is removed."""
        with self._on_disk():
            self._stream.seek(0)
            self._check_heading(self._stream.readline(_LONGEST_HEADING))
            done = 0
            for number, line in enumerate(iter(self._stream.readline, b""), 2):
                if not line.endswith(b"\n"):
                    self._stream.truncate(self._stream.tell() - len(line))
                    return
                if (batch := _batch(line)) is None or batch[0] > done:
                    self._refuse(f"is damaged at line {number}; remove that line and all after it to keep the rest")
                # Two drivers at once write the same rows twice.
                fresh = batch[1][done - batch[0] :]
                done += len(fresh)
                yield from fresh

    def append(self, first: int, rows: list[Row]) -> None:
        """Keep the rows that start at index `first`."""
        if self._old_heading:  # the earlier rows stand as they are, so only this digit changes
            with self._on_disk(), self._file.open("r+b") as stream:
                stream.write(self._old_heading.replace(b'"format": 1', b'"format": 2', 1))
        self._write([first, rows, _checksum(rows)])

    @property
    def warnings(self) -> list[Finding]:
        """Of rows that another release solved."""
        text = Finding(
            "earlier-release",
            f"checkpoint: it was begun by slipline {self._version}, whose results are kept; this is {__version__}",
        )
        return [text] * (self._version != __version__)

    def close(self) -> None:
        with self._on_disk():
            self._stream.close()

    def _check_heading(self, line: bytes) -> None:
        if not line:
            self._write(self._heading)
            return
        try:
            heading = json.loads(line)
        except (ValueError, RecursionError):
            heading = None
        if not isinstance(heading, dict) or heading.get("kind") != _KIND or not line.endswith(b"\n"):
            self._refuse("exists and is not a checkpoint; give another name")
        if heading.get("format") not in range(1, FORMAT + 1):
            self._refuse(f"has format {heading.get('format')}, and this release reads up to {FORMAT}; upgrade slipline")
        if heading.get("identity") != self._heading["identity"]:
            remedy = "give another name, or remove it to start afresh"
            self._refuse(f"is of another study: the model or the settings have changed; {remedy}")
        self._version, self._old_heading = str(heading.get("version")), line * (heading["format"] < FORMAT)

    def _write(self, value: object) -> None:
        with self._on_disk():
            self._stream.write(json.dumps(value).encode() + b"\n")
            self._stream.flush()

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"the checkpoint {cause}", str(self._file)) from None

    @contextmanager
    def _on_disk(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._refuse(f"cannot be written: {cause_of(error)}")


def _checksum(rows: object) -> int:
    return zlib.crc32(json.dumps(rows).encode())


def _batch(line: bytes) -> tuple[int, list[Row]] | None:
    try:
        first, rows, checksum = json.loads(line)
    except (ValueError, TypeError, RecursionError):
        return None
    return (first, rows) if isinstance(first, int) and first >= 0 and checksum == _checksum(rows) else None
