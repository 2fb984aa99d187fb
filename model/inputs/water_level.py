"""Two keys that are in no file, and move the water table: `water.level` and `water.rise`."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from ..errors import InputError
from .tables import ModelTables

LEVEL, RISE = "water.level", "water.rise"


def split_water_moves(values: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The model's own keys, and those that move the table. These come last, so that it spans the section as changed."""
    moves = {key: values[key] for key in (LEVEL, RISE) if key in values}
    return {key: value for key, value in values.items() if key not in moves}, moves


def water_level(model: ModelTables) -> float | None:
    """The elevation of the table, if there is one and it is level."""
    levels = {y for _, y in model.water.table or ()}
    return levels.pop() if len(levels) == 1 else None


def moved_table(model: ModelTables, moves: Mapping[str, Any]) -> list[tuple[float, float]]:
    """The table at its new level, and then raised."""
    for key, value in moves.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{key}: expected a number, not {value!r:.60}")
        if model.seepage or model.water.grid:
            source = "a grid of readings"
            if model.seepage:
                sides = [side for side in ("left_level", "right_level") if getattr(model.seepage, side) is not None]
                source = f"seepage; vary a head, such as seepage.{sides[0] if sides else 'boundaries.0.head'}"
            raise InputError(f"{key}: this model has no water table to move, since its water comes from {source}")
    table = model.water.table
    if LEVEL in moves:
        if table is not None and water_level(model) is None:
            raise InputError(f"{LEVEL}: the model's water table is not level; {RISE} moves it and keeps its shape")
        table = [(float(corner[0]), moves[LEVEL]) for corner in (model.section.lower_left, model.section.upper_right)]
    if table is None:
        raise InputError(f"{RISE}: the model has no water.table to raise; {LEVEL} makes a level one")
    return [(x, float(y + moves.get(RISE, 0.0))) for x, y in table]
