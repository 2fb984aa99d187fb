"""Keeping the keys of load cases and of `[[uncertain]]` on their items, when a scenario takes others from a list."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..inputs.design import LoadCase
from ..inputs.dotted_keys import as_key, key_steps

Removed = Sequence[list[str]]
"""The steps to each value that was taken away."""


def dotted_keys(table: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted a.b = 1 as tables within tables. It means the same as "a.b" = 1."""
    for name, value in table.items():
        key = f'materials."{name}"' if path == "materials." and re.search(r"[.\[]", name) else path + name
        if isinstance(value, Mapping) and value and ("." not in name or path == "materials."):
            yield from dotted_keys(value, f"{key}.")
        else:
            yield key, value


def renumbered_case(case: LoadCase, removed: Removed) -> dict[str, Any]:
    """The keys of the load case. Its changes to an item that is gone are left out."""
    keys = case.model_dump(exclude_unset=True)
    for table in keys.keys() & {"set", "add"}:
        keys[table] = {new: value for key, value in dotted_keys(keys[table]) if (new := _renumbered(key, removed))}
    if case.remove:
        keys["remove"] = [new for key in case.remove if (new := _renumbered(key, removed))]
    return keys


def renumbered_uncertain(entries: Sequence[Any], removed: Removed) -> list[Any]:
    """The entries of `[[uncertain]]`, less those of an item that is gone. What is malformed is left to be refused."""
    kept = []
    for entry in entries:
        if not (removed and isinstance(entry, Mapping) and isinstance(entry.get("parameter"), str)):
            kept.append(entry)
        elif parameter := _renumbered(entry["parameter"], removed):
            pairs = [(_renumbered(key, removed), value) for key, value in entry.get("correlated_with", ())]
            others = {"correlated_with": [pair for pair in pairs if pair[0]]} if pairs else {}
            kept.append({**entry, "parameter": parameter, **others})
    return kept


def _renumbered(key: str, removed: Removed) -> str | None:
    steps, moved = key_steps(key), key_steps(key)
    for *holder, last in {tuple(at) for at in removed}:
        depth = len(holder)
        in_list = last.isdecimal() and holder != ["materials"] and steps[:depth] == holder
        if in_list and len(steps) > depth and steps[depth].isdecimal():
            if int(steps[depth]) == int(last):
                return None
            moved[depth] = str(int(moved[depth]) - (int(steps[depth]) > int(last)))
    return key if moved == steps else as_key(moved)
