"""What a result's `plot`, `save`, `to_pyvista` and notebook table do."""

from pathlib import Path
from typing import Any

from ..model import InputError
from .files.csv_tables import csv_files
from .files.folder import PAGE, RESULT, publish
from .files.mesh_fields import mesh_named, meshes_of
from .files.result_file import dumps
from .rendering import Axes, Figure, render
from .saved import SavedResult, capture, figures_of

NEEDS_VIEW = 'PyVista is not installed; in a clone of slipline, run: python -m pip install ".[view]"'


def figure_named(saved: SavedResult, name: str | None) -> Figure:
    """The named figure, or the main one."""

    figures = {figure.name: figure for figure in figures_of(saved)}
    if not figures:
        raise InputError(f"a result of `{saved.kind}` has no figure")
    if name is not None and name not in figures:
        raise InputError(f"figure: there is no {name!r}; this result has {', '.join(figures)}")
    return figures[name or next(iter(figures))]


def plot(subject: object, ax: Axes | None, figure: str | None) -> Axes:
    """Draw one figure."""
    chosen = figure_named(capture(subject), figure)
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=chosen.size, layout="constrained").add_subplot()
    chosen.draw(ax)
    return ax


def save(subject: object, folder: Path, figures: str) -> Path:
    """Make every file in memory, and only then write them."""
    from .page import page

    if figures not in ("png", "svg"):
        raise InputError(f'figures: should be "png" or "svg", not {figures!r}')
    saved = capture(subject)
    images = [(figure, render(figure, figures)) for figure in figures_of(saved)]
    files = {RESULT: dumps(saved), **csv_files(saved)}
    files |= {f"{figure.name}.{figures}": image for figure, image in images}
    files |= {f"{name.replace('.', '-')}.vtu": fields.vtu() for name, fields in meshes_of(saved).items()}
    publish(folder, files | {PAGE: page(saved, images, figures).encode(errors="replace")})
    return folder / PAGE


def html_table(subject: object) -> str:
    """The answer as a short HTML table."""
    from .page import summary_table

    return summary_table(capture(subject, arrays=False))


def to_pyvista(subject: object, part: str | None) -> Any:
    """One mesh with its fields."""
    fields = mesh_named(capture(subject), part)
    try:
        import pyvista
    except ImportError:
        raise InputError(NEEDS_VIEW) from None
    grid = pyvista.UnstructuredGrid({pyvista.CellType.TRIANGLE: fields.triangles}, fields.points)
    grid.point_data.update(fields.at_points)
    grid.cell_data.update(fields.in_triangles)
    return grid
