"""An xslope workbook, of any template version up to `NEWEST`. Rows and columns count from 1, as in a spreadsheet."""

import math
from pathlib import Path
from typing import Any

from ...model import InputError, Model
from ...model.units import UNITS
from .loads import bar, line_load, pile, pressures
from .materials import Keys, material, material_rows, scatter
from .sheets import Book, Row

NEWEST = 28
_SECONDS = {"sec": 1, "s": 1, "min": 60, "hr": 3600, "hour": 3600, "day": 86400}
_SYSTEMS = {"si": "SI", "metric": "SI", "imperial": "US"}
# Column D of `main`, from row 8 down, with the template version that brought each entry.
_MAIN = {
    "units": 18, "time": 18, "water": 0, "crack": 0, "crack water": 0, "kh": 0, "kv": 28, "LEM method": 19,
    "number of slices": 19, "K0": 19, "tension SRF": 19, "element type": 19, "mesh size": 19, "1D element size": 25,
    "F min": 19, "F max": 19, "sides": 21, "water loads": 22, "family": 22,
}  # fmt: skip
_SETTINGS = ("LEM method", "number of slices", "K0", "element type", "mesh size", "1D element size", "F min", "F max")


class _Main:
    """The options of the `main` sheet. One that the template's version lacks is blank."""

    def __init__(self, book: Book) -> None:
        version = book.number("main", 5, 4)
        if version is None or book.problems or not math.isfinite(version):
            raise InputError("main!D5: no template version here, so this is not an xslope workbook")
        if version > NEWEST:
            raise InputError(f"main!D5: template versions up to {NEWEST} are known, not {version:g}")
        self.version, self._book = int(version), book
        self._rows = {name: 8 + i for i, name in enumerate(n for n, since in _MAIN.items() if since <= version)}

    def text(self, name: str) -> str:
        return self._book.text("main", self._rows[name], 4).lower() if name in self._rows else ""

    def number(self, name: str) -> float:
        return (self._book.number("main", self._rows[name], 4) if name in self._rows else None) or 0.0

    def choice(self, name: str, *known: str) -> str:
        if (word := self.text(name) or known[0]) not in known:
            self._book.refuse("main", self._rows[name], 4, f"{name} = {word!r} cannot be carried over")
        return word


def read_workbook(file: Path, keep_surfaces: bool) -> tuple[Model, list[str]]:
    """The model in a workbook, and notes on it."""
    book = Book(file)
    main, rows = _Main(book), material_rows(book)
    keys = _options(book, main) | _geometry(book, main.version, list(rows))
    seconds = _water(book, main, rows, keys)
    wet = seconds is not None or "table" in keys["water"]
    keys["materials"] = {name: material(row, wet=wet, seconds=seconds) for name, row in rows.items()}
    keys["uncertain"] = [entry for name, row in rows.items() for entry in scatter(name, row, keys["materials"][name])]
    keys["reinforcement"] = [bar(row) for row in book.rows("reinforce", 2, "x1")]
    keys["piles"] = [pile(row) for row in book.rows("piles", 2, "x1")]
    if keys["reinforcement"] or keys["piles"]:
        book.notes.append("reinforce, piles: capacities are carried over, and stiffness and fixity are not")
    for row in book.rows("joints", 2, "x1"):
        row.refuse("x1", "a joint cannot be carried over")
    keys |= _surfaces(book, main, keep_surfaces)
    keys["loads"] = _loads(book, main, keys, rows) + [line_load(row) for row in book.rows("lloads", 2, "x")]
    model = _built(book, keys) if not book.problems else None
    if model is None:
        raise InputError(book.problems)
    return model, book.notes


def _built(book: Book, keys: Keys) -> Model | None:
    try:
        return Model(**keys)
    except InputError as error:
        book.problems += error.problems
        return None


