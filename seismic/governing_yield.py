"""The yield coefficient on the shape of slip surface that governs at yield."""

from functools import partial

from ..analyses.factor import Factor, solve_factor
from ..analyses.method import Method
from ..analyses.shapes import MARGIN, Case, circles_only, polylines_taken, unchecked
from ..lem.yield_coefficient import StaticFailureError
from ..model import Model, NoAnswerError, Progress, Site, WaterField, silent, with_kh, with_warnings
from .yield_coefficient import YieldResult, find_yield_coefficient

_COEFFICIENT_MARGIN = 0.1
"""Polylines govern, too, where they give this share less of the coefficient. A few percent in F can be half of it."""


def governing_yield(model: Model, water: WaterField, method: Method, progress: Progress = silent) -> YieldResult:
    """The yield coefficient, with circles checked against polylines under the acceleration at which they yield."""
    if method.shape_sought(model) != "circular":
        return find_yield_coefficient(model, water, method, progress)
    try:
        circles = find_yield_coefficient(model, water, method, progress)
    except StaticFailureError:
        raise
    except NoAnswerError:
        if method.keeps_to_circles(model) or not (found := _without_circles(model, water, method)):
            raise
        return found
    ky, first = circles.yield_coefficient, Factor(1.0, warnings=circles.warnings, search="circular")
    at_yield = Case(f"at kh = {ky:.3f}", model, method, partial(_factor, with_kh(model, ky), water), first)
    if not at_yield.in_doubt:
        return circles
    progress("Checking the critical circle against polylines")
    # F falls at least as fast as kh grows, so a smaller gap in F cannot make the margin in the coefficient.
    close = at_yield.polyline.value and at_yield.gap <= min(MARGIN, _COEFFICIENT_MARGIN * ky)
    if close and not _fails_at_rest(model, water, method):
        return circles
    return _lower_yield(circles, at_yield, water, progress)


def _fails_at_rest(model: Model, water: WaterField, method: Method) -> bool:
    """A strength for shaking may be the greater one, and so hide a seam that cannot stand before the earthquake."""
    changes = any(soil.shaking for soil in model.materials.values())
    return changes and (_factor(with_kh(model, 0.0), water, method.for_polylines).value or 1) < 1


def _lower_yield(circles: YieldResult, at_yield: Case, water: WaterField, progress: Progress) -> YieldResult:
    ky, method, governs = circles.yield_coefficient, at_yield.method, at_yield.gap > MARGIN
    try:
        polylines = find_yield_coefficient(at_yield.model, water, method.for_polylines, progress)
    except StaticFailureError as error:
        if not at_yield.is_kept:
            raise
        return with_warnings(circles, (), [circles_only(f"no yield coefficient, since {error.args[0]}")])
    except NoAnswerError as error:
        if governs and not at_yield.is_kept:
            raise NoAnswerError(f"a non-circular surface governs, with {at_yield.comparison}; but {error}") from None
        return with_warnings(circles, (), [circles_only(at_yield.comparison) if governs else unchecked(at_yield.place)])
    if polylines.yield_coefficient >= ky * (1 if governs else 1 - _COEFFICIENT_MARGIN):
        return circles
    both = f"ky = {polylines.yield_coefficient:.3f}, where circles give {ky:.3f}"
    if at_yield.is_kept:
        return with_warnings(circles, (), [circles_only(both)])
    return with_warnings(polylines, (), [polylines_taken(method, both)])


def _without_circles(model: Model, water: WaterField, method: Method) -> YieldResult | None:
    """Circles may have no solution at their own high coefficient, and yet stand at that of a seam."""
    try:
        found = find_yield_coefficient(model, water, method.for_polylines)
    except StaticFailureError:
        raise
    except NoAnswerError:
        return None
    circle = _factor(with_kh(model, found.yield_coefficient), water, method).value
    if circle is None or circle < 1:
        return None
    both = f"ky = {found.yield_coefficient:.3f}, at which circles have F = {circle:.3f}"
    return with_warnings(found, (), [polylines_taken(method, both)])


def _factor(model: Model, water: WaterField, method: Method) -> Factor:
    try:
        return solve_factor(Site(model, water), method)
    except NoAnswerError as error:
        return Factor(None, str(error))
