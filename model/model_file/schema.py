"""A JSON Schema of the model file, for editors. It follows the model's own classes, so it has every key."""

import inspect
import types
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from ..inputs.part import OneOrTwo, Part
from ..inputs.quantities import about_field
from ..model import Model

Schema = dict[str, Any]
_TYPES = {float: "number", int: "integer", bool: "boolean", str: "string", Path: "string"}
_LIMITS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def model_schema() -> dict[str, Any]:
    """The keys, types and ranges of a model file, as JSON Schema draft 7. `load` checks how they fit together.

    Returns
    -------
    dict[str, Any]
        The schema, as plain JSON values.
    """
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "slipline model", **_table(Model)}


def _table(part: type[Part]) -> Schema:
    properties = {}
    for key, field in part.model_fields.items():
        entry = _schema(field.annotation, field.metadata)
        about = about_field(part, key)
        entry["description"] = about.meaning + (f" ({about.unit_in_either})." if about.unit else ".")
        if isinstance(field.default, bool | int | float | str):
            entry["default"] = field.default
        properties[key] = entry
    required = [key for key, field in part.model_fields.items() if field.is_required()]
    table = {"type": "object", "description": inspect.getdoc(part), "additionalProperties": False}
    return table | {"properties": properties} | ({"required": required} if required else {})


def _flat(marks: Any) -> Iterator[Any]:
    for mark in marks:
        yield from mark.metadata if isinstance(mark, FieldInfo) else [mark]


def _schema(kind: Any, marks: Any = ()) -> Schema:
    """A type with its constraints, and with the shorthands that its validators expand."""
    if get_origin(kind) is Annotated:
        return _schema(get_args(kind)[0], [*get_args(kind)[1:], *marks])
    schema, shorthands = _bare(kind), []
    for mark in _flat(marks):
        # Of several limits of one kind the last is the tightest, as each alias narrows the one it is built on.
        schema |= {word: getattr(mark, name) for name, word in _LIMITS.items() if hasattr(mark, name)}
        if mark is OneOrTwo:
            shorthands.append(schema["items"][0])
        elif isinstance(mark, BeforeValidator) and schema.get("type") in ("array", "object"):
            shorthands.append({"type": "string", "description": "The path of a file, relative to the model file."})
    schema = {word: value for word, value in schema.items() if value not in (1e15, -1e15)}  # only guards overflow
    return {"anyOf": [schema, *shorthands]} if shorthands else schema


def _bare(kind: Any) -> Schema:
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (Union, types.UnionType):
        options = [_schema(option) for option in inner if option is not type(None)]  # TOML has no null
        return options[0] if len(options) == 1 else {"anyOf": options}
    if kind is Any:
        return {}
    if origin is Literal:
        return {"enum": list(inner)}
    if origin in (Mapping, dict):
        return {"type": "object", "additionalProperties": _schema(inner[1])}
    if origin is tuple and inner[-1] is not ...:
        return {"type": "array", "items": list(map(_schema, inner)), "minItems": len(inner), "maxItems": len(inner)}
    if origin is tuple:
        return {"type": "array", "items": _schema(inner[0])}
    return {"type": _TYPES[kind]} if kind in _TYPES else _table(kind)
