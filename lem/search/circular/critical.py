"""The circle with the least factor of safety by one method."""

from dataclasses import replace

import numpy as np

from ....model import Bools, Finding, Floats, NoAnswerError, place, reworded
from ...doubts import MATERIAL_CHANGE, severity_of
from ...methods.definitions import SLICE_METHODS, SliceMethod
from ...methods.equilibrium import Equilibrium
from ...methods.solution import LEAST_M_ALPHA, solve
from ...methods.surface_result import slip_surface_of, solve_surface
from ...results import SurfaceResult, TrialCircles
from ...slices import Circles, Fault, Frame, Slices, cut_slices, load_slices
from .circles import CircleFamily
from .descent import REACH, Minimum, descend, evaluate, refine, scan, starts
from .local_minima import MOST_MINIMA, MOST_TRIALS, distinct_minima, sample_trials, trial_circles
from .remarks import minimum_findings

__all__ = ["SURVEY_SLICES", "CircleFactor", "critical_circle", "minimum_findings"]

SURVEY_SLICES = 12

_UNSOLVED = Finding(
    "method-limit",
    "the method has no sound solution on the lowest circles, so the factor given is Bishop's; "
    "try a [tension_crack], or compare with finite elements",
)
_TILTED = Finding(
    "method-limit",
    "the reinforcement tilts the side forces past 45°, and the method's own factor is over 10% above Bishop's, "
    "so Bishop's is given; compare with finite elements",
)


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
        """Whether each mass is a speck, or outside the limits of the search.

        A surface that rides on an outcrop ends short of its circle's ends, and on any rock is less deep.
        """
        search, beyond = self.frame.site.model.search, np.zeros(len(slices.x), dtype=bool)
        for limits, end in ((search.exit, 0), (search.entry, -1)):
            if limits and self.frame.has_bedrock:
                x = self.frame.world(slices.edges[:, end], 0.0)[0]
                beyond |= np.abs(x - np.clip(x, *limits)) > self.frame.site.section.reach
        if self.frame.min_depth and slices.riding.any():
            beyond |= slices.riding.any(axis=1) & (slices.depth() < 0.999 * self.frame.min_depth)
        if np.isfinite(self.frame.max_depth):
            beyond |= slices.depth() > 1.001 * self.frame.max_depth
        return beyond | self._specks(slices)

    def _specks(self, slices: Slices) -> Bools:
        points, specks = self.frame.singular_points, np.zeros(len(slices.x), dtype=bool)
        span = np.hypot(slices.edges[:, -1] - slices.edges[:, 0], slices.base[:, -1] - slices.base[:, 0])
        if len(small := np.flatnonzero(span < 2 * max((point.reach for point in points), default=0.0))):
            x, y = (np.hstack([a[small], b[small]]) for a, b in ((slices.edges, slices.x), (slices.base, slices.top)))
            outlines = np.stack(self.frame.world(x, y), axis=-1)
            for point in points:
                near = point.holds(outlines[:, :1])
                specks[small[near]] |= point.holds(outlines[near])
        return specks

    def _require_strength(self, slices: Slices, equations: Equilibrium) -> None:
        """A mass that nothing holds has no root, and must not be passed over for one that has."""
        loose = ~(equations.cohesion + equations.friction).any(axis=1) & (slices.fault == Fault.NONE)
        smooth = [key for key, each in self.frame.site.contacts.items() if not (each.adhesion or each.friction_angle)]
        driven = (
            equations.along.sum(axis=1) < -(0.01 if smooth and not self.frame.has_factored else 0.5) * equations.scale
        )
        for row in np.flatnonzero(loose & driven)[:1]:
            soil = self.frame.site.strengths[slices.material[row, 0]]
            on_plane = smooth and (soil.cohesion.any() or soil.friction.any())
            name = " or ".join(smooth) if on_plane else f"materials.{self.frame.site.names[slices.material[row, 0]]}"
            at = place(np.array(self.frame.world(slices.x[row, 0], slices.y[row, 0])))
            raise NoAnswerError(f"{name}: it has no strength, and nothing holds the ground in place near {at}")


