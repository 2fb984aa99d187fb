"""First sizing of a repair. Forces are per unit of slope width, and `angle` is the slip surface's at the restraint."""

import math

from ..model import InputError
from .working import Sheet, Working


def restraint_force(
    *, required_factor: float, driving_force: float, normal_force: float, friction_angle: float, cohesion: float,
    length: float, units: str = "SI",
) -> Working:  # fmt: skip
    """The `force` P along the slip surface that gives the required factor: P = F sum(T) - sum(N) tan(phi) - c l.

    `normal_force` is the effective one. P adds to the resistance, and so is divided by F as strength is.

    Parameters
    ----------
    required_factor
        F, the factor of safety to reach.
    driving_force, normal_force
        The sums of the forces T along the slip surface and of the effective forces N normal to it, in kN/m or lbf/ft.
    friction_angle
        φ, in degrees.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    length
        l, of the slip surface, in m or ft.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `force` and the present `factor_of_safety`.
    """
    sheet = Sheet("Force that a restraint must give", units)
    force = sheet.units.line_force
    sheet.given("required_factor", required_factor, above=0)
    sheet.given("driving_force", driving_force, force, above=0)
    sheet.given("normal_force", normal_force, force, least=0)
    friction = math.tan(math.radians(sheet.given("friction_angle", friction_angle, "°", least=0, below=90)))
    sheet.given("cohesion", cohesion, sheet.units.stress, least=0)
    sheet.given("length", length, sheet.units.length, above=0)
    resisting = sheet.step("Resistance R", "ΣN tan φ + c l", normal_force * friction + cohesion * length, force)
    present = sheet.step("Factor with no restraint", "R / ΣT", resisting / driving_force)
    needed = sheet.step("Force P", "F ΣT − R", max(required_factor * driving_force - resisting, 0.0), force)
    if not needed:
        sheet.warn("no-effect", "the slope has the required factor already, and needs no restraint")
    return sheet.done(force=needed, factor_of_safety=present)


def buttress(
    *, force: float, angle: float, unit_weight: float, friction_angle: float, height: float, front: float,
    cohesion: float = 0.0, units: str = "SI",
) -> Working:  # fmt: skip
    """The `area`, `top_width` and `base_width` of a rock buttress that does not slide on its base.

    Its back is vertical, and its front runs `front` across to 1 up. The strengths are those under its base: the rock's,
    or the soil's if it stands on soil. With base B = A / h + n h / 2, P cos(a) = gamma A tan(phi) + c B.

    Parameters
    ----------
    force
        P, the restraint that is needed along the slip surface, in kN/m or lbf/ft.
    angle
        a, that of the slip surface at the restraint, in degrees.
    unit_weight
        Of the rock fill, in kN/m³ or pcf.
    friction_angle
        φ, in degrees.
    height
        h, of the buttress, in m or ft.
    front
        n, the run of its front for each unit of rise.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `area`, `top_width` and `base_width`.
    """
    sheet = Sheet("Rock buttress", units)
    length = sheet.units.length
    push = _level_push(sheet, force, angle)
    sheet.given("unit_weight", unit_weight, sheet.units.unit_weight, above=0)
    friction = math.tan(math.radians(sheet.given("friction_angle", friction_angle, "°", least=0, below=90)))
    sheet.given("cohesion", cohesion, sheet.units.stress, least=0)
    sheet.given("height", height, length, above=0)
    run = sheet.given("front", front, least=0) * height
    if not (friction or cohesion):
        raise InputError("friction_angle: with neither friction nor cohesion, nothing holds the buttress")
    needed = (push - cohesion * run / 2) / (unit_weight * friction + cohesion / height)
    area = sheet.step("Area needed", "(P cos a − c n h / 2) / (γ tan φ + c / h)", needed, f"{length}²")
    if area < run * height / 2:
        area = sheet.step("Area A of a triangle", "n h² / 2", run * height / 2, f"{length}²")
        sheet.warn("input-doubt", "a triangle of this height and front is more than enough; a lower buttress may do")
    top = sheet.step("Top width", "A / h − n h / 2", max(area / height - run / 2, 0.0), length)
    base = sheet.step("Base width", "A / h + n h / 2", area / height + run / 2, length)
    return sheet.done(area=area, top_width=top, base_width=base)


def crib_wall(*, force: float, angle: float, friction_angle: float, units: str = "SI") -> Working:
    """The `weight` of a crib wall that does not slide on its base: W = P cos(a) / tan(phi).

    Parameters
    ----------
    force
        P, the restraint that is needed along the slip surface, in kN/m or lbf/ft.
    angle
        a, that of the slip surface at the restraint, in degrees.
    friction_angle
        φ, in degrees.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answer `weight`, in kN/m or lbf/ft.
    """
    sheet = Sheet("Crib wall", units)
    push = _level_push(sheet, force, angle)
    friction = math.tan(math.radians(sheet.given("friction_angle", friction_angle, "°", above=0, below=90)))
    return sheet.done(weight=sheet.step("Weight", "P cos a / tan φ", push / friction, sheet.units.line_force))


def pile_row(
    *, force: float, angle: float, spacing: float, height: float, shear_capacity: float, cohesion: float,
    diameter: float, units: str = "SI",
) -> Working:  # fmt: skip
    """The moment in each pile of a row, and its factors against shear and against the flow of soil.

    Parameters
    ----------
    force
        P, the restraint that is needed along the slip surface, in kN/m or lbf/ft.
    angle
        a, that of the slip surface at the restraint, in degrees.
    spacing
        The width of slope for each pile, in m or ft.
    height
        Of the sliding soil, whose push acts a third of the way up, in m or ft.
    shear_capacity
        Of one pile, in kN or lbf: the area of its section times its shear strength.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    diameter
        Of a pile, in m or ft.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `moment`, `shear_factor` and `soil_flow_factor`.
    """
    sheet = Sheet("Row of piles", units)
    length, whole = sheet.units.length, sheet.units.line_force.partition("/")[0]
    push = _level_push(sheet, force, angle)
    for name, value in (("spacing", spacing), ("height", height), ("diameter", diameter)):
        sheet.given(name, value, length, above=0)
    sheet.given("shear_capacity", shear_capacity, whole, above=0)
    sheet.given("cohesion", cohesion, sheet.units.stress, least=0)
    each = sheet.step("Push on each pile Q", "P cos a D", push * spacing, whole)
    moment = sheet.step("Moment", "Q h / 3", each * height / 3, f"{whole}·{length}")
    shear = sheet.step("Factor against shear", "A fv / Q", shear_capacity / each)
    flow = sheet.step("Factor against soil flow", "2 c h d / Q", 2 * cohesion * height * diameter / each)
    if spacing < diameter:
        sheet.warn("input-doubt", "spacing: it is less than the diameter, so the piles must stand in several rows")
    return sheet.done(moment=moment, shear_factor=shear, soil_flow_factor=flow)


def _level_push(sheet: Sheet, force: float, angle: float) -> float:
    sheet.given("force", force, sheet.units.line_force, above=0)
    sheet.given("angle", angle, "°", above=-90, below=90)
    return sheet.step("Level push", "P cos a", force * math.cos(math.radians(angle)), sheet.units.line_force)
