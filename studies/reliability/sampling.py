"""Latin hypercube Monte Carlo. Each sample depends on the seed, the number of samples and its own index alone."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import betaincinv, ndtri

from ...analyses.factor import Evaluator
from ...model import Finding, Floats, Ints, Model, NoAnswerError, Progress, StrengthField
from ..parallel.tasks import Parallelism, run_tasks
from ..parallel.workers import Row
from .fields import Ratio, grid_for
from .result import ReliabilityResult, shares
from .sample_factors import factors_of
from .variables import Variable


@lru_cache(maxsize=1)
def _strata(seed: int, count: int, size: int) -> Ints:
    random = np.random.default_rng([seed, 0])
    return np.array([random.permutation(count) for _ in range(size)])


@dataclass(frozen=True)
class Sampler:
    """The task that gives, for each index, [why there is no factor, factor, error, whether clipped, *values]."""

    model: Model
    evaluator: Evaluator
    variables: list[Variable]
    mixing: Floats
    seed: int
    count: int

    def __call__(self, indices: range) -> list[Row]:
        """Solve some samples."""
        changes, fields, clipped = zip(*map(self.draw, indices), strict=True)
        found = factors_of(self.evaluator, self.model, changes, fields)
        return [
            [one.reason, one.value, one.error_estimate, float(moved), *change.values()]
            for one, moved, change in zip(found, clipped, changes, strict=True)
        ]

    def draw(self, index: int) -> tuple[dict[str, float], list[StrengthField], bool]:
        """One sample's values and fields, and whether any had to be clipped."""
        random, size = np.random.default_rng([self.seed, 1, index]), len(self.variables)
        within = random.uniform(1e-9, 1 - 1e-9, size)
        scores = self.mixing @ ndtri((_strata(self.seed, self.count, size)[:, index] + within) / self.count)
        changes, fields, clipped, independent = {}, [], False, {}
        for i, variable in enumerate(self.variables):
            if variable.lengths:
                grid = grid_for(self.model, variable)
                independent[i] = grid.scores(int(random.integers(2**32)))
                nodes = np.sum([self.mixing[i, j] * z for j, z in independent.items() if self.mixing[i, j]], axis=0)
                value, material = variable.at(nodes), list(self.model.materials).index(variable.path[1])
                ratio = Ratio(grid, variable.possible(value) / variable.mean)
                cohesive = variable.path[2] == "cohesion"
                fields.append(StrengthField(material, "cohesion" if cohesive else "friction_angle", ratio))
            else:
                value = variable.at(scores[i])
                changes[variable.key] = float(variable.possible(value))
            clipped |= bool(np.any(variable.possible(value) != value))
        return changes, fields, clipped


def interval(fewest: int, most: int, count: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% limits on a probability, from between `fewest` and `most` failures."""
    low = betaincinv(fewest, count - fewest + 1, 0.025) if fewest else 0.0
    return float(low), float(betaincinv(most + 1, count - most, 0.975) if most < count else 1.0)


def monte_carlo(
    task: Sampler, central: float, identity: str, running: Parallelism, report: Progress
) -> ReliabilityResult:
    """Count the samples that fail. `central` is the factor at the mean values."""
    count, method, keys = task.count, task.evaluator.method.name, [v.key for v in task.variables if not v.lengths]
    table, reason = np.empty((count, 3 + len(keys))), None
    notes: list[Finding] = []
    batch = 1 if method == "fem" else 50
    rows = run_tasks(task, count, identity=identity, running=running, warnings=notes, batch=batch, progress=report)
    for i, (why, *numbers) in rows:
        table[i], reason = np.array(numbers, dtype=float), reason or why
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
        f"in {clipped} samples an impossible value was moved to its limit; lognormal values stay positive": clipped,
        f"{close} samples lie within their mesh's error of F = 1, and might fall on its other side": close,
        f"{failures} samples failed, too few to fix the probability; it may be as high as {limits[1]:.2g}": (
            failures < 10
        ),
    }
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
        warnings=(
            *notes,
            *(Finding("samples-doubt", f"reliability: {text}") for text, applies in doubts.items() if applies),
        ),
    )


def _importance(keys: list[str], values: Floats, factors: Floats) -> dict[str, float] | None:
    """From the plane that best fits F, if there are five samples or more for each of its slopes."""
    if len(factors) < 5 * len(keys) or not values.std(axis=0).all():
        return None
    scores = (values - values.mean(axis=0)) / values.std(axis=0)
    return shares(keys, np.linalg.lstsq(scores, factors - factors.mean())[0].astype(float))