def _options(book: Book, main: _Main) -> Keys:
    water = main.number("water")
    likely = [name for name, units in UNITS.items() if abs(water / units.water_unit_weight - 1) < 0.06]
    system = _SYSTEMS.get(main.choice("units", "", *_SYSTEMS)) or next(iter(likely), None)
    if system is None or (water and system not in likely):
        book.problems.append(f"main: the units must be kN and m, or lbf and ft, and water of {water:g} does not fit")
    keys: Keys = {"units": system or "SI", "water": {"unit_weight": water} if water else {}}
    if main.number("crack") or main.number("crack water"):
        keys["tension_crack"] = {"depth": main.number("crack"), "water_depth": main.number("crack water")}
    # xslope ignores the sign of kh, and its kv is positive downwards.
    keys["seismic"] = {key: k for key, k in (("kh", abs(main.number("kh"))), ("kv", -main.number("kv"))) if k}
    main.choice("sides", "rollers")
    if settings := [f"{name} {main.text(name)}" for name in _SETTINGS if main.text(name)]:
        book.notes.append(f"main: settings of xslope's solvers are left out: {', '.join(settings)}")
    return keys


def _geometry(book: Book, version: int, names: list[str]) -> Keys:
    def named(sheet: str, row: int, column: int) -> str:
        if (number := book.number(sheet, row, column)) is not None and number in range(1, len(names) + 1):
            return names[int(number) - 1]
        book.refuse(sheet, row, column, f"Mat ID {book.text(sheet, row, column)!r} is not on the mat sheet")
        return ""

    typed = version >= 21  # since then a polygon has a type, and every line a mesh size
    lines = book.blocks("profile", 9 if typed else 8, 1, 3)
    keys: Keys = {"layers": [{"material": named("profile", 5, c + 1), "top": top} for c, top in lines], "regions": []}
    for column, points in book.blocks("polygon", 10 if typed else 8, 1, 3):
        kind = (book.text("polygon", 5, column + 1).lower() if typed else "") or "material"
        if kind == "material":
            codes = {"-1": "ssr reduce", "-2": "ssr hold", "-3": "ssr elastic"}
            kind = codes.get(book.text("polygon", 5 + typed, column + 1), kind)
        if kind == "material":
            keys["regions"].append({"material": named("polygon", 5 + typed, column + 1), "polygon": points})
        elif kind == "ssr hold":
            keys.setdefault("srf", {"excluded": []})["excluded"].append({"polygon": points})
        elif kind == "refine":
            book.notes.append("polygon: zones of refinement are left out; the mesh adapts by itself")
        else:
            book.refuse("polygon", 5, column + 1, f"a polygon of type {kind!r} cannot be carried over")
    if keys["layers"]:
        keys["base"] = book.number("profile", 2, 2)
    elif not keys["regions"]:
        book.problems.append("profile, polygon: neither sheet has any points")
    return keys


def _water(book: Book, main: _Main, rows: dict[str, Row], keys: Keys) -> float | None:
    """Add the water to `keys`. Where it seeps, give the seconds in the workbook's unit of time."""
    header = next((r for r in range(1, 9) if book.text("piezo", r, 1).lower() == "x"), 3)
    table, after = (book.points("piezo", header + 1, column) for column in (1, 4))
    kind, kind_after = (book.text("piezo", header - 1, column).lower() for column in (2, 5))
    if {kind, kind_after} - {"", "piezo", "phreatic", "type:"}:
        book.refuse("piezo", header - 1, 2, "a line's type is piezo or phreatic")
    if after:
        keys["drawdown"] = {"table": after}
        if (kind == "phreatic") != (kind_after == "phreatic"):
            book.refuse("piezo", header - 1, 5, "the two lines must be of one type")
    if any(book.blocks("seep bc (2)", 5, 2, 3)):
        book.problems.append("seep bc (2): seepage after a drawdown cannot be carried over; give piezometric lines")
    if book.text("tseep", 3, 2) or book.text("tseep", 3, 10):
        book.problems.append("tseep: transient seepage cannot be carried over")
    sources = {row.text("u").lower() for row in rows.values()}
    seconds = _SECONDS.get(main.text("time"), 1)
    boundaries = [_boundary(book, column, points, seconds) for column, points in book.blocks("seep bc", 5, 2, 3)]
    if (boundaries and "piezo" in sources) or (table and not boundaries and "seep" in sources):
        book.problems.append("mat: a model has one water; use u = seep with `seep bc`, or u = piezo and clear it")
    if not boundaries:
        keys["water"] |= {"table": table, "phreatic": kind == "phreatic"} if table else {}
        return None
    keys["seepage"] = {"boundaries": boundaries}
    if table:
        book.notes.append("piezo: line 1 is left out, for the pore pressures come from seepage")
    if main.text("time") not in _SECONDS:
        book.notes.append("main: no known unit of time, so permeabilities and flows are taken as per second")
    return seconds


