"""The meaning and unit of a key. Each is declared on its field, for the schema, the report, studies and the manual."""

import inspect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, get_args, get_origin

from ..units import UNITS, Units
from .part import Part

# In braces are the names of `Units`. A force is that of one bar where a spacing is given, and else per unit of width.
LENGTH, PER_LENGTH, VELOCITY, DEGREES = "{length}", "per {length}", "{permeability}", "°"
UNIT_WEIGHT, STRESS, GRADIENT = "{unit_weight}", "{stress}", "{stress} per {length}"
LINE_FORCE, FORCE, BOND = "{line_force}", "{force}", "{force} per {length} of length"
MOMENT, LINE_MOMENT = "{moment}", "{line_moment}"
GRID_ROW = "{length}, {length}, {stress}"


@dataclass(frozen=True)
class About:
    """What a key means, and its unit, which is "" for a ratio, a word or a table."""

    meaning: str
    unit: str = ""

    def unit_in(self, units: Units, *, per_bar: bool = False) -> str:
        """The unit in one system."""
        force = units.line_force.partition("/")[0]
        moment = f"{force}·{units.length}"
        of_width = {"force": units.line_force, "moment": f"{moment}/{units.length}"}
        own = {"force": force, "moment": moment} if per_bar else of_width
        return self.unit.format(**own, line_moment=of_width["moment"], **vars(units))

    @property
    def unit_in_either(self) -> str:
        """The unit in SI and, where that differs, in US units."""
        return " or ".join(dict.fromkeys(map(self.unit_in, UNITS.values())))


def table_in(annotation: Any) -> type[Part] | None:
    """The class of the table, or of each of the tables, that a field holds."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Part):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)


def about_field(part: type[Part], name: str) -> About:
    """As declared. A table that declares nothing is described by its class."""
    declared = part.model_fields[name]
    if found := next((mark for mark in declared.metadata if isinstance(mark, About)), None):
        return found
    if (table := table_in(declared.annotation)) is None:
        raise TypeError(f"{part.__name__}.{name} needs an About(meaning, unit)")
    return About((inspect.getdoc(table) or "").partition("\n")[0].rstrip("."))


def about_key(root: type[Part], steps: Sequence[str]) -> About:
    """That of the field that the steps of a dotted key lead to; an empty one if they lead to none."""
    found = About("")
    part: type[Part] | None = root
    for before, step in pairwise(["", *steps]):
        if part is not None and before != "materials" and step in part.model_fields:
            found, part = about_field(part, step), table_in(part.model_fields[step].annotation)
    return found


def keys_of(part: type[Part], path: str = "") -> Iterator[tuple[str, About]]:
    """Every key in a table and the tables within it, without names of materials or positions in lists."""
    for name, declared in part.model_fields.items():
        yield path + name, about_field(part, name)
        if table := table_in(declared.annotation):
            yield from keys_of(table, f"{path}{name}.")
