"""A parameter study: the factor of safety for each of many sets of values."""

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ...analyses.causes import once_each
from ...analyses.factor import Evaluator, Factor
from ...analyses.method import USUAL_METHOD, Method
from ...analyses.shapes import Case, check_shapes, is_in_doubt, is_one_soil, lower, spread
from ...analyses.stability import require_model
from ...model import (
    Finding,
    Floats,
    InputError,
    Model,
    Progress,
    SearchShape,
    given_water,
    own_value,
    recorded,
    silent,
    stored_finding,
    unit_of,
    with_values,
)
from ...model.changes.varying import RISE, require_distinct
from ..parallel.checkpoint import identity_of
from ..parallel.row_findings import stored_findings, stored_uplift
from ..parallel.tasks import Parallelism, run_tasks
from ..parallel.workers import Row
from .result import SweepResult, SweepRow, Swing
from .table_of_cases import read_cases

MOST_CASES = 100_000
NEW_POND = Finding(
    "water-assumed", f"{RISE}: it lifts the table above the ground, where ponded water then supports the slope"
)

_CHECKED = 9
"""The cases that are checked against polylines in layered ground, unless the ends of the keys' ranges are more."""

Values = dict[str, float]


@recorded
def sweep(
    model: Model, vary: Mapping[str, Iterable[float]] | None = None, *,
    cases: Sequence[Mapping[str, float]] | str | os.PathLike[str] | None = None, one_at_a_time: bool = False,
    method: str = USUAL_METHOD, slices: int | None = None, search: SearchShape | None = None,
    workers: int | None = None, scheduler: str | None = None, checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
) -> SweepResult:  # fmt: skip
    """A parametric or sensitivity study: the factor of safety as values of the model vary.

    `InputError` is raised if no case is legal.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    vary
        For each dotted key, its values in the model's units. Every combination is a case.
    cases
        In place of `vary`: the keys and values of each case, or the path of a table of them.
    one_at_a_time
        Whether each case changes one key alone. The first row is then the model as it stands.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    workers
        The number of local processes; one for each core when absent.
    scheduler
        The address of a Dask scheduler, to run on instead.
    checkpoint
        A file that keeps finished work, and from which the study resumes.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    SweepResult
        A row for each case, with its factor of safety or the reason why it has none, and the swing of each key.
    """
    require_model(model)
    evaluator = Evaluator(chosen := Method(method, search, slices))
    if bool(vary) == (cases is not None) or (one_at_a_time and not vary):
        raise InputError("sweep: give either keys to vary (on a grid, or one at a time) or a table of cases")
    axes = {key: numbers_for(key, values) for key, values in (vary or {}).items()}
    planned = _listed_cases(model, cases) if cases is not None else _grid_cases(axes, alone=one_at_a_time)
    for together in {tuple(case) for case in planned}:
        require_distinct(model, list(together))
        _require_some_legal(model, [case for case in planned if tuple(case) == together])
    notes = list(model.warnings)
    found = _factors(model, planned, evaluator, Parallelism(workers, scheduler, checkpoint), notes, progress)
    rows = tuple(row_of(case, factor) for case, factor in zip(planned, found, strict=True))
    units = {key: unit_of(model, key) for key in dict.fromkeys(key for case in planned for key in case)}
    reference = 0 if one_at_a_time else planned.index(_central(model, axes)) if axes else None
    swings = [] if reference is None else [swing for key in axes if (swing := _swing(rows, rows[reference], key))]
    swings.sort(key=lambda swing: swing.least - swing.greatest)
    own = once_each([(str(number), factor) for number, factor in enumerate(found, 1)], notes, "case ")
    warnings = (*notes, *_warn_unsolved(rows), *_idle(rows, axes), *own)
    shape = "noncircular" if any(row.search == "noncircular" for row in rows) else chosen.shape_sought(model)
    layout = "one-at-a-time" if one_at_a_time else "grid" if axes else "cases"
    return SweepResult(chosen.name_on(shape), layout, units, rows, reference, tuple(swings), warnings, search=shape)


def row_of(values: Values, found: Factor) -> SweepRow:
    """A case as it is reported."""
    return SweepRow(values, found.value, found.error_estimate, found.reason, found.warnings, found.search)


def case_with(evaluator: Evaluator, model: Model, values: Values, first: Factor | None = None) -> Case:
    """The model with these values, for the check against polylines. `first` is its factor, if that is known."""
    given = ", ".join(f"{key} = {value:.5g}" for key, value in values.items())
    solve = partial(factor_with, evaluator, model, values)
    place = f"with {given}" if given else "in the model as it stands"
    return Case(place, with_values(model, values), evaluator.method, solve, first)


def factor_with(evaluator: Evaluator, model: Model, case: Values, method: Method | None = None) -> Factor:
    """The factor with these values. A pond that nobody drew holds up the toe, so it is warned of."""
    found = evaluator(changed := with_values(model, case), (), method)
    if RISE in case and _is_ponded(changed) and not _is_ponded(model):
        return replace(found, warnings=(*found.warnings, NEW_POND))
    return found


def _is_ponded(model: Model) -> bool:
    return bool(given_water(model).ponds()[1].max(initial=0.0) > model.water_unit_weight * model.section.reach)


def numbers_for(key: str, values: Iterable[Any]) -> list[float]:
    """The values for a key, each a finite number."""
    listed = list(values) if isinstance(values, Iterable) else []
    if not listed or not all(isinstance(value, Real) and math.isfinite(value) for value in listed):
        raise InputError(f"{key}: expected one or more finite numbers")
    return [float(value) for value in listed]


