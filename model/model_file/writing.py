"""Writing a model as TOML."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..model import Model

_WIDTH = 100
_ONE_OR_TWO = ("permeability", "pressure")


def to_toml(model: Model) -> str:
    """The text of a model file that loads as `model`. Point lists are written out; other paths are absolute.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.

    Returns
    -------
    str
        TOML.
    """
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
