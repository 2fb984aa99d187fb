"""`slipline plot` and `slipline view`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import InputError
from ..model.findings import warning_keys
from .job import command, exit_on_error, read_model
from .options import Overrides, ScenarioName
from .output import Output
from .terminal import print_findings, print_json, progress_display

if TYPE_CHECKING:
    from ..report.saved import SavedResult

Source = Annotated[
    Path,
    typer.Argument(metavar="MODEL", help="A model file, or a saved result.json or its folder.", show_default=False),
]


@command
def plot(file: Source, output: Output, overrides: Overrides = None, scenario: ScenarioName = None) -> None:
    """Draw a model without solving it, or a saved result again."""
    from ..report.saved import restored

    saved = _read(file, overrides, scenario)
    print_findings(warnings := restored(saved).result.warnings)
    if output.out is None:
        _open_window(saved)
    output.write(saved)
    if output.as_json:
        print_json({"ok": True, **warning_keys(warnings)})


def view(
    file: Source,
    part: Annotated[str | None, typer.Option(metavar="P", help="Which mesh: srf, seepage, bounds, ...")] = None,
    field: Annotated[str | None, typer.Option(metavar="F", help="The field to colour by.")] = None,
    screenshot: Annotated[Path | None, typer.Option(metavar="PNG", help="Draw to a new file, with no window.")] = None,
    overrides: Overrides = None,
    scenario: ScenarioName = None,
) -> None:
    """Look round a mesh and its fields. Needs the extra `view`."""
    from ..model.files.atomic_writing import write_atomically
    from ..report import viewer
    from ..report.files.mesh_fields import mesh_named
    from ..report.saved import restored

    with exit_on_error(as_json=False):
        viewer.require_pyvista()
        if screenshot and screenshot.exists():
            raise InputError("--screenshot: the file exists, and would be written over", str(screenshot))
        saved = _read(file, overrides, scenario)
        if saved.kind == "model":
            saved, part = _solve_part(saved, part, file), None
        picture = viewer.view(mesh_named(saved, part), field, off_screen=screenshot is not None)
        if screenshot:
            write_atomically(screenshot, picture)
    print_findings(restored(saved).result.warnings)


def _read(file: Path, overrides: list[str] | None, scenario: str | None) -> "SavedResult":
    from ..report.files.result_file import load_result
    from ..report.saved import capture

    if not (file.is_dir() or file.suffix.lower() == ".json"):
        return capture(read_model(file, overrides, scenario))
    if overrides or scenario is not None:
        raise InputError(f"{'--set' if overrides else '--scenario'}: a saved result cannot be changed", str(file))
    return load_result(file)


def _solve_part(saved: "SavedResult", part: str | None, file: Path) -> "SavedResult":
    from ..analyses import deformation
    from ..analyses import stability as analyses
    from ..model.site.site import missing_stability_data
    from ..report.saved import capture

    model = analyses.require_model(saved.model)
    part = part or ("seepage" if model.seepage and missing_stability_data(model) else "srf")
    solvers = {
        "srf": analyses.strength_reduction,
        "seepage": analyses.seepage,
        "bounds": analyses.bounds,
        "deform": deformation.deformation,
    }
    if part not in solvers:
        raise InputError(f"--part: for a model it is one of {', '.join(solvers)}, not {part!r}")
    try:
        with progress_display() as progress:
            return capture(solvers[part](model, progress=progress))  # type: ignore[operator]
    except InputError as error:
        raise InputError(error.problems, error.file or str(file)) from None


def _open_window(saved: "SavedResult") -> None:
    import matplotlib.pyplot as plt

    saved.plot()
    if plt.gcf().canvas.required_interactive_framework is None:
        raise InputError("there is no display to open a window on; --out DIR writes the drawing to a file")
    plt.show()
