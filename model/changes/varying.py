"""The keys that a study may vary: those of `--set`, with `*` for every item, and two for the water table."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..inputs.dotted_keys import key_steps, value_at
from ..inputs.quantities import BOND, FORCE, about_key
from ..model import Model

LEVEL, RISE = "water.level", "water.rise"


def with_values(model: Model, values: Mapping[str, float]) -> Model:
    """The model with these values. The water table is moved last, so that it spans the section as changed."""
    changes: dict[str, float] = {}
    for key, value in values.items():
        if key not in (LEVEL, RISE):
            # A count is refused unless it is an int, and every other key takes one.
            changes |= dict.fromkeys(expand_key(model, key), int(value) if float(value).is_integer() else value)
    model = model.replace(changes) if changes else model
    for key in (LEVEL, RISE):
        if key in values:
            model = model.replace({"water.table": _table(model, key, values[key])})
    return model


def expand_key(model: Model, key: str) -> list[str]:
    """The plain keys that one stands for, each in a single spelling."""
    steps = key_steps(key)
    if "*" not in steps:
        return [_as_key(steps)]
    star = steps.index("*")
    holder = _at(model, steps[:star])
    if not holder or not isinstance(holder, Mapping | list | tuple):
        raise InputError(f"{key}: the model has no items there for * to stand for")
    names = list(holder if isinstance(holder, Mapping) else map(str, range(len(holder))))
    if "*" in names:
        return [_as_key(steps)]
    return [place for name in names for place in expand_key(model, _as_key([*steps[:star], name, *steps[star + 1 :]]))]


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
    found = [_at(model, key_steps(place)) for place in ([] if key == LEVEL else expand_key(model, key))]
    if key == LEVEL:
        found = [y for _, y in model.water.table or ()]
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
    if about.unit in (FORCE, BOND):
        spacings = {_at(model, [*key_steps(place)[:-1], "spacing"]) for place in expand_key(model, key)}
        return about.unit_in(model.unit_names, per_bar=spacings != {1.0}) + " each" * (spacings != {1.0})
    columns = about.unit_in(model.unit_names).split(", ")
    return columns[-1 if steps[-1] == "2" else 0]


def _table(model: Model, key: str, value: float) -> list[tuple[float, float]]:
    table = model.water.table
    if model.seepage or model.water.grid:
        source = "seepage; vary a head, such as seepage.boundaries.0.head" if model.seepage else "a grid of readings"
        raise InputError(f"{key}: this model has no water table to move, since its water comes from {source}")
    if key == RISE:
        if table is None:
            raise InputError(f"{RISE}: the model has no water.table to raise; {LEVEL} makes a level one")
        return [(x, y + value) for x, y in table]
    if table is not None and own_value(model, LEVEL) is None:
        raise InputError(f"{LEVEL}: the model's water table is not level; {RISE} moves it and keeps its shape")
    return [(float(corner[0]), value) for corner in (model.section.lower_left, model.section.upper_right)]


def _as_key(steps: list[str]) -> str:
    def spelled(step: str) -> str:
        quote = "'" if '"' in step else '"'
        return step if step == "*" or step.replace("_", "").isalnum() else f"{quote}{step}{quote}"

    return ".".join(map(spelled, steps))


def _at(model: Model, steps: list[str]) -> Any:
    return value_at(model.model_dump(include={steps[0]} if steps else set()), steps)
