"""The cases in which a study of reliability checks circles against polylines: the mean, and far out in each tail."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...analyses.factor import Evaluator, Factor
from ...analyses.shapes import Case
from ...model import Floats, InputError, Model
from ..sweep.analysis import case_with
from .variables import Variable

_STRENGTHS = ("cohesion", "friction_angle")


@dataclass(frozen=True)
class Tail:
    """A case, with the standard normal score of each of its values."""

    scores: Floats
    case: Case


def tails(evaluator: Evaluator, model: Model, variables: list[Variable], central: Factor, reach: float) -> list[Tail]:
    """The mean values; then each value in turn at `reach` standard deviations below its mean, and above.

    A seam governs soonest where it is weak and the rest is strong. So with a strength that is low, its material's other
    strength is one deviation low and those of other materials one high. A random field is taken as uniform.
    """
    mean = Case("at the mean values", model, evaluator.method, partial(evaluator, model, ()), central)
    found = [Tail(np.zeros(len(variables)), mean)]
    materials = [v.path[1] if v.path[0] == "materials" and v.path[-1] in _STRENGTHS else None for v in variables]
    for side in (-1, 1):
        for i, own in enumerate(materials):
            scores = np.array([(-1.0 if m == own else 1.0) * bool(side < 0 and own and m) for m in materials])
            scores[i] = side * reach
            if (tail := tail_at(evaluator, model, variables, scores)) is not None:
                found.append(tail)
    return found


def tail_at(evaluator: Evaluator, model: Model, variables: list[Variable], scores: Floats) -> Tail | None:
    """The case at these scores, or nearer to the mean if no model can have them."""
    for share in (1.0, 0.5):
        values = {v.key: _value(v, share * z) for v, z in zip(variables, scores, strict=True) if z}
        try:
            return Tail(share * scores, case_with(evaluator, model, values))
        except InputError:
            continue
    return None


def _value(variable: Variable, score: float) -> float:
    """A soil with no strength at all has no factor, and so would tell nothing."""
    value = float(variable.possible(variable.at(np.array(score))))
    return max(value, 0.05 * variable.mean) if variable.path[-1] in _STRENGTHS else value
