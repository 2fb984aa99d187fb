"""The model as one of its scenarios changes it."""

from typing import Any

from ..errors import InputError, nearest
from ..inputs.design import LoadCase, Scenario
from ..inputs.dotted_keys import as_key, dotted_keys, key_steps, places_of, value_at, with_overrides
from ..inputs.water_level import split_water_moves
from ..model import Model
from .regrading import new_faces, regraded, require_material, trimmed_interfaces
from .renumbering import renumbered_case, renumbered_uncertain
from .varying import with_water_moved

_GEOMETRY = {"regions", "layers", "base"}
_CASES = {"scenarios", "load_cases"}
_FIXED = {"format", "units", *_CASES}


def with_scenario(model: Model, name: str) -> Model:
    """The model with the changes of one of its scenarios or load cases.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    name
        That of the scenario, or else of the load case, whose required factor then becomes the model's. A case
        with a drawdown stays a load case, since the model's own required factor is for the slope before the fall.

    Returns
    -------
    Model
        A model for any analysis. It has no scenarios of its own. That of a scenario keeps the load cases.
    """
    cases = _named(model)
    names = [case.name for case in cases.values()]
    if name not in names:
        hint = f"the nearest is {nearest(name, names)!r}" if names else "the model has none"
        raise InputError(f"scenarios: none is named {name!r} ({hint})")
    where, *others = (where for where, case in cases.items() if case.name == name)
    if any(other.partition(".")[0] == where.partition(".")[0] for other in others):
        raise InputError(f"{where}.name: {name!r} is the name of another scenario too")
    try:
        changed = apply_changes(model, case := cases[where])
    except InputError as error:
        raise in_scenario(model, name, error) from None
    kept: dict[str, Any]
    if not isinstance(case, LoadCase):
        removed = _removed(model, case) if model.load_cases else []
        kept = {"load_cases": [renumbered_case(each, removed) for each in model.load_cases]}
    elif changed.drawdown:
        kept = {"load_cases": [case.model_dump(include={"name", "required_factor"}, exclude_unset=True)]}
    else:
        kept = {"required_factor": case.required_factor}
    return changed.replace(kept) if all(kept.values()) else changed


def _removed(model: Model, scenario: Scenario) -> list[list[str]]:
    """The steps to each of the model's own values that the scenario takes away."""
    keys = model.model_dump(exclude_unset=True, exclude=_CASES)
    held = [key for key in scenario.remove if "*" not in key or value_at(keys, key_steps(key)[:1])]
    return [at for key in held for at in places_of(keys, key)]


def _named(model: Model) -> dict[str, Scenario]:
    """The scenarios and then the load cases, each by its key."""
    tables = {"scenarios": model.scenarios, "load_cases": model.load_cases}
    return {f"{table}.{i}": case for table, cases in tables.items() for i, case in enumerate(cases)}


def all_scenarios(model: Model) -> dict[str, Model]:
    """Each scenario's model by name, or the faults of them all."""
    models, problems = {}, []
    for name in dict.fromkeys(scenario.name for scenario in model.scenarios):
        try:
            models[name] = with_scenario(model, name)
        except InputError as error:
            problems.append(error.problems)
    if problems:
        raise InputError([problem for some in problems for problem in some])
    return models


def in_scenario(model: Model, name: str, error: InputError) -> InputError:
    """The error, placed in the scenario that it arose in."""
    where = next(where for where, case in _named(model).items() if case.name == name)
    return InputError([f"{where} ({name}): {problem}" for problem in error.problems])


def apply_changes(model: Model, scenario: Scenario) -> Model:
    """The model with the changes of a scenario or a load case, and with no scenarios or load cases of its own.

    Keys are set, then added to, then removed, so that a position in a list is always that of the model's own.
    """
    values, moves = split_water_moves(dict(dotted_keys(scenario.set)))
    additions = dict(dotted_keys(scenario.add))
    touched = {key_steps(key)[0] for key in (*values, *additions, *scenario.remove)}
    if fixed := touched & _FIXED:
        raise InputError(f"{min(fixed)}: a scenario cannot change it")
    keys = with_overrides(model.model_dump(exclude_unset=True, exclude=_CASES), values)
    for key, entries in additions.items():
        old = value_at(keys, key_steps(key)) or ()
        if not isinstance(entries, list) or not isinstance(old, list | tuple):
            raise InputError(f"add.{key}: only a list can be added to, and what is added is a list: [{{ ... }}]")
        keys = with_overrides(keys, {key: [*old, *entries]})
    held = {key: [at for at in places_of(keys, key) if value_at(keys, at) is not None] for key in scenario.remove}
    if missing := [key for key, places in held.items() if not places]:
        raise InputError([f"remove: the model has no {key}" for key in missing])
    for key in sorted({as_key(at) for places in held.values() for at in places}, key=_position, reverse=True):
        keys = with_overrides(keys, {key: None})
    if scenario.ground:
        if touched & _GEOMETRY:
            raise InputError("ground: give a new ground line or change the regions or layers, not both")
        if scenario.fill is not None:
            require_material(scenario.fill, list(keys["materials"]))
        regions = regraded(model, scenario.ground, scenario.fill)
        faces = {f"supports.{side}": "free" for side in new_faces(model, scenario.ground, regions)}
        keys = with_overrides(keys, {"layers": None, "base": None, "regions": regions, **faces})
        if model.interfaces and "interfaces" not in touched:
            keys["interfaces"] = trimmed_interfaces(model, regions)
    if keys.get("mesh") == model.mesh.model_dump(exclude_unset=True):
        keys["mesh"] = model.mesh  # it holds its file's triangles
    changed = Model(**keys)
    uncertain = renumbered_uncertain(changed.uncertain, [at for places in held.values() for at in places])
    if tuple(uncertain) != changed.uncertain:
        changed = changed.replace({"uncertain": uncertain})
    return with_water_moved(changed, moves)


def _position(key: str) -> list[tuple[int, str]]:
    return [(len(step), step) for step in key_steps(key)]
