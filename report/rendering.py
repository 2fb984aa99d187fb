"""A figure that is yet to be drawn, and its rendering, which needs no display and changes no global setting."""

import io
import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:  # matplotlib is loaded only when something is drawn
    Axes = object

WIDTH = 7.5
"""Inches: the width of a printed page's text."""

_DPI = 150
_MARGIN = 0.08
_LOCK = threading.Lock()  # matplotlib's caches of fonts and text are shared


@dataclass(frozen=True)
class Figure:
    """`name` is unique among a result's figures and safe as a file name. `size` is (width, height) in inches.

    `part` is the dotted path, in the result's values, of the analysis that the figure belongs to: "" for the result
    itself and "model" for the section. `draw` draws on one Axes, and puts any legend or colour bar beneath it.
    """

    name: str
    part: str
    title: str
    caption: str
    size: tuple[float, float]
    draw: Callable[[Axes], None] = field(repr=False)


def laid_out(figure: Figure) -> Axes:
    """The figure on a canvas of its own, with margins that just hold its labels."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure as Sheet

    sheet = Sheet(figsize=figure.size, dpi=_DPI, facecolor="white")
    sheet.set_layout_engine("none")
    FigureCanvasAgg(sheet)
    ax = sheet.add_axes((0.09, 0.1, 0.88, 0.85))
    figure.draw(ax)
    # What lies round the axes has a fixed size in inches, so one measurement does; a layout engine takes several.
    outer, inner = ax.get_tightbbox(), ax.bbox
    assert outer is not None
    left, bottom, right, top = np.abs(np.subtract(outer.extents, inner.extents)) / _DPI + _MARGIN
    left, right = max(left, 0.65), max(right, 0.25)  # so that figures line up down a page
    width, height = figure.size
    ax.set_position((left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height))
    return ax


def render(figure: Figure, format: str) -> bytes:  # noqa: A002
    """The figure as a "png" or "svg" file. The same figure always gives the same bytes."""
    if format not in ("png", "svg"):
        raise ValueError(f'a figure\'s format is "png" or "svg", not {format!r}')
    stream = io.BytesIO()
    with _LOCK:
        canvas = laid_out(figure).figure.canvas
        if format == "png":
            canvas.print_png(stream, metadata={"Software": None})  # type: ignore[attr-defined]
            return stream.getvalue()
        unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        canvas.print_figure(stream, format="svg", dpi=_DPI, metadata=unsigned)
    return _with_steady_ids(stream.getvalue().decode(), figure.name).encode()


def _with_steady_ids(svg: str, name: str) -> str:
    """matplotlib's ids are random unless a global setting is changed. These are also unique among figures on a page."""
    ids: dict[str, str] = {}

    def renamed(match: re.Match[str]) -> str:
        return match[1] + ids.setdefault(match[2], f"{name}-{len(ids)}")

    without_comments = re.sub(r"<!--.*?-->", "", svg, flags=re.DOTALL)
    return re.sub(r'( id="|href="#|url\(#)([^")]+)', renamed, without_comments)
