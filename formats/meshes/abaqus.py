"""The nodes, plane elements and element sets of an Abaqus input file.

meshio's reader knows few of the plane-strain element types, and puts a set that is named on an *ELEMENT line onto the
wrong elements unless every such line names a new one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...model.geometry.triangulation import Cells

_PLANE = re.compile(r"(?:D?CPE|CPS|D?C2D|M3D|R3D|STRI|S)([34689])\w*")
_LINE = re.compile(r"(?:T[23]D|B[23]|R2D|SPRING|MASS)\w*")
_UNREAD = ("include", "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy")


def read_abaqus(text: str) -> Cells:
    """The cells, grouped by element set and by the material that a *SOLID SECTION gives to a set."""
    nodes: dict[int, list[float]] = {}
    elements: dict[int, list[int]] = {}
    sets: dict[str, list[int]] = defaultdict(list)
    sections, parts = [], []
    for keyword, options, rows in _cards(text):
        parts.append(keyword)
        placed = keyword in ("instance", "system") and rows
        if keyword in _UNREAD or placed or "input" in options or max(map(parts.count, ("part", "instance"))) > 1:
            raise ValueError(f"this *{keyword.upper()} is not read; write one flat list of nodes and elements")
        if keyword == "node":
            nodes |= {int(row[0]): [*(float(cell or 0) for cell in row[1:]), 0.0, 0.0][:3] for row in rows}
        elif keyword == "element":
            found = _elements(options.get("type", "").upper(), rows)
            elements |= found
            sets[options.get("elset", "")] += found
        elif keyword == "elset":
            sets[options["elset"]] += _members(rows, sets, "generate" in options)
        elif keyword == "solid section":
            sections.append((options["material"], options["elset"]))
    for material, name in sections:
        sets[material] = sets[material] + sets[name]
    position = {number: i for i, number in enumerate(nodes)}
    sizes = sorted({len(element) for element in elements.values()})
    numbers = [[number for number, element in elements.items() if len(element) == size] for size in sizes]
    blocks = [np.array([[position[node] for node in elements[number]] for number in block]) for block in numbers]
    order = [number for block in numbers for number in block]
    groups = {name: np.isin(order, members) for name, members in sets.items() if name}
    return Cells(np.array(list(nodes.values())), blocks, groups)


def _cards(text: str) -> Iterator[tuple[str, dict[str, str], list[list[str]]]]:
    """Each keyword with its options, all in lower case as Abaqus ignores case, and its rows of data."""
    plain = re.sub(r"(?m)^\s*\*\*.*$", "", text).lower().replace('"', "")
    for card in re.split(r"(?m)^[ \t]*\*", plain)[1:]:
        head, *rows = ([cell.strip() for cell in line.rstrip(", \t").split(",")] for line in card.split("\n"))
        options = {key.strip(): value.strip() for key, _, value in (cell.partition("=") for cell in head[1:])}
        yield head[0], options, [row for row in rows if any(row)]


def _elements(kind: str, rows: list[list[str]]) -> dict[int, list[int]]:
    if _LINE.fullmatch(kind):
        return {}
    if not (plane := _PLANE.fullmatch(kind)):
        raise ValueError(f"elements of type {kind} are not plane triangles or quadrilaterals")
    table = np.array([int(cell) for row in rows for cell in row]).reshape(-1, int(plane[1]) + 1)
    return {row[0]: row[1:] for row in table.tolist()}


def _members(rows: list[list[str]], sets: dict[str, list[int]], generate: bool) -> list[int]:
    if generate:
        return [i for row in rows for i in range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1)]
    return [i for row in rows for cell in row for i in ([int(cell)] if cell.isdecimal() else sets[cell])]
