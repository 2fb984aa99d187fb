"""The circle with the least factor of safety by one method."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....model import Bools, Finding, Floats, NoAnswerError, place, reworded
from ...methods.definitions import SLICE_METHODS, SliceMethod
from ...methods.equilibrium import Equilibrium
from ...methods.solution import LEAST_M_ALPHA, solve
from ...methods.surface_result import slip_surface_of, solve_surface
from ...results import SlipSurface, SurfaceResult, TrialCircles
from ...slices import Circles, Fault, Frame, Slices, cut_slices, load_slices
from .circles import CircleFamily
from .descent import REACH, Minimum, descend, evaluate, refine, scan, starts
from .local_minima import MOST_MINIMA, MOST_TRIALS, distinct_minima, sample_trials, trial_circles

SURVEY_SLICES = 12


class CircleFactor:
    """The factor of safety as the objective of a search.

    With `stand_in`, Bishop's factor is given for circles on which the method has no sound solution.
    """

    def __init__(self, frame: Frame, method: SliceMethod, count: int, *, stand_in: bool) -> None:
        self.frame, self.method, self.count, self.stand_in = frame, method, count, stand_in
        self.least = 1e6

    def __call__(self, circles: Circles, rough: bool) -> Floats:
        slices = cut_slices(self.frame, circles, min(self.count, SURVEY_SLICES) if rough else self.count)
        # Where the factor does not depend on size, as in sand, the largest mass is the one to report.
        values = self._factors(slices, self.stand_in) * (1 - 2e-5 * np.log(slices.length.sum(axis=1) / self.frame.size))
        return np.where(np.isnan(values), np.inf, values)

    def own(self, circles: Circles, _rough: bool) -> Floats:
        """The method's own factor, as it is reported."""
        values = self._factors(cut_slices(self.frame, circles, self.count), False)
        return np.where(np.isnan(values), np.inf, values)

    def _factors(self, slices: Slices, stand_in: bool) -> Floats:
        solution = solve(self.frame, slices, load_slices(self.frame, slices), self.method, ceiling=self.least)
        self._require_strength(slices, solution.equations)
        values = np.where(solution.m_alpha() >= LEAST_M_ALPHA, solution.factor, np.nan)
        if stand_in:
            values = np.where(np.isnan(values), solution.simplified, values)
        values[self._beyond_limits(slices)] = np.nan
        self.least = np.fmin.reduce(values, initial=self.least)
        return values

    def _beyond_limits(self, slices: Slices) -> Bools:
        """A surface that rides on an outcrop ends short of its circle's ends, and on any rock is less deep."""
        search, beyond = self.frame.site.model.search, np.zeros(len(slices.x), dtype=bool)
        for limits, end in ((search.exit, 0), (search.entry, -1)):
            if limits and self.frame.has_bedrock:
                x = self.frame.world(slices.edges[:, end], 0.0)[0]
                beyond |= np.abs(x - np.clip(x, *limits)) > self.frame.site.section.reach
        if search.min_depth and slices.riding.any():
            beyond |= slices.riding.any(axis=1) & (slices.depth() < 0.999 * search.min_depth)
        return beyond

    def _require_strength(self, slices: Slices, equations: Equilibrium) -> None:
        """A mass that nothing holds has no root, and must not be passed over for one that has."""
        loose = ~(equations.cohesion + equations.friction).any(axis=1) & (slices.fault == Fault.NONE)
        for row in np.flatnonzero(loose & (equations.along.sum(axis=1) < -0.5 * equations.scale))[:1]:
            name = self.frame.site.names[slices.material[row, 0]]
            at = place(np.array(self.frame.world(slices.x[row, 0], slices.y[row, 0])))
            raise NoAnswerError(f"materials.{name}: it has no strength, and nothing holds it in place near {at}")


def critical_circle(families: list[CircleFamily], method: str, count: int) -> SurfaceResult:
    """The result on the critical circle of any family.

    A search that skipped the circles that the method cannot solve would hide how low they lie. So the first one lets
    Bishop's factor stand in for them, and only if it ends on such a circle is a second made without them.
    """
    definition = SLICE_METHODS[method]
    minima, trials = _search(families, definition, count, stand_in=True)
    first = minima[0] if minima else None
    if first and np.isinf(CircleFactor(first.family.frame, definition, count, stand_in=False)(first.circle, False)[0]):
        minima, trials = _search(families, definition, count, stand_in=False, near=first)
    if first is None or not minima:
        unsound = "the method has no sound solution on any; try another, or a tension crack"
        idle = "nothing drives a slide, or the limits in [search] and the tension crack leave no room for one"
        raise NoAnswerError(f"{method}: no circle has a factor of safety: {unsound if first else idle}")
    best = minima[0]
    frame = best.family.frame
    slices = cut_slices(frame, best.circle, count)
    surface = slip_surface_of(frame, slices, None)
    notes = list(minimum_findings(best, slices, surface))
    unsolved = (
        f"on circles where Bishop's factor is as low as {first.value:.3f} the method has no solution, "
        f"or m-alpha is under {LEAST_M_ALPHA}"
    )
    if best.value > 1.15 * first.value:  # the least of the circles that it can solve says nothing about this slope
        lowest = slip_surface_of(first.family.frame, cut_slices(first.family.frame, first.circle, count), None)
        return SurfaceResult(method, lowest, None, reason=f"{unsolved}; try a [tension_crack]", trials=trials)
    if first.value < 0.995 * best.value:
        notes.append(Finding("minimum-too-high", f"this minimum may be too high: {unsolved}"))
    result = solve_surface(frame, slices, method, None, notes)
    if result.factor_of_safety is None:
        raise NoAnswerError(f"{method}: on the critical circle, {result.reason}")
    others = [_local(each, method, count) for each in minima[1:MOST_MINIMA] if each.value < REACH * best.value]
    critical = SurfaceResult(method, result.surface, result.factor_of_safety, warnings=result.warnings)
    return replace(result, minima=(critical, *filter(None, others)), trials=trials)


