"""An interactive view of a mesh. VTK can abort where OpenGL is missing, so it runs in a process of its own."""

import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from ..model import InputError, NoAnswerError
from .files.mesh_fields import Fields
from .presenter import NEEDS_VIEW

_MAIN_FIELDS = ("shear_strain", "head", "displacement")


def require_pyvista() -> None:
    """Refuse, before any solving, if there is nothing to view with."""
    if importlib.util.find_spec("pyvista") is None:
        raise InputError(NEEDS_VIEW)


def view(fields: Fields, field: str | None, *, off_screen: bool) -> bytes:
    """Open a window until the user closes it; or `off_screen`, give the picture as PNG."""
    names = [*fields.at_points, *fields.in_triangles]
    field = field or next(name for name in _MAIN_FIELDS if name in names)
    if field not in names:
        raise InputError(f"--field: this mesh has no {field!r}; it has {', '.join(names)}")
    if not off_screen and sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        raise InputError("there is no display to open a window on; --screenshot draws to a file")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        mesh, picture = Path(scratch) / "fields.vtu", Path(scratch) / "view.png"
        mesh.write_bytes(fields.vtu())
        command = [sys.executable, "-P", "-m", __name__, str(mesh), field, *[str(picture)] * off_screen]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode:
            said = (done.stderr.strip().splitlines() or [f"exit status {done.returncode}"])[-1]
            raise NoAnswerError(f"the viewer failed ({said}). It needs OpenGL, or with no screen, OSMesa or EGL")
        return picture.read_bytes() if off_screen else b""


def _show(file: str, field: str, picture: str | None = None) -> None:
    import pyvista

    grid = pyvista.read(file)
    grid.points -= grid.points.min(axis=0)  # OpenGL's single precision cannot hold survey coordinates
    plotter = pyvista.Plotter(off_screen=picture is not None, title="slipline")
    plotter.add_mesh(
        grid,
        scalars=field,
        cmap="viridis",
        show_edges=True,
        edge_opacity=0.25,
        lighting=False,
        scalar_bar_args={"n_labels": 2},
    )
    plotter.view_xy()
    plotter.enable_2d_style()
    plotter.show(screenshot=picture or False)


if __name__ == "__main__":
    _show(*sys.argv[1:])
