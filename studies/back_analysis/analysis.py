"""Back analysis: the value of a key that gives a target factor of safety."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...analyses.factor import Evaluator, Factor
from ...analyses.inversion import Inversion, Root
from ...analyses.stability import require_model
from ...model.changes.varying import name_in, own_value, require_distinct, unit_of, with_values
from ...model.errors import InputError, NoAnswerError
from ...model.model import Model
from ...model.result import Result, recorded
from ...model.types import Progress, silent
from ..sweep.analysis import NEW_POND, factor_with, numbers_for, row_findings
from ..sweep.result import SweepRow
from .search_range import steps_for, trend_of

_PAIRS = 7


@dataclass(frozen=True)
class BackAnalysisPair:
    """The `value` that gives the target when the second key is `against`, or the `reason` why none does."""

    against: float
    value: float | None
    error_estimate: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class BackAnalysisResult(Result):
    """`value` gives `factor_of_safety`, which is `target` to within the method's precision, on `surface`.

    `error_estimate` is the value's, from the mesh of "fem". `value` is None only where some of `pairs` has one, and
    `reason` then says why. `trials` are the analyses made on the way to it, and `units` has each key.
    """

    key: str
    target: float
    method: str
    value: float | None
    error_estimate: float | None
    factor_of_safety: float | None
    reason: str | None
    model_value: float | None
    between: tuple[float, float]
    surface: tuple[tuple[float, float], ...]
    trials: tuple[SweepRow, ...]
    against: str | None
    pairs: tuple[BackAnalysisPair, ...]
    units: Mapping[str, str]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        names = ("key", "target", "method", "value", "error_estimate", "factor_of_safety", "reason", "model_value")
        return {name: getattr(self, name) for name in names} | {
            "between": list(self.between),
            "surface": {"points": [list(point) for point in self.surface]} if self.surface else None,
            "trials": [row.to_dict() for row in self.trials],
            "against": self.against,
            "pairs": [{**vars(pair), "warnings": list(pair.warnings)} for pair in self.pairs],
            "units": dict(self.units),
            "warnings": list(self.warnings),
        }


@recorded
def back_analyse(
    model: Model,
    vary: str,
    *,
    target: float = 1.0,
    between: tuple[float, float] | None = None,
    against: str | None = None,
    at: Iterable[float] | None = None,
    method: str = "spencer",
    progress: Progress = silent,
) -> BackAnalysisResult:
    """The value of the key `vary` that gives the `target` factor, sought `between` two values or in its usual range.

    With a second key, `against`, it is also found `at` each of that key's values. For a cohesion against its friction
    angle these may be left out. `NoAnswerError` says what was found if no value in the range will do.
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
    study = _Study(Evaluator(method), target, progress)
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
        (*found.warnings, *root.warnings) if root else (*model.warnings, f"with the model's own {against}, {reason}")
    )
    if unsolved := sum(pair.value is None for pair in pairs):
        notes = (*notes, f"{against}: {unsolved} of its {len(pairs)} values have no {vary} that gives the target")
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
            error = [f"{against} is {end.value:.4g} ± {end.error:.2g} with no cohesion"] if end.error else []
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
