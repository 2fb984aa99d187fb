"""Where a back analysis looks for its value."""

import numpy as np

from ...model import InputError, Model, own_value
from ...model.changes.varying import RISE, name_in

_STEPS = 9
_FIXED = {"friction_angle": 72.0, "suction_angle": 48.0, "kh": 1.0, "ru": 1.0}
_RISING = (
    "cohesion", "friction_angle", "adhesion", "tensile_capacity", "shear_capacity", "moment_capacity", "head_capacity",
    "bond", "bond_stress",
)  # fmt: skip
_TRENDS = dict.fromkeys(_RISING, 1) | {"kh": -1, "ru": -1, "spacing": -1}


def trend_of(key: str) -> int:
    """1 if the factor is known to rise with the value, -1 if to fall, and 0 if it may do both."""
    return _TRENDS.get(name_in(key), 0)


def steps_for(model: Model, key: str, between: tuple[float, float] | None) -> list[float]:
    """Rising values that span the range, with the model's own if that lies in it."""
    own = own_value(model, key)
    steps = _even(*between) if between else _usual(model, key, own)
    return sorted({*steps, *([own] if own is not None and min(steps) < own < max(steps) else [])})


def _even(low: float, high: float) -> list[float]:
    return [float(value) for value in np.linspace(low, high, _STEPS)]


def _usual(model: Model, key: str, own: float | None) -> list[float]:
    """Stresses are measured by the weight of the section's height, γH, and forces by γH²."""
    name = name_in(key)
    bottom, top = float(model.section.lower_left[1]), float(model.section.upper_right[1])
    weight = max(material.unit_weight or 0.0 for material in model.materials.values()) or model.water_unit_weight
    stress = weight * (top - bottom)
    if name in _FIXED:
        return _even(0.0, _FIXED[name])
    if key == RISE:
        levels = [y for _, y in model.water.table or ()] or [bottom]
        return _even(bottom - max(levels), top - min(levels))
    if name in ("level", "left_level", "right_level", "head", "heads") or (
        name == "table" and key.endswith(("1", "1]"))
    ):
        return _even(bottom, top)
    if name in ("cohesion", "adhesion", "pressure", "tensile_capacity", "shear_capacity"):
        scale = max(stress * (top - bottom if name.endswith("capacity") else 1.0), abs(own or 0.0))
        return [0.0, *(scale * 4.0**power for power in range(-4, 2))]
    if not own:
        raise InputError(f"{key}: the model has no value to start from; give a range, as in {key}=LOW:HIGH")
    return [own * share for share in (0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0, 8.0)]
