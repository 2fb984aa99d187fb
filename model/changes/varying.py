"""The keys that a study may vary: their values, their units, and the model with them changed."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..inputs.dotted_keys import as_key, key_steps, places_of, value_at
from ..inputs.quantities import BOND, FORCE, MOMENT, about_key
from ..inputs.water_level import LEVEL, moved_table, split_water_moves, water_level
from ..inputs.water_level import RISE as RISE
from ..model import Model


def with_values(model: Model, values: Mapping[str, float]) -> Model:
    """The model with these values."""
    plain, moves = split_water_moves(values)
    # A count is refused unless it is an int, and every other key takes one.
    changes = {key: int(value) if float(value).is_integer() else value for key, value in plain.items()}
    return with_water_moved(model.replace(changes) if changes else model, moves)


def with_water_moved(model: Model, moves: Mapping[str, Any]) -> Model:
    """The model with the `water.level` and `water.rise` of `moves`, if it has either."""
    return model.replace({"water.table": moved_table(model, moves)}) if moves else model


def expand_key(model: Model, key: str) -> list[str]:
    """The plain keys that one stands for, each in a single spelling."""
    return [as_key(steps) for steps in places_of(model.model_dump(include={key_steps(key)[0]}), key)]


def require_distinct(model: Model, keys: list[str]) -> None:
    """Refuse two keys of which one would undo the other."""
    owners: dict[str, int] = {}
    for index, key in enumerate(keys):
        for place in ["water.table"] if key == LEVEL else expand_key(model, key):
            for other, owner in owners.items():
                if owner != index and (f"{place}.".startswith(f"{other}.") or other.startswith(f"{place}.")):
                    raise InputError(f"{key}: it sets the same value as {keys[owner]}; keep one of them")
            owners[place] = index


def own_value(model: Model, key: str) -> float | None:
    """The model's value, if it has one and that is a single number."""
    if key == RISE:
        return 0.0
    if key == LEVEL:
        return water_level(model)
    found = [_at(model, key_steps(place)) for place in expand_key(model, key)]
    flat = [item for value in found for item in (value if isinstance(value, list | tuple) else [value])]
    alike = flat and all(isinstance(item, int | float) and item == flat[0] for item in flat)
    return float(flat[0]) if alike else None


def name_in(key: str) -> str:
    """The last word of a key, such as "force" in loads.0.force.1."""
    return next((step for step in reversed(key_steps(key)) if step != "*" and not step.isdecimal()), key)


def unit_of(model: Model, key: str) -> str:
    """The unit of a key's value; "" for a ratio."""
    steps = key_steps(key)
    about = about_key(Model, ["water", "table"] if key in (LEVEL, RISE) else steps)
    if about.unit in (FORCE, BOND, MOMENT):
        spacings = {_at(model, [*key_steps(place)[:2], "spacing"]) for place in expand_key(model, key)}
        return about.unit_in(model.unit_names, per_bar=spacings != {1.0}) + " each" * (spacings != {1.0})
    columns = about.unit_in(model.unit_names).split(", ")
    return columns[-1 if steps[-1] == "2" else 0]


def _at(model: Model, steps: list[str]) -> Any:
    return value_at(model.model_dump(include={steps[0]} if steps else set()), steps)
