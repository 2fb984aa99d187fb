"""The one reader of tables of numbers: point lists, pore-pressure grids and the like."""

import csv
import math
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..types import Floats
from ..units import Units
from .headings import is_heading_of, unit_missed
from .spreadsheet import table_text

_NUMBER = re.compile(r"[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_SHEET_ERROR = r"#[A-Z0-9/#]+[!?]?"  # #N/A, #DIV/0! and ####: a row that holds one is a lost point, not a comment
_COMMENT = re.compile(rf"\s*(?!{_SHEET_ERROR}[,;\t])#")
_NOT_FINITE = re.compile(rf"(?i:[+-]?(nan|inf|infinity|n/a))|{_SHEET_ERROR}")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}  # full-width forms, and minus
_MOST_FAULTS = 10


def read_table(path: Path, columns: Sequence[str], units: Units | None = None) -> list[tuple[float, ...]]:
    """The rows of a text table or a spreadsheet, as numbers in the order of `columns`.

    Cells are parted by semicolons, tabs, commas or spaces. Rows of text above the numbers are titles, units or the
    header. A header that names every column decides their order, and then other columns may stand beside them.
    Nothing is converted, so a column headed by another unit than that of `units` is refused.
    """
    return numbers_in(read_cells(path), columns, units)


@dataclass(frozen=True)
class Cells:
    """Each row of a file that is neither blank nor a comment, with its line number; and what parts the cells."""

    path: Path
    rows: list[tuple[int, list[str]]]
    delimiter: str | None


def numbers_in(table: Cells, columns: Sequence[str], units: Units | None = None) -> list[tuple[float, ...]]:
    """`read_table`, for a file that has been read already."""
    path, rows, delimiter = table.path, table.rows, table.delimiter
    start, order, width = _heading([cells for _, cells in rows], columns, path)
    if start == len(rows):
        raise InputError(f"no rows of numbers; expected the columns {', '.join(columns)}", str(path))
    places = order or list(range(width))
    problems = list(_other_units(rows[:start], dict(zip(places, columns, strict=True)), width, units)) if units else []
    picked = []
    for n, cells in rows[start:]:
        # A row longer than its header may be one whose numbers were split at their decimal commas.
        if max(places) < len(cells) <= width:
            picked.append((n, [cells[i] for i in places]))
            problems += [_not_a_number(cells[i], n) for i in places if not _is_number(cells[i])]
            continue
        cause = f"{len(cells)} values where {width} were expected"
        cause += "" if order else f" ({', '.join(columns)}); a header may name the columns"
        cause += "; with decimal commas, part the cells by semicolons" * (delimiter == "," and len(cells) > width)
        problems.append(f"line {n}: {cause}")
    if problems:
        more = [f"and {len(problems) - _MOST_FAULTS} more faults"] * (len(problems) > _MOST_FAULTS)
        raise InputError(problems[:_MOST_FAULTS] + more, str(path))
    _refuse_ambiguous_commas(picked, path)
    return [tuple(_number(cell, n, path) for cell in cells) for n, cells in picked]


def read_cells(path: Path) -> Cells:
    """A text table or a spreadsheet, as text."""
    text = table_text(path).translate(_PLAIN)
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _COMMENT.match(line)]
    delimiter = _delimiter([line for _, line in lines if line.strip()])
    return Cells(path, [(n, cells) for n, line in lines if any(cells := _cells(line, delimiter))], delimiter)


def header_of(table: Cells, columns: Sequence[str]) -> tuple[list[str], list[str]]:
    """For a table that may lack some `columns`: those that its header names, and its other headings."""
    above = takewhile(lambda cells: not _holds_data(cells), (cells for _, cells in table.rows))
    header = max(above, key=lambda cells: sum(is_heading_of(cell, c) for cell in cells for c in columns), default=[])
    found = [column for column in columns if any(is_heading_of(cell, column) for cell in header)]
    return found, [cell for cell in header if cell and not any(is_heading_of(cell, column) for column in found)]


def _heading(rows: list[list[str]], columns: Sequence[str], path: Path) -> tuple[int, list[int] | None, int]:
    """How many rows stand above the numbers, where each column is if a header says so, and the table's width."""
    start, order, width, numbered = 0, None, len(columns), False
    for i, cells in enumerate(rows):
        if any(_NUMBER.fullmatch(cell) or _NOT_FINITE.fullmatch(cell) for cell in cells):
            if order or _holds_data(cells):
                break
            numbered = True  # "Section 12" is a title only if a header follows it
        elif named := _column_order(cells, columns, path):
            start, order, width, numbered = i + 1, named, len(cells), False
        elif not numbered:
            start = i + 1
    return start, order, width


def _other_units(rows: list[tuple[int, list[str]]], columns: dict[int, str], width: int, units: Units) -> Iterator[str]:
    for n, cells in rows:
        for i, column in columns.items() if len(cells) == width else ():
            if wanted := unit_missed(cells[i], column, units):
                yield f"line {n}: {column} is headed {cells[i]!r}, and should be in {wanted}; convert the column"


@dataclass(frozen=True)
class Numbers:
    """A table of any width: a row of `values` for each row of numbers, and the lines of text above them."""

    values: Floats
    headings: tuple[str, ...]
    delimiter: str | None

    def cells(self, heading: str) -> list[str]:
        return _cells(heading, self.delimiter)


