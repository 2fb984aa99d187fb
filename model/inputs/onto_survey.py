"""Keeping loads, bars and boundary lines on the ground that they were drawn on, once that has been smoothed."""

from typing import Any, TypeVar

import numpy as np
import shapely

from ..geometry.survey import Survey
from ..types import Floats
from .part import Part
from .tables import ModelTables

_P = TypeVar("_P", bound=Part)


def moved_onto_survey(model: ModelTables, survey: Survey) -> dict[str, Any]:
    """The model's keys that hold such lines, with the lines moved."""
    keys: dict[str, Any] = {"loads": tuple(_follow_survey(load, survey) for load in model.loads)}
    keys["reinforcement"] = tuple(_straight(bar, survey) for bar in model.reinforcement)
    keys["piles"] = tuple(_straight(pile, survey) for pile in model.piles)
    for key, parts in (("walls", model.walls), ("interfaces", model.interfaces)):
        keys[key] = tuple(_follow_survey(part, survey, generous=False) for part in parts)
    if model.seepage:
        lines = {
            key: tuple(_follow_survey(line, survey, generous=key == "boundaries") for line in parts)
            for key in ("boundaries", "barriers")
            if (parts := getattr(model.seepage, key))
        }
        keys["seepage"] = model.seepage.model_copy(update=lines)
    return keys


def _follow_survey(part: _P, survey: Survey, generous: bool = True) -> _P:
    keys = dict(part)
    if keys["along"] is None:
        return part.model_copy(update={"at": _points(survey.carry(np.array([keys["at"]]), generous=True))[0]})
    given = np.array(keys["along"])
    line = survey.carry(given, generous=generous)
    if len(np.unique(line, axis=0)) < 2:
        return part
    update: dict[str, Any] = {"along": _points(line)}
    if keys.get("heads"):
        stations = np.append(0.0, np.cumsum(np.hypot(*np.diff(given, axis=0).T)))
        at = shapely.line_locate_point(shapely.linestrings(given), shapely.points(line))
        update["heads"] = tuple(np.interp(at, stations, keys["heads"]).tolist())
    return part.model_copy(update=update)


def _straight(part: _P, survey: Survey) -> _P:
    """A bar moves with its ends, and the points between them in proportion."""
    if head := dict(part).get("head") if dict(part)["along"] is None else None:
        return part.model_copy(update={"head": _points(survey.carry(np.array([head])))[0]})
    given = np.array(dict(part)["along"])
    first, last = (survey.carry(end[None])[0] - end for end in given[[0, -1]])
    distance = np.hypot(*(given - given[0]).T)[:, None]
    return part.model_copy(update={"along": _points(given + first + (last - first) * distance / distance.max())})


def _points(line: Floats) -> tuple[tuple[float, float], ...]:
    return tuple((x, y) for x, y in line.tolist())
