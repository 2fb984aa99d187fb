"""A circle in undrained clay by moments, and whether the clay is undrained."""

from collections.abc import Sequence
from math import hypot, radians

from ..model import InputError, NoAnswerError
from .working import Sheet, Working


def circle_moments(
    *, radius: float | None = None, arc_angle: float | None = None, cohesion: float | None = None,
    resisting_moment: float | None = None, weight: float | None = None, arm: float | None = None,
    moments: Sequence[float] = (), kh: float = 0.0, centroid_depth: float | None = None, units: str = "SI",
) -> Working:  # fmt: skip
    """F = su R² θ / (W x + ΣM + kh W y) about the centre of a circle, for φ = 0.

    Parameters
    ----------
    radius
        R, in m or ft.
    arc_angle
        θ, in degrees.
    cohesion
        su, in kPa or psf.
    resisting_moment
        In place of those three: su R² θ, in kN·m/m or lbf·ft/ft.
    weight
        W, of the sliding mass, in kN/m or lbf/ft.
    arm
        x, its lever arm about the centre, in m or ft.
    moments
        Further moments M, positive if they drive the slide. The earthquake does not act on what makes them.
    kh
        The horizontal seismic coefficient, out of the slope.
    centroid_depth
        y, that of the mass's centroid below the centre, in m or ft.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety`, `resisting_moment`, `driving_moment` and `yield_coefficient`.
    """
    sheet = Sheet("Circle by moments, φ = 0", units)
    length, force = sheet.units.length, sheet.units.line_force
    unit = force.replace("/", f"·{length}/")
    resisting = _resisting_moment(sheet, radius, arc_angle, cohesion, resisting_moment, unit)
    static, lever = 0.0, 0.0
    if weight is not None and arm is not None:
        moment = sheet.given("weight", weight, force, above=0) * sheet.given("arm", arm, length)
        static = sheet.step("moment of the weight", "W x", moment, unit)
        if centroid_depth is not None:
            lever = weight * sheet.given("centroid_depth", centroid_depth, length, above=0)
        if radius is not None and hypot(arm, centroid_depth or 0) > radius:
            raise InputError("arm, centroid_depth: they put the centroid outside the circle")
    elif (weight, arm, centroid_depth) != (None, None, None) or not len(moments):
        raise InputError("weight, arm: give both, or the driving moments alone")
    static += sum(sheet.given("moments", moment, unit) for moment in moments)
    if sheet.given("kh", kh, least=0) and not lever:
        raise InputError("kh: it needs weight, arm and centroid_depth")
    driving = sheet.step("driving moment Md", "W x + ΣM + kh W y", static + kh * lever, unit)
    if driving <= 0:
        raise NoAnswerError("driving moment: it is not positive, so nothing drives the slide this way")
    factor = sheet.step("factor of safety", "Mr / Md", resisting / driving)
    ky = None
    if lever and resisting >= static:
        ky = sheet.step("yield coefficient", "(Mr − W x − ΣM) / (W y)", (resisting - static) / lever)
    elif lever:
        sheet.remark("yield coefficient", "none: the slope fails with no earthquake")
    return sheet.done(factor_of_safety=factor, resisting_moment=resisting, driving_moment=driving, yield_coefficient=ky)


def time_factor(*, cv: float, time: float, drainage_path: float, units: str = "SI") -> Working:
    """Terzaghi's T = cv t / D², with `cv` and `time` in one unit of time. Drained from 3; undrained up to 0.01.

    Parameters
    ----------
    cv
        The coefficient of consolidation, in m² or ft² for each unit of time.
    time
        t, that of loading.
    drainage_path
        D, the longest way to a drain, in m or ft.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `time_factor` and the `condition` to check.
    """
    sheet = Sheet("Drained or undrained", units)
    sheet.given("cv", cv, f"{sheet.units.length}² per unit of time", above=0)
    sheet.given("time", time, least=0)
    sheet.given("drainage_path", drainage_path, sheet.units.length, above=0)
    T = sheet.step("time factor T", "cv t / D²", cv * time / drainage_path / drainage_path)
    rounded = float(f"{T:.12g}")  # so that rounding cannot move a value off a limit
    condition = "drained" if rounded >= 3 else "undrained" if rounded <= 0.01 else "both"
    return sheet.done(time_factor=T, condition=sheet.remark("condition to check", condition))


def _resisting_moment(
    sheet: Sheet, radius: float | None, arc: float | None, cohesion: float | None, moment: float | None, unit: str
) -> float:
    if moment is not None and (radius, arc, cohesion) == (None, None, None):
        return sheet.given("resisting_moment", moment, unit, above=0)
    if moment is not None or radius is None or arc is None or cohesion is None:
        raise InputError("resisting_moment: give either it, or all of radius, arc_angle and cohesion")
    sheet.given("radius", radius, sheet.units.length, above=0)
    if sheet.given("arc_angle", arc, "°", above=0) > 180:
        raise InputError(f"arc_angle: a slip surface spans at most 180°, not {arc:g}")
    sheet.given("cohesion", cohesion, sheet.units.stress, above=0)
    length = sheet.step("length of the arc L", "R θ", radius * radians(arc), sheet.units.length)
    return sheet.step("resisting moment Mr", "su L R", cohesion * length * radius, unit)
