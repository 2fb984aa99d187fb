"""How far a doubt about the forces could move the factor, found by solving the same mass another way."""

from dataclasses import replace

import numpy as np

from ...model import Finding
from ..doubts import severity_of
from ..results import SliceTable, SurfaceResult
from ..slices import Circles, Frame, Slices, cut_slices, load_slices
from .definitions import SLICE_METHODS
from .solution import solve

_MOST_SIDE_SHEAR_EXCESS = 0.25
"""Beyond this a polyline's factor may be far out, even though every side force function gives the same."""
_SLIGHT = {"side_tension": 0.1, "base_tension": 0.2, "thrust_outside": 0.5}
"""Faults up to these, twice their limits, are routine where no other method can solve the mass to test them."""


def weighed(frame: Frame, slices: Slices, result: SurfaceResult, finding: Finding) -> Finding:
    """A finding of tension at the crest or of inadmissible forces: a note, unless it could matter to the factor."""
    method, factor, checks, table = result.method, result.factor_of_safety, result.admissibility, result.slices
    if factor is None or checks is None or table is None:
        return finding
    if finding.code == "crest-tension":
        depth = min(checks.crest_tension_depth, _rankine_depth(table, factor))
        other = factor * _gain_from_crack(frame, slices, depth)
        advice = f"; with one {depth:.2g} {frame.site.model.unit_names.length} deep"
    elif finding.code == "not-admissible":
        other, name = _by_other_side_forces(frame, slices, method)
        sheared = not isinstance(slices.shapes, Circles) and (checks.side_shear_excess or 0) > _MOST_SIDE_SHEAR_EXCESS
        if np.isnan(other) and all(getattr(checks, name) <= _SLIGHT.get(name, -np.inf) for name in checks.faults):
            other = factor
        if sheared or "m_alpha" in checks.faults or np.isnan(other):
            return Finding(finding.code, f"{finding}. Check the factor with finite elements")
        advice = f". Compare with finite elements; by {name}"
    else:
        return finding
    if severity_of(frame.site.model, factor, other) == "note":
        return Finding(finding.code, finding, "note")
    return Finding(finding.code, f"{finding}{advice} the factor on this surface is about {other:.3f}")


def _rankine_depth(table: SliceTable, factor: float) -> float:
    """How deep a crack can stand open at the head: 2 c tan(45° + phi / 2) / gamma, with the mobilised strength."""
    friction = np.tan(np.radians(table.friction_angle)) / factor
    stress = 2 * table.cohesion / factor * (friction + np.hypot(1, friction))
    closed = np.flatnonzero(table.weight >= stress * table.width)
    return float(table.height[closed[-1]]) if len(closed) else np.inf


def _gain_from_crack(frame: Frame, slices: Slices, depth: float) -> float:
    """The ratio of the simplified factors with a crack of this depth and without. A crack never helps."""
    deep = slices.live[0] & ((slices.top - slices.y)[0] >= depth * (1 - 1e-9))
    cracked = cut_slices(frame, replace(slices.shapes, end=slices.x[:, deep][:, -1:]), int(slices.live.sum()))
    simple = "bishop" if isinstance(slices.shapes, Circles) else "janbu"
    return float(np.fmin(_factor(frame, cracked, simple) / _factor(frame, slices, simple), 1.0))


def _by_other_side_forces(frame: Frame, slices: Slices, method: str) -> tuple[float, str]:
    """The factor by the first other method that has one, among those that balance moments."""
    names = ("bishop",) * isinstance(slices.shapes, Circles) + ("spencer", "morgenstern-price", "sarma")
    for name in names:
        if name != method and np.isfinite(other := _factor(frame, slices, name)):
            return other, name
    return np.nan, ""


def _factor(frame: Frame, slices: Slices, method: str) -> np.float64:
    return np.float64(solve(frame, slices, load_slices(frame, slices), SLICE_METHODS[method]).factor[0])
