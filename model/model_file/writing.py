"""Writing a model as TOML, and any file so that it is never seen half written."""

import json
import os
import re
import secrets
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    from ..model import Model

_WIDTH = 100
_ONE_OR_TWO = ("permeability", "pressure")
_IN_USE = (5, 32, 33)  # Windows' codes for a file that another program holds open
_PAUSES = (0.02, 0.1, 0.4)


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Put `data` at `path` whole or not at all, in place of whatever is there."""
    file = Path(path)
    temporary = _temporary_in(file.parent)
    try:
        with temporary.open("xb") as stream:
            stream.write(data)
        patiently(lambda: temporary.replace(file))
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
    patiently(trial.unlink)


def patiently(change: Callable[[], object]) -> None:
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


def to_toml(model: "Model") -> str:
    """The text of a model file that loads as `model`. Point lists are written out; other paths are absolute."""
    keys: dict[str, Any] = {"format": model.format} | model.model_dump(exclude_unset=True, exclude_none=True)
    materials = keys.pop("materials")
    lines = list(_plain(keys))
    for name, material in materials.items():
        lines += ["", f"[materials.{_key(name)}]", *(_pair(key, value) for key, value in material.items())]
    for key, value in keys.items():
        lines += _tables(key, value)
    return "\n".join(lines) + "\n"


def _is_tables(value: Any) -> bool:
    return isinstance(value, tuple | list) and bool(value) and isinstance(value[0], Mapping)


def _plain(table: Mapping[str, Any]) -> Iterator[str]:
    """The lines of a table that must come before any table within it."""
    return (_pair(k, v) for k, v in table.items() if not (isinstance(v, Mapping) or _is_tables(v) or v == ()))


def _tables(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        if lines := list(_plain(value)):
            yield from ("", f"[{name}]", *lines)
        for key, inner in value.items():
            yield from _tables(f"{name}.{key}", inner)
    elif _is_tables(value):
        for entry in value:
            yield from ("", f"[[{name}]]", *(_pair(key, inner) for key, inner in entry.items()))


def _pair(key: str, value: Any) -> str:
    if key in _ONE_OR_TWO and isinstance(value, tuple) and value[0] == value[1]:
        value = value[0]
    line = f"{_key(key)} = {_value(value)}"
    if len(line) <= _WIDTH or not isinstance(value, tuple | list):
        return line
    rows = ["   "]
    for item in map(_value, value):
        if len(rows[-1]) + len(item) + 2 > _WIDTH:
            rows.append("   ")
        rows[-1] += f" {item},"
    return "\n".join([f"{_key(key)} = [", *rows, "]"])


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pair(key, inner) for key, inner in value.items()) + " }"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float):
        return re.sub(r"e-0", "e-", repr(value).removesuffix(".0"))
    # JSON's strings, integers and booleans are TOML's too, but for the delete character.
    text = json.dumps(value.as_posix() if isinstance(value, Path) else value, ensure_ascii=False)
    return text.replace("\x7f", "\\u007f")
