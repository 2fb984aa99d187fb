"""Dataclasses to JSON values and back, by pydantic. A class's fields are its keys, written nowhere else."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Self, TypeVar, get_type_hints

import pydantic
from pydantic_core import core_schema

from .findings import Finding, stored_finding

_Value = TypeVar("_Value")
_Object = TypeVar("_Object", bound="JsonObject")

UNCHECKED = pydantic.GetPydanticSchema(lambda *_: core_schema.any_schema())
Unlisted = Annotated[_Value, UNCHECKED, pydantic.Field(default=None, exclude=True)]
"""A field that is not in the JSON, such as a mesh. It is None in an object that is restored from JSON."""
IfGiven = Annotated[_Value | None, pydantic.Field(default=None, exclude_if=lambda value: value is None)]
"""A field whose key is left out where it is None."""


class _Restorable(cached_property[_Value]):
    """A property that a stored value may stand in for. It stores none itself, so `vars` holds the fields alone."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self if instance is None else self.func(instance)


def listed(method: Callable[[Any], _Value]) -> cached_property[_Value]:
    """A property that is in the JSON too, less any leading underscore. A restored object keeps the stored value."""
    return pydantic.computed_field(alias=method.__name__.lstrip("_"), repr=False)(_Restorable(method))


class JsonObject:
    """The base of a dataclass that stands in JSON."""

    __pydantic_config__ = pydantic.ConfigDict(serialize_by_alias=True)

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values, with None for NaN and Python's own numbers for NumPy's."""
        return dict(_adapter(type(self)).dump_python(self, mode="json", warnings=False, fallback=lambda x: x.tolist()))

    @pydantic.model_validator(mode="wrap")
    @classmethod
    def _with_listed(cls, values: Any, handler: pydantic.ModelWrapValidatorHandler[Self]) -> Self:
        restored = handler(values)
        for name, kind in _listed_types(cls).items():
            if (key := name.lstrip("_")) in values and key != "findings":
                vars(restored)[name] = _adapter(kind).validate_python(values[key])
        return restored


class Warned(JsonObject):
    """A frozen dataclass with `warnings`. Each is kept once, and JSON has their codes as `findings`."""

    warnings: tuple[Finding, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", tuple(dict.fromkeys(map(stored_finding, self.warnings))))

    @listed
    def _findings(self) -> list[dict[str, str]]:
        return [finding.to_dict() for finding in self.warnings]

    @pydantic.model_validator(mode="before")
    @classmethod
    def _with_codes(cls, values: Any) -> Any:
        if not isinstance(values, Mapping) or "findings" not in values:
            return values
        coded = {finding["text"]: finding for finding in values["findings"]}
        return {**values, "warnings": [coded.get(text, text) for text in values["warnings"]]}


_Warned = TypeVar("_Warned", bound=Warned)


def with_warnings(result: _Warned, earlier: Iterable[Finding], later: Iterable[Finding] = ()) -> _Warned:
    """The result with more findings, before and after its own."""
    return replace(result, warnings=(*earlier, *result.warnings, *later))  # type: ignore[type-var]


def restore(kind: type[_Object], values: Mapping[str, Any]) -> _Object:
    """The object whose `to_dict()` gave these values, less what is `Unlisted`. Raises `ValueError` if none did."""
    restored: _Object = _adapter(kind).validate_python(values)
    return restored


def _adapter(kind: Any) -> pydantic.TypeAdapter[Any]:
    return _adapters.get(kind) or _adapters.setdefault(kind, pydantic.TypeAdapter(kind))


_adapters: dict[Any, pydantic.TypeAdapter[Any]] = {}


def _listed_types(kind: type) -> dict[str, Any]:
    members = {name: getattr(member, "wrapped", None) for base in kind.__mro__ for name, member in vars(base).items()}
    methods = {name: member.func for name, member in members.items() if isinstance(member, cached_property)}
    return {name: get_type_hints(method, include_extras=True)["return"] for name, method in methods.items()}