def read_numbers(text: str, path: Path, *, lone_column: bool = False) -> Numbers:
    """A table that may be millions of rows long, in the spellings that `read_table` takes. Comments count as headings.

    With `lone_column`, "0,25" alone on a row is one number rather than two.
    """
    text = text if text.isascii() else text.translate(_PLAIN)
    tail = [line for line in text[-100_000:].split("\n") if re.match(r"\W*\d", line) and not _COMMENT.match(line)]
    delimiter = _delimiter(tail)
    headings, start, first = [], 0, 1
    for line in _lines(text):
        if not _COMMENT.match(line) and _holds_data(_cells(line, delimiter)):
            break
        if any(_cells(line, delimiter)):
            headings.append(line.strip().lstrip("#").strip())
        start, first = start + len(line) + 1, first + 1
    else:
        raise InputError("no rows of numbers", str(path))
    body = text[start:]
    if (
        lone_column
        and delimiter in (",", None)
        and "." not in body
        and all(map(_NUMBER.fullmatch, body[:999].split()[:-1]))
    ):
        delimiter = None
    values = _plain_rows(body, delimiter)
    if values is None:
        values = _rows_by_cell(body, first, delimiter, path)
    return Numbers(values, tuple(headings), delimiter)


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in re.finditer(r"(?m)^.*$", text))


def _holds_data(cells: list[str]) -> bool:
    """A title may hold a number, as in "Kobe 1995", but it holds a word too. A damaged row must not pass for one."""
    numeric = [bool(_NUMBER.fullmatch(cell)) for cell in cells]
    if numeric[:2] == [True, True] or (any(numeric) and all(re.search(r"(^|\s)[+-]?[\d.,]+$", cell) for cell in cells)):
        return True
    if any(re.search(r"[^\W\d]{2}|=", cell) and not _NOT_FINITE.fullmatch(cell) for cell in cells):
        return False
    return any(_NUMBER.fullmatch(cell) or _NOT_FINITE.fullmatch(cell) for cell in cells)


def _plain_rows(body: str, delimiter: str | None) -> Floats | None:
    """The quick way, for rows with nothing doubtful in them; None leaves them to be read cell by cell."""
    if delimiter != "," and "." not in body and re.search(r"(?<!\d)0,\d|,\d{4}", body):
        body = body.replace(",", ".")
    trimmed = (line.rstrip(f" \t{delimiter or ''}") for line in _lines(body))
    rows = (line for line in trimmed if line and not ("#" in line and _COMMENT.match(line)))
    try:
        values = np.loadtxt(rows, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _rows_by_cell(body: str, first: int, delimiter: str | None, path: Path) -> Floats:
    def rows() -> Iterator[tuple[int, list[str]]]:
        lines = ((n, line) for n, line in enumerate(_lines(body), first) if not _COMMENT.match(line))
        return ((n, cells) for n, line in lines if any(cells := _cells(line, delimiter)))

    values, width = array("d"), 0
    for n, cells in rows():
        width = width or len(cells)
        if len(cells) != width:
            raise InputError(f"line {n}: {len(cells)} values where the rows above have {width}", str(path))
        values.extend(_number(cell, n, path) for cell in cells)
    if "," in body and (delimiter != "," or '"' in body):
        _refuse_ambiguous_commas(rows(), path)
    return np.array(values).reshape(-1, width)


def _delimiter(lines: list[str]) -> str | None:
    """Judged on the last row, since titles may hold any punctuation. None stands for spaces."""
    last = lines[-1].strip(" ") if lines else ""
    if (
        " " in last
        and "\t" not in last
        and all(re.fullmatch(r"[+-]?\d+(,\d+)?([eE][+-]?\d+)?", c) for c in last.split())
    ):
        return None  # any commas mark decimals
    return next((mark for mark in ";\t," if mark in last), None)


def _cells(line: str, delimiter: str | None) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) if delimiter else line.split()
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _column_order(header: list[str], columns: Sequence[str], path: Path) -> list[int] | None:
    """Where each column stands, if this row is a header that names them all, or all but one of just so many."""
    places = [[i for i, cell in enumerate(header) if is_heading_of(cell, column)] for column in columns]
    unnamed = [i for i in range(len(header)) if not any(i in found for found in places)]
    if len(header) == len(columns) and len(unnamed) == 1:
        places = [found or unnamed for found in places]
    if not all(places):
        return None
    for column, found in zip(columns, places, strict=True):
        if len(found) > 1:
            rivals = " and ".join(repr(header[i]) for i in found)
            raise InputError(f"the columns {rivals} could each be {column}; keep one of them", str(path))
    return [found[0] for found in places]


def _refuse_ambiguous_commas(rows: Iterable[tuple[int, list[str]]], path: Path) -> None:
    first, with_point, all_thousands = None, False, True
    for n, cells in rows:
        for cell in cells:
            with_point = with_point or "." in cell
            if "," in cell:
                first = first or (n, cell)
                all_thousands = all_thousands and bool(_MAYBE_THOUSANDS.fullmatch(cell))
    if first and (with_point or all_thousands):
        n, cell = first
        cause = f"the comma in {cell!r} may mark decimals or thousands; write a decimal point and no separator"
        raise InputError(f"line {n}: {cause}", str(path))


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) and math.isfinite(float(cell.replace(",", ".")))


def _not_a_number(cell: str, line: int) -> str:
    grouped = re.fullmatch(r"[+-]?\d{1,3}([\s.,']\d{3})+([.,]\d*)?", cell)
    remedy = "leave out the separator of thousands" if grouped else "write one such as -12.5, or remove the row"
    return f"line {line}: {cell[:40]!r} is not a number; {remedy}"


def _number(cell: str, line: int, path: Path) -> float:
    if not _is_number(cell):
        raise InputError(_not_a_number(cell, line), str(path))
    return float(cell.replace(",", "."))
