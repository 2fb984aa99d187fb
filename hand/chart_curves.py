"""The curves of the stability charts. Each point is a search on the user's slope, with a value or two changed."""

import math
from collections.abc import Sequence
from dataclasses import replace

from .simple_slope import SimpleSlope
from .working import Curves

_ANGLES = (10, 15, 20, 30, 40, 50, 55, 60, 70, 80, 90)
_FRICTION = 30.0
_TAN = math.tan(math.radians(_FRICTION))


def taylor_number(slope: SimpleSlope, factor: float) -> float:
    """c / (F γ H)."""
    return slope.cohesion / (factor * slope.unit_weight * slope.height)


def janbu_pressures(slope: SimpleSlope) -> tuple[float, float]:
    """Pd = γH + q - γw Hw, which drives, and Pe = γH + q - γw Hw', which gives friction."""
    outside, inside = slope.water or (0.0, 0.0)
    total, water = slope.unit_weight * slope.height + slope.surcharge, slope.water_unit_weight or 0.0
    return total - water * outside, total - water * inside


def by_depth(slope: SimpleSlope) -> Curves:
    """Taylor's number against the angle, with no friction, for firm ground at several depths."""
    depths = {f"D = {1 + share:g}": share * slope.height for share in (0, 0.25, 0.5, 1, 3)} | {"No limit": math.inf}
    return {
        name: [(angle, taylor_number(slope, slope.factor(angle=angle, base_depth=depth))) for angle in _angles(slope)]
        for name, depth in depths.items()
    }


def by_mobilised_friction(slope: SimpleSlope, own: float) -> Curves:
    """Taylor's number against the angle, for mobilised friction angles round the slope's `own`.

    A search gives a point at an angle that is not known beforehand, so the curves are interpolated between searches.
    """
    from scipy.interpolate import PchipInterpolator

    wanted = _nearest(range(5, 85, 5), own)
    curves: dict[str, list[tuple[float, float]]] = {f"φm = {phi:g}°": [] for phi in wanted}
    steepest = 90 if not slope.ru else max(slope.angle + 10, 40)
    for angle in (angle for angle in sorted({*_angles(slope), 25, 35}) if angle <= steepest):
        points = _mobilised_friction(replace(slope, angle=angle), math.tan(math.radians(wanted[-1])))
        if len(points) > 1:
            number = PchipInterpolator([x for x, _ in points], [y for _, y in points], extrapolate=False)
            for phi, curve in zip(wanted, curves.values(), strict=True):
                curve.append((angle, float(number(math.tan(math.radians(phi))))))
    return {name: [point for point in curve if math.isfinite(point[1])] for name, curve in curves.items()}


def _mobilised_friction(slope: SimpleSlope, most: float) -> list[tuple[float, float]]:
    """tan(φ) / F with Taylor's number, as the cohesion falls, until the first passes `most`."""
    points: list[tuple[float, float]] = []
    for ratio in (0.25, 0.6, 1.5, 3.5, 8, 20, 50, 150, 1000):
        trial = replace(slope, friction_angle=_FRICTION, cohesion=slope.unit_weight * slope.height * _TAN / ratio)
        if not _TAN / (factor := trial.factor()) > (points[-1][0] if points else 0):
            break
        points.append((_TAN / factor, taylor_number(trial, factor)))
        if points[-1][0] > most:
            break
    return points


def by_janbus_ratio(slope: SimpleSlope, own: float) -> Curves:
    """Janbu's number against cot(b), for values of λ round the slope's `own`."""
    driving, effective = janbu_pressures(slope)
    reach = max(5.0, 1.2 * slope.run / slope.height)
    runs = [reach * share for share in (0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1)]
    curves = {}
    for ratio in _nearest((0, 1, 2, 4, 6, 10, 15, 20, 30, 50, 100), own):
        soil = {"friction_angle": _FRICTION if ratio else 0.0, "cohesion": effective * _TAN / (ratio or 1)}
        factors = [slope.factor(angle=math.degrees(math.atan2(1, run)), **soil) for run in runs]
        numbers = zip(runs, (factor * driving / soil["cohesion"] for factor in factors), strict=True)
        # Where water pushes a skin off a steep face the number falls towards zero, off any logarithmic scale.
        curves[f"λ = {ratio:g}"] = [(run, number if number > 1 else math.nan) for run, number in numbers]
    return curves


def by_friction_in_drawdown(slope: SimpleSlope) -> Curves:
    """The factor against the share of the height that the water falls."""
    falls = (0, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1)
    return {
        f"φ = {phi:g}°": [
            (fall, slope.factor(friction_angle=phi, water=((1 - fall) * slope.height, slope.height))) for fall in falls
        ]
        for phi in _nearest(range(5, 85, 5), slope.friction_angle)
    }


def by_strength_gain(slope: SimpleSlope, own: float) -> Curves:
    """Hunter and Schuster's number against the angle, for values of M round the slope's `own`.

    The toe's strength is γ (H + H0), so that the number is the factor.
    """
    weight = slope.unit_weight
    return {
        f"M = {m:g}": [
            (angle, slope.factor(angle=angle, cohesion=weight * m * slope.height, gradient=weight))
            for angle in _angles(slope)
        ]
        for m in _nearest((0, 0.25, 0.5, 1, 2, 4, 10, 30), own)
    }


def _angles(slope: SimpleSlope) -> list[float]:
    return [*[slope.angle] * (slope.angle < _ANGLES[0]), *_ANGLES]


def _nearest(values: Sequence[float], own: float) -> Sequence[float]:
    """Six in a row, with `own` near their middle."""
    start = min(max(sum(value < own for value in values) - 3, 0), len(values) - 6)
    return values[start : start + 6]
