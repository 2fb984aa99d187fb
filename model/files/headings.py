"""What the heading of a table's column may say: the column's other names, and its unit."""

import re

from ..units import Units

_OTHER_NAMES = {
    "x": ("station", "offset", "distance", "chainage"),
    "y": ("z", "elevation", "elev", "level"),
    "u": ("pore_pressure", "pressure"),
    "weight": ("w",),
    "base_angle": ("alpha", "α"),
    "base_length": ("l", "length"),
    "width": ("b",),
    "cohesion": ("c", "su", "cu"),
    "friction_angle": ("phi", "φ", "ϕ"),
    "pore_pressure": ("u",),
    "a0": ("a+",),
    "a180": ("a-",),
}
_QUANTITIES = {
    **dict.fromkeys(("x", "y", "depth", "base_length", "width", "suction_head"), "length"),
    **dict.fromkeys(("u", "normal_stress", "shear_strength", "cohesion", "pore_pressure"), "stress"),
    **dict.fromkeys(("base_angle", "friction_angle"), "angle"),
    "weight": "line_force",
}
_LENGTH_OR_STRESS = r"[mc]?m|ft|feet|in|[km]?pa|(?:kn|t)/m[2²]|[pkt]sf|psi|bar"
_STATED = {"angle": r"rad(?:ians)?|%", "line_force": r"(?:[km]n|t|kg|lb[fs]?|k|kips?|tons?)(?:/m|/ft)?"}
_SAME_UNIT = {"feet": "ft", "kn/m2": "kpa", "kn/m²": "kpa", "kn": "kn/m"}
_SAME_UNIT |= {f"{pounds}{per}": "lbf/ft" for pounds in ("lb", "lbf", "lbs") for per in ("", "/ft")}


def is_heading_of(heading: str, column: str) -> bool:
    """Whether a heading is that of the column, whatever its letter case, its unit, or a prime."""
    name = re.split(r"[(\[]", heading)[0].strip().lower().replace(" ", "_").rstrip("'′’")  # noqa: RUF001
    return name in (column, *_OTHER_NAMES.get(column, ()))


def unit_missed(heading: str, column: str, units: Units) -> str | None:
    """The unit that the column must have, if its heading states another."""
    quantity = _QUANTITIES.get(column, "")
    found = re.search(rf"(?:^|[(\[ _])({_STATED.get(quantity, _LENGTH_OR_STRESS)})[)\]]?$", heading.lower())
    if not (quantity and found):
        return None
    wanted: str = getattr(units, quantity, "degrees")
    return None if _SAME_UNIT.get(found[1], found[1]) == wanted.lower() else wanted
