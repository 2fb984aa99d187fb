"""The cells of a workbook, read so that every fault is kept with its address."""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter

from ...model import InputError
from ...model.files.library_output import silence_library


class Book:
    """A workbook's values, with the `problems` that refuse it and the `notes` that go with its model."""

    def __init__(self, file: Path) -> None:
        try:
            with silence_library():  # openpyxl warns of styles and validation lists
                values, self._typed = load_workbook(file, data_only=True), load_workbook(file)
        except Exception as error:  # noqa: BLE001 - openpyxl meets a damaged file with errors of many kinds
            raise InputError(f"not a readable workbook: {error}") from None
        self._cells: dict[str, dict[tuple[int, int], Any]] = {
            sheet.title: {
                (r, c): value
                for r, row in enumerate(sheet.iter_rows(values_only=True), 1)
                for c, value in enumerate(row, 1)
                if value is not None and str(value).strip()
            }
            for sheet in values.worksheets
        }
        self.problems: list[str] = []
        self.notes: list[str] = []

    def refuse(self, sheet: str, row: int, column: int, cause: str) -> None:
        self.problems.append(f"{sheet}!{get_column_letter(column)}{row}: {cause}")

    def filled(self, sheet: str) -> dict[tuple[int, int], Any]:
        """The values by (row, column), which count from 1. A missing sheet has none."""
        return self._cells.get(sheet, {})

    def text(self, sheet: str, row: int, column: int) -> str:
        return str(self.filled(sheet).get((row, column), "")).strip()

    def number(self, sheet: str, row: int, column: int) -> float | None:
        """A cell's number, or None if it is blank."""
        if not (text := self.text(sheet, row, column)):
            if sheet in self._cells and self._typed[sheet].cell(row, column).data_type == "f":
                self.refuse(sheet, row, column, "a formula with no saved value; recalculate and save the workbook")
            return None
        try:
            return float(text)
        except ValueError:
            self.refuse(sheet, row, column, f"expected a number, not {text!r}")
            return 0.0

    def blocks(self, sheet: str, row: int, first: int, step: int, width: int = 2) -> Iterator[tuple[int, Any]]:
        """The first column and the points of each list that stands side by side from `row` down."""
        for column in range(first, max((c for _, c in self.filled(sheet)), default=0) + 1, step):
            # The template's legends stand in line with the lists, but hold no numbers.
            is_list = self.text(sheet, row - 1, column).lower() == "x" or self._number_rows(sheet, row, column)
            if is_list and (points := self.points(sheet, row, column, width)):
                yield column, points

    def _number_rows(self, sheet: str, row: int, column: int) -> list[int]:
        """The rows, from `row` down, that hold a number in `column`."""
        cells = self.filled(sheet).items()
        return [r for (r, c), value in cells if c == column and r >= row and re.match(r"[-+.\s]*\d", str(value))]

    def points(self, sheet: str, row: int, column: int, width: int = 2) -> list[list[float]]:
        """The rows of numbers down to the first blank one."""
        points = []
        for r in count(row):
            values = [self.number(sheet, r, column + i) for i in range(width)]
            if all(value is None for value in values):
                break
            if None in values:
                self.refuse(sheet, r, column, "the row is only partly filled")
            points.append([value or 0.0 for value in values])
        if below := self._number_rows(sheet, r, column):
            self.refuse(sheet, min(below), column, "stands below a blank row, where xslope stops reading")
        return points

    def rows(self, sheet: str, header: int, key: str) -> Iterator["Row"]:
        """The rows under a header, down to the first with nothing in the column `key`."""
        columns = {
            str(v).strip().replace("_", "").lower(): c for (r, c), v in self.filled(sheet).items() if r == header
        }
        if key not in columns and any(self._number_rows(sheet, header, column) for column in (2, 3, 4)):
            self.refuse(sheet, header, 1, f"the header has no column {key}, so the table's layout is not known")
        used = sorted(r for r, c in self.filled(sheet) if r > header and c == columns.get(key))
        for expected, row in enumerate(used, header + 1):
            if row != expected and sheet != "circles":
                self.notes.append(f"{sheet}: left out from row {row} on, as in xslope, for a blank row is above it")
                return
            yield Row(self, sheet, row, columns)


class Row:
    """One row of a table, read by the names in its header, in lower case and without underscores."""

    def __init__(self, book: Book, sheet: str, row: int, columns: dict[str, int]) -> None:
        self._book, self._sheet, self._row, self._columns = book, sheet, row, columns

    def has(self, name: str) -> bool:
        return name in self._columns

    def text(self, name: str) -> str:
        return self._book.text(self._sheet, self._row, self._columns[name]) if name in self._columns else ""

    def given(self, name: str) -> float | None:
        return self._book.number(self._sheet, self._row, self._columns[name]) if name in self._columns else None

    def __getitem__(self, name: str) -> float:
        """The number, with a blank as zero."""
        return self.given(name) or 0.0

    def required(self, name: str) -> float:
        if self.given(name) is None:
            self.refuse(name, f"{name} is blank")
        return self[name]

    def choice(self, name: str, *known: str) -> str:
        """One of the `known` words; a blank is the first."""
        if (word := self.text(name).lower() or known[0]) not in known:
            self.refuse(name, f"{name} = {word!r} cannot be carried over")
        return word

    def refuse(self, name: str, cause: str) -> None:
        self._book.refuse(self._sheet, self._row, self._columns.get(name, 1), cause)
