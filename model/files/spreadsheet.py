"""A spreadsheet as the text of a table, for the one reader of tables."""

import zipfile
from pathlib import Path

from ..errors import InputError
from .library_output import silence_library
from .text import MAX_FILE_BYTES, read_text

_MOST_ROWS, _MOST_COLUMNS = 200_000, 200


def table_text(path: Path, *, holds_names: bool = False) -> str:
    """A text file's text, or the saved values on a workbook's first sheet, a line for each of its rows."""
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise InputError("this kind of spreadsheet is not read; save it as .xlsx or as CSV", str(path))
    if path.suffix.lower() not in (".xlsx", ".xlsm") or not path.is_file():
        return read_text(path, holds_names=holds_names)
    try:
        rows = _first_sheet(path)
    except Exception as error:  # noqa: BLE001 - openpyxl meets a damaged file with errors of many kinds
        raise InputError(f"not a readable workbook: {error}", str(path)) from None
    # A table need not start in the first column.
    margin = min((next(i for i, cell in enumerate(row) if cell) for row in rows if any(row)), default=0)
    return "\n".join("\t".join(row[margin:]) for row in rows)


def _first_sheet(path: Path) -> list[list[str]]:
    from openpyxl import load_workbook

    with path.open("rb") as stream, silence_library():  # openpyxl warns of styles and validation lists
        if sum(part.file_size for part in zipfile.ZipFile(stream).infolist()) > MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB")
        sheet = load_workbook(stream, read_only=True, data_only=True).worksheets[0]
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = []
        for row in sheet.iter_rows(values_only=True):
            rows.append(["" if cell is None else " ".join(str(cell).split()) for cell in row[:_MOST_COLUMNS]])
            if len(rows) > _MOST_ROWS:
                raise ValueError(f"it has more than the limit of {_MOST_ROWS:,} rows")
        return rows
