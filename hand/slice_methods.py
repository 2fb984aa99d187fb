"""The methods of slices in their textbook forms, with the columns of each.

They share no equation with the solver in `lem`, which they are there to check. V and H are a slice's vertical and level
forces, T = V sin a + H cos a drives it along its base, and b = l cos a.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..model import Floats, InputError, NoAnswerError
from .slice_table import Slices
from .working import Sheet

_CLOSE = 1e-6
_SUBSTITUTIONS = 8
_LEAST_M_ALPHA = 0.2

Columns = dict[str, Floats]


@dataclass(frozen=True)
class _Trial:
    """The columns for one trial factor. The last two resist and drive, and their sums' ratio is the computed factor."""

    columns: Columns
    m_alpha: Floats
    normal: Floats


def work(slices: Slices, method: str, side_force_angle: float, sheet: Sheet) -> float:
    """Write the tables and sums of a method on the sheet, and give its factor."""
    _tabulate(sheet, "Slices", _input_columns(slices, sheet), sums=False)
    with np.errstate(all="ignore"):
        if method in ("ordinary", "bishop"):
            return _by_moments(slices, sheet, iterate=method == "bishop")
        if method == "force-equilibrium":
            return _by_forces(slices, math.radians(side_force_angle), sheet)
        factor = _janbu(slices, sheet)
        return factor * _correction(slices, sheet) if method == "janbu-corrected" else factor


def _input_columns(s: Slices, sheet: Sheet) -> Columns:
    length, stress, force = sheet.units.length, sheet.units.stress, sheet.units.line_force
    columns = {f"W ({force})": s.weight, "α (°)": np.degrees(s.angle), f"l ({length})": s.length}
    columns |= {f"b ({length})": s.length * np.cos(s.angle), f"c ({stress})": s.cohesion}
    columns |= {"φ (°)": np.degrees(s.friction_angle), f"u ({stress})": s.pore_pressure}
    loads = {f"V ({force})": s.vertical, f"H ({force})": s.level, f"M ({force.replace('/', f'·{length}/')})": s.moment}
    return columns | (loads if _is_loaded(s) else {})


def _is_loaded(s: Slices) -> bool:
    return bool((s.vertical != s.weight).any() or s.level.any() or s.moment.any())


def _resolve_forces(s: Slices) -> tuple[Columns, Floats, Floats, Floats]:
    """The columns of the ordinary method; and T, N′ with no side forces, and the strength R under that."""
    sin, cos, loaded = np.sin(s.angle), np.cos(s.angle), _is_loaded(s)
    along, across = s.vertical * sin + s.level * cos, s.vertical * cos - s.level * sin
    normal = across - s.pore_pressure * s.length
    friction = normal * np.tan(s.friction_angle)
    strength = s.cohesion * s.length + friction
    columns = {"T = V sin α + H cos α" if loaded else "T = W sin α": along}
    columns |= {"V cos α − H sin α" if loaded else "W cos α": across, "u l": s.pore_pressure * s.length, "N′": normal}
    columns |= {"c l": s.cohesion * s.length, "N′ tan φ": friction, "R = c l + N′ tan φ": strength}
    return columns, along, normal, strength


def _upright(s: Slices) -> tuple[Columns, Floats]:
    """The columns that Bishop's and Janbu's methods share, and A, the strength as if the base were level."""
    width, weight = s.length * np.cos(s.angle), "V" if _is_loaded(s) else "W"
    friction = (s.vertical - s.pore_pressure * width) * np.tan(s.friction_angle)
    strength = s.cohesion * width + friction
    columns = {"u b": s.pore_pressure * width, "c b": s.cohesion * width, f"({weight} − u b) tan φ": friction}
    return columns | {"A, their sum": strength}, strength


def _m_alpha(s: Slices, factor: float, lean: float = 0.0) -> Floats:
    return np.asarray(np.cos(s.angle - lean) + np.sin(s.angle - lean) * np.tan(s.friction_angle) / factor)


def _normal(s: Slices, factor: float) -> Floats:
    """N′ from the vertical forces on a slice, with level side forces."""
    lifting = s.length * (s.pore_pressure * np.cos(s.angle) + s.cohesion * np.sin(s.angle) / factor)
    return np.asarray((s.vertical - lifting) / _m_alpha(s, factor))


