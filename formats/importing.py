"""Models from other programs' files. What cannot be carried over is refused by name, all at once."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..model import Finding, InputError, Model
from ..model.model_file.writing import to_toml

_BLANKS = "# unit_weight =\n# cohesion =\n# friction_angle =\n"


@dataclass(frozen=True)
class ImportedModel:
    """A model, with what was converted or left out on the way."""

    model: Model
    warnings: tuple[Finding, ...]

    def to_toml(self) -> str:
        """The text of a model file, with the warnings as comments at its head."""
        comments = ("".join(c if c.isprintable() else " " for c in warning) for warning in self.warnings)
        blocks = to_toml(self.model).rstrip().split("\n\n")
        blocks = [f"{b}\n{_BLANKS.rstrip()}" if b.startswith("[materials.") and "\n" not in b else b for b in blocks]
        return "".join(f"# {comment}\n" for comment in comments) + "\n\n".join(blocks) + "\n"


def import_model(
    source: str | os.PathLike[str], *, unit: str | None = None, skip_layers: Sequence[str] = (), surfaces: bool = False
) -> ImportedModel:
    """The model in a DXF drawing or an xslope workbook.

    Parameters
    ----------
    source
        The file.
    unit
        A drawing's unit of length, in place of its own: "m", "cm", "mm", "ft" or "in".
    skip_layers
        A drawing's layers to leave out.
    surfaces
        Whether to keep a workbook's starting surfaces, as given surfaces.

    Returns
    -------
    ImportedModel
        The model, with findings of what was converted or left out.
    """
    file = Path(source)
    try:
        if file.suffix.lower() not in (".dxf", ".xlsx", ".xlsm"):
            raise InputError("expected a drawing (.dxf) or an xslope workbook (.xlsx); save it as one of those")
        if not file.is_file():
            raise InputError("there is no such file")
        if file.suffix.lower() == ".dxf":
            from .dxf import read_drawing

            if surfaces:
                raise InputError("surfaces: this option is for a workbook")
            model, notes = read_drawing(file, unit, [skip_layers] if isinstance(skip_layers, str) else skip_layers)
        else:
            from .xslope.workbook import read_workbook

            if unit or skip_layers:
                raise InputError("a unit and layers to skip are options for a drawing")
            model, notes = read_workbook(file, surfaces)
    except InputError as error:
        raise InputError(list(dict.fromkeys(error.problems)), str(file)) from None
    return ImportedModel(model, tuple(dict.fromkeys([*(Finding("import", note) for note in notes), *model.warnings])))
