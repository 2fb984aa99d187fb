"""The model as tables with units. They are made from its keys, so a key that is given is never left out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...model import Model, Units
from ...model.inputs.quantities import about_key
from ...model.inputs.water_level import LEVEL, RISE
from ..kind import Table

_GEOMETRY = {"format", "title", "units", "regions", "layers", "materials"}
_LONGEST_LIST = 12
_COLUMNS = ("unit_weight", "saturated_unit_weight", "cohesion", "friction_angle", "dilation_angle", "permeability")
_LISTED = {
    "loads": "Loads", "reinforcement": "Reinforcement", "piles": "Piles", "walls": "Walls", "interfaces": "Interfaces",
    "surfaces": "Given slip surfaces",
}  # fmt: skip


def input_tables(model: Model) -> list[Table]:
    """Materials, then each list of loads and bars, then every other key that the model gives."""
    keys, units = model.model_dump(exclude_unset=True, exclude_none=True), model.unit_names
    tables = [_materials(keys["materials"], units)]
    for name, caption in _LISTED.items():
        if entries := keys.get(name):
            rows = [(f"{name}.{i}", _phrases(name, one, units)) for i, one in enumerate(entries)]
            tables.append(Table(rows, caption, ("Key", "As given")))
    rest = {name: value for name, value in keys.items() if name not in _GEOMETRY and name not in _LISTED}
    rest["water"] = {**rest.get("water", {}), "unit_weight": model.water_unit_weight}
    flat = dict(_flat(rest))
    rows = [(key, _with_unit(key, flat[key], units, f"{key.rpartition('.')[0]}.spacing" in flat)) for key in flat]
    return [*tables, Table(rows, "Water and other input", ("Key", "Value"))]


def value_text(value: Any) -> str:
    """A value to all the figures that it is likely to have been typed with. A long list is only counted."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:z.10g}"
    if isinstance(value, Mapping):
        return "; ".join(f"{key} {value_text(item)}" for key, item in value.items())
    if not isinstance(value, list | tuple):
        return str(value)
    items = [f"({value_text(item)})" if isinstance(item, list | tuple) else value_text(item) for item in value]
    return ", ".join(items if len(items) <= _LONGEST_LIST else [items[0], f"… {len(items) - 2} more …", items[-1]])


def _materials(materials: Mapping[str, Mapping[str, Any]], units: Units) -> Table:
    columns = [key for key in _COLUMNS if any(key in soil for soil in materials.values())]
    heads = [
        "Material",
        *(f"{key.replace('_', ' ').capitalize()} ({_unit(f'materials.*.{key}', units)})" for key in columns),
    ]
    rows = [[name, *(_as_typed(key, soil.get(key, "-")) for key in columns)] for name, soil in materials.items()]
    others = [{key: value for key, value in soil.items() if key not in columns} for soil in materials.values()]
    if any(others):
        heads.append("Also")
        for row, other in zip(rows, others, strict=True):
            row.append(_phrases("materials.*", other, units))
    return Table([tuple(row) for row in rows], "Materials", tuple(heads))


def _phrases(table: str, keys: Mapping[str, Any], units: Units) -> str:
    given = ((key, _with_unit(f"{table}.{key}", value, units, "spacing" in keys)) for key, value in _flat(keys))
    return "; ".join(f"{key.replace('_', ' ')} {text}" for key, text in given)


def _flat(keys: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in keys.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        elif isinstance(value, Sequence) and all(isinstance(item, Mapping) for item in value):
            yield from _flat({str(i): item for i, item in enumerate(value)}, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _as_typed(key: str, value: Any) -> str:
    """The model keeps a pair where one number was given for both ends, or for both directions."""
    is_pair = key.rpartition(".")[2] in ("pressure", "permeability") and isinstance(value, tuple)
    return value_text(value[0] if is_pair and len(set(value)) == 1 else value)


def _with_unit(key: str, value: Any, units: Units, per_bar: bool = False) -> str:
    unit = "" if isinstance(value, str) else _unit(key, units, per_bar)
    return _as_typed(key, value) + (unit if unit in ("", "°") else f" {unit}")


def _unit(key: str, units: Units, per_bar: bool = False) -> str:
    """A scenario's changes are keys of the model too."""
    steps = re.sub(r"^(scenarios|load_cases)\.\d+\.(set|add)\.", "", key).split(".")
    steps = ["water", "table"] if ".".join(steps) in (LEVEL, RISE) else steps
    return about_key(Model, steps).unit_in(units, per_bar=per_bar)


def input_assumptions(model: Model) -> Iterator[str]:
    """What every solver reads alike."""
    yield f"A plane section in {model.units} units; x is horizontal, y is elevation, and compression is positive."
    if model.seepage:
        yield "Pore pressures come from the steady seepage solution. Free water presses on the ground."
    elif model.water.table is not None:
        yield "Pore pressures come from the water table. Water that stands above the ground presses on it."
    elif model.water.grid is not None:
        yield "Pore pressures are interpolated in the grid of readings."
    else:
        yield "There is no water table. Pore pressure arises only where a material's own keys give it."
    if model.seismic.kh or model.seismic.kv:
        yield f"Pseudostatic load: kh = {model.seismic.kh:g} out of the slope, and kv = {model.seismic.kv:g} upwards."