def _boundary(book: Book, column: int, points: Any, seconds: float) -> Keys:
    if column == 2:
        return {"along": points, "seepage_face": True}
    kind, value = book.text("seep bc", 3, column).lower(), book.number("seep bc", 3, column + 1)
    if value is None:
        book.refuse("seep bc", 3, column + 1, "the boundary has no value")
    elif kind.startswith("reservoir") and max(y for _, y in points) > value:
        book.refuse("seep bc", 3, column, "a reservoir line that rises above its level; end it there")
    return {"along": points} | ({"flux": (value or 0) / seconds} if kind.startswith("flux") else {"head": value or 0})


def _loads(book: Book, main: _Main, keys: Keys, rows: dict[str, Row]) -> list[Keys]:
    typed = main.version < 22 or main.choice("water loads", "auto", "manual") == "manual"
    # Ground and water alone, so that faults elsewhere do not hide those of the loads.
    bare = {key: keys[key] for key in ("units", "layers", "regions", "base", "water", "seepage") if key in keys}
    parts = [*keys["layers"], *keys["regions"]]
    if not parts or not all(part["material"] for part in parts):
        return []
    if (model := _built(book, bare | {"materials": {name: {} for name in rows}})) is None:
        return []
    stability = any(row.text("option") for row in rows.values())
    loads = pressures(book, "dloads", main.version, model, typed_water=typed and stability)
    if "drawdown" in keys:
        after = _built(book, bare | {"materials": model.materials, "water": keys["drawdown"], "seepage": None})
        after = after and after.replace({"water.unit_weight": model.water_unit_weight})
        if after and pressures(book, "dloads (2)", main.version, after, typed_water=typed) != loads:
            book.problems.append("dloads (2): loads other than water cannot change during a drawdown")
    elif any(book.blocks("dloads (2)", 7 if main.version >= 22 else 5 if main.version == 21 else 4, 2, 4, width=3)):
        book.problems.append("dloads (2): loads after a drawdown need piezometric line 2")
    for row in rows.values():
        if loads and row.text("option").lower() == "ratio":
            row.refuse("option", "a strength ratio cannot be carried over with loads, which add to it in xslope only")
    return loads


def _circle(row: Row) -> Keys:
    center = [row["xo"], row.required("yo")]
    option = row.choice("option", "", "depth", "intercept", "radius")
    if option == "depth":
        return {"center": center, "radius": center[1] - row.required("depth")}
    if option == "intercept":
        return {"center": center, "radius": math.dist(center, (row.required("xi"), row.required("yi")))}
    return {"center": center, "radius": row.required("r")}


def _surfaces(book: Book, main: _Main, keep: bool) -> Keys:
    circles, polyline = list(book.rows("circles", 2, "xo")), book.points("non-circ", 3, 1)
    search = _limits(book) if main.version >= 19 else {}
    if polyline and (not circles or main.text("family").startswith("non")):
        search["shape"] = "noncircular"
    if not keep:
        if circles or polyline:
            book.notes.append("circles, non-circ: left out, for the search needs no start; --surfaces keeps them")
        return {"search": search}
    surfaces: list[Keys] = [{"name": f"circle {i}", "circle": _circle(row)} for i, row in enumerate(circles, 1)]
    surfaces += [{"name": "non-circular", "polyline": polyline}] if polyline else []
    if surfaces:
        book.notes.append("surfaces: `lem` takes these as given, and looks for the critical one only with --search")
    return {"search": search, "surfaces": surfaces}


def _limits(book: Book) -> Keys:
    """The search window, in K8:K17 of `circles`."""
    search: Keys = {}
    for key, row in (("entry", 8), ("exit", 10)):
        limits = [book.number("circles", row + i, 11) for i in (0, 1)]
        if None not in limits:
            search[key] = limits
        elif limits != [None, None]:
            book.refuse("circles", row, 11, f"the {key} range needs both its ends")
    for row in range(12, 17):
        if book.text("circles", row, 11):
            book.refuse("circles", row, 11, "a limit on centres or on tangent depth cannot be carried over")
    return search | ({"min_depth": depth} if (depth := book.number("circles", 17, 11)) else {})
