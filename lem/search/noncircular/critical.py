"""The polyline with the least factor of safety by one method."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....model import Finding, Floats, InputError, NoAnswerError, Progress, reworded
from ...methods.definitions import SLICE_METHODS, SliceMethod
from ...methods.solution import LEAST_M_ALPHA, Solution, solve
from ...methods.surface_result import slip_surface_of, solve_surface
from ...results import SurfaceResult
from ...slices import Fault, Frame, Polylines, Shapes, cut_slices, load_slices
from ..circular.circles import CircleFamily
from ..circular.critical import CircleFactor, critical_circle, minimum_findings
from ..circular.descent import Minimum
from .search import STAGES, least_over_humps, least_polyline
from .space import PolylineSpace

ROUGH_SLICES = 8
_NEEDS_CIRCLE = "it takes moments about a circle's centre, so it cannot serve a noncircular search; use spencer"


class PolylineFactor(CircleFactor):
    """The factor of safety as the objective of a search among polylines.

    Janbu's simplified factor, which every mass has, is the rough value of the methods that also balance moments.
    """

    def __init__(self, frame: Frame, method: SliceMethod, count: int) -> None:
        super().__init__(frame, method, count, stand_in=False)
        self.unsolved = np.inf
        """The least simplified factor among the trials on which the method had no sound solution."""

    def __call__(self, shapes: Shapes, rough: bool) -> Floats:
        early = isinstance(shapes, Polylines) and shapes.x.shape[1] < STAGES[-1][0]
        slices = cut_slices(self.frame, shapes, min(self.count, ROUGH_SLICES if rough else 16 if early else self.count))
        method = SLICE_METHODS["janbu-corrected"] if rough and self.method.balances_all else self.method
        solution = solve(self.frame, slices, load_slices(self.frame, slices), method)
        self._require_strength(slices, solution.equations)
        # Where the factor does not depend on size, as in sand, the largest mass is the one to report.
        values = solution.factor * (1 - 2e-5 * np.log(slices.length.sum(axis=1) / self.frame.size))
        sound = np.isfinite(values) & (solution.m_alpha() >= LEAST_M_ALPHA)
        allowed = (slices.fault == Fault.NONE) & ~self._beyond_limits(slices)
        simple = _without_shear(solution)
        self.unsolved = float(np.fmin.reduce(simple[~sound & allowed], initial=self.unsolved))
        # A penalty, unlike a refusal, leads a descent back to the sound roots.
        return np.where(sound & allowed, values + 2 * _side_shear_drop(solution, simple), np.inf)


def _without_shear(solution: Solution) -> Floats:
    """Janbu's simplified factor on each mass, if the method is one that also balances moments; otherwise NaN."""
    if not solution.method.balances_all:
        return np.full_like(solution.k, np.nan)
    return 1 / solution.equations.by_force(np.arange(len(solution.k)), None)


def _side_shear_drop(solution: Solution, simple: Floats) -> Floats:
    """How far a negative lambda takes each factor below the one with no side shear.

    On a concave surface each slice sinks past its neighbour towards the toe. Shear of the other sign drives that
    movement instead of resisting it, and a search would go on to the notch where it drives the most.
    """
    return np.where(solution.ratio < 0, np.fmax(simple - solution.factor, 0.0), 0.0)


def critical_polyline(
    families: Sequence[CircleFamily], method: str, count: int, *, starts: Sequence[Floats] = ()
) -> SurfaceResult:
    """The result on the critical polyline of any family. `starts` are further lines to try, in model coordinates."""
    definition = SLICE_METHODS[method]
    if definition.needs_circle:
        raise InputError(f"method: {method}: {_NEEDS_CIRCLE}")
    with np.errstate(all="ignore"):
        circle = _circle(families, method, count)
        objectives = [PolylineFactor(family.frame, definition, count) for family in families]
        best = least_polyline(families, objectives, starts=[*starts, *([circle.surface.points] if circle else [])])
        if best is None:
            raise NoAnswerError(
                f"{method}: no polyline has a factor of safety: nothing drives a slide, the method has no sound "
                "solution on any, or the limits in [search] and the tension crack leave no room for one"
            )
        frame = best.space.frame
        slices = cut_slices(frame, best.polyline, count)
        solution = solve(frame, slices, load_slices(frame, slices), definition)
        if _side_shear_drop(solution, _without_shear(solution))[0] > 0.03 * solution.factor[0]:
            raise NoAnswerError(
                f"{method}: no polyline has a sound solution: side shear drives the slide on those that have one; "
                "try a [tension_crack], another method, or circles"
            )
        ends = Minimum(best.space.family, best.nodes[[0, -1], 0], best.value)
        notes = [
            *_root_doubts(solution, min(objective.unsolved for objective in objectives), circle),
            *(
                reworded(text, text.replace(" circle", " surface"))
                for text in minimum_findings(ends, slices, slip_surface_of(frame, slices, None))
            ),
        ]
        humped = min(map(least_over_humps, map(PolylineSpace, families), objectives))
        if humped < 0.98 * best.value:
            text = (
                "this minimum may be too high: a surface that is not concave, but follows the bends of a layer, "
                f"has a factor of {humped:.3f}; give such a one in [[surfaces]], and compare with the finite "
                "elements"
            )
            notes.append(Finding("minimum-too-high", text))
        return solve_surface(frame, slices, method, None, notes)


def critical_polylines(
    families: Sequence[CircleFamily],
    methods: Sequence[str],
    count: int,
    progress: Progress,
    starts: Sequence[Floats] = (),
) -> list[SurfaceResult]:
    """The result of each method. Beside others, one that needs a circle gets a reason in place of a factor.

    `starts` are further surfaces to descend from, each as points in the model's coordinates, running either way.
    """
    found = {}
    for method in [method for method in methods if not SLICE_METHODS[method].needs_circle] or methods:
        progress(f"Searching for the critical polyline ({method})")
        found[method] = critical_polyline(families, method, count, starts=starts)
    surface = next(iter(found.values())).surface
    return [found.get(method) or SurfaceResult(method, surface, None, _NEEDS_CIRCLE) for method in methods]


def _circle(families: Sequence[CircleFamily], method: str, count: int) -> SurfaceResult | None:
    try:
        circle = critical_circle(list(families), method, count)
    except NoAnswerError:
        return None  # a polyline may still fit, and any other cause is met again among polylines
    return circle if circle.factor_of_safety is not None else None


def _root_doubts(solution: Solution, unsolved: float, circle: SurfaceResult | None) -> Iterator[Finding]:
    """Warnings that the least factor by this method is not that of the slope."""
    factor, simple = solution.factor[0], _without_shear(solution)[0]
    if circle and circle.factor_of_safety and circle.factor_of_safety < 0.995 * factor:
        text = f"this minimum is too high: the critical circle has a factor of {circle.factor_of_safety:.3f}"
        yield Finding("minimum-too-high", text)
    elif unsolved < 0.85 * min(factor, simple):
        yield Finding(
            "minimum-too-high",
            "this minimum may be too high: on polylines where Janbu's simplified factor is as low as "
            f"{unsolved:.3f} the method has no solution, or m-alpha is under {LEAST_M_ALPHA}",
        )
    angle = np.degrees(np.arcsin(solution.equations.sin[0]))
    if factor < 1.02 * simple and angle.min() < -25 and angle.max() > 25:
        yield Finding(
            "minimum-too-low",
            "this minimum may be too low: the mass bends sharply, yet side shear hardly resists that; "
            "compare with the bounds",
        )
