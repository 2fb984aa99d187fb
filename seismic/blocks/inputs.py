"""Checking what a sliding-block analysis is given. An option that its method cannot use is refused."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model import Floats, InputError
from .mass import Mass
from .motion import GRAVITY

_METHODS = ("rigid", "decoupled", "coupled")
_SOILS = ("linear", "equivalent-linear")
_USUAL_DAMPING = 0.05
_LONGEST_PERIOD = 100  # s; far beyond any slope


def yield_table(ky: float, ky_at: Sequence[tuple[float, float]]) -> Floats:
    """A row of slips in m, from zero, and a row of the yield accelerations at them in m/s²."""
    if not 0 < ky < math.inf:
        raise InputError(f"ky: expected a number above zero, not {ky:g}; at zero or less the slope fails unshaken")
    points = [(0.0, ky), *ky_at]
    for (slip_before, ky_before), (slip, value) in pairwise(points):
        if not slip_before < slip < math.inf:
            raise InputError(f"ky_at: displacements must rise from zero, but {slip:g} m follows {slip_before:g} m")
        if not 0 < value <= ky_before:
            raise InputError(f"ky_at: ky may only fall, and must stay above zero, but {value:g} follows {ky_before:g}")
    return np.array([[slip for slip, _ in points], [GRAVITY * value for _, value in points]])


def sliding_mass(
    method: str,
    height: float | None,
    vs_slope: float | None,
    vs_base: float | None,
    damping: float | None,
    soil: str | None,
    reference_strain: float | None,
) -> Mass | None:
    """The flexible mass, or None for a rigid one."""
    if method not in _METHODS:
        raise InputError(f"method: expected one of {', '.join(_METHODS)}, not {method!r}")
    needed = {"height": height, "vs_slope": vs_slope, "vs_base": vs_base}
    if method == "rigid":
        options = needed | {"damping": damping, "soil": soil, "reference_strain": reference_strain}
        if given := [name for name, value in options.items() if value is not None]:
            raise InputError([f"{name}: a rigid block cannot use it; choose decoupled or coupled" for name in given])
        return None

    problems = [
        f"{name}: the {method} method needs it" if value is None else f"{name}: must be above zero, not {value:g}"
        for name, value in needed.items()
        if value is None or not 0 < value < math.inf
    ]
    problems += _soil_problems(damping, soil, reference_strain)
    if problems or height is None or vs_slope is None or vs_base is None:
        raise InputError(problems)
    if (period := 4 * height / vs_slope) > _LONGEST_PERIOD:
        raise InputError(f"height: the period 4H/Vs comes to {period:.3g} s; check that the units are m and m/s")
    damping = _USUAL_DAMPING if damping is None else damping
    return Mass(float(height), float(vs_slope), float(vs_base), float(damping), reference_strain, method == "coupled")


def _soil_problems(damping: float | None, soil: str | None, reference_strain: float | None) -> list[str]:
    problems = []
    if damping is not None and not -1 < damping < 1:
        problems.append(f"damping: expected a fraction, as 0.05 for 5%, not {damping:g}")
    if soil is not None and soil not in _SOILS:
        problems.append(f"soil: expected {' or '.join(_SOILS)}, not {soil!r}")
    elif soil != "equivalent-linear":
        if reference_strain is not None:
            problems.append("reference_strain: linear soil cannot use it; choose equivalent-linear soil")
    elif reference_strain is None:
        problems.append("reference_strain: equivalent-linear soil needs it, as a fraction: 0.0005 for 0.05%")
    elif not 0 < reference_strain < 1:
        problems.append(f"reference_strain: expected a fraction, as 0.0005 for 0.05%, not {reference_strain:g}")
    return problems
