"""How a study says which shape of slip surface gave its factors."""

from collections.abc import Iterable

from ..analyses.shapes import MARGIN
from ..model import Model, SearchShape
from .wording import search_text


def shape_name(search: SearchShape | None) -> str:
    """In a table; nothing for finite elements and for given surfaces."""
    return {"circular": "circle", "noncircular": "non-circular", None: ""}[search]


def shapes_text(method: str, shapes: Iterable[SearchShape | None], model: Model) -> str:
    """How the factors were found, from the shape that gave each."""
    used = set(shapes) - {None}
    if len(used) > 1:
        return (
            "Each factor is that of a new search. A non-circular surface governs somewhere in the study, so the lower "
            f"of both shapes is given wherever they could differ by {MARGIN:.0%}."
        )
    return search_text(method, next(iter(used), None), model)
