"""Back analysis: the value of a key that gives a target factor of safety."""

import math
from collections.abc import Iterable

from ...analyses.factor import Evaluator, Factor
from ...analyses.inversion import Inversion, Root
from ...analyses.method import USUAL_METHOD, Method
from ...analyses.stability import require_model
from ...model import (
    Finding,
    InputError,
    Model,
    NoAnswerError,
    Progress,
    SearchShape,
    own_value,
    recorded,
    silent,
    unit_of,
    with_values,
)
from ...model.changes.varying import name_in, require_distinct
from ..sweep.analysis import NEW_POND, factor_with, numbers_for, row_findings
from ..sweep.result import SweepRow
from .result import BackAnalysisPair, BackAnalysisResult
from .search_range import steps_for, trend_of

_PAIRS = 7


@recorded
def back_analyse(
    model: Model, vary: str, *, target: float = 1.0, between: tuple[float, float] | None = None,
    against: str | None = None, at: Iterable[float] | None = None, method: str = USUAL_METHOD,
    slices: int | None = None, search: SearchShape | None = None, progress: Progress = silent,
) -> BackAnalysisResult:  # fmt: skip
    """The value of one key that gives a target factor of safety.

    `NoAnswerError` says what was found if no value in the range will do.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    vary
        The dotted key, such as "materials.clay.cohesion".
    target
        The factor of safety.
    between
        The lowest and highest value to try, in the key's unit; its usual range when absent.
    against, at
        A second key and its values, at each of which the first is found again. A friction angle against its cohesion
        needs no values.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    BackAnalysisResult
        The `value` in the key's own unit, with the trials that found it and any pairs.
    """
    require_model(model)
    if not 0 < target < math.inf:
        raise InputError(f"target: should be a factor greater than 0, not {target}")
    if between is not None and (len(ends := numbers_for(vary, between)) != 2 or ends[0] >= ends[1]):
        raise InputError(f"{vary}: a range is two numbers, the lower first")
    if against is None and at is not None:
        raise InputError("at: it needs against, the key that takes these values")
    keys = [vary] if against is None else [vary, against]
    require_distinct(model, keys)
    study = _Study(Evaluator(chosen := Method(method, search, slices)), target, progress)
    pairs = () if against is None else study.pairs(model, vary, between, against, at)
    inversion, own = study.inversion(model, vary, between), own_value(model, vary)
    root, reason = None, None
    try:
        root = study.solve(inversion, own)
    except NoAnswerError as error:
        if all(pair.value is None for pair in pairs):
            raise
        reason = str(error)
    found = root.factor if root else Factor(None)
    notes = (
        (*found.warnings, *root.warnings)
        if root
        else (*model.warnings, Finding("no-answer", f"with the model's own {against}, {reason}"))
    )
    if unsolved := sum(pair.value is None for pair in pairs):
        notes = (
            *notes,
            Finding(
                "no-answer", f"{against}: {unsolved} of its {len(pairs)} values have no {vary} that gives the target"
            ),
        )
    trials = sorted(inversion.trials.items())
    return BackAnalysisResult(
        key=vary,
        target=float(target),
        method=method,
        value=root.value if root else None,
        error_estimate=root.error if root else None,
        factor_of_safety=found.value,
        reason=reason,
        model_value=own,
        between=(inversion.steps[0], inversion.steps[-1]),
        surface=() if found.surface is None else tuple((x, y) for x, y in found.surface.tolist()),
        trials=tuple(SweepRow({vary: x}, trial.value, trial.error_estimate, trial.reason) for x, trial in trials),
        against=against,
        pairs=pairs,
        search=chosen.shape_sought(model),
        units={key: unit_of(model, key) for key in keys},
        warnings=(*notes, *row_findings(pairs, notes, "pair")),
    )


class _Study:
    """What the inversions of one back analysis share."""

    def __init__(self, evaluator: Evaluator, target: float, progress: Progress) -> None:
        self.evaluator, self.target, self.progress = evaluator, target, progress
        self._refusals: list[InputError] = []

    def inversion(self, model: Model, key: str, between: tuple[float, float] | None) -> Inversion:
        def factor_at(value: float) -> Factor:
            self.progress(f"back analysis: {key} = {value:.5g}")
            try:
                return factor_with(self.evaluator, model, {key: value})
            except InputError as error:
                self._refusals.append(error)
                return Factor(None, "; ".join(error.problems))

        if between is None and own_value(model, key) is None:
            _require_known(model, key)
        return Inversion(key, factor_at, self.target, steps_for(model, key, between))

    def solve(self, inversion: Inversion, start: float | None) -> Root:
        """A key that is refused at every value is a fault of the input."""
        self._refusals.clear()
        try:
            return inversion.solve(start, trend_of(inversion.key))
        except NoAnswerError as error:
            if len(self._refusals) == len(inversion.trials):
                raise self._refusals[0] from None
            if any(NEW_POND in trial.warnings for trial in inversion.trials.values()):
                raise NoAnswerError(f"{error}. {NEW_POND}") from None
            raise

    def pairs(
        self, model: Model, key: str, between: tuple[float, float] | None, against: str, at: Iterable[float] | None
    ) -> tuple[BackAnalysisPair, ...]:
        if at is not None:
            values, last = numbers_for(against, at), []
        else:
            end = self._without_cohesion(model, key, against)
            values = [end.value * i / (_PAIRS - 1) for i in range(_PAIRS - 1)]
            # Its error is the angle's, and a pair has room only for the cohesion's.
            error = (
                [Finding("other-value", f"{against} is {end.value:.4g} ± {end.error:.2g} with no cohesion")]
                if end.error
                else []
            )
            last = [BackAnalysisPair(end.value, 0.0, warnings=(*end.factor.warnings, *error))]
            last = last if between is None or between[0] <= 0 else []
        pairs, refusals, start = [], [], own_value(model, key)
        for value in values:
            try:
                root = self.solve(self.inversion(with_values(model, {against: value}), key, between), start)
            except (InputError, NoAnswerError) as fault:
                refusals += [fault] * isinstance(fault, InputError)
                pairs.append(BackAnalysisPair(value, None, reason=str(fault)))
            else:
                start = root.value
                pairs.append(BackAnalysisPair(value, start, root.error, None, (*root.factor.warnings, *root.warnings)))
        if len(refusals) == len(values):
            raise refusals[0]
        return (*pairs, *last)

    def _without_cohesion(self, model: Model, key: str, against: str) -> Root:
        """The friction angle that gives the target alone, at which the pairs end."""
        if (name_in(key), name_in(against)) != ("cohesion", "friction_angle"):
            raise InputError(f"{against}: give its values; only a friction angle against a cohesion needs none")
        try:
            return self.solve(self.inversion(with_values(model, {key: 0.0}), against, None), own_value(model, against))
        except NoAnswerError as error:
            raise NoAnswerError(f"with no cohesion, {error}; give the friction angles for the pairs") from None


def _require_known(model: Model, key: str) -> None:
    """Name a mistyped key as such, rather than ask for its range."""
    try:
        with_values(model, {key: 1.0})
    except InputError as error:
        if any("nearest" in problem or "no material" in problem for problem in error.problems):
            raise
