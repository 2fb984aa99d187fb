"""Rigid bodies on planes: a wedge through the toe, a block on a weak layer, and the crack behind them."""

from collections.abc import Callable
from math import atan2, cos, degrees, radians, sin, tan

from ..model import InputError, NoAnswerError
from .working import Sheet, Working


def plane_wedge(
    *, height: float, angle: float, unit_weight: float, cohesion: float, friction_angle: float,
    plane_angle: float | None = None, crack_depth: float = 0.0, crack_water: float = 0.0, kh: float = 0.0,
    water_unit_weight: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """F = (c L + N′ tan φ) / T on a plane through the toe: the critical one, if no `plane_angle` is given.

    The crack is vertical, behind a level crest. Water stands `crack_water` deep in it, and its pressure falls
    linearly along the plane to none at the toe. `critical_height` is Culmann's, for no crack and no `kh`.

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    angle
        Of the face, in degrees.
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    plane_angle
        In degrees; the critical one when absent.
    crack_depth
        Of a tension crack behind the crest, in m or ft.
    crack_water
        The depth of water in that crack, in m or ft.
    kh
        The horizontal seismic coefficient, out of the slope.
    water_unit_weight
        In kN/m³ or pcf; 9.81 or 62.4 when absent.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `plane_angle` and `critical_height`.
    """
    sheet = Sheet("Plane wedge", units)
    length, force = sheet.units.length, sheet.units.line_force
    sheet.given("height", height, length, above=0)
    if not 0 < angle <= 90:
        raise InputError(f"angle: should be above 0 and at most 90, not {angle:g}")
    b = radians(sheet.given("angle", angle, "°"))
    phi = _soil(sheet, unit_weight, cohesion, friction_angle)
    sheet.given("kh", kh, least=0)
    sheet.given("crack_depth", crack_depth, length, least=0, below=height)
    if sheet.given("crack_water", crack_water, length, least=0) > crack_depth:
        raise InputError(f"crack_water: should be no deeper than the crack, {crack_depth:g}, not {crack_water:g}")
    pressure = sheet.water_weight(water_unit_weight) * crack_water if crack_water else 0.0

    def statics(paper: Sheet, t: float) -> tuple[float, float]:
        area = ((height**2 - crack_depth**2) / tan(t) - height**2 / tan(b)) / 2
        L = paper.step("length of the plane L", "(H − zc) / sin θ", (height - crack_depth) / sin(t), length)
        W = paper.step("weight W", "γ ((H² − zc²) cot θ − H² cot b) / 2", unit_weight * area, force)
        V = paper.step("water in the crack V", "γw zw² / 2", pressure * crack_water / 2, force)
        U = paper.step("water on the plane U", "γw zw L / 2", pressure * L / 2, force)
        push = V + kh * W
        N = paper.step("normal force N′", "W cos θ − (V + kh W) sin θ − U", W * cos(t) - push * sin(t) - U, force)
        T = paper.step("driving force T", "W sin θ + (V + kh W) cos θ", W * sin(t) + push * cos(t), force)
        return paper.step("factor of safety", "(c L + N′ tan φ) / T", (cohesion * L + max(N, 0) * tan(phi)) / T), N

    steepest = atan2((height - crack_depth) * sin(b), height * cos(b))
    if plane_angle is None:
        plane = _least(lambda t: statics(Sheet(""), t)[0], steepest)
        plane_angle = sheet.step("critical plane θ", "the least F", degrees(plane), "°")
        if crack_depth and plane > 0.9999 * steepest:
            sheet.warn(
                "search-limit", "the critical plane has its crack at the crest; a crack in the face may be worse"
            )
    elif radians(sheet.given("plane_angle", plane_angle, "°", above=0, below=angle)) > steepest:
        raise InputError(f"plane_angle: above {degrees(steepest):.4g}° the crack is in the face, not behind the crest")
    factor, normal = statics(sheet, radians(plane_angle))
    if normal < 0 and phi:
        sheet.warn("not-admissible", "the wedge is lifted off the plane: N′ is negative, and is taken as zero")
    culmann = None
    if b > phi and not crack_depth and not kh:
        limit = 2 * cohesion * sin(b) * cos(phi) / (unit_weight * sin((b - phi) / 2) ** 2)
        culmann = sheet.step("Culmann's height", "4 c sin b cos φ / (γ (1 − cos(b − φ)))", limit, length)
    return sheet.done(factor_of_safety=factor, plane_angle=plane_angle, critical_height=culmann)


def sliding_block(
    *, height: float, angle: float, layer_depth: float, unit_weight: float, friction_angle: float,
    layer_strength: float, units: str = "SI",
) -> Working:  # fmt: skip
    """F = (Pp + su L) / Pa for the dry sand under the face, on clay `layer_depth` below the crest.

    Rankine's thrusts act on vertical planes at the crest and the toe. That F is a ratio of forces;
    `factor_on_strength` divides tan φ and su alike until the block balances, as a method of slices does.

    Parameters
    ----------
    height
        Of the slope, in m or ft.
    angle
        Of the face, in degrees.
    layer_depth
        Of the clay below the crest, in m or ft.
    unit_weight
        Total, in kN/m³ or pcf.
    friction_angle
        φ, in degrees.
    layer_strength
        su of the clay, in kPa or psf.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `factor_on_strength`, and the forces `active`, `passive` and
        `base`.
    """
    sheet = Sheet("Block on a weak layer", units)
    length, force = sheet.units.length, sheet.units.line_force
    sheet.given("height", height, length, above=0)
    b = radians(sheet.given("angle", angle, "°", above=0, below=90))
    sheet.given("layer_depth", layer_depth, length, least=height)
    sheet.given("unit_weight", unit_weight, sheet.units.unit_weight, above=0)
    phi = radians(sheet.given("friction_angle", friction_angle, "°", above=0, below=90))
    sheet.given("layer_strength", layer_strength, sheet.units.stress, above=0)
    behind, ahead = unit_weight * layer_depth**2 / 2, unit_weight * (layer_depth - height) ** 2 / 2
    ka = sheet.step("Ka", "tan²(45° − φ/2)", _active(phi))
    active = sheet.step("active thrust Pa", "Ka γ D² / 2", ka * behind, force)
    passive = sheet.step("passive thrust Pp", "γ (D − H)² / (2 Ka)", ahead / ka, force)
    base = sheet.step("base resistance S", "su H cot b", layer_strength * height / tan(b), force)
    factor = sheet.step("factor of safety", "(Pp + S) / Pa", (passive + base) / active)
    # The mobilised friction angle is bounded where F is not, so it is the one to bisect.
    low, high = 0.0, radians(90)
    for _ in range(50):
        mobilised = (low + high) / 2
        k = _active(mobilised)
        holds = ahead / k + base * tan(mobilised) / tan(phi) > k * behind
        low, high = (low, mobilised) if holds else (mobilised, high)
    reduced = sheet.step("factor on strength", "Pa = Pp + S, with tan φ / F and su / F", tan(phi) / tan(high))
    if phi < b:
        sheet.warn("surface-slide", "the face is steeper than the sand's friction angle, so it fails by itself")
    return sheet.done(factor_of_safety=factor, factor_on_strength=reduced, active=active, passive=passive, base=base)


def crack_depth(*, unit_weight: float, cohesion: float, friction_angle: float = 0.0, units: str = "SI") -> Working:
    """The depth to which Rankine's active pressure is a tension: 2c / (γ tan(45° − φ/2)).

    Parameters
    ----------
    unit_weight
        Total, in kN/m³ or pcf.
    cohesion
        c, or su where φ = 0, in kPa or psf.
    friction_angle
        φ, in degrees.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answer `depth`, in m or ft.
    """
    sheet = Sheet("Depth of a tension crack", units)
    phi = _soil(sheet, unit_weight, cohesion, friction_angle)
    depth = 2 * cohesion / (unit_weight * _active(phi) ** 0.5)
    return sheet.done(depth=sheet.step("crack depth", "2c / (γ tan(45° − φ/2))", depth, sheet.units.length))


def _soil(sheet: Sheet, unit_weight: float, cohesion: float, friction_angle: float) -> float:
    sheet.given("unit_weight", unit_weight, sheet.units.unit_weight, above=0)
    sheet.given("cohesion", cohesion, sheet.units.stress, least=0)
    return radians(sheet.given("friction_angle", friction_angle, "°", least=0, below=90))


def _active(phi: float) -> float:
    return tan(radians(45) - phi / 2) ** 2


def _least(factor: Callable[[float], float], steepest: float) -> float:
    """The plane of least factor, on ever finer grids. Loading SciPy would take longer than the whole check."""
    low, high = 0.0, steepest
    for _ in range(4):
        step = (high - low) / 100
        best = min((low + i * step for i in range(1, 100)), key=factor)
        low, high = best - step, best + step
    if best < 1e-5 * steepest:
        raise NoAnswerError("plane_angle: the factor keeps falling as the plane flattens, so no plane is critical")
    return best
