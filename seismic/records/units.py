"""Units of acceleration, and finding them in a header."""

import re

from ...model import InputError

GRAVITY = 9.80665
"""m/s²"""

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
IN_G = {"g": 1.0, "%g": 0.01, "mg": 0.001} | {f"{length}/s2": size / GRAVITY for length, size in _METRES.items()}

_LENGTH = r"(?<![a-zµμ])(mm|cm|m|ft|in)"
_SECOND = r"s(?:ec(?:ond)?)?"
_SQUARED = rf"(?:\s*/\s*{_SECOND}\s*(?:(?:\^|\*\*)?\s*[2²]|[/*]\s*{_SECOND}|s)|[ .·*]?s\^?(?:-2|⁻²)|[_p]s2|_s_s)"
_ACCELERATION = re.compile(rf"{_LENGTH}{_SQUARED}(?![a-z\d])")
_GAL = re.compile(r"(?<![a-z])gals?(?![a-z])")
# A lone g counts only where a unit would stand: "scaled to 0.4 g" and "station G" name none.
_G = re.compile(
    r"(?:^|[(\[_]|\bin |\bunits?(?: of)?[ :=]+|\bacc[a-z.]*[ ,:/]+)\s*(%\s?|m|milli-?)?g(?:'?s)?(?![\w/*-])"
)
_NOT_ACCELERATION = re.compile(
    rf"(?<![a-z])(vel(oc\w*)?|disp(l\w*)?)(?![a-z])|{_LENGTH}\s*/\s*{_SECOND}\b|[(\[][cm]?m[)\]]"
)


def units_in(text: str) -> set[str]:
    """Each unit of acceleration that the text names, as a key of `IN_G`."""
    text = text.lower().strip()
    found = {f"{length}/s2" for length in _ACCELERATION.findall(text)}
    found |= {"cm/s2"} if _GAL.search(text) else set()
    return found | {prefix[:1] + "g" for prefix in _G.findall(text)}


def names_another_quantity(text: str) -> bool:
    """Whether the text speaks of velocity or displacement, and not of acceleration."""
    return not units_in(text) and "acc" not in text.lower() and bool(_NOT_ACCELERATION.search(text.lower()))


def unit_named(name: str) -> str:
    """The key of `IN_G` for a unit as a user typed it."""
    text = name.lower().strip()
    if not any(pattern.fullmatch(text) for pattern in (_ACCELERATION, _GAL, _G)):
        raise InputError(f"units: {name!r} is not a known unit of acceleration; use {', '.join(IN_G)} or gal")
    return units_in(text).pop()
