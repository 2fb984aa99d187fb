"""Keeping the keys of load cases and of `[[uncertain]]` on their items, when a scenario takes others from a list."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from ..inputs.design import LoadCase
from ..inputs.dotted_keys import as_key, dotted_keys, key_steps
from ..inputs.settings import Uncertain

Removed = Sequence[list[str]]
"""The steps to each value that was taken away."""


def renumbered_case(case: LoadCase, removed: Removed) -> dict[str, Any]:
    """The keys of the load case. Its changes to an item that is gone are left out."""
    keys = case.model_dump(exclude_unset=True)
    own = [key_steps(key) for key, _ in dotted_keys(case.set)]  # a list that the case sets whole has its own items
    removed = [at for at in removed if at not in own and at[:-1] not in own]
    for table in keys.keys() & {"set", "add"}:
        keys[table] = {new: value for key, value in dotted_keys(keys[table]) if (new := _renumbered(key, removed))}
    if case.remove:
        keys["remove"] = [new for key in case.remove if (new := _renumbered(key, removed))]
    return keys


def renumbered_uncertain(entries: Sequence[Uncertain], removed: Removed) -> list[Uncertain]:
    """The entries of `[[uncertain]]`, less those of an item that is gone."""
    kept = []
    for entry in entries:
        if parameter := _renumbered(entry.parameter, removed):
            pairs = tuple((new, value) for key, value in entry.correlated_with if (new := _renumbered(key, removed)))
            others = {"correlated_with": pairs} if entry.correlated_with else {}
            kept.append(entry.model_copy(update={"parameter": parameter, **others}))
    return kept


def _renumbered(key: str, removed: Removed) -> str | None:
    steps, moved = key_steps(key), key_steps(key)
    positions = [i for i, step in enumerate(steps) if (step.isdecimal() or step == "*") and steps[:i] != ["materials"]]
    for at, i in product({tuple(at) for at in removed}, positions):
        if at in (tuple(steps[:i]), tuple(steps[: i + 1])):
            return None
        if at[:-1] == tuple(steps[:i]) and at[-1].isdecimal() and steps[i] != "*" and int(steps[i]) > int(at[-1]):
            moved[i] = str(int(moved[i]) - 1)
    return key if moved == steps else as_key(moved)
