"""Records as plain columns of text: accelerations alone, or times and accelerations."""

import re
from pathlib import Path

import numpy as np

from ...model import InputError
from ...model.files.tables import Numbers, read_numbers
from .channel import NUMBER, Channel, counted, not_acceleration
from .units import names_another_quantity, units_in

_TIME = re.compile(r"(?i)\W*(time|t|s|secs?|seconds|ms)(?![a-z])")
_MILLISECONDS = re.compile(r"(?i)(?<![a-z])(ms|msec|millisec\w*)(?![a-z/^\d-])")
_STEP = re.compile(rf"(?i)\b(?:dt|time step)\s*(?:\(s\))?\s*[=:]\s*({NUMBER})(?!,?\d)\s*(ms)?")
_COUNT = re.compile(r"(?i)\bnpts\s*[=:]\s*(\d+)")


def read_columns(text: str, path: Path, *, step_given: bool) -> list[Channel]:
    """A channel for each column of accelerations."""
    table = read_numbers(text, path, lone_column=step_given)
    width = table.values.shape[1]
    labels, titles = _labels(table, width)
    if width > 1 and re.match(r"(?i)\W*(period|freq)", labels[0]):
        raise not_acceleration(labels[0])
    if (
        width == 1
        and any(map(_TIME.match, table.headings[-2:]))
        and len(table.values) > 2
        and (np.diff(table.values[:, 0]) > 0).all()
    ):
        raise InputError("the only column holds times; put the accelerations beside them")
    timed = [i for i, label in enumerate(labels) if _TIME.match(label)] if width > 1 else []
    if width > 2 and not timed:
        cause = "give one column of accelerations, or two of time and acceleration, or a header that names the time"
        raise InputError(f"{width} values a row: {cause}")
    time, heading = None, "\n".join(table.headings)
    if width > 1:
        timed = timed or [0]
        time = table.values[:, timed[0]] * (0.001 if _MILLISECONDS.search(labels[timed[0]]) else 1)
    if count := _COUNT.search(heading):
        counted(table.values[:, 0], int(count[1]))
    stated = _STEP.search(heading) if time is None else None
    step = float(stated[1]) * (0.001 if stated[2] else 1) if stated else None
    others = [i for i in range(width) if i not in timed[:1]]
    wanted = [i for i in others if not names_another_quantity(labels[i])]
    if not wanted:
        raise not_acceleration(labels[others[0]])
    return [Channel(table.values[:, i], labels[i], _unit(labels[i], titles), step, time) for i in wanted]


def _labels(table: Numbers, width: int) -> tuple[list[str], list[str]]:
    """What stands over each column, from the last rows of text that have a cell for each; and the titles above."""
    titles, labels = list(table.headings), [""] * width
    for _ in range(2):  # names, then units
        cells = table.cells(titles[-1]) if titles else []
        if len(cells) != width and titles:
            cells = re.findall(r"[^\s,;(\[]+(?:\s*[(\[].*?[)\]])?", titles[-1])
        if len(cells) != width:
            break
        labels = [f"{cell} {label}".strip() for cell, label in zip(cells, labels, strict=True)]
        titles.pop()
        if any(_TIME.match(cell) and len(cell) > 3 for cell in cells) or "acc" in "".join(cells).lower():
            break
    return labels, titles


def _unit(label: str, titles: list[str]) -> str | None:
    """The column's own unit, or else the one that the titles name."""
    found = units_in(label) or units_in(label.rpartition(" ")[2] if not re.search(r"\d", label) else "")
    if not found:
        if re.search(r"[(\[].*(/|count|volt|\d ?g|g ?[*x]|[uµμ]g).*[)\]]", label.lower()):
            raise InputError(f"the unit in {label!r} is not known; convert the values, and name g, m/s2 or cm/s2")
        found = {unit for title in titles for unit in units_in(title)}
    if not found and "acc" not in " ".join([label, *titles]).lower():
        for title in filter(names_another_quantity, titles):
            raise not_acceleration(title)
    return found.pop() if len(found) == 1 else None
