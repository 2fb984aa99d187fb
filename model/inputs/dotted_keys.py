"""Changing values of a model by dotted key."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..errors import InputError

_STEP = r""""[^"]*"|'[^']*'|[^.\[\]"'][^.\[\]]*"""


def parse_override(text: str) -> tuple[str, Any]:
    """KEY=VALUE as a key and a value, which is read as TOML or else taken as plain text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: expected KEY=VALUE, such as materials.fill.cohesion=8")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key.strip(), value.strip()


def with_overrides(data: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `data` with each dotted key set. Lists count from 0, missing tables are made, None removes a key."""
    result = dict(data)
    for key, value in values.items():
        # From the last, so that taking an item from a list moves none that is still to come.
        for steps in reversed(places_of(result, key)):
            names = result.get("materials", {})
            if steps[0] == "materials" and len(steps) > 2 and isinstance(names, Mapping) and steps[1] not in names:
                # A mistyped name would otherwise make a new material, and leave the answer as it was.
                raise InputError(f"{key}: the model has no material {steps[1]!r}; it has {', '.join(map(repr, names))}")
            result = _with_value(result, steps, value, key)
    return result


def dotted_keys(table: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted a.b = 1 as tables within tables. It means the same as "a.b" = 1."""
    for name, value in table.items():
        key = f'materials."{name}"' if path == "materials." and re.search(r"[.\[]", name) else path + name
        if isinstance(value, Mapping) and value and ("." not in name or path == "materials."):
            yield from dotted_keys(value, f"{key}.")
        else:
            yield key, value


def places_of(data: Mapping[str, Any], key: str) -> list[list[str]]:
    """The steps of each plain key that one stands for, where `*` is every item of a table or a list."""
    places: list[list[str]] = [[]]
    for step in key_steps(key):
        places = [[*at, name] for at in places for name in (_items(value_at(data, at), key) if step == "*" else [step])]
    return places


def _items(holder: Any, key: str) -> list[str]:
    if not holder or not isinstance(holder, Mapping | list | tuple):
        raise InputError(f"{key}: the model has no items there for * to stand for")
    names = list(holder if isinstance(holder, Mapping) else map(str, range(len(holder))))
    return ["*"] if "*" in names else names


def as_key(steps: Sequence[str]) -> str:
    """The dotted key of these steps, in a single spelling."""

    def spelled(step: str) -> str:
        quote = "'" if '"' in step else '"'
        return step if step == "*" or step.replace("_", "").isalnum() else f"{quote}{step}{quote}"

    return ".".join(map(spelled, steps))


def key_steps(key: str) -> list[str]:
    """The parts of loads.0.pressure, loads[0].pressure or materials."No. 2 fill".cohesion."""
    if not re.fullmatch(rf"(?:{_STEP})(?:\.(?:{_STEP})|\[\d+\])*", key):
        raise InputError(f"{key}: expected names joined by dots, such as materials.fill.cohesion")
    return [step[1:-1] if step[0] in "\"'" else step.strip() for step in re.findall(_STEP, key)]


def _with_value(node: Any, steps: list[str], value: Any, key: str) -> Any:
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if node is None:
        node = [] if step.isdecimal() else {}
    if isinstance(node, Mapping):
        if value is None and not rest:
            return {name: item for name, item in node.items() if name != step}
        return {**node, step: _with_value(node.get(step), rest, value, key)}
    if not isinstance(node, list | tuple):
        raise InputError(f"{key}: what comes before {step!r} is a single value, with no parts")
    if not step.isdecimal() or len(step) > 9 or int(step) > len(node):
        raise InputError(f"{key}: {step!r} is not a position in a list of {len(node)}; count from 0")
    index = int(step)
    item = _with_value(node[index] if index < len(node) else None, rest, value, key)
    return [*node[:index], *([] if item is None else [item]), *node[index + 1 :]]


def value_at(node: Any, steps: Sequence[str]) -> Any:
    """What the steps of a key lead to among tables and lists, or None."""
    for step in steps:
        if isinstance(node, list | tuple):
            node = node[int(step)] if step.isdecimal() and int(step) < len(node) else None
        else:
            node = node.get(step) if isinstance(node, Mapping) else None
    return node