def _by_moments(s: Slices, sheet: Sheet, *, iterate: bool) -> float:
    """Moments about the centre over the radius R. Where the table fixes the centre, each base has its own arms."""
    columns, along, plain, strength = _resolve_forces(s)
    share, offset, extra = np.ones_like(along), np.zeros_like(along), {}
    driving, label = along, next(iter(columns)).partition(" = ")[0]
    if s.arms is not None:
        radius = sheet.step("radius ρ", "from x, y and α", float(s.arms[0].max()), sheet.units.length)
        share, offset = s.arms[0] / radius, s.arms[1] / radius
        driving, label = share * along + s.moment / radius, "D"
        extra = {"r / ρ": share, "f / ρ": offset, "D = (T r + M) / ρ": driving}
    elif s.moment.any():
        raise InputError("x, y: the slices do not lie on a circle, so moments have no centre; use janbu")
    elif s.has_places:
        sheet.warn("method-limit", "x and y fix no centre; the method takes the slices to lie on a circle all the same")
    _require_driving(driving)
    arm = " r / ρ" * bool(extra)
    if not iterate:
        _tabulate(sheet, "Forces", columns | extra | {f"R{arm}": share * strength} if extra else columns)
        _warn(sheet, s, _Trial({}, np.ones_like(along), plain))
        return _ratio(sheet, {f"R{arm}": share * strength, label: driving})
    upright, level_strength = _upright(s)
    _tabulate(sheet, "Forces", dict([next(iter(columns.items()))]) | upright | extra)
    off_centre = bool(np.abs(offset).max() > 1e-3)

    def trial(factor: float) -> _Trial:
        m_alpha, normal = _m_alpha(s, factor), _normal(s, factor)
        turning = {"D + (N′ − V cos α + H sin α + u l) f / ρ": driving + (normal - plain) * offset}
        found = {"mα": m_alpha, "N′": normal, f"A{arm} / mα": share * level_strength / m_alpha}
        return _Trial(found | (turning if off_centre else {label: driving}), m_alpha, normal)

    sheet.define("mα", "cos α + sin α tan φ / F")
    return _iterate(sheet, s, trial, 0.0)


def _janbu(s: Slices, sheet: Sheet) -> float:
    upright, strength = _upright(s)
    driving = {"V tan α + H" if _is_loaded(s) else "W tan α": s.vertical * np.tan(s.angle) + s.level}
    _require_driving(*driving.values())
    _tabulate(sheet, "Forces", driving | upright)

    def trial(factor: float) -> _Trial:
        m_alpha, normal = _m_alpha(s, factor), _normal(s, factor)
        n_alpha = m_alpha * np.cos(s.angle)
        return _Trial({"nα": n_alpha, "N′": normal, "A / nα": strength / n_alpha} | driving, m_alpha, normal)

    sheet.define("nα", "cos α (cos α + sin α tan φ / F)")
    return _iterate(sheet, s, trial, 0.0)


def _correction(s: Slices, sheet: Sheet) -> float:
    """The slices are put end to end in the table's order, to find the depth d under the chord L."""
    x, y = np.cumsum(s.length * np.cos(s.angle)), np.cumsum(s.length * np.sin(s.angle))
    depth = sheet.step("d / L", "depth over chord", np.abs(x * y[-1] - y * x[-1]).max() / (x[-1] ** 2 + y[-1] ** 2))
    b, depth = 0.69 if not s.friction_angle.any() else 0.5 if s.cohesion.any() else 0.31, min(depth, 1 / 2.8)
    return sheet.step("Janbu's correction f0", f"1 + {b} (d/L − 1.4 (d/L)²)", 1 + b * (depth - 1.4 * depth**2))


def _by_forces(s: Slices, lean: float, sheet: Sheet) -> float:
    """The side force Z changes across a slice by (R / F - T) / m, and must come back to none."""
    if len(steep := np.flatnonzero(np.cos(s.angle - lean) <= 0)):
        raise InputError(f"side_force_angle: it leans past the normal to the base of slice {steep[0] + 1}")
    columns, along, plain, strength = _resolve_forces(s)
    _require_driving(along / np.cos(s.angle - lean))
    _tabulate(sheet, "Forces", columns)

    def trial(factor: float) -> _Trial:
        m = _m_alpha(s, factor, lean)
        change = (strength / factor - along) / m
        normal = plain - change * np.sin(s.angle - lean)
        return _Trial({"m": m, "ΔZ": change, "R / m": strength / m, "T / m": along / m}, m, normal)

    sheet.define("m", "cos(α − θ) + sin(α − θ) tan φ / F")
    sheet.define("ΔZ", "(R / F − T) / m")
    return _iterate(sheet, s, trial, lean)


