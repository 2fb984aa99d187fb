"""Monte Carlo, the Taylor series and FORM, each on the shape of slip surface that governs."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from ...analyses.factor import Evaluator, Factor
from ...analyses.known_polylines import KnownPolylines
from ...analyses.shapes import MARGIN, Case, ShapeCheck, check_shapes, is_one_soil
from ...model import Finding, Floats, Model, NoAnswerError, Progress, with_values
from ..parallel.checkpoint import identity_of
from ..parallel.tasks import Parallelism
from .first_order import DesignPoint, Response, design_point, form, taylor, values_at
from .result import ReliabilityResult
from .sampler import Sampler
from .sampling import monte_carlo
from .tails import Tail, tail_at, tails
from .variables import Variable

_SAMPLE_TOLERANCE = 0.03
"""For the mesh of each sample by finite elements."""
_TAYLOR_REACH, _FORM_REACH = 3.0, 5.0
"""How many standard deviations out circles are checked, at most."""
_SEAM = 0.1
"""The gap between the shapes beyond which the polyline is another mechanism, and no mere adjustment of the circle."""
_STARTS = 3


@dataclass(frozen=True)
class Study:
    """What the approaches share. `central` is the factor at the mean values, by the method as it was asked for."""

    model: Model
    evaluator: Evaluator
    variables: list[Variable]
    mixing: Floats
    central: Factor
    progress: Progress

    def monte_carlo(self, count: int, seed: int, running: Parallelism) -> ReliabilityResult:
        """The tails are checked as far out as the farthest sample is likely to lie."""
        method, far = self.evaluator.method, self._tails(float(ndtri(1 - 0.5 / count)))
        check = self._check(far)
        known = self._known(far) if check.polylines else None
        sampling = Evaluator(replace(method, tolerance=_SAMPLE_TOLERANCE))
        task = Sampler(self.model, sampling, self.variables, self.mixing, seed, count)
        mean = far[0].case
        central = (
            mean.first if is_one_soil(self.model) and not (known and mean.gap > MARGIN) else self._central(check, mean)
        )
        identity = identity_of(self.model, "reliability", method, count, seed)
        found = monte_carlo(task, central.value or 0.0, known, identity, running, self.progress)
        used = bool(found.noncircular_samples) or central.search == "noncircular"
        return self._finished(found, central, check, polylines=used)

    def taylor(self, correlation: Floats) -> ReliabilityResult:
        """The series is about the mean, so it cannot feel a seam that governs only in a tail."""
        far = self._tails(_TAYLOR_REACH)
        check, mean = self._check(far), far[0].case
        widest = (
            max((tail.case for tail in far), key=lambda case: case.gap)
            if check.polylines and mean.gap <= _SEAM
            else mean
        )
        polylines = check.polylines and max(mean.gap / MARGIN, widest.gap / _SEAM) > 1
        central = self._central(check, mean) if polylines else mean.first
        if polylines and mean.gap <= MARGIN:
            text = (
                "reliability: the Taylor series misses a non-circular surface that governs only far from the mean "
                f"values. It gives {widest.comparison}. Use Monte Carlo or FORM"
            )
            check = ShapeCheck(True, (Finding("method-limit", text),))
        try:
            found = taylor(
                self._response(self._lower if polylines else self.evaluator), correlation, central.value or 0.0
            )
        except NoAnswerError as error:
            raise check.explained(error) from None
        return self._finished(found, central, check, polylines=polylines)

    def form(self) -> ReliabilityResult:
        """Circles and polylines each have a design point of their own, and the nearer is taken."""
        response = self._response(self.evaluator)
        best: DesignPoint | NoAnswerError
        try:
            best = design_point(response, self.mixing)
        except NoAnswerError as error:
            best, far = error, self._tails(_FORM_REACH)
        else:
            far = self._tails(min(max(abs(best.index), 1.0), _FORM_REACH))
            far += filter(None, [tail_at(self.evaluator, self.model, self.variables, self.mixing @ best.point)])
        check, polylines = self._check(far), False
        if check.polylines:
            seam = self._on_polylines(far)
            if polylines := isinstance(best, NoAnswerError) or seam.index < best.index:
                best = seam
        if isinstance(best, NoAnswerError):
            raise check.explained(best)
        central = self._central(check, far[0].case) if polylines else self.central
        return self._finished(
            form(response, self.mixing, best, central.value or 0.0), central, check, polylines=polylines
        )

    def _on_polylines(self, far: Sequence[Tail]) -> DesignPoint:
        """From the tails where polylines govern; then again with the critical surface at the point that was found."""
        known, found = self._known(far), []
        response = self._response(known)
        governed = sorted((t for t in far if t.case.gap > MARGIN), key=lambda t: abs((t.case.polyline.value or 0) - 1))
        for tail in governed[:_STARTS]:
            with contextlib.suppress(NoAnswerError):
                found.append(design_point(response, self.mixing, self._start(response, tail)))
        if not found:
            raise NoAnswerError(
                "FORM did not settle on a point with F = 1 on the non-circular surface; use Monte Carlo"
            )
        best = min(found, key=lambda point: point.index)
        for _ in range(_STARTS):
            values = values_at(self.variables, self.mixing @ best.point).tolist()
            there = with_values(self.model, dict(zip(response.keys, values, strict=True)))
            least, searched = known.least(there), known.search(there)
            if not least or not searched.value or searched.value > 0.998 * least:
                break
            known.add(there, searched)
            best = design_point(response, self.mixing, best.point)
        return best

    def _start(self, response: Response, tail: Tail) -> Floats:
        """The tail; or if it fails, nearly the first point on the way to it that does. Far out, values are clipped."""
        stands, fails = 0.0, 1.0
        for _ in range(4 if (tail.case.polyline.value or 0.0) < 1 and tail.scores.any() else 0):
            middle = (stands + fails) / 2
            try:
                holds = response(values_at(self.variables, middle * tail.scores)) >= 1
            except NoAnswerError:
                holds = False
            stands, fails = (middle, fails) if holds else (stands, middle)
        return np.linalg.solve(self.mixing, fails * tail.scores).astype(float)

    def _tails(self, reach: float) -> list[Tail]:
        return tails(self.evaluator, self.model, self.variables, self.central, reach)

    def _check(self, far: Sequence[Tail]) -> ShapeCheck:
        """In one soil it is the base that makes circles too high, and most of all the widest."""
        cases = [tail.case for tail in far]
        if is_one_soil(self.model) and (held := [case for case in cases if case.in_doubt]):
            cases = [max(held, key=_width)]
        return check_shapes(cases, self.progress)

    def _known(self, far: Sequence[Tail]) -> KnownPolylines:
        known = KnownPolylines(self.evaluator, self.model)
        for case in (tail.case for tail in far if tail.case.in_doubt and known.fits(tail.case.model)):
            self.progress(f"Searching for the critical polyline {case.place}")
            known.add(case.model, case.polyline)
        return known

    def _response(self, solve: Callable[[Model], Factor]) -> Response:
        return Response(self.model, self.evaluator.method.name, solve, self.variables, self.progress)

    def _lower(self, model: Model) -> Factor:
        return Case("", model, self.evaluator.method, partial(self.evaluator, model, ())).lower

    def _central(self, check: ShapeCheck, mean: Case) -> Factor:
        if (central := check.factor(mean)).value is None:
            raise NoAnswerError(f"there is no factor at the mean values: {central.reason}")
        return central

    def _finished(
        self, found: ReliabilityResult, central: Factor, check: ShapeCheck, *, polylines: bool
    ) -> ReliabilityResult:
        """With its shape, and the findings at the mean values. Uplift in the samples says all that they do of it."""
        method, codes = self.evaluator.method, {finding.code for finding in found.warnings}
        shape = "noncircular" if polylines else method.shape_sought(self.model)
        own = (finding for finding in central.warnings if finding.code != "uplift" or "uplift" not in codes)
        of_shapes = check.findings if polylines or not check.polylines else ()
        return replace(found, method=method.name_on(shape), search=shape, warnings=(*own, *of_shapes, *found.warnings))


def _width(case: Case) -> float:
    return 0.0 if case.first.surface is None else float(np.ptp(case.first.surface[:, 0]))