def critical_circle(families: list[CircleFamily], method: str, count: int) -> SurfaceResult:
    """The result on the critical circle of any family.

    A search that skipped the circles that the method cannot solve would hide how low they lie. So the first one lets
    Bishop's factor stand in for them, and only if it ends on such a circle is a second made without them. If that one
    ends far higher, it says nothing about the slope, and Bishop's factor is given in the method's place.
    """
    definition = SLICE_METHODS[method]
    minima, trials = _search(families, definition, count, stand_in=True)
    first = minima[0] if minima else None
    if first and np.isinf(CircleFactor(first.family.frame, definition, count, stand_in=False)(first.circle, False)[0]):
        minima, trials = _search(families, definition, count, stand_in=False, near=first)
    if first is None:
        idle = "nothing drives a slide, or the limits in [search] and the tension crack leave no room for one"
        raise NoAnswerError(f"{method}: no circle has a factor of safety: {idle}")
    if not minima or minima[0].value > 1.15 * first.value:
        return replace(_by_bishop(first, method, count), trials=trials if minima else None)
    best = minima[0]
    frame = best.family.frame
    slices = cut_slices(frame, best.circle, count)
    notes = list(minimum_findings(best, slices, slip_surface_of(frame, slices, None)))
    if first.value < 0.995 * best.value:
        text = (
            f"this minimum may be too high: on circles where Bishop's factor is as low as {first.value:.3f} the method "
            f"has no solution, or m-alpha is under {LEAST_M_ALPHA}; use the lower factor, or try a [tension_crack]"
        )
        notes.append(Finding("minimum-too-high", text, severity_of(frame.site.model, best.value, first.value)))
    result = solve_surface(frame, slices, method, None, notes)
    if result.factor_of_safety is None:
        raise NoAnswerError(f"{method}: on the critical circle, {result.reason}")
    if _bars_tilt_the_side_forces(frame, slices, result):
        simple = critical_circle(families, "bishop", count)
        if result.factor_of_safety > (1 + MATERIAL_CHANGE) * (simple.factor_of_safety or np.inf):
            return _standing_in(simple, method, _TILTED)
    others = [_local(each, method, count) for each in minima[1:MOST_MINIMA] if each.value < REACH * best.value]
    critical = SurfaceResult(method, result.surface, result.factor_of_safety, warnings=result.warnings)
    return replace(result, minima=(critical, *filter(None, others)), trials=trials)


def _bars_tilt_the_side_forces(frame: Frame, slices: Slices, result: SurfaceResult) -> bool:
    """Whether the side forces in a mass that bars hold lean by more than 45°.

    The bars' pull passes into the side forces and leans with them, which can add a shear that no bar gives.
    """
    if (result.side_force_ratio or 0.0) <= 1 or not frame.bars or SLICE_METHODS[result.method].by_strength:
        return False
    loading = load_slices(frame, slices)
    return any(forces.x.any() for forces in (loading.bars, loading.factored) if forces)


def _by_bishop(lowest: Minimum, method: str, count: int) -> SurfaceResult:
    """Bishop's result on a circle for which the method has no sound solution."""
    frame = lowest.family.frame
    slices = cut_slices(frame, lowest.circle, count)
    notes = list(minimum_findings(lowest, slices, slip_surface_of(frame, slices, None)))
    found = solve_surface(frame, slices, "bishop", None, notes)
    return found if method == "bishop" else _standing_in(found, method, _UNSOLVED)


def _standing_in(bishop: SurfaceResult, method: str, why: Finding) -> SurfaceResult:
    minima = tuple(replace(low, method=method) for low in bishop.minima)
    return replace(bishop, method=method, solved_by="bishop", minima=minima, warnings=(why, *bishop.warnings))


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
