"""A Latin hypercube. Each sample depends on the seed, the number of samples and its own index alone."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from ...analyses.factor import Evaluator, Factor
from ...model import Floats, Ints, Model, StrengthField
from ..parallel.row_findings import stored_findings
from ..parallel.workers import Row
from .fields import Ratio, grid_for
from .sample_factors import factors_of
from .variables import Variable


@lru_cache(maxsize=1)
def _strata(seed: int, count: int, size: int) -> Ints:
    random = np.random.default_rng([seed, 0])
    return np.array([random.permutation(count) for _ in range(size)])


@dataclass(frozen=True)
class Sampler:
    """The task that gives, for each index, [why there is no factor, factor, error, whether clipped, *values].

    Any warnings of uplift come last, since that is a failure which the factor does not count.
    """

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
            [one.reason, one.value, one.error_estimate, float(moved), *change.values(), *_uplift(one)]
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


def _uplift(found: Factor) -> list[dict[str, str]]:
    lifted = (note for note in found.warnings if (note.code, note.severity) == ("uplift", "warning"))
    return stored_findings(lifted, found.uplift)
