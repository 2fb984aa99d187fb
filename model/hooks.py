"""The two things that a model or a result asks of the folders above it. `slipline/__init__.py` supplies both."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .geometry.triangulation import Triangulation


class Presenter(Protocol):
    """What draws, tabulates and saves a `subject`: a model, a result or a saved result."""

    def plot(self, subject: object, ax: "Axes | None", figure: str | None) -> "Axes": ...

    def save(self, subject: object, folder: Path, figures: str) -> Path: ...

    def to_pyvista(self, subject: object, part: str | None) -> Any: ...

    def html_table(self, subject: object) -> str: ...


presenter: Callable[[], Presenter]
read_mesh: Callable[[Path], "Triangulation"]