def _search(
    families: list[CircleFamily], method: SliceMethod, count: int, *, stand_in: bool, near: Minimum | None = None
) -> tuple[list[Minimum], TrialCircles]:
    """The distinct minima, least first, and a sample of the survey, solved afresh with all its slices."""
    objectives = [CircleFactor(family.frame, method, count, stand_in=stand_in) for family in families]
    surveys = [scan(family, objective) for family, objective in zip(families, objectives, strict=True)]
    least = min(values.min(initial=np.inf) for values, _ in surveys)
    shown = np.array([np.count_nonzero(values < REACH * least) for values, _ in surveys])
    quotas = MOST_TRIALS * shown // max(shown.sum(), 1)
    minima, tried = [], []
    for family, objective, (values, places), quota in zip(families, objectives, surveys, quotas, strict=True):
        objective.least = 1.05 * least
        first = places[starts(values, places, REACH * least)]
        found = refine(family, objective, np.vstack([first, near.place]) if near and near.family is family else first)
        if not found:
            tried.append((family, places[:0], values[:0]))
            continue
        some = sample_trials(values, places, REACH * least, quota)
        factors = evaluate(family, objective.own, some)
        if factors.min(initial=np.inf) < 0.9995 * found[0].value:
            found += descend(family, objective, some[factors.argmin(), None])
        minima += distinct_minima(found, objective)
        tried.append((family, some, factors))
    # The rounding lets a symmetrical section face the same way on every machine.
    return sorted(minima, key=lambda minimum: round(float(np.log(minimum.value)), 6)), trial_circles(tried)


def _local(minimum: Minimum, method: str, count: int) -> SurfaceResult | None:
    """A minimum without its slices, if the method itself can solve it."""
    frame = minimum.family.frame
    factor = CircleFactor(frame, SLICE_METHODS[method], count, stand_in=False).own(minimum.circle, False)[0]
    if np.isinf(factor):
        return None
    slices = cut_slices(frame, minimum.circle, count)
    surface = slip_surface_of(frame, slices, None)
    notes = (
        reworded(note, note.replace("the critical", "this")) for note in minimum_findings(minimum, slices, surface)
    )
    return SurfaceResult(method, surface, float(factor), warnings=tuple(notes))


def minimum_findings(minimum: Minimum, slices: Slices, surface: SlipSurface) -> Iterator[Finding]:
    """Warnings that a critical circle is too slight to be the slide that matters, or is held by a limit."""
    frame = minimum.family.frame
    search, unit = frame.site.model.search, frame.site.model.unit_names.length
    cohesion = np.array([lines.tangent(np.zeros(()))[0] for lines in frame.site.strengths])
    cohesion += [soil.shansep is not None for soil in frame.site.materials]
    if (
        not cohesion[slices.material[slices.live]].any()
        and surface.depth < 0.02 * slices.length.sum()
        and not search.min_depth
    ):
        yield Finding(
            "surface-slide",
            "the critical surface is a surface slide in soil without cohesion, as on an infinite slope; "
            "set search.min_depth to find deeper ones",
        )
        return
    if (width := np.ptp(slices.edges)) < 0.5 * frame.crack_depth:
        yield Finding(
            "local-failure",
            f"the critical mass is a slab {width:.2g} {unit} wide between the face and the tension crack; "
            "set search.entry to keep the crack further back",
        )
    elif surface.area < (0.1 * frame.height) ** 2:
        yield Finding(
            "local-failure",
            f"the critical mass is tiny ({surface.depth:.2g} {unit} deep, {surface.area:.2g} {unit}²); "
            "set search.min_depth to find larger ones",
        )
    near = 2e-3 * slices.length.sum()
    for key, end, inner in (("exit", 0, 1), ("entry", -1, -2)):
        x, limits = surface.points[end, 0], getattr(search, key)
        free_face = abs(frame.ground[end, 0] - frame.ground[inner, 0]) <= frame.tiny
        if abs(slices.edges[0, end] - frame.ground[end, 0]) < near and not free_face:
            text = f"the critical circle reaches the edge of the model at x = {x:.8g}; widen the section"
            yield Finding("reaches-side", text)
        elif limits and np.abs(np.subtract(limits, x)).min() < near < np.ptp(limits):
            text = f"the critical circle lies on a limit of search.{key}; a lower factor may lie beyond it"
            yield Finding("search-limit", text)
    if search.min_depth and surface.depth < 1.01 * search.min_depth:
        text = "the critical circle lies on the limit search.min_depth; shallower ones may have a lower factor"
        yield Finding("search-limit", text)
    elif surface.depth < 1.25 * frame.crack_depth:
        text = "the critical circle is hardly deeper than the tension crack; shallower ones are not tried"
        yield Finding("search-limit", text)
    if np.any(slices.live & (slices.y - frame.bottom.at(slices.x) < 5e-3 * surface.depth) & ~slices.riding):
        text = "the critical circle touches the base of the model; unless that is firm ground, deepen the section"
        yield Finding("reaches-base", text)