@dataclass(frozen=True)
class _Cases:
    """Solves cases, numbered from `first`: factor, error, reason, whether the input was refused, and any warnings."""

    model: Model
    cases: Sequence[Values]
    evaluator: Evaluator
    first: int = 0

    def __call__(self, indices: range) -> list[Row]:
        return [self._solve_case(self.cases[index - self.first]) for index in indices]

    def _solve_case(self, case: Values) -> Row:
        try:
            found = factor_with(self.evaluator, self.model, case)
        except InputError as error:
            return [None, None, "; ".join(error.problems), 1.0]
        return [found.value, found.error_estimate, found.reason, 0.0, *stored_findings(found.warnings, found.uplift)]

    def factor(self, row: Any) -> Factor:
        shape = None if row[3] else self.evaluator.method.shape_sought(self.model)
        warnings = tuple(map(stored_finding, row[4:]))
        return Factor(row[0], row[2], row[1], warnings=warnings, search=shape, uplift=stored_uplift(row[4:]))


def _factors(
    model: Model, cases: Sequence[Values], evaluator: Evaluator, running: Parallelism, notes: list[Finding],
    progress: Progress,
) -> list[Factor]:  # fmt: skip
    """The factor of each case: by the method as it was asked for, and then on polylines if those govern anywhere."""
    identity = identity_of(model, "sweep", evaluator.method, cases)
    run = partial(run_tasks, identity=identity, running=running, warnings=notes)
    task = _Cases(model, cases, evaluator)
    rows = [row for _, row in run(task, len(cases), progress=progress)]
    changed = [row for row, case in zip(rows, cases, strict=True) if case]
    if all(row[3] for row in changed):
        raise InputError(str(changed[0][2]))
    found, one_soil = list(map(task.factor, rows)), is_one_soil(model)
    is_layered = len({zone.material for zone in model.section.zones}) > 1
    doubted = [index for index, factor in enumerate(found) if is_in_doubt(factor, one_soil=one_soil)]
    some = (doubted[i] for i in spread(_points(model, [cases[index] for index in doubted]), _CHECKED * is_layered))
    check = check_shapes((case_with(evaluator, model, cases[index], found[index]) for index in some), progress)
    notes += check.findings
    if check.polylines:
        task = _Cases(model, [cases[index] for index in doubted], Evaluator(evaluator.method.for_polylines), len(cases))
        again = run(task, len(doubted), first=len(cases), progress=lambda line: progress(f"Polylines: {line}"))
        for index, (_, row) in zip(doubted, again, strict=True):
            found[index] = lower(found[index], task.factor(row))
    return found


def _points(model: Model, cases: Sequence[Values]) -> Floats:
    """Each case's value of every key, which is the model's own where the case gives none."""
    own = {key: own_value(model, key) or 0.0 for key in dict.fromkeys(key for case in cases for key in case)}
    return np.array([[case.get(key, value) for key, value in own.items()] for case in cases])


def _grid_cases(axes: Mapping[str, list[float]], *, alone: bool) -> list[Values]:
    _require_few((sum if alone else math.prod)([len(values) for values in axes.values()]))
    if alone:
        return [{}, *({key: value} for key, values in axes.items() for value in values)]
    return [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]


def _listed_cases(model: Model, cases: Sequence[Mapping[str, float]] | str | os.PathLike[str]) -> list[Values]:
    listed = read_cases(Path(cases), model) if isinstance(cases, str | os.PathLike) else cases
    _require_few(len(listed))
    if not all(isinstance(case, Mapping) for case in listed) or not any(listed):
        raise InputError("cases: expected a list that has a dict of keys and values for each case")
    return [{key: numbers_for(key, [value])[0] for key, value in case.items()} for case in listed]


def _require_few(count: int) -> None:
    if count > MOST_CASES:
        raise InputError(f"sweep: {count:,} cases are more than the limit of {MOST_CASES:,}")


def _require_some_legal(model: Model, cases: Sequence[Values]) -> None:
    """A mistyped key spoils every case, and is a fault of the input rather than a table of failures."""
    first: InputError | None = None
    for case in cases:
        try:
            with_values(model, case)
        except InputError as error:
            first = first or error
        else:
            return
    if first:
        raise first


def _central(model: Model, axes: Mapping[str, list[float]]) -> Values:
    """The case of a grid that is nearest to the model's own values, or midway where it has none."""

    def nearest(key: str, values: list[float]) -> float:
        own = own_value(model, key)
        centre = (min(values) + max(values)) / 2 if own is None else own
        return min(values, key=lambda value: abs(value - centre))

    return {key: nearest(key, values) for key, values in axes.items()}


def _others(row: SweepRow, key: str) -> tuple[tuple[str, float], ...]:
    return tuple(item for item in row.values.items() if item[0] != key)


def _swing(rows: Sequence[SweepRow], reference: SweepRow, key: str) -> Swing | None:
    line = [row for row in rows if key in row.values and _others(row, key) == _others(reference, key)]
    solved = sorted((row.factor_of_safety, row.values[key]) for row in line if row.factor_of_safety is not None)
    return Swing(key, *solved[0], *solved[-1], len(line) - len(solved)) if solved else None


def _warn_unsolved(rows: Sequence[SweepRow]) -> Iterator[Finding]:
    if count := sum(row.factor_of_safety is None for row in rows):
        text = f"no factor of safety in {count} of {len(rows)} cases; they are not to be taken as safe"
        yield Finding("no-answer", text)


def _idle(rows: Sequence[SweepRow], keys: Iterable[str]) -> Iterator[Finding]:
    for key in keys:
        solved = [row for row in rows if key in row.values and row.factor_of_safety is not None]
        outcomes = {(_others(row, key), row.factor_of_safety) for row in solved}
        if len(outcomes) == len({others for others, _ in outcomes}) < len(solved):
            yield Finding("no-effect", f"{key}: it makes no difference to the factor over these values")
