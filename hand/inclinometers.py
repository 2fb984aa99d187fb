"""Inclinometer readings reduced to displacement against depth."""

import os
import re
import statistics
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path

from ..model import Finding, InputError
from .working import Graph, Sheet, Working

_COLUMNS = ("depth", "a0", "a180")
_DATE = re.compile(
    r"\b(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4})(?!\d)"
)
_DATE_FORMS = [
    f"{start} {year}" for start in ("%d %m", "%m %d", "%d %b", "%d %B", "%b %d", "%B %d") for year in ("%Y", "%y")
]

Survey = dict[float, tuple[float, float]]
"""The readings of both faces, by depth."""


def inclinometer(
    files: str | os.PathLike[str] | Sequence[str | os.PathLike[str]], *, constant: float, units: str = "SI"
) -> Working:
    """Each survey's `displacements` at `depths`, since the first, and the `shear_zone_depth` in the last.

    A file has the columns depth, a0 and a180, and a date in each row if it holds several surveys. With
    R = (a0 - a180) / 2 = `constant` x the sine of the tilt, D = (L / C) sum(R - R0), from the bottom up.

    Parameters
    ----------
    files
        The tables of readings.
    constant
        C, the probe's reading for a sine of 1, such as 20000.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `depths`, `displacements`, `top_displacement` and `shear_zone_depth`, in m or ft.
    """
    sheet = Sheet("Inclinometer", units)
    unit = sheet.units.length
    sheet.given("constant", constant, above=0)
    surveys = _read([Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)], sheet)
    (first, base), *later = surveys.items()
    depths = sorted(base)
    steps = [below - above for above, below in pairwise(depths)]
    if not steps or max(steps) > 1.001 * min(steps):
        raise InputError(f"depth: {first} needs two or more readings, evenly spaced with none missing")
    interval = sheet.step("Interval L", "between readings", statistics.fmean(steps), unit)
    sheet.remark("Base survey", first)

    table, displacements = {f"depth ({unit})": depths}, {}
    for name, survey in surveys.items():
        if sorted(survey) != depths:
            raise InputError(f"depth: {name} was not read at the same depths as {first}")
        sheet.warnings += _checksum_doubts(name, survey)
    for name, survey in later:
        changes = [(survey[z][0] - survey[z][1] - base[z][0] + base[z][1]) / 2 for z in depths]
        displacements[name] = [interval / constant * total for total in accumulate(changes[::-1])][::-1]
        table |= {f"R − R0, {name}": changes, f"D ({unit}), {name}": displacements[name]}
        top = sheet.step(f"At the top, {name}", "(L / C) Σ (R − R0)", displacements[name][0], unit)
    sheet.tables["Displacement against depth"] = dict(table)
    zone = _shear_zone(sheet, depths, changes)
    curves = {name: list(zip(moved, depths, strict=True)) for name, moved in displacements.items()}
    mark = None if zone is None else (min(curves[name], key=lambda point: abs(point[1] - zone))[0], zone)
    axes, caption = (f"Displacement ({unit})", f"Depth ({unit})"), f"Since the base survey, {first}."
    sheet.graph = Graph(
        "Displacement against depth", caption, axes, partial(dict, curves), mark, "Shear zone", "downwards"
    )
    return sheet.done(top_displacement=top, shear_zone_depth=zone, depths=depths, displacements=displacements)


def _read(files: list[Path], sheet: Sheet) -> dict[str, Survey]:
    """The surveys by name: in order of date if all have one, and otherwise as given."""
    from ..model.files.tables import header_of, numbers_in, read_cells

    surveys: dict[str, Survey] = {}
    for file in files:
        table = read_cells(file)
        named = header_of(table, _COLUMNS)[0]
        if named and (missing := [column for column in _COLUMNS if column not in named]):
            raise InputError(f"the header has no column {', '.join(missing)}", str(file))
        rows = numbers_in(table, _COLUMNS, sheet.units)
        dates = [(n, _DATE.search("\t".join(cells))) for n, cells in table.rows[-len(rows) :]]
        if 0 < len(undated := [n for n, date in dates if not date]) < len(dates):
            raise InputError(f"line {undated[0]}: it has no date, as other rows have", str(file))
        for (_, date), (depth, face, reverse) in zip(dates, rows, strict=True):
            _enter(surveys, date[0] if date else file.name, depth, (face, reverse), file)
    if len(surveys) < 2:
        raise InputError("files: a base survey and at least one later one are needed")
    return {name: surveys[name] for name in _by_date(list(surveys))} if all(map(_DATE.fullmatch, surveys)) else surveys


def _by_date(names: list[str]) -> tuple[str, ...]:
    """Only their order matters, so day and month may be in doubt as long as that is not."""
    orders = set()
    for form in ("%Y %m %d", *_DATE_FORMS):
        with suppress(ValueError):
            orders.add(tuple(sorted(names, key=lambda name: time.strptime(re.sub(r"\W+", " ", name), form))))
    if len(orders) != 1:
        raise InputError(f"date: the order of {', '.join(names[:6])} is not clear; write each as 2026-01-31")
    return orders.pop()


def _enter(surveys: dict[str, Survey], name: str, depth: float, faces: tuple[float, float], file: Path) -> None:
    if depth < 0:
        raise InputError(f"depth {depth:g}: depths count down from the top, and are not negative", str(file))
    if depth in surveys.setdefault(name, {}):
        cause = "give each row a date written as 2026-01-31, or each survey a file with a name of its own"
        raise InputError(f"depth {depth:g} comes twice in one survey; {cause}", str(file))
    surveys[name][depth] = faces


def _checksum_doubts(name: str, survey: Survey) -> list[Finding]:
    """The two faces' sum is twice the probe's bias, and should be the same at every depth."""
    sums = {depth: sum(faces) for depth, faces in survey.items()}
    usual = statistics.median(sums.values())
    limit = max(10 * statistics.median(abs(total - usual) for total in sums.values()), 20)
    odd = ", ".join(f"{depth:g}" for depth, total in sums.items() if abs(total - usual) > limit)
    text = f"{name}: a0 + a180 is far from its usual {usual:g} at depth {odd}; check those readings"
    return [Finding("input-doubt", text)] * bool(odd)


def _shear_zone(sheet: Sheet, depths: list[float], changes: list[float]) -> float | None:
    """The run of readings, round the one that changed most, that changed by a quarter as much or more."""
    peak = max(range(len(changes)), key=lambda i: abs(changes[i]))
    top = bottom = peak
    while top > 0 and 4 * changes[top - 1] * changes[peak] > changes[peak] ** 2:
        top -= 1
    while bottom < len(changes) - 1 and 4 * changes[bottom + 1] * changes[peak] > changes[peak] ** 2:
        bottom += 1
    within = changes[top : bottom + 1]
    if bottom == len(changes) - 1 and changes[peak]:
        sheet.warn("input-doubt", "the lowest reading has changed, so the foot of the casing may not be in firm ground")
    if 2 * len(within) > len(changes) or not abs(sum(within)) > 0.4 * sum(map(abs, changes)):
        sheet.warn("no-answer", "there is no distinct shear zone in the last survey")
        return None
    sheet.remark("Shear zone", f"readings at {depths[top]:g} to {depths[bottom]:g} {sheet.units.length}")
    middle = statistics.fmean(depths[top : bottom + 1], within)
    return sheet.step("Its depth", "Σ z (R − R0) / Σ (R − R0)", middle, sheet.units.length)
