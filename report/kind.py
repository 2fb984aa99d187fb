"""A kind of result: all that the terminal, the page, figures and files need to know of it.

A result's class names its kind, and the module of that name in `kinds/` holds its `KIND`. There is no list to add it
to, and showing one kind loads no other's solver.
"""

import importlib
import keyword
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Result
from .rendering import Figure
from .wording import Row

if TYPE_CHECKING:
    from ..fem.seepage import FlowNet, SeepageResult
    from ..meshing.mesh import Mesh
    from ..model import Model
    from ..model.requirement import Requirement

Arrays = dict[str, NDArray[Any]]
Columns = dict[str, Sequence[Any]]
Found = TypeVar("Found", bound=Result, covariant=True)
Own = TypeVar("Own", bound=Result)

_MOST_ROWS = 200


@dataclass(frozen=True)
class Table:
    """With `heads` it is a grid; without, each row is a label and what is said of it. A `folded` one is not printed."""

    rows: Sequence[Row]
    caption: str = ""
    heads: Row = ()
    numeric: bool = False
    folded: bool = False
    note: str = ""


def grid(lines: Iterable[Row], caption: str = "", file: str = "") -> Table:
    """A table from its heads and rows. One that is also a `file` is cut short if it is long."""
    heads, *body = lines
    if not file or len(body) <= _MOST_ROWS:
        return Table(body, caption, heads)
    note = f"The first {_MOST_ROWS} of {len(body):,} rows; {file} has them all."
    return Table(body[:_MOST_ROWS], caption, heads, note=note)


@dataclass(frozen=True)
class Shown(Generic[Found]):
    """A result with the model that was `analysed`, if any. Meshes and histories are read from `arrays` alone.

    The result may be restored from JSON, and then lacks whatever is `Unlisted`.
    """

    result: Found
    analysed: "Model | None"
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)

    @property
    def model(self) -> "Model":
        """That of a result that must have one."""
        if self.analysed is None:
            raise ValueError(f"this {self.result._kind} result does not hold its model, so it cannot be shown")
        return self.analysed

    @property
    def kind(self) -> "Kind[Any]":
        """How it is shown."""
        return kind_named(self.result._kind)

    def part(self, path: str, result: Own) -> "Shown[Own]":
        """The result at a dotted path within this one. It shares the model and its water."""
        water = {name: array for name, array in self.arrays.items() if name.startswith("water.")}
        return Shown(result, self.analysed, water | arrays_under(self.arrays, path))

    def printed_rows(self) -> list[Row]:
        """The table for the terminal."""
        found = self.kind.verdict(self)
        verdict = [(f"Required F ≥ {found.factor:g}", found.verdict.upper(), found.reason)] if found else []
        return [*self.kind.rows(self), *verdict, *self.kind.supporting_rows(self)]

    def answer(self) -> list[Table]:
        """The tables that open the page, and that a notebook shows."""
        return list(self.kind.answer(self)) if self.kind.answer else [Table(list(self.kind.rows(self)))]

    def figures(self) -> list[Figure]:
        """Its own, the main one first. Nothing is drawn until it is asked for."""
        return list(self.kind.figures(self))


@dataclass(frozen=True)
class Kind(Generic[Own]):
    """The class of a `result`, the `title` of its analysis, and the functions that show it.

    The terminal prints `heading`, `rows`, the `verdict`, then `supporting_rows`. The page opens with the verdict and
    the `answer`, which is the rows unless given; its `details` and `assumptions` stand in a section of their own, as do
    those of each of its `parts`. `arrays` are what `figures` and `csv_tables` need beyond the JSON, and their names are
    part of the result file's format. `seepage` gives the solution that the result kept; without it, it is solved again.
    """

    result: type[Own]
    title: str
    rows: Callable[[Shown[Own]], Iterable[Row]]
    heading: Callable[[Shown[Own]], str] = lambda shown: shown.analysed.title if shown.analysed else ""
    verdict: Callable[[Shown[Own]], "Requirement | None"] = lambda _: None
    supporting_rows: Callable[[Shown[Own]], Iterable[Row]] = lambda _: ()
    answer: Callable[[Shown[Own]], Iterable[Table]] | None = None
    details: Callable[[Shown[Own]], Iterable[Table]] = lambda _: ()
    assumptions: Callable[[Shown[Own]], Iterable[str]] = lambda _: ()
    figures: Callable[[Shown[Own]], Iterable[Figure]] = lambda _: ()
    csv_tables: Callable[[Shown[Own]], Mapping[str, Columns]] = lambda _: {}
    arrays: Callable[[Own], Arrays] = lambda _: {}
    parts: Callable[[Own], Mapping[str, Result]] | None = None
    part_titles: Mapping[str, str] = field(default_factory=dict)
    seepage: Callable[[Own], "SeepageResult | None"] | None = None
    is_incomplete: Callable[[Own], bool] = lambda _: False


@cache
def kind_named(name: str) -> Kind[Any]:
    """The kind that a command gives. Raises `InputError` for one that this release lacks."""
    module = name.replace("-", "_") + "_" * keyword.iskeyword(name)
    folder = importlib.import_module(".kinds", __package__)
    if module not in (found.name for found in pkgutil.iter_modules(folder.__path__)):
        raise InputError(f"kind: this release has no result of the kind {name!r}; upgrade slipline")
    kind: Kind[Any] = importlib.import_module(f".{module}", folder.__name__).KIND
    return kind


def arrays_named(holder: object, *names: str) -> Arrays:
    """Some attributes, by their names."""
    return {name: np.asarray(getattr(holder, name)) for name in names}


def mesh_arrays(mesh: "Mesh | FlowNet") -> Arrays:
    """The points, triangles and materials of a mesh."""
    return arrays_named(mesh, "points", "triangles", "material")


def arrays_of_parts(parts: Mapping[str, Result]) -> Arrays:
    """The arrays of results within another, each name after its part's dotted path."""
    found = ((path, kind_named(part._kind).arrays(part)) for path, part in parts.items())
    return {f"{path}.{name}": array for path, arrays in found for name, array in arrays.items()}


def arrays_under(arrays: Mapping[str, NDArray[Any]], path: str) -> Arrays:
    """Those of one part, by their own names."""
    return {name[len(path) + 1 :]: array for name, array in arrays.items() if name.startswith(f"{path}.")}


def figures_under(path: str, figures: Iterable[Figure]) -> list[Figure]:
    """The figures of a part, named and placed by its dotted path."""
    prefix = path.replace(".", "-").replace("_", "-")
    return [replace(f, name=f"{prefix}-{f.name}", part=f"{path}.{f.part}".rstrip(".")) for f in figures]
