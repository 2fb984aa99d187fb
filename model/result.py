"""What every analysis's result shares: it knows its input, and can be drawn, shown and saved."""

import dataclasses
import functools
import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, ParamSpec, TypeVar

from pydantic import Field

from . import hooks
from .json_values import Unlisted, Warned

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .model import Model
else:  # pydantic reads the annotation, and sliding blocks do not wait for the classes of a model
    Model = object


class Presentable:
    """Figures, a table for notebooks, and files."""

    def plot(self, ax: "Axes | None" = None, *, figure: str | None = None) -> "Axes":
        """Draw one of the result's figures.

        Parameters
        ----------
        ax
            The matplotlib Axes to draw on; a new pyplot figure when absent.
        figure
            Its name; the main one when absent.

        Returns
        -------
        Axes
            The Axes.
        """
        return hooks.presenter().plot(self, ax, figure)

    def save(self, folder: str | os.PathLike[str], *, figures: str = "png") -> Path:
        """Write the report, the result file, tables, figures and fields.

        Parameters
        ----------
        folder
            Where to write. Only slipline's own earlier files there are replaced.
        figures
            Their format: "png" or "svg".

        Returns
        -------
        Path
            That of the report.
        """
        return hooks.presenter().save(self, Path(folder), figures)

    def to_pyvista(self, part: str | None = None) -> Any:
        """The mesh with its fields.

        Parameters
        ----------
        part
            Which of several meshes, such as "seepage".

        Returns
        -------
        Any
            A `pyvista.UnstructuredGrid`.
        """
        return hooks.presenter().to_pyvista(self, part)

    def _repr_html_(self) -> str:
        return hooks.presenter().html_table(self)


@dataclass(frozen=True, eq=False)
class Result(Presentable, Warned):
    """`model` is the one that was analysed, if the analysis takes one, and `settings` are its other arguments.

    A subclass names its `kind`, which is that of its command and of its module in `report/kinds`.
    """

    model: Unlisted["Model | None"] = field(default=None, kw_only=True, repr=False, compare=False)
    settings: Annotated[Mapping[str, Any], Field(exclude=True)] = field(
        default_factory=dict, kw_only=True, repr=False, compare=False
    )
    _kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None) -> None:
        cls._kind = kind or cls._kind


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
