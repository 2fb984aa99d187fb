"""Legends and colour bars, which stand beneath the axes, and users' text in them, which stays text."""

import functools
import math
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..rendering import WIDTH, Axes

if TYPE_CHECKING:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colorbar import Colorbar
    from matplotlib.text import Text
    from matplotlib.transforms import Transform

TEXT = 8.5
"""The size of all text, in points."""

# Heights in inches: of the ticks and label of the x axis, of a colour bar with its own, and of a row of a legend.
AXIS, BAR, _ROW = 0.45, 0.55, 0.185

_FONT = "DejaVu Sans"  # it comes with matplotlib
_LONGEST_NAME = 40


@dataclass(frozen=True)
class Key:
    """An entry of a legend: a line or marker in that `style`, or else a filled `patch`."""

    label: str
    style: Mapping[str, Any]
    patch: bool = False


def name_of(text: str) -> str:
    """A user's name on one line, shortened in the middle. A letter that no installed font has is given by its code."""
    line = " ".join(unicodedata.normalize("NFC", text).split())
    letters = [letter if _font_with(letter) else f"[{ord(letter):04X}]" for letter in line]
    half = _LONGEST_NAME // 2
    shown = "".join(letters)
    return shown if len(shown) <= _LONGEST_NAME else f"{shown[:half]}…{shown[1 - half :]}"


def as_text(label: "Text", text: str) -> None:
    """Set a label to `text` as it stands: no mathematics between dollar signs, and fonts that have its letters."""
    fonts = dict.fromkeys([_FONT, *filter(None, map(_font_with, text))])
    label.set(text=text, parse_math=False, usetex=False, fontfamily=list(fonts), fontsize=TEXT)


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Put users' names on the y axis, at 0, 1, 2 and so on."""
    ax.set_yticks(range(len(names)), [name.replace("$", "") for name in names])
    for label, name in zip(ax.get_yticklabels(), names, strict=True):
        as_text(label, name)


@functools.cache
def _font_with(letter: str) -> str | None:
    if unicodedata.category(letter) in ("Cc", "Cs"):
        return None
    if letter.isascii():
        return _FONT
    from matplotlib.font_manager import fontManager

    upright = {font.name for font in fontManager.ttflist if font.style == "normal" and font.weight == 400}
    # The last-resort font has only boxes, and those of TeX put other shapes in the letters' places.
    others = sorted(name for name in upright if not name.startswith(("Last Resort", ".", "cm", "STIXNon")))
    return next((name for name in (_FONT, *others) if ord(letter) in _letters_of(name)), None)


@functools.cache
def _letters_of(family: str) -> frozenset[int]:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    try:
        return frozenset(get_font(findfont(FontProperties(family=[family]), fallback_to_default=False)).get_charmap())
    except (OSError, RuntimeError, ValueError):  # a font that has gone, or that holds only pictures
        return frozenset()


def _letter_width(letter: str) -> float:
    """In inches, erring on the wide side, so that a figure's size is known without loading a font."""
    if letter in " .,:;-()/fijlrt":
        return 0.045
    return 0.076 if letter.isascii() and (letter.islower() or letter.isdigit()) and letter not in "mw" else 0.118


def _columns(keys: Sequence[Key]) -> int:
    """As many as fit across the page. A legend fills its columns in turn, the first ones fullest."""
    widths = [0.62 + sum(map(_letter_width, key.label)) for key in keys]
    for count in range(min(len(keys), 6), 1, -1):
        rows, extra = divmod(len(keys), count)
        starts = [i * rows + min(i, extra) for i in range(count + 1)]
        if sum(max(widths[starts[i] : starts[i + 1]]) for i in range(count)) <= WIDTH - 0.5:
            return count
    return 1


def legend_height(keys: Sequence[Key]) -> float:
    """In inches."""
    return _ROW * math.ceil(len(keys) / _columns(keys)) + 0.05 if keys else 0.0


def _beneath(ax: Axes) -> "Transform":
    """x as a share of the axes' width, and y in inches above their foot."""
    from matplotlib.transforms import ScaledTranslation, blended_transform_factory

    inches = ax.figure.dpi_scale_trans + ScaledTranslation(0, 0, ax.transAxes)  # type: ignore[arg-type]
    return blended_transform_factory(ax.transAxes, inches)


def legend(ax: Axes, keys: Sequence[Key], drop: float = AXIS) -> None:
    """A legend whose top is `drop` inches beneath the axes."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    if not keys:
        return
    box = ax.legend(
        [Patch(**key.style) if key.patch else Line2D([], [], **key.style) for key in keys],
        ["key"] * len(keys),  # a label that begins with an underscore would be dropped
        loc="upper center",
        bbox_to_anchor=(0.5, -drop),
        bbox_transform=_beneath(ax),
        ncols=_columns(keys),
        fontsize=TEXT,
        frameon=False,
        borderaxespad=0,
        borderpad=0.2,
        handlelength=3,
        handleheight=1.2,
        labelspacing=0.35,
        columnspacing=1.4,
    )
    for label, key in zip(box.get_texts(), keys, strict=True):
        as_text(label, key.label)


def colour_bar(ax: Axes, colours: "ScalarMappable", label: str, **options: Any) -> "Colorbar":
    """A level bar beneath the x axis, where it fits however flat the section is."""
    place = ax.inset_axes((0.2, -AXIS - 0.14, 0.6, 0.1), transform=_beneath(ax))
    bar = ax.figure.colorbar(colours, cax=place, orientation="horizontal", format="{x:,.6g}", **options)
    bar.set_label(label, fontsize=TEXT, labelpad=2)
    place.tick_params(labelsize=TEXT, length=2, pad=2)
    return bar


def name_axes(ax: Axes, x: str, y: str) -> None:
    """Label both axes."""
    ax.set_xlabel(x, fontsize=TEXT, labelpad=3)
    ax.set_ylabel(y, fontsize=TEXT)
    ax.tick_params(labelsize=TEXT)
