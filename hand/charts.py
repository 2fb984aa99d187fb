"""The classical stability charts, computed by searching circles with Bishop's method.

Each takes the slope's `angle`, or a `target` factor for which it finds the steepest. `base_depth` is that of firm
ground below the toe. The answers are `factor_of_safety`, `stability_number`, `angle`, and the circle as `surface`.
"""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from ..model import InputError, NoAnswerError
from . import chart_curves as curves
from .simple_slope import DEPTHS, SimpleSlope
from .working import Graph, Sheet, Working

_ANGLE = "Slope angle (°)"
_TRIED = (1.0, 5.0, 10.0, 20.0, 30.0, 45.0, 60.0, 75.0, 90.0)


def taylor_chart(
    *, height: float, unit_weight: float, cohesion: float, friction_angle: float = 0.0, angle: float | None = None,
    target: float | None = None, base_depth: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """A uniform slope with no pore pressure. The number is c / (F γ H).

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    angle
        Of the face, in degrees.
    target
        In place of `angle`: the factor of safety for which to find the steepest face.
    base_depth
        Of firm ground below the toe, in m or ft; no limit when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `stability_number`, `angle` and the circle as `surface`.
    """
    sheet = Sheet("Taylor's chart", units)
    slope = _slope(sheet, height, unit_weight, base_depth)
    return _by_taylors_number(sheet, _of_soil(sheet, slope, cohesion, friction_angle), angle, target)


def spencer_chart(
    *, height: float, unit_weight: float, cohesion: float, friction_angle: float, ru: float = 0.0,
    angle: float | None = None, target: float | None = None, base_depth: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """A uniform slope whose pore pressure is `ru` times the vertical stress. The number is c / (F γ H).

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    ru
        The pore pressure over the vertical stress.
    angle
        Of the face, in degrees.
    target
        In place of `angle`: the factor of safety for which to find the steepest face.
    base_depth
        Of firm ground below the toe, in m or ft; no limit when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `stability_number`, `angle` and the circle as `surface`.
    """
    sheet = Sheet("Spencer's chart", units)
    slope = _of_soil(sheet, _slope(sheet, height, unit_weight, base_depth), cohesion, friction_angle)
    return _by_taylors_number(sheet, replace(slope, ru=sheet.given("ru", ru, least=0, below=1)), angle, target)


def janbu_chart(
    *, height: float, unit_weight: float, cohesion: float, friction_angle: float = 0.0, angle: float | None = None,
    target: float | None = None, base_depth: float | None = None, surcharge: float = 0.0,
    water_outside: float | None = None, water_inside: float | None = None, crack_depth: float = 0.0,
    crack_water: float = 0.0, water_unit_weight: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """A slope with a surcharge, water and a crack. The number is F (γH + q - γw Hw) / c.

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    angle
        Of the face, in degrees.
    target
        In place of `angle`: the factor of safety for which to find the steepest face.
    base_depth
        Of firm ground below the toe, in m or ft; no limit when absent.
    surcharge
        q, on the whole crest, in kPa or psf.
    water_outside, water_inside
        The heights above the toe of free water, Hw, and of the water table under the crest, in m or ft. The second is
        the first unless given. With neither, the slope is dry.
    crack_depth
        Of a tension crack behind the crest, in m or ft.
    crack_water
        The depth of water in that crack, in m or ft.
    water_unit_weight
        In kN/m³ or pcf; 9.81 or 62.4 when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `stability_number`, `angle` and the circle as `surface`.
    """
    sheet = Sheet("Janbu's chart", units)
    stress = sheet.units.stress
    slope = _of_soil(sheet, _slope(sheet, height, unit_weight, base_depth), cohesion, friction_angle)
    slope = replace(slope, surcharge=sheet.given("surcharge", surcharge, stress, least=0))
    if crack_depth or crack_water:
        sheet.given("crack_depth", crack_depth, sheet.units.length, above=0, below=height)
        slope = replace(slope, crack=(crack_depth, _up_to(sheet, "crack_water", crack_water, crack_depth)))
    if (water_outside, water_inside) != (None, None):
        outside = _up_to(sheet, "water_outside", water_outside or 0.0, height)
        inside = _up_to(sheet, "water_inside", outside if water_inside is None else water_inside, height)
        slope = replace(slope, water=(outside, inside))
    if slope.water or crack_water:
        slope = _with_water(sheet, slope, water_unit_weight)
    driving, effective = curves.janbu_pressures(slope)
    sheet.step("Pd", "γH + q − γw Hw", driving, stress)
    sheet.step("Pe", "γH + q − γw Hw′", effective, stress)
    ratio = sheet.step("λ", "Pe tan φ / c", effective * math.tan(math.radians(friction_angle)) / cohesion)
    slope, factor, found = _solve_chart(sheet, slope, angle, target)
    number = sheet.step("stability number N", "F Pd / c", factor * driving / cohesion)
    caption = "With this slope's surcharge, water, crack and base, in proportion to its height and weight."
    drawn, mark = partial(curves.by_janbus_ratio, slope, ratio), (slope.run / height, number)
    axes = ("Run for each unit of rise, cot b", "Stability number, F Pd / c")
    sheet.graph = Graph(sheet.title, caption, axes, drawn, mark, f"This slope, λ = {ratio:.3g}", "log")
    return sheet.done(stability_number=number, **found)


def morgenstern_chart(
    *, height: float, unit_weight: float, cohesion: float, friction_angle: float, drawdown: float,
    angle: float | None = None, target: float | None = None, water_unit_weight: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """A drowned slope on firm ground, just after the water falls by `drawdown` from its crest. The number is c / (γ H).

    The pore pressure falls by the weight of the water taken from above it (B-bar is 1), and none drains.

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    drawdown
        How far the water falls from the crest, in m or ft.
    angle
        Of the face, in degrees.
    target
        In place of `angle`: the factor of safety for which to find the steepest face.
    water_unit_weight
        In kN/m³ or pcf; 9.81 or 62.4 when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `stability_number`, `angle` and the circle as `surface`.
    """
    sheet = Sheet("Morgenstern's chart", units)
    slope = _of_soil(sheet, replace(_slope(sheet, height, unit_weight, None), base_depth=0.0), cohesion, friction_angle)
    slope = replace(slope, water=(height - _up_to(sheet, "drawdown", drawdown, height), height))
    slope = _with_water(sheet, slope, water_unit_weight)
    share = sheet.step("drawdown ratio", "L / H", drawdown / height)
    number = sheet.step("stability number", "c / (γ H)", curves.taylor_number(slope, 1.0))
    slope, factor, found = _solve_chart(sheet, slope, angle, target)
    caption = f"For a slope of {slope.angle:.3g}° with c / (γ H) = {number:.3g}."
    axes, drawn = ("Drawdown ratio, L / H", "Factor of safety"), partial(curves.by_friction_in_drawdown, slope)
    sheet.graph = Graph(sheet.title, caption, axes, drawn, (share, factor), f"This slope, φ = {friction_angle:.3g}°")
    return sheet.done(stability_number=number, **found)


def hunter_schuster_chart(
    *, height: float, unit_weight: float, crest_strength: float, toe_strength: float, angle: float | None = None,
    target: float | None = None, base_depth: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """A cut in clay whose su grows with depth, from none at H0 above the crest. The number is F γ (H + H0) / cb.

    cb is the `toe_strength`. For a slope under water, give the buoyant unit weight.

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    crest_strength, toe_strength
        su at the level of the crest and of the toe, in kPa or psf.
    angle
        Of the face, in degrees.
    target
        In place of `angle`: the factor of safety for which to find the steepest face.
    base_depth
        Of firm ground below the toe, in m or ft; no limit when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `stability_number`, `angle` and the circle as `surface`.
    """
    sheet = Sheet("Hunter and Schuster's chart", units)
    slope = _slope(sheet, height, unit_weight, base_depth)
    sheet.given("crest_strength", crest_strength, sheet.units.stress, least=0)
    gain = sheet.given("toe_strength", toe_strength, sheet.units.stress, above=crest_strength) - crest_strength
    above = sheet.step("H0", "H ct / (cb − ct)", height * crest_strength / gain, sheet.units.length)
    ratio = sheet.step("M", "H0 / H", above / height)
    slope, factor, found = _solve_chart(
        sheet, replace(slope, cohesion=crest_strength, gradient=gain / height), angle, target
    )
    number = sheet.step(
        "stability number N", "F γ (H + H0) / cb", factor * unit_weight * (height + above) / toe_strength
    )
    axes, drawn = (_ANGLE, "Stability number, F γ (H + H0) / cb"), partial(curves.by_strength_gain, slope, ratio)
    caption = "M is H0 / H, and the strength would be none at H0 above the crest."
    sheet.graph = Graph(sheet.title, caption, axes, drawn, (slope.angle, number), f"This slope, M = {ratio:.3g}", "log")
    return sheet.done(stability_number=number, **found)


def _by_taylors_number(sheet: Sheet, slope: SimpleSlope, angle: float | None, target: float | None) -> Working:
    slope, factor, found = _solve_chart(sheet, slope, angle, target)
    number = sheet.step("stability number N", "c / (F γ H)", curves.taylor_number(slope, factor))
    if slope.friction_angle:
        mobilised = math.degrees(math.atan(math.tan(math.radians(slope.friction_angle)) / factor))
        label = f"This slope, φm = {sheet.step('mobilised friction φm', 'atan(tan φ / F)', mobilised, '°'):.3g}°"
        caption, drawn = f"For ru = {slope.ru:g}.", partial(curves.by_mobilised_friction, slope, mobilised)
        caption += " φm is the mobilised friction angle, atan(tan φ / F)."
    else:
        label, drawn = "This slope", partial(curves.by_depth, slope)
        caption = "For φ = 0. D is the depth of firm ground below the crest, over the height."
    axes = (_ANGLE, "Stability number, c / (F γ H)")
    sheet.graph = Graph(sheet.title, caption, axes, drawn, (slope.angle, number), label)
    return sheet.done(stability_number=number, **found)


def _slope(sheet: Sheet, height: float, unit_weight: float, base_depth: float | None) -> SimpleSlope:
    """With no strength as yet, and a vertical face."""
    sheet.given("height", height, sheet.units.length, above=0)
    sheet.given("unit_weight", unit_weight, sheet.units.unit_weight, above=0)
    depth = math.inf if base_depth is None else sheet.given("base_depth", base_depth, sheet.units.length, least=0)
    # A sliver of soil under the toe is too thin to draw, and changes nothing.
    return SimpleSlope(height, 90.0, unit_weight, 0.0, base_depth=depth * (depth > 2e-3 * height), units=sheet.system)


def _of_soil(sheet: Sheet, slope: SimpleSlope, cohesion: float, friction_angle: float) -> SimpleSlope:
    if cohesion == 0:
        raise InputError("cohesion: the charts need some; with none, the face slides as an infinite slope")
    sheet.given("cohesion", cohesion, sheet.units.stress, above=0)
    sheet.given("friction_angle", friction_angle, "°", least=0, below=90)
    return replace(slope, cohesion=cohesion, friction_angle=friction_angle)


def _with_water(sheet: Sheet, slope: SimpleSlope, given: float | None) -> SimpleSlope:
    if (weight := sheet.water_weight(given)) >= slope.unit_weight:
        raise InputError(f"unit_weight: with water it is the total one, and should be greater than water's, {weight:g}")
    return replace(slope, water_unit_weight=weight)


def _up_to(sheet: Sheet, name: str, length: float, most: float) -> float:
    if length > most:
        raise InputError(f"{name}: should be from 0 to {most:g}, not {length:g}")
    return sheet.given(name, length, sheet.units.length, least=0)


def _solve_chart(
    sheet: Sheet, slope: SimpleSlope, angle: float | None, target: float | None
) -> tuple[SimpleSlope, float, dict[str, Any]]:
    """The slope at its angle, its factor, and the answers that every chart gives."""
    if angle is not None and target is None:
        if not _TRIED[0] <= angle <= 90:
            raise InputError(f"angle: should be from {_TRIED[0]:g} to 90 degrees, not {angle:g}")
        angle = sheet.given("angle", angle, "°")
    elif angle is None and target is not None:
        angle = _steepest(sheet, slope, sheet.given("target", target, above=0))
    else:
        raise InputError("angle: give either it, or the target factor for which to find the steepest")
    slope = replace(slope, angle=angle)
    circle, sheet.model = slope.critical()
    surface, length, near = circle.surface, sheet.units.length, 0.01 * slope.height
    center, radius, factor = surface.center or (math.nan,) * 2, surface.radius, circle.factor_of_safety
    (x, y), lowest = surface.points[0], surface.points[:, 1].min()
    sheet.remark("critical circle", "base circle" if x < -near else "face circle" if y > near else "toe circle")
    sheet.step("centre x", "from the toe, into the slope", center[0], length)
    sheet.step("centre y", "above the toe", center[1], length)
    sheet.step("radius", "by search", radius or math.nan, length)
    if surface.depth < 1.25 * slope.crack[0]:
        sheet.warn("local-failure", "the critical mass is a thin slab in front of the crack; deeper circles are safer")
    elif surface.area < (0.1 * slope.height) ** 2:
        sheet.warn("local-failure", "the critical mass is tiny; larger circles are safer")
    if slope.angle > 70 and slope.friction_angle:
        sheet.warn(
            "method-limit", "on so steep a face with friction, Bishop's method gives less than the printed charts"
        )
    if -lowest > 0.9 * DEPTHS[-1] * slope.height:
        sheet.warn(
            "reaches-base", f"the circle is as deep as any tried, {DEPTHS[-1]:g} heights; give the true base_depth"
        )
    sheet.warnings += [
        *sheet.model.warnings,
        *(text for text in circle.warnings if text.code in ("not-admissible", "minimum-too-high")),
    ]
    factor = sheet.step("factor of safety F", "least circle, by Bishop's method", factor or math.nan)
    return slope, factor, {"factor_of_safety": factor, "angle": angle, "surface": surface.to_dict()}


def _steepest(sheet: Sheet, slope: SimpleSlope, target: float) -> float:
    from ..analyses.factor import Factor
    from ..analyses.inversion import Inversion

    def factor_at(angle: float) -> Factor:
        try:
            return Factor(replace(slope, angle=angle).critical()[0].factor_of_safety)
        except NoAnswerError as error:
            return Factor(None, str(error))

    if slope.factor(angle=90.0) >= target:
        sheet.warn("search-limit", "even a vertical face has the target factor")
        return sheet.step("steepest angle", "", 90.0, "°")
    root = Inversion("angle", factor_at, target, _TRIED).solve(None, -1)
    return sheet.step("steepest angle", "at which F is the target", root.value, "°")
