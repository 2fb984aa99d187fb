"""The folder that results are written to. A list in it names slipline's own files; no other is ever touched."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from ...model import InputError
from ...model.files.atomic_writing import cause_of, retry_while_in_use, try_writing, write_atomically

PAGE, RESULT = "report.html", "result.json"
_LIST = ".slipline-files.json"
_FORMAT = 1


def clear(folder: Path, inputs: Sequence[Path] = ()) -> None:
    """Remove an earlier run's files. Refuse first if one of `inputs` is among them, or the folder cannot be written."""
    try:
        own = _own_files(folder)
        for path in inputs:
            if path.exists() and any(path.samefile(folder / name) for name in own):
                raise InputError(f"{path.name} is an input, and would be replaced; choose another folder", str(folder))
        _refuse_others(folder, [PAGE, RESULT], own)
        try_writing(folder)
    except OSError as error:
        raise InputError(f"cannot be written to: {error.strerror or error}", str(folder)) from None
    for name in (*own, _LIST):
        try:
            retry_while_in_use(partial((folder / name).unlink, missing_ok=True))
        except OSError as error:
            raise InputError(f"cannot be replaced: {cause_of(error)}", str(folder / name)) from None


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put these files in the folder, in place of an earlier run's. Nothing is written unless all may be."""
    try:
        _refuse_others(folder, list(files), _own_files(folder))
        clear(folder)
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written to: {error.strerror or error}", str(folder)) from None
    # The list goes first, so that the files of an interrupted run are still known as slipline's.
    listed = {"format": _FORMAT, "files": {name: _digest(data) for name, data in files.items()}}
    write_atomically(folder / _LIST, json.dumps(listed, indent=1).encode())
    for name, data in files.items():
        write_atomically(folder / name, data)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _own_files(folder: Path) -> list[str]:
    """The listed files that are still as they were written. One that the user has edited is the user's."""
    if not (folder / _LIST).is_file():
        return []
    try:
        listed = json.loads((folder / _LIST).read_bytes())
        digests = dict(listed["files"]) if listed["format"] == _FORMAT else None
    except (ValueError, LookupError, TypeError):
        digests = None
    if digests is None:
        raise InputError(f"{_LIST} is damaged or of a newer release; choose another folder", str(folder))
    present = (path for path in folder.iterdir() if path.name in digests and path.is_file() and not path.is_symlink())
    return [path.name for path in present if _digest(path.read_bytes()) == digests[path.name]]


def _refuse_others(folder: Path, names: Sequence[str], own: Sequence[str]) -> None:
    others = [name for name in names if name not in own and ((folder / name).exists() or (folder / name).is_symlink())]
    if others:
        cause = "slipline did not write it, or it has been changed since; move it, or choose another folder"
        raise InputError([f"{name} is in the way: {cause}" for name in others], str(folder))
