"""The text of a model file: parsing it, naming the cause where that fails, and finding the line of a key."""

import re
import tomllib
from collections import Counter
from typing import Any

from ..errors import InputError

_MOST_FAULTS = 20
_NAME = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_KEY = rf"{_NAME}(?:[ \t]*\.[ \t]*{_NAME})*"
_TABLE = re.compile(rf"\s*(\[\[?)\s*({_KEY})\s*\]")
_ENTRY = re.compile(rf"\s*({_KEY})\s*=")
_STRING_OR_COMMENT = re.compile(r'''(?s)""".*?"""|\'\'\'.*?\'\'\'|"(?:\\[^\n]|[^"\\\n])*"|'[^'\n]*'|#[^\n]*''')
_CAUSES = (
    (r"[“”„\u2018\u2019]", 'use straight quotes, "like these"'),
    (r"[−–]\d", "use a plain hyphen as the minus sign"),
    (r'"[^"]*\\', "a backslash starts an escape; write a path with /"),
    (r"=\s*[+-]?\d+,\d", "a decimal comma cannot be read; write a decimal point, and no separator of thousands"),
    (r"[=,\[]\s*[+-]?\.\d|\d\.\s*($|[,\]])", "a decimal point needs a digit on each side, as in 0.5 and 5.0"),
    (r"=\s*[+-]?\d[\d.]*(?:[eE][+-]?\d+)?\s*(?![eE][+-]?\d)[A-Za-z°%]", "write the number alone, without its unit"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true or false in small letters"),
    (r"=\s*(?!true|false|nan|inf)[^\W\d]", "put text in quotes"),
    (r"=\s*$", "give a value, or remove the line"),
    (r"^\[+[^\]\"',]*(\w \w|[^\x00-\x7f])", 'put a name with spaces or accents in quotes: [materials."soft clay"]'),
)


def parse(text: str) -> dict[str, Any]:
    """The TOML's keys. A faulty line that stands on its own is set aside, so that later ones are reported with it."""
    lines = text.split("\n")
    problems: list[str] = []
    while len(problems) < _MOST_FAULTS:
        try:
            data = tomllib.loads("\n".join(lines))
        except (ValueError, RecursionError) as error:
            found = re.search(r" \(at line (\d+), column \d+\)", str(error))
            if not found:
                problems.append(
                    f"not valid TOML: {error}" + "; close every bracket and quote" * ("end of" in str(error))
                )
                break
            n = int(found[1])
            line = lines[n - 1].strip()
            if "\N{NO-BREAK SPACE}" in lines[n - 1]:  # pasted from a page
                lines[n - 1 :] = [later.replace("\N{NO-BREAK SPACE}", " ") for later in lines[n - 1 :]]
                continue
            problems.append(f"line {n}: not valid TOML: {line[:80]}: {_cause(line, str(error)[: found.start()])}")
            if (
                not _ENTRY.match(line)
                or line.count("[") != line.count("]")
                or re.search("Unclosed|overwrite", str(error))
            ):
                break
            lines[n - 1] = ""
        else:
            if not problems:
                return data
            break
    raise InputError(problems)


def _cause(line: str, said: str) -> str:
    if "overwrite" in said or "twice" in said:
        return "this is given twice; keep one, or write [[double brackets]] for each entry of a list"
    if "Unclosed array" in said:
        return "a comma or a closing bracket is missing, here or on the line above"
    code = line[:200].partition("#")[0].strip()
    return next((cause for pattern, cause in _CAUSES if re.search(pattern, code)), said[:1].lower() + said[1:])


def key_lines(text: str) -> dict[str, int]:
    """The line of each table and key of valid TOML, by its dotted name in small letters, such as "loads.0.along"."""
    bare = _STRING_OR_COMMENT.sub(lambda found: "_" + "\n" * found[0].count("\n"), text)
    places: dict[str, int] = {}
    entries: Counter[str] = Counter()
    table, depth = "", 0
    for n, (line, code) in enumerate(zip(text.lower().split("\n"), bare.split("\n"), strict=True), 1):
        if not depth and "[" in code and (found := _TABLE.match(line)):
            table = ""
            *parents, last = _names(found[2])
            for name in parents:
                table += f"{name}."
                table += f"{entries[table] - 1}." if table in entries else ""
            table += f"{last}."
            if found[1] == "[[":
                places.setdefault(table[:-1], n)
                entries[table] += 1
                table += f"{entries[table] - 1}."
            places[table[:-1]] = n
        elif not depth and "=" in code and (found := _ENTRY.match(line)):
            places[table + ".".join(_names(found[1]))] = n
        depth += code.count("[") - code.count("]")
    return places


def _names(key: str) -> list[str]:
    return [name.strip("\"'") for name in re.findall(_NAME, key)]


def place_of(problem: str) -> str:
    """The dotted key that a problem is about, in small letters."""
    if found := re.match(r"(?:(.*?): )?unknown key '(.*?)' \(", problem):
        return ".".join(filter(None, found.groups())).lower()
    return problem.partition(": ")[0].lower()


def line_of(place: str, lines: dict[str, int]) -> int | None:
    """The line of a key, or else of the nearest table or list that holds it."""
    while place and place not in lines:
        place = place.rpartition(".")[0]
    return lines.get(place)
