"""Back analysis: the value of a key that gives a target factor of safety."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...analyses.causes import once_each
from ...analyses.factor import Evaluator, Factor
from ...analyses.inversion import Inversion, Root
from ...analyses.method import USUAL_METHOD, Method
from ...analyses.shapes import Case, check_shapes, spread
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
from ..sweep.analysis import NEW_POND, case_with, numbers_for, row_of
from .result import BackAnalysisPair, BackAnalysisResult
from .search_range import steps_for, trend_of

_PAIRS = 7
_CHECKED = 5
"""The trials that are checked against polylines where circles give no value."""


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
    require_distinct(model, [vary] if against is None else [vary, against])
    question = _Question(model, vary, between, against, None if at is None else numbers_for(against or "", at))
    study = _Study(Evaluator(Method(method, search, slices)), target, progress)
    outcome = _outcome(study, question)
    check = check_shapes(study.to_check(model), progress)
    if check.polylines:
        outcome = _outcome(_Study(study.evaluator, target, progress, polylines=True), question)
    if isinstance(outcome, NoAnswerError):
        raise check.explained(outcome)
    return replace(outcome, warnings=(*outcome.warnings, *check.findings))


@dataclass(frozen=True)
class _Question:
    """What is sought, as in the arguments of `back_analyse`."""

    model: Model
    vary: str
    between: tuple[float, float] | None
    against: str | None
    at: list[float] | None


def _outcome(study: "_Study", question: _Question) -> BackAnalysisResult | NoAnswerError:
    """Circles may give no value where polylines do, so a failure is not yet the end."""
    try:
        return _answer(study, question)
    except NoAnswerError as error:
        return error


def _answer(study: "_Study", question: _Question) -> BackAnalysisResult:
    model, vary, between, against = question.model, question.vary, question.between, question.against
    pairs = () if against is None else study.pairs(model, vary, between, against, question.at)
    inversion, own = study.inversion(model, {}, vary, between), own_value(model, vary)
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
    trials, method = sorted(inversion.trials.items()), study.evaluator.method
    shapes = {found.search, *(pair.search for pair in pairs)}
    shape = "noncircular" if "noncircular" in shapes else method.shape_sought(model)
    of_pairs = [(str(n), Factor(pair.value, warnings=pair.warnings)) for n, pair in enumerate(pairs, 1)]
    return BackAnalysisResult(
        key=vary,
        target=float(study.target),
        method=method.name_on(found.search or shape),
        value=root.value if root else None,
        error_estimate=root.error if root else None,
        factor_of_safety=found.value,
        reason=reason,
        model_value=own,
        between=(inversion.steps[0], inversion.steps[-1]),
        surface=() if found.surface is None else tuple((x, y) for x, y in found.surface.tolist()),
        trials=tuple(row_of({vary: x}, replace(trial, warnings=())) for x, trial in trials),
        against=against,
        pairs=pairs,
        search=found.search or shape,
        units={key: unit_of(model, key) for key in (vary, against) if key is not None},
        warnings=(*notes, *once_each(of_pairs, notes, "pair ")),
    )


class _Study:
    """What the inversions of one back analysis share. With `polylines`, each trial takes the lower of both shapes."""

    def __init__(self, evaluator: Evaluator, target: float, progress: Progress, *, polylines: bool = False) -> None:
        self.evaluator, self.target, self.progress, self.polylines = evaluator, target, progress, polylines
        self._refusals: list[InputError] = []
        self._cases: dict[Inversion, dict[float, Case]] = {}
        self._roots: dict[Inversion, float] = {}

    def to_check(self, model: Model) -> Iterator[Case]:
        """The case at each value that was found; and where none was, the model's own and some that span the trials."""
        for inversion, cases in self._cases.items():
            if inversion in self._roots:
                yield cases[self._roots[inversion]]
            elif values := [value for value, case in cases.items() if case.first.value is not None]:
                some = [values[i] for i in spread(np.array(values)[:, None], _CHECKED)]
                own = [value for value in values if value == own_value(model, inversion.key)]
                yield from (cases[value] for value in dict.fromkeys((*own, *some)))

    def inversion(
        self, model: Model, held: dict[str, float], key: str, between: tuple[float, float] | None
    ) -> Inversion:
        """For the value of `key`, with other values `held`."""
        cases: dict[float, Case] = {}

        def factor_at(value: float) -> Factor:
            self.progress(f"back analysis: {key} = {value:.5g}")
            try:
                case = case_with(self.evaluator, model, {**held, key: value})
                found = case.lower if self.polylines else case.first
            except InputError as error:
                self._refusals.append(error)
                return Factor(None, "; ".join(error.problems))
            cases[value] = case
            return found

        changed = with_values(model, held)
        if between is None and own_value(changed, key) is None:
            _require_known(changed, key)
        inversion = Inversion(key, factor_at, self.target, steps_for(changed, key, between))
        self._cases[inversion] = cases
        return inversion

    def solve(self, inversion: Inversion, start: float | None) -> Root:
        """A key that is refused at every value is a fault of the input."""
        self._refusals.clear()
        try:
            root = inversion.solve(start, trend_of(inversion.key))
        except NoAnswerError as error:
            if len(self._refusals) == len(inversion.trials):
                raise self._refusals[0] from None
            if any(NEW_POND in trial.warnings for trial in inversion.trials.values()):
                raise NoAnswerError(f"{error}. {NEW_POND}") from None
            raise
        self._roots[inversion] = root.value
        return root

    def pairs(
        self, model: Model, key: str, between: tuple[float, float] | None, against: str, at: list[float] | None
    ) -> tuple[BackAnalysisPair, ...]:
        if at is not None:
            values, last = at, []
        else:
            end = self._without_cohesion(model, key, against)
            values = [end.value * i / (_PAIRS - 1) for i in range(_PAIRS - 1)]
            # Its error is the angle's, and a pair has room only for the cohesion's.
            error = (
                [Finding("other-value", f"{against} is {end.value:.4g} ± {end.error:.2g} with no cohesion")]
                if end.error
                else []
            )
            last = [BackAnalysisPair(end.value, 0.0, warnings=(*end.factor.warnings, *error), search=end.factor.search)]
            last = last if between is None or between[0] <= 0 else []
        pairs, refusals, start = [], [], own_value(model, key)
        for value in values:
            try:
                root = self.solve(self.inversion(model, {against: value}, key, between), start)
            except (InputError, NoAnswerError) as fault:
                refusals += [fault] * isinstance(fault, InputError)
                pairs.append(BackAnalysisPair(value, None, reason=str(fault)))
            else:
                start, notes = root.value, (*root.factor.warnings, *root.warnings)
                pairs.append(BackAnalysisPair(value, start, root.error, None, notes, root.factor.search))
        if len(refusals) == len(values):
            raise refusals[0]
        return (*pairs, *last)

    def _without_cohesion(self, model: Model, key: str, against: str) -> Root:
        """The friction angle that gives the target alone, at which the pairs end."""
        if (name_in(key), name_in(against)) != ("cohesion", "friction_angle"):
            raise InputError(f"{against}: give its values; only a friction angle against a cohesion needs none")
        try:
            return self.solve(self.inversion(model, {key: 0.0}, against, None), own_value(model, against))
        except NoAnswerError as error:
            raise NoAnswerError(f"with no cohesion, {error}; give the friction angles for the pairs") from None


def _require_known(model: Model, key: str) -> None:
    """Name a mistyped key as such, rather than ask for its range."""
    try:
        with_values(model, {key: 1.0})
    except InputError as error:
        if any("nearest" in problem or "no material" in problem for problem in error.problems):
            raise
