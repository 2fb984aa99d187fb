"""Writing a file so that it is never seen half written."""

import os
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

_IN_USE = (5, 32, 33)  # Windows' codes for a file that another program holds open
_PAUSES = (0.02, 0.1, 0.4)


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Put `data` at `path` whole or not at all, in place of whatever is there."""
    file = Path(path)
    temporary = _temporary_in(file.parent)
    try:
        with temporary.open("xb") as stream:
            stream.write(data)
        retry_while_in_use(lambda: temporary.replace(file))
    except OSError as error:
        raise InputError(f"cannot be written: {cause_of(error)}", str(file)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _temporary_in(folder: Path) -> Path:
    return folder / f".slipline-{secrets.token_hex(8)}.tmp"


def try_writing(folder: Path) -> None:
    """Raise `OSError` unless a file can be made in `folder`, or in its nearest parent that exists.

    Where Windows denies that, `tempfile` tries other names almost without end, and `os.access` does not see it.
    """
    nearest = next((path for path in (folder, *folder.absolute().parents) if path.exists()), folder)
    trial = _temporary_in(nearest)
    trial.touch(exist_ok=False)
    retry_while_in_use(trial.unlink)


def retry_while_in_use(change: Callable[[], object]) -> None:
    """Replace or remove a file. Windows refuses while it is open, as a virus scanner holds a new one for a moment."""
    for pause in _PAUSES:
        try:
            change()
        except OSError as error:
            if not _is_in_use(error):
                raise
            time.sleep(pause)
        else:
            return
    change()


def cause_of(error: OSError) -> str:
    """Why a file could not be changed, with the likely cure."""
    return f"{error.strerror or error}" + "; if it is open in another program, close it" * _is_in_use(error)


def _is_in_use(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _IN_USE


def write_new(path: str | os.PathLike[str], text: str) -> None:
    """Write `text` to a file that does not exist yet."""
    file = Path(path)
    try:
        file.touch(exist_ok=False)  # takes the name in one step, so that nothing made meanwhile is lost
    except FileExistsError:
        raise InputError("exists already; give another name, or remove it", str(file)) from None
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", str(file)) from None
    try:
        write_atomically(file, text.encode())
    except BaseException:
        file.unlink(missing_ok=True)
        raise
