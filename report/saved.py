"""A result as plain data: all that figures, the page and the files are made from, whether it is fresh or loaded."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analyses.stability import seepage
from ..model import Model, Presentable, Result, __version__
from ..model.json_values import restore
from .figures.section import section
from .kind import Arrays, Kind, Shown, arrays_under, kind_named
from .kinds.model import Unsolved
from .rendering import Figure


@dataclass(frozen=True, eq=False)
class SavedResult(Presentable):
    """`kind` is the command that gives such a result, and `values` what that prints with `--json`.

    `arrays` holds what is too large for that: meshes, fields and time histories. The name of each is the dotted path in
    `values` of the part that it belongs to, and then its own. `version` is the release that made the result.
    """

    kind: str
    values: Mapping[str, Any]
    arrays: Mapping[str, NDArray[Any]] = field(repr=False)
    model: Model | None = field(repr=False)
    settings: Mapping[str, Any]
    version: str

    def arrays_under(self, path: str) -> dict[str, NDArray[Any]]:
        """Those of one part, by their own names."""
        return arrays_under(self.arrays, path)

    def part(self, path: str, kind: str) -> "SavedResult | None":
        """The result within this one at a dotted path, such as "seismic.yields.0"; None if it is absent."""
        values: Any = self.values
        for step in path.split("."):
            values = values and (values[int(step)] if isinstance(values, list) else values.get(step))
        if not values:
            return None
        arrays = {name: array for name, array in self.arrays.items() if name.startswith("water.")}
        return SavedResult(kind, values, arrays | self.arrays_under(path), self.model, {}, self.version)


def capture(subject: object, *, arrays: bool = True) -> SavedResult:
    """A result, or a model alone, as plain data. Without `arrays` that takes no time."""
    if isinstance(subject, SavedResult):
        return subject
    if isinstance(subject, Model):
        subject = Unsolved(subject.warnings, model=subject)
    if not isinstance(subject, Result):
        raise TypeError(f"expected the result of an analysis, not {type(subject).__name__}")
    kind = kind_named(subject._kind)
    found = kind.arrays(subject) | _water_arrays(subject, kind) if arrays else {}
    return SavedResult(subject._kind, subject.to_dict(), found, subject.model, subject.settings, __version__)


def restored(saved: SavedResult) -> Shown[Result]:
    """The result in its own class again. A fresh one takes this way too, so a loaded one is shown alike."""
    return Shown(restore(kind_named(saved.kind).result, saved.values), saved.model, saved.arrays)


def figures_of(saved: SavedResult) -> list[Figure]:
    """The main figure, then the section if there is one, then the rest."""
    shown = restored(saved)
    figures = shown.figures()
    if saved.model is not None:
        figures.insert(1, replace(section(shown), part="model"))
    return figures


def _water_arrays(result: Result, kind: Kind[Any]) -> Arrays:
    """What a figure needs of a model's seepage."""
    if result.model is None or result.model.seepage is None:
        return {}
    if (flow := kind.seepage(result) if kind.seepage else seepage(result.model)) is None:
        return {}
    segments, pressures = flow.field.ponds()
    line = np.array(flow.phreatic_line).reshape(-1, 2)
    return {"water.phreatic_line": line, "water.pond_segments": segments, "water.pond_pressures": pressures}
