"""The tables of a model that serve design: partial factors, scenarios and load cases."""

import os
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from .part import Line, Many, Number, Part, rows_from
from .quantities import LENGTH, About

PartialFactor = Annotated[Number, Field(ge=1, le=10)]

# The recommended values of EN 1997-1:2004, Annex A.
_M2 = {"friction": 1.25, "cohesion": 1.25, "undrained": 1.4}
_PRESETS: dict[str | None, dict[str, float]] = {None: {}, "EC7-M2": _M2, "EC7-M2+A2": _M2 | {"variable_load": 1.3}}

_COLUMNS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("table", "along", "top", "polygon", "polyline"), ("x", "y")),
    "grid": ("x", "y", "u"),
    "envelope": ("normal_stress", "shear_strength"),
}


class PartialFactors(Part):
    """What strengths and capacities are divided by, and loads multiplied by. One that is given overrides `preset`."""

    preset: Annotated[Literal["EC7-M2", "EC7-M2+A2"] | None, About("The recommended values of EN 1997-1")] = None
    friction: Annotated[PartialFactor | None, About("Divides tan φ′")] = None
    cohesion: Annotated[PartialFactor | None, About("Divides c′")] = None
    undrained: Annotated[PartialFactor | None, About("Divides su")] = None
    permanent_load: Annotated[PartialFactor | None, About("Multiplies each load that is not variable")] = None
    variable_load: Annotated[PartialFactor | None, About("Multiplies each variable load")] = None
    tensile: Annotated[PartialFactor | None, About("Divides the tensile capacity of bars")] = None
    pullout: Annotated[PartialFactor | None, About("Divides their bond, and the shaft resistance of piles")] = None
    head: Annotated[PartialFactor | None, About("Divides the capacity of their heads")] = None
    bending: Annotated[PartialFactor | None, About("Divides the moment and shear capacity of walls and piles")] = None
    limit_pressure: Annotated[PartialFactor | None, About("Divides a limit pressure that is given for piles")] = None

    def of(self, key: str) -> float:
        """The factor in force: as given, or else the preset's, or else 1."""
        return float(getattr(self, key) or _PRESETS[self.preset].get(key, 1.0))

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self.model_dump(exclude_none=True):
            raise ValueError("give a preset or a factor, or remove the table")
        return self


class Scenario(Part):
    """A named change: keys to `set` or `remove`, entries to `add` to lists, and a new `ground` line with its `fill`."""

    name: Annotated[str, Field(min_length=1), About("Labels its results")]
    set: Annotated[Mapping[str, Any], About("Values to change, by dotted key")] = Field(default_factory=dict)
    add: Annotated[Mapping[str, Any], About("Entries to add to lists, by dotted key")] = Field(default_factory=dict)
    remove: Annotated[Many[str], About("Dotted keys to take away")] = ()
    ground: Annotated[Line | None, About("A new ground line", LENGTH)] = None
    fill: Annotated[str | None, About("The material under it, where it lies above the old")] = None

    def __hash__(self) -> int:
        return hash(self.name)

    @field_validator("set", "add")
    @classmethod
    def _self_contained(cls, keys: Mapping[str, Any]) -> Any:
        return _plain(keys, "")

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.set or self.add or self.remove or self.ground or isinstance(self, LoadCase)):
            raise ValueError("a scenario needs set, add, remove or ground")
        if self.fill is not None and self.ground is None:
            raise ValueError("fill is the material under a new ground line; give ground too")
        return self


class LoadCase(Scenario):
    """A condition that the slope must stand with its own `required_factor`. With no change it is the model itself."""

    required_factor: Annotated[
        Annotated[Number, Field(ge=1)] | None, About("Factor of safety to reach; the model's own when absent")
    ] = None

    def __hash__(self) -> int:
        return hash(self.name)


def _plain(value: Any, key: str) -> Any:
    """As TOML would hold it. Tables in files are read now, while the model file's folder is known."""
    last = key.rpartition(".")[2]
    if isinstance(value, Part):
        value = value.model_dump(exclude_unset=True, exclude_none=True)
    if isinstance(value, str | os.PathLike) and last in ("file", "records"):
        raise ValueError(f"{key}: a scenario cannot name a mesh or a record")
    if last in _COLUMNS:
        value = rows_from(value, _COLUMNS[last])
    if isinstance(value, Mapping):
        return {str(name): _plain(item, str(name)) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, "") for item in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    if not isinstance(value, str | int | float):
        raise ValueError(f"{key}: expected a number, text, a list or a table, not {value!r}; `remove` takes keys away")
    return value
