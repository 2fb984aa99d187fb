"""Reading a model file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..changes.varying import with_water_moved
from ..errors import InputError
from ..files.text import read_text
from ..inputs.dotted_keys import with_overrides
from ..inputs.part import relative_to
from ..inputs.tables import FORMAT
from ..inputs.water_level import split_water_moves
from ..model import Model
from ..units import UNITS
from .syntax import key_lines, line_of, parse, place_of

_GEOMETRY = {"regions", "layers", "base", "mesh", "supports", "format", "units"}
_DEEPEST_KEY = 8
_CHANGES = {(table, "", key) for table in ("scenarios", "load_cases") for key in ("set", "add")}


def load(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Model:
    """Read a model file. `InputError` names the line, key and cause of each fault.

    Parameters
    ----------
    path
        The TOML file.
    overrides
        Values by dotted key, such as {"materials.fill.cohesion": 8}, which are applied before it is checked.

    Returns
    -------
    Model
        The model, validated and frozen.
    """
    file = Path(path)
    plain, moves = split_water_moves(overrides or {})
    try:
        text = read_text(file, holds_names=True)
        data = _in_small_letters(parse(text))
        newer = isinstance(version := data.get("format"), int) and version > FORMAT
        data = {"format": version} if newer else with_overrides(data, plain)  # newer keys may mean anything
    except InputError as error:
        raise InputError(error.problems, error.file or str(file)) from None
    with relative_to(file.parent, UNITS.get(str(data.get("units", "SI")).strip().upper())):
        try:
            return with_water_moved(Model(**data), moves)
        except RecursionError:
            raise InputError("its tables lie within each other far deeper than any key does", str(file)) from None
        except InputError as error:
            if error.file:
                raise
            problems = [problem for problem in error.problems if not newer or problem.startswith("format:")]
        problems += _geometry_problems(data, problems)
    lines, changed = key_lines(text), [f"{key.lower()}." for key in overrides or ()]
    located = {
        problem: line
        for problem in problems
        if not f"{place_of(problem)}.".startswith(tuple(changed)) and (line := line_of(place_of(problem), lines))
    }
    raise InputError(sorted(problems, key=lambda problem: located.get(problem, 0)), str(file), lines=located)


def _in_small_letters(node: Any, path: tuple[str, ...] = ()) -> Any:
    """Keys in any letter case are the same key. Materials keep their names, and two spellings of one key stay two."""
    if len(path) > _DEEPEST_KEY or path in _CHANGES:
        return node
    if isinstance(node, list):
        return [_in_small_letters(item, (*path, "")) if isinstance(item, dict) else item for item in node]
    if not isinstance(node, dict):
        return node
    table: dict[str, Any] = {}
    for key, value in node.items():
        name = key if path == ("materials",) or key.lower() in node or key.lower() in table else key.lower()
        table[name] = _in_small_letters(value, (*path, name))
    return table


def _geometry_problems(data: Mapping[str, Any], problems: Sequence[str]) -> list[str]:
    """The faults of shape and placement that wrong values hid: those of the model without its faulty tables."""
    faulty = {place_of(problem).partition(".")[0] for problem in problems}
    names = data.get("materials")
    if faulty & {*_GEOMETRY, "geometry"} or not names or not isinstance(names, Mapping):
        return []
    if any(key not in Model.model_fields for key in data) and not (data.get("regions") or "base" in data):
        return []  # the misspelt key may be the geometry
    sound = {key: value for key, value in data.items() if key in Model.model_fields and key not in faulty}
    sound["materials"] = {name: {} for name in names}
    try:
        Model(**sound)
    except InputError as error:
        return [problem for problem in error.problems if problem not in problems]
    return []
