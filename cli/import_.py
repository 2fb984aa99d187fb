"""`slipline import`."""

from pathlib import Path
from typing import Annotated

import typer

from .job import command
from .new import NewFile, deliver
from .options import AsJson


@command
def import_(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A drawing (.dxf) or an xslope workbook (.xlsx).")],
    file: NewFile = None,
    unit: Annotated[
        str | None, typer.Option("--unit", metavar="U", help="A drawing's unit of length: m, cm, mm, ft or in.")
    ] = None,
    skip_layers: Annotated[
        list[str] | None, typer.Option("--skip-layer", metavar="NAME", help="Leave out a drawing's layer. May repeat.")
    ] = None,
    surfaces: Annotated[
        bool, typer.Option("--surfaces", help="Keep a workbook's starting surfaces, as given surfaces.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Turn a DXF drawing or an xslope workbook into a model file."""
    from ..formats.importing import import_model

    imported = import_model(source, unit=unit, skip_layers=skip_layers or (), surfaces=surfaces)
    deliver(imported.to_toml(), file, as_json, imported.warnings)
