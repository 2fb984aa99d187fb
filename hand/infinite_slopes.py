"""The infinite slope: a slip plane parallel to the face, shallow beside its length."""

from math import atan, cos, degrees, radians, tan

from ..model import InputError, NoAnswerError
from .working import Sheet, Working


def infinite_slope(
    *, angle: float, depth: float, unit_weight: float, cohesion: float = 0.0, friction_angle: float | None = None,
    target: float | None = None, water_ratio: float = 0.0, ru: float = 0.0, suction: float = 0.0,
    suction_share: float | None = None, kh: float = 0.0, saturated_unit_weight: float | None = None,
    water_unit_weight: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """F = (c + σ′ tan φ) / τ on a plane parallel to the face, by the statics of a column of soil.

    Parameters
    ----------
    angle
        Of the face, in degrees.
    depth
        Of the plane, measured vertically, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    target
        In place of `friction_angle`: the factor of safety for which to find it.
    water_ratio
        The share of the depth that is under a water table, with seepage parallel to the face.
    ru
        The pore pressure over the vertical stress.
    suction, suction_share
        The suction on the plane, positive, in kPa or psf; and the share of it that adds to σ′.
    kh
        The horizontal seismic coefficient, out of the slope.
    saturated_unit_weight
        Under the water table, in kN/m³ or pcf.
    water_unit_weight
        In kN/m³ or pcf; 9.81 or 62.4 when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `friction_angle`, `critical_depth` and `yield_coefficient`.
    """
    if (friction_angle is None) == (target is None):
        raise InputError("friction_angle: give either it, or the target factor for which to find it")
    if sum(map(bool, (water_ratio, ru, suction))) > 1:
        raise InputError("water_ratio, ru, suction: give only one of them")
    sheet = Sheet("Infinite slope", units)
    stress = sheet.units.stress
    b = radians(sheet.given("angle", angle, "°", above=0, below=90))
    sheet.given("depth", depth, sheet.units.length, above=0)
    sheet.given("cohesion", cohesion, stress, least=0)
    sheet.given("kh", kh, least=0)
    vertical = _vertical_stress(sheet, depth, unit_weight, saturated_unit_weight, water_ratio)
    across = vertical * cos(b) ** 2
    normal = sheet.step("normal stress σ", "σv cos²b (1 − kh tan b)", across * (1 - kh * tan(b)), stress)
    shear = sheet.step("shear stress τ", "σv cos²b (tan b + kh)", across * (tan(b) + kh), stress)
    held = _suction_stress(sheet, suction, suction_share)
    u = -held
    if water_ratio:
        water = sheet.water_weight(water_unit_weight)
        u = sheet.step("pore pressure u", "m γw z cos²b", water_ratio * water * depth * cos(b) ** 2, stress)
    elif ru:
        u = sheet.step("pore pressure u", "ru σv", sheet.given("ru", ru, least=0, below=1) * vertical, stress)
    effective = sheet.step("effective stress σ′", "σ + α s" if suction else "σ − u", normal - u, stress)
    if effective <= 0 and friction_angle != 0:
        raise NoAnswerError("effective stress: there is none on the plane, so the water or kh lifts the soil off it")
    if target is not None:
        friction_angle = _friction_needed(sheet, target, cohesion, shear, effective)
    else:
        friction_angle = sheet.given("friction_angle", friction_angle or 0.0, "°", least=0, below=90)
    friction = tan(radians(friction_angle))
    factor = sheet.step("factor of safety", "(c + σ′ tan φ) / τ", (cohesion + effective * friction) / shear)

    critical, ky = None, None
    # Suction, like cohesion, stays the same at every depth; all else grows in proportion.
    deficit = shear - (effective - held) * friction
    if deficit > 1e-12 * shear:
        reach = depth * (cohesion + held * friction) / deficit
        formula = "z (c + α s tan φ) / (τ − σ tan φ)" if suction else "z c / (τ − σ′ tan φ)"
        critical = sheet.step("critical depth", formula, reach, sheet.units.length)
    else:
        sheet.remark("critical depth", "none: friction alone holds the slope")
    more = (factor - 1) * shear / (across * (1 + tan(b) * friction))
    if kh + more < -1e-12:
        sheet.remark("yield coefficient", "none: the slope fails with no earthquake")
    elif friction and more * across * tan(b) > effective:
        sheet.remark("yield coefficient", "none: the soil lifts off the plane first")
    else:
        ky = sheet.step("yield coefficient", "kh + (F − 1) τ / (σv cos²b (1 + tan b tan φ))", max(kh + more, 0.0))
    return sheet.done(
        factor_of_safety=factor, friction_angle=friction_angle, critical_depth=critical, yield_coefficient=ky
    )


def _vertical_stress(sheet: Sheet, depth: float, moist: float, saturated: float | None, ratio: float) -> float:
    if not 0 <= ratio <= 1:
        raise InputError(f"water_ratio: should be from 0 to 1, not {ratio:g}")
    sheet.given("unit_weight", moist, sheet.units.unit_weight, above=0)
    if ratio:
        sheet.given("water_ratio", ratio)
    if saturated is None:
        return sheet.step("vertical stress σv", "γ z", moist * depth, sheet.units.stress)
    if not ratio:
        raise InputError("saturated_unit_weight: it applies under a water table, so give water_ratio too")
    sheet.given("saturated_unit_weight", saturated, sheet.units.unit_weight, least=moist)
    mean = (1 - ratio) * moist + ratio * saturated
    return sheet.step("vertical stress σv", "((1 − m) γ + m γsat) z", mean * depth, sheet.units.stress)


def _suction_stress(sheet: Sheet, suction: float, share: float | None) -> float:
    if not suction:
        return 0.0
    sheet.given("suction", suction, sheet.units.stress, least=0)
    if share is None or not 0 <= share <= 1:
        raise InputError("suction_share: give the share of the suction that acts on the soil, from 0 to 1")
    return sheet.step("suction stress", "α s", sheet.given("suction_share", share) * suction, sheet.units.stress)


def _friction_needed(sheet: Sheet, target: float, cohesion: float, shear: float, effective: float) -> float:
    needed = sheet.given("target", target, above=0) * shear - cohesion
    if needed < 0:
        raise NoAnswerError(f"target: cohesion alone gives a factor of {cohesion / shear:.4g}, which is above it")
    return sheet.step("friction angle φ", "atan((F τ − c) / σ′)", degrees(atan(needed / effective)), "°")
