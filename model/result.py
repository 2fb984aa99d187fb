"""What every analysis's result shares: it knows its input, and can be drawn, shown and saved."""

import dataclasses
import functools
import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from . import hooks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .model import Model


class Presentable:
    """Figures, a table for notebooks, and files."""

    def plot(self, ax: "Axes | None" = None, *, figure: str | None = None) -> "Axes":
        """Draw the result's main figure, or the one named, on `ax` or else on a new pyplot figure."""
        return hooks.presenter().plot(self, ax, figure)

    def save(self, folder: str | os.PathLike[str], *, figures: str = "png") -> Path:
        """Write the report, the result file, tables, figures ("png" or "svg") and fields. Gives the report's path."""
        return hooks.presenter().save(self, Path(folder), figures)

    def to_pyvista(self, part: str | None = None) -> Any:
        """The mesh and its fields as a `pyvista.UnstructuredGrid`. `part` chooses among several meshes."""
        return hooks.presenter().to_pyvista(self, part)

    def _repr_html_(self) -> str:
        return hooks.presenter().html_table(self)


@dataclass(frozen=True, eq=False)
class Result(Presentable):
    """`model` is the one that was analysed, if the analysis takes one, and `settings` are its other arguments."""

    model: "Model | None" = field(default=None, kw_only=True, repr=False, compare=False)
    settings: Mapping[str, Any] = field(default_factory=dict, kw_only=True, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        raise NotImplementedError


Arguments = ParamSpec("Arguments")
Found = TypeVar("Found", bound=Result)


def recorded(analysis: Callable[Arguments, Found]) -> Callable[Arguments, Found]:
    """The analysis, with its `model` and settings kept on its result, and the model on that result's parts."""
    signature = inspect.signature(analysis)

    @functools.wraps(analysis)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Found:
        result = analysis(*args, **kwargs)
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        settings = {name: plain for name, value in bound.arguments.items() if (plain := _plain(value)) is not None}
        return dataclasses.replace(_with_model(result, bound.arguments.get("model")), settings=settings)

    return call


def _with_model(result: Found, model: "Model | None") -> Found:
    values = {part.name: getattr(result, part.name) for part in dataclasses.fields(result)}
    parts: dict[str, Any] = {
        name: _with_model(value, value.model or model) for name, value in values.items() if isinstance(value, Result)
    }
    return dataclasses.replace(result, model=model, **parts)


def _plain(value: Any) -> Any:
    """An argument as JSON values; None for what is no setting, such as the model, a record or a callback."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple | range):
        items = [_plain(item) for item in value]
        return None if None in items else items
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    return value if isinstance(value, str | int | float) else None
