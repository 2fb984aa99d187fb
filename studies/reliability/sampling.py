"""Monte Carlo: every sample on circles, again on polylines if those govern, and then the count of failures."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from scipy.special import betaincinv, ndtri

from ...analyses.known_polylines import KnownPolylines
from ...analyses.shapes import MARGIN, is_one_soil, spread
from ...model import Finding, Floats, NoAnswerError, Progress, reworded, stored_finding
from ..parallel.row_findings import stored_uplift
from ..parallel.tasks import Parallelism, run_tasks
from .polyline_samples import MOST_TRIED, polyline_sampler
from .result import ReliabilityResult, shares
from .sampler import Sampler

_BATCH = 50
_FEW_CLIPPED = 0.05
"""The share of the samples that may be clipped with no more than a note."""

_Run = Callable[..., Iterator[tuple[int, Any]]]


@dataclass
class _Samples:
    """For each sample, its factor, error, whether it was clipped, and values. `reason` is the first for no factor."""

    table: Floats
    reason: str | None = None
    on_polylines: int | None = None
    notes: list[Finding] = field(default_factory=list)


def interval(fewest: int, most: int, count: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% limits on a probability, from between `fewest` and `most` failures."""
    low = betaincinv(fewest, count - fewest + 1, 0.025) if fewest else 0.0
    return float(low), float(betaincinv(most + 1, count - most, 0.975) if most < count else 1.0)


def monte_carlo(
    task: Sampler, central: float, known: KnownPolylines | None, identity: str, running: Parallelism, report: Progress
) -> ReliabilityResult:
    """Count the samples that fail. `central` is the factor at the mean values. Polylines govern if any are `known`."""
    samples = _Samples(np.empty((task.count, 3 + sum(not variable.lengths for variable in task.variables))))
    run = partial(run_tasks, count=task.count, identity=identity, running=running, warnings=samples.notes)
    _solve(task, samples, run, report)
    if known:
        _solve_on_polylines(task, known, samples, run, report)
    return _counted(task, samples, central)


def _solve(task: Sampler, samples: _Samples, run: _Run, report: Progress) -> None:
    width, lifted = samples.table.shape[1], 0
    worst: list[Any] = []
    for i, (why, *row) in run(task, batch=1 if task.evaluator.method.is_fem else _BATCH, progress=report):
        samples.table[i], samples.reason = np.array(row[:width], dtype=float), samples.reason or why
        if row[width:]:
            lifted, worst = lifted + 1, min(worst or row[width:], row[width:], key=lambda end: stored_uplift(end) or 0)
    if worst:
        finding = stored_finding(worst[0])
        text = f"uplift: {lifted} of {task.count} samples have it, which the probability does not count. The worst is"
        samples.notes.append(reworded(finding, f"{text} {finding}"))


def _solve_on_polylines(task: Sampler, known: KnownPolylines, samples: _Samples, run: _Run, report: Progress) -> None:
    """Each sample takes the lower factor. In one soil, it keeps its circle unless the polyline is clearly lower."""
    factors = samples.table[:, 0]
    solved = np.flatnonzero(np.isfinite(factors))
    telling = solved[spread(samples.table[solved][:, [0, *range(3, samples.table.shape[1])]], MOST_TRIED)]
    again = polyline_sampler(task, known, ((int(i), float(factors[i])) for i in telling), report)
    batch, share = 1 if again.searches else _BATCH, 1 - MARGIN * is_one_soil(task.model)
    samples.on_polylines = 0
    for i, (why, factor) in run(
        again, first=task.count, batch=batch, progress=lambda text: report(f"Polylines: {text}")
    ):
        if factor is None:
            factors[i - task.count], samples.reason = np.nan, samples.reason or why
        elif factor < share * factors[i - task.count]:
            factors[i - task.count] = factor
            samples.on_polylines += 1


def _counted(task: Sampler, samples: _Samples, central: float) -> ReliabilityResult:
    count, method, keys = task.count, task.evaluator.method.name, [v.key for v in task.variables if not v.lengths]
    table, reason = samples.table, samples.reason
    factors, errors, moved, *values = table.T
    known = np.isfinite(factors)
    if len(solved := factors[known]) < 2:
        raise NoAnswerError(f"only {len(solved)} of {count} samples could be solved: {reason}")
    failures, unsolved, clipped = int((solved < 1).sum()), count - len(solved), int(moved.sum())
    probability, limits = (failures + unsolved) / count, interval(failures, failures + unsolved, count)
    close = int((np.abs(factors - 1) < errors).sum())
    doubts = {
        "no uncertain value changes the factor of safety": np.ptp(solved) < 1e-9 * central,
        f"{unsolved} samples have no factor; they count as failures, not in the mean. The first: {reason}": unsolved,
        f"{close} samples lie within their mesh's error of F = 1, and might fall on its other side": close,
    }
    notes = [Finding("samples-doubt", f"reliability: {text}") for text, applies in doubts.items() if applies]
    if clipped:
        text = f"in {clipped} samples an impossible value was moved to its limit; lognormal values stay positive"
        notes.append(
            Finding("samples-doubt", f"reliability: {text}", "warning" if clipped > _FEW_CLIPPED * count else "note")
        )
    if failures < 10:
        text = f"{failures} samples failed, too few to fix the probability; it may be as high as {limits[1]:.2g}"
        notes.append(Finding("samples-doubt", f"reliability: {text}", "note"))
    return ReliabilityResult(
        "monte-carlo",
        method,
        probability,
        float(-ndtri(probability)) if 0 < probability < 1 else None,
        central,
        mean=float(solved.mean()),
        std=float(solved.std(ddof=1)),
        confidence_interval=limits,
        samples=count,
        failures=failures,
        unsolved=unsolved,
        clipped=clipped,
        error_estimate=float(errors[known].mean()) if method == "fem" else None,
        importance=_importance(keys, table[known, 3:], solved) if len(keys) == len(task.variables) else None,
        factors=factors,
        values=dict(zip(keys, values, strict=True)),
        warnings=(*samples.notes, *notes),
        noncircular_samples=samples.on_polylines,
    )


def _importance(keys: list[str], values: Floats, factors: Floats) -> dict[str, float] | None:
    """From the plane that best fits F, if there are five samples or more for each of its slopes."""
    if len(factors) < 5 * len(keys) or not values.std(axis=0).all():
        return None
    scores = (values - values.mean(axis=0)) / values.std(axis=0)
    return shares(keys, np.linalg.lstsq(scores, factors - factors.mean())[0].astype(float))
