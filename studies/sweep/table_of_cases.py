"""The cases of a sweep, from a table with a key at the head of each column."""

import re
from pathlib import Path

from ...model import InputError, Model, unit_of
from ...model.files.spreadsheet import table_text
from ...model.files.tables import read_cells, read_numbers

_HEAD = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\s\[([^\[\]]*)\])?")
_LABELS = ("case", "name", "label", "no", "id", "remark", "note", "comment", "description")
_SAME = {"deg": "°", "degrees": "°", "kn/m2": "kpa", "kn/m²": "kpa", "kn/m3": "kn/m³", "-": "", "g": ""}


def read_cases(path: Path, model: Model) -> list[dict[str, float]]:
    """One case a row. A unit may follow a key in brackets, or stand under it, and must then be the model's."""
    text = _without_labels(path) or table_text(path, holds_names=True)
    table = read_numbers(text, path)
    rows = [table.cells(heading) for heading in table.headings]
    found = [i for i, cells in enumerate(rows) if all(_is_key(cell) for cell in cells)]
    if not found:
        raise InputError("expected a header with a key for each column, such as materials.fill.cohesion", str(path))
    header = rows[found[-1]]
    if len(header) == 1:
        table = read_numbers(text, path, lone_column=True)
    if len(header) != (width := table.values.shape[1]):
        raise InputError(f"the header names {len(header)} keys, and the rows have {width} values", str(path))
    spelt, units = zip(*map(_key_and_unit, header), strict=True)
    keys = [_in_models_case(key, model) for key in spelt]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{twice[0]}: it heads more than one column", str(path))
    stated = list(zip(keys, units, strict=True))
    comments = {line.strip().lstrip("#").strip() for line in text.split("\n") if line.lstrip().startswith("#")}
    # Any other text under the header is taken for units, so that a damaged first case is refused rather than lost.
    for heading in (heading for heading in table.headings[found[-1] + 1 :] if heading not in comments):
        stated += zip(keys, table.cells(heading), strict=False)
    for key, unit in stated:
        plain, wanted = unit.strip("()[]").lower(), unit_of(model, key)
        if _SAME.get(plain, plain) not in ("", wanted.lower().removesuffix(" each")):
            remedy = f"the model takes {wanted}; convert the column" if wanted else "nothing is converted; remove it"
            raise InputError(f"{key}: it is headed {unit!r}, and {remedy}", str(path))
    return [dict(zip(keys, row, strict=True)) for row in table.values.tolist()]


def _without_labels(path: Path) -> str | None:
    """The columns of keys alone, with each row on its own line, if the table also has names or remarks."""
    rows = dict(read_cells(path).rows)
    first, header = next(((n, cells) for n, cells in rows.items() if any(map(_is_key, cells))), (0, []))
    labels = {i for i, cell in enumerate(header) if cell.lower().rstrip("s.") in _LABELS}
    if len(header) > 1 and (odd := [cell for i, cell in enumerate(header) if i not in labels and not _is_key(cell)]):
        raise InputError(
            f"line {first}: {odd[0]!r} is neither a key, such as seismic.kh, nor a name or remark", str(path)
        )
    if not labels:
        return None
    kept = ([cell for i, cell in enumerate(rows.get(n, ())) if i not in labels] for n in range(first, max(rows) + 1))
    return "\n" * (first - 1) + "\n".join("\t".join(cells) + "\t" for cells in kept)


def _in_models_case(key: str, model: Model) -> str:
    """Keys are in lower case, but for the names of materials."""
    for name in sorted(model.materials, key=lambda name: name not in key):
        if key.lower().startswith(start := f"materials.{name.lower()}."):
            return f"materials.{name}.{key[len(start) :].lower()}"
    return key if key.lower().startswith("materials") else key.lower()


def _key_and_unit(cell: str) -> tuple[str, str]:
    found = _HEAD.fullmatch(cell)
    return (found[1], found[2] or found[3] or "") if found else (cell, "")


def _is_key(cell: str) -> bool:
    key = _key_and_unit(cell)[0].lower()
    return key == "base" or bool(re.match(r"[a-z_]+(\.\S|\[\d)", key))
