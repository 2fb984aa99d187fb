"""What every part of the model shares: it is frozen, refuses unknown keys, and reports its faults in words."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ..errors import InputError
from ..files.tables import read_table
from ..units import Units
from .synonyms import unknown_key

_folder: ContextVar[Path] = ContextVar("folder", default=Path())
_units: ContextVar[Units | None] = ContextVar("units", default=None)


@contextmanager
def relative_to(folder: Path, units: Units | None = None) -> Iterator[None]:
    """Take the paths in any model built inside the block as relative to `folder`, and its tables as in `units`."""
    token, units_token = _folder.set(folder), _units.set(units)
    try:
        yield
    finally:
        _folder.reset(token)
        _units.reset(units_token)


def rows_from(value: Any, columns: Sequence[str]) -> Any:
    """The rows of the table that `value` names if it is a path, or else `value` itself."""
    if isinstance(value, str | os.PathLike):
        if isinstance(value, str) and re.search(r"[\b\t\n\f\r]", value):
            raise ValueError(f"a backslash in {value!r} was read as an escape; write the path with /")
        try:
            return read_table(_folder.get() / value, columns, _units.get())
        except InputError as error:
            raise ValueError(str(error)) from None
    return value.tolist() if isinstance(value, np.ndarray) else value


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        raise ValueError(f"expected a number, not {str(value).lower()}")
    if isinstance(value, str) and re.fullmatch(r"[+-]?\d+,\d+([eE][+-]?\d+)?", value.strip()):
        raise ValueError(
            f"should be a number with a decimal point, not {value!r}: a comma may mark decimals or thousands"
        )
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"should be a finite number, not {value}")
    return value


def _as_pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple | np.ndarray) else (value, value)


def _has_length(line: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if len(set(line)) < 2:
        raise ValueError("a line needs at least two different points")
    return line


def _ordered(limits: tuple[float, float]) -> tuple[float, float]:
    return min(limits), max(limits)


# The cap lies far above any quantity in either system of units, and keeps products of inputs from overflowing.
Number = Annotated[float, Field(allow_inf_nan=False, ge=-1e15, le=1e15), BeforeValidator(_not_a_switch)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Angle = Annotated[Number, Field(ge=0, lt=90)]
Point = tuple[Number, Number]
Range = Annotated[tuple[Number, Number], AfterValidator(_ordered)]
_Item = TypeVar("_Item")
if TYPE_CHECKING:  # a user may pass lists; what the model keeps is always a tuple
    Many = Sequence[_Item]
    Line = Sequence[Sequence[float]]
else:
    Many = tuple[_Item, ...]
    Line = Annotated[Many[Point], BeforeValidator(lambda v: rows_from(v, ("x", "y"))), AfterValidator(_has_length)]
OneOrTwo = BeforeValidator(_as_pair)
"""Lets one number stand for both of a pair."""
FilePath = Annotated[Path, AfterValidator(lambda path: (_folder.get() / path).absolute())]

FROZEN = "a model is frozen; `model.replace({...})` makes a changed copy"

_nested: ContextVar[bool] = ContextVar("nested", default=False)


class Part(BaseModel):
    """A frozen part of the model. Building one from wrong values raises `InputError`, with every fault in it."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init__(self, /, **values: Any) -> None:
        outermost = not _nested.get()
        token = _nested.set(True)
        for key, choices in _choices(type(self)).items():
            if isinstance(word := values.get(key), str):
                values[key] = choices.get(word.strip().lower(), word)
        try:
            super().__init__(**values)
        except ValidationError as error:
            faults = _faults(error, list(type(self).model_fields))
            if outermost:
                raise InputError(_problems(faults)) from None
            raise ValidationError.from_exception_data(
                error.title,
                [{"type": "value_error", "loc": at, "input": None, "ctx": {"error": cause}} for at, cause in faults],
            ) from None
        finally:
            _nested.reset(token)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy that is validated afresh. Pydantic's own would keep the old geometry under new regions."""
        if not update:
            return super().model_copy(deep=deep)
        return type(self)(**{**{key: getattr(self, key) for key in self.model_fields_set}, **update})

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise TypeError(FROZEN)
        super().__setattr__(name, value)

    def exactly_one(self, *keys: str) -> None:
        """Refuse the part unless just one of `keys` is given."""
        given = [key for key in keys if getattr(self, key) is not None and getattr(self, key) is not False]
        if len(given) != 1:
            raise ValueError(f"give exactly one of {', '.join(keys)}" + (f", not {' and '.join(given)}" * bool(given)))


@cache
def _choices(part: type[Part]) -> dict[str, dict[str, str]]:
    """For each key that takes one of a few words, those words by their spelling in small letters."""
    found = {key: {w.lower(): w for w in _words(field.annotation)} for key, field in part.model_fields.items()}
    return {key: words for key, words in found.items() if words}


def _words(kind: Any) -> list[str]:
    if get_origin(kind) is Literal:
        return [word for word in get_args(kind) if isinstance(word, str)]
    return [word for inner in get_args(kind) for word in _words(inner)]


_SHAPES = {"tuple_type": "expected a list", "model_type": "expected a table", "dict_type": "expected a table"}
_Fault = tuple[tuple[int | str, ...], str]


def _faults(error: ValidationError, known: list[str]) -> list[_Fault]:
    """The place and cause of each fault of a part whose keys are `known`."""
    faults: list[_Fault] = []
    for fault in error.errors():
        place: tuple[int | str, ...] = fault["loc"]
        given = fault["input"]
        if fault["type"] == "extra_forbidden":
            cause = unknown_key(str(place[-1]), known)
            place = ()
        elif fault["type"] == "value_error":
            cause = str(fault["ctx"]["error"])
        elif fault["type"] == "missing":
            cause = "this is required"
        elif fault["type"] == "too_long":
            cause = (
                f"expected {fault['ctx']['max_length']} values, not {given!r:.60}; decimals take a point, not a comma"
            )
        else:
            cause = _SHAPES.get(fault["type"]) or fault["msg"].replace("Input should", "should").replace("Tuple ", "")
            cause += f", not {given!r:.60}"
            if fault["type"] == "tuple_type" and isinstance(given, Mapping):
                cause += "; head each entry with [[double brackets]]"
        faults += [(place, line) for line in cause.split("\n")]
    return faults


def _problems(faults: list[_Fault]) -> list[str]:
    problems = (f"{'.'.join(map(str, place))}: {cause}" if place else cause for place, cause in faults)
    return list(dict.fromkeys(problems))
