"""A result's tables as CSV files."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..kind import Columns
from ..saved import SavedResult, restored

_LINES = ("phreatic_line", "points", "surface")
_NOT_TABLES = ("minima", "warnings", "findings", "graph")


def csv_files(saved: SavedResult) -> dict[str, bytes]:
    """summary.csv with every single value, and a file for each table, named by its path in the result."""
    summary = dict(_singles(saved.values))
    tables: dict[str, Columns] = {"summary": {"key": list(summary), "value": list(summary.values())}}
    tables |= {name or saved.kind: columns for name, columns in _tables(saved.values, "")}
    shown = restored(saved)
    tables |= shown.kind.csv_tables(shown)
    return {"-".join(re.findall(r"\w+", name.lower())) + ".csv": csv_bytes(table) for name, table in tables.items()}


def csv_bytes(columns: Mapping[str, Sequence[Any]]) -> bytes:
    """A table in UTF-8, with the mark by which spreadsheets know that."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula, so an apostrophe goes before it."""
    if isinstance(value, str) and (value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))):
        return "'" + value
    return str(value).lower() if isinstance(value, bool) else value


def _is_single(value: Any) -> bool:
    return not isinstance(value, Mapping | list | tuple)


def _singles(values: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """The values that are in no list, by dotted key; and the warnings."""
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _singles(value, f"{path}{key}.")
        elif key == "warnings" and not path:
            yield from ((f"warnings.{i}", text) for i, text in enumerate(value))
        elif _is_single(value) and value is not None:
            yield path + key, value


def _tables(value: Any, path: str) -> Iterator[tuple[str, Columns]]:
    """Lists of one length in a table are its columns, a list of tables is rows, and a line is x and y."""
    key = path.rpartition(".")[2]
    if _is_single(value) or not value or key in _NOT_TABLES:
        return
    if isinstance(value, Mapping):
        if columns := _columns(value):
            yield path, columns
        for name, item in value.items():
            yield from _tables(item, f"{path}.{name}".lstrip("."))
    elif key in _LINES:
        yield path, {"x": [x for x, _ in value], "y": [y for _, y in value]}
    elif all(isinstance(item, Mapping) for item in value):
        rows = [dict(_singles(item, ".")) for item in value]
        yield path, {name[1:]: [row.get(name) for row in rows] for name in {n: None for row in rows for n in row}}
        for i, item in enumerate(value if key != "meshes" else ()):
            for name, part in item.items():
                yield from _tables(part, f"{path}.{i}.{name}")


def _columns(table: Mapping[str, Any]) -> Columns:
    lists = {key: value for key, value in table.items() if isinstance(value, list) and key not in _NOT_TABLES}
    if len(lists) < 2 or len({len(value) for value in lists.values()}) > 1:
        return {}
    columns: Columns = {}
    for key, values in lists.items():
        if all(map(_is_single, values)):
            columns[key] = values
        elif all(isinstance(point, list) and len(point) == 2 and _is_single(point[0]) for point in values):
            columns |= {f"{key}_x": [x for x, _ in values], f"{key}_y": [y for _, y in values]}
        else:
            return {}
    return columns if all(columns.values()) else {}
