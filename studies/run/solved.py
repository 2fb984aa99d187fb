"""Finite-element results that load cases share, such as those of two faces under the same water."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from ...model import Model, Site

Found = TypeVar("Found")

_UNREAD: dict[str, Any] = {
    **dict.fromkeys(("title", "required_factor", "load_cases", "scenarios", "uncertain", "drawdown"), True),
    "search": {"facing", "shape"},
}
"""The keys that change no finite-element factor and no seepage."""


def condition_of(model: Model) -> str:
    """The same text for models that differ only in which face is asked for, or in what is required of it."""
    return json.dumps(model.model_dump(exclude=_UNREAD), default=str)


class Solved:
    """Results by the name of the analysis and the condition of the model. Each is found once."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, str], Any] = {}

    def once(self, name: str, model: Model, solve: Callable[[], Found]) -> Found:
        """What `solve` gives, or gave before."""
        if (key := (name, condition_of(model))) not in self._found:
            self._found[key] = solve()
        found: Found = self._found[key]
        return found

    def once_on(self, name: str, site: Site, solve: Callable[[], Found]) -> Found:
        """The same for a site, part of which may be held firm."""
        return self.once(f"{name}, holding {site.firm_ground}", site.model, solve)