def _iterate(sheet: Sheet, s: Slices, trial: Callable[[float], _Trial], lean: float) -> float:
    """Each computed factor is the next trial, as on paper. If that is slow, secants are taken within a bracket."""
    low, high = max(float(np.max(-np.tan(s.angle - lean) * np.tan(s.friction_angle))), 0.0), math.inf
    factor, history = max(1.0, 2 * low), list[tuple[float, float]]()
    for number in range(1, 61):
        found = trial(factor)
        _tabulate(sheet, f"Iteration {number}", {"Trial F": np.full_like(s.angle, factor)} | found.columns)
        *_, resisting, driving = (float(column.sum()) for column in found.columns.values())
        computed = resisting / driving if driving else math.inf
        history.append((factor, computed))
        if abs(computed - factor) <= _CLOSE * factor:
            trials, results = ([f"{value:.6f}" for value in column] for column in zip(*history, strict=True))
            sheet.tables["Iterations"] = {
                "Iteration": list(range(1, number + 1)),
                "Trial F": trials,
                "Computed F": results,
            }
            _warn(sheet, s, found, lean)
            return _ratio(sheet, dict(list(found.columns.items())[-2:]))
        low, high = (factor, high) if resisting > factor * driving else (low, factor)
        if number >= _SUBSTITUTIONS:
            before, miss = history[-2][0], computed - factor
            change = miss - history[-2][1] + before
            computed = factor - miss * (factor - before) / change if change else math.nan
        factor = computed if low < computed < high else (low + high) / 2 if high < math.inf else 2 * factor
        if not 1e-6 < factor < 1e6:
            break
    raise NoAnswerError(
        "no factor balances these slices with m-alpha positive on each; check their angles and pressures"
    )


def _ratio(sheet: Sheet, columns: Columns) -> float:
    resisting, driving = (
        sheet.step(name, f"Σ {label}", float(column.sum()), sheet.units.line_force)
        for name, (label, column) in zip(("resisting", "driving"), columns.items(), strict=True)
    )
    if resisting <= 0:
        raise NoAnswerError("the slices have no strength: the soil has none, or pore pressure lifts them")
    return sheet.step("F", "resisting / driving", resisting / driving)


def _require_driving(driving: Floats) -> None:
    if driving.sum() <= 1e-9 * np.abs(driving).sum():
        raise NoAnswerError("nothing drives these slices; base_angle is positive where the base rises towards the head")


def _warn(sheet: Sheet, s: Slices, found: _Trial, lean: float = 0.0) -> None:
    small = (found.m_alpha < _LEAST_M_ALPHA) & (s.angle < lean) & (s.cohesion + s.friction_angle > 0)
    for doubtful, text in (
        (small, f"m-alpha is under {_LEAST_M_ALPHA}, so the factor is unreliable"),
        ((found.normal < 0) & (s.friction_angle > 0), "N′ is negative, which takes from the strength"),
    ):
        if len(numbers := np.flatnonzero(doubtful) + 1):
            sheet.warn(
                "not-admissible", f"slice {numbers[0]}{f' and {len(numbers) - 1} more' * (len(numbers) > 1)}: {text}"
            )


def _tabulate(sheet: Sheet, name: str, columns: Columns, *, sums: bool = True) -> None:
    """Forces are summed in a last row, and ratios are not."""
    count = len(next(iter(columns.values())))
    table: dict[str, list[object]] = {"Slice": [*range(1, count + 1), *"Σ" * sums]}
    for label, column in columns.items():
        total = None if label in ("Trial F", "m", "mα", "nα", "r / ρ", "f / ρ") else float(column.sum())
        table[label] = [value if math.isfinite(value or 0) else None for value in (*column.tolist(), *[total] * sums)]
    sheet.tables[name] = table
