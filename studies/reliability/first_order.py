"""The Taylor series and the first-order reliability method (FORM)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...analyses.factor import Factor
from ...model import Finding, Floats, InputError, Model, NoAnswerError, Progress, with_values
from .result import ReliabilityResult, shares
from .variables import Variable


@dataclass(frozen=True)
class Response:
    """The factor of safety as a function of the uncertain values."""

    model: Model
    method: str
    solve: Callable[[Model], Factor]
    variables: list[Variable]
    progress: Progress

    @property
    def keys(self) -> list[str]:
        """Of the values, in order."""
        return [variable.key for variable in self.variables]

    def __call__(self, values: Floats) -> float:
        """A whole analysis, with impossible values at their limits."""
        changes = {v.key: float(v.possible(x)) for v, x in zip(self.variables, values, strict=True)}
        self.progress(place := ", ".join(f"{key} = {value:.4g}" for key, value in changes.items()))
        try:
            found = self.solve(with_values(self.model, changes))
        except InputError as error:
            raise NoAnswerError(f"there is no factor at {place}: {error}") from None
        if found.value is None:
            raise NoAnswerError(f"there is no factor at {place}: {found.reason}")
        return found.value


def taylor(factor: Response, correlation: Floats, central: float) -> ReliabilityResult:
    """var F = d' R d, d being the change of F over one standard deviation of each value; beta = (F - 1) / std."""
    means, changes = np.array([v.mean for v in factor.variables]), np.zeros(len(factor.variables))
    for i, (variable, unit) in enumerate(zip(factor.variables, np.eye(len(means)), strict=True)):
        low, high = variable.possible(variable.mean + variable.std * np.array([-1.0, 1.0])) - variable.mean
        changes[i] = (factor(means + high * unit) - factor(means + low * unit)) * variable.std / (high - low)
    if (std := float(np.sqrt(changes @ correlation @ changes))) < 1e-9 * central:
        raise NoAnswerError("no uncertain value changes the factor of safety")
    index, note = (
        (central - 1) / std,
        Finding("method-limit", "reliability: the Taylor series takes F as normal, whatever the distributions", "note"),
    )
    found = "taylor", factor.method, float(ndtr(-index)), index, central, central, std
    return ReliabilityResult(*found, importance=shares(factor.keys, changes), warnings=(note,))


@dataclass(frozen=True)
class DesignPoint:
    """A point with F = 1 among independent normal scores, at the distance `index`, and the `slope` of F there."""

    point: Floats
    index: float
    slope: Floats


def values_at(variables: list[Variable], scores: Floats) -> Floats:
    """The possible values with these standard normal scores."""
    return np.array([v.possible(v.at(z)) for v, z in zip(variables, scores, strict=True)])


def design_point(factor: Response, mixing: Floats, start: Floats | None = None) -> DesignPoint:
    """The nearest point with F = 1, by the Hasofer-Lind-Rackwitz-Fiessler iteration from the medians or `start`."""

    def at(point: Floats) -> float:
        return factor(values_at(factor.variables, mixing @ point))

    point, reach = np.zeros(len(mixing)) if start is None else start, 0.25
    for attempt in range(30):
        margin, steps = at(point) - 1, reach * np.eye(len(point))
        slope = np.array([at(point + d) - at(point - d) for d in steps]) / (2 * reach)
        if (steepness := float(np.linalg.norm(slope))) < 1e-6:
            break
        index = float(margin - slope @ point) / steepness
        step = -index * slope / steepness - point
        if (length := float(np.linalg.norm(step))) < 0.05 and abs(margin) < 0.02 * steepness:
            return DesignPoint(point + step, index, slope)
        point = point + step * min(1.0 if attempt < 8 else 0.5, 2 / length)
    raise NoAnswerError("FORM did not settle on a point with F = 1; use Monte Carlo")


def form(factor: Response, mixing: Floats, found: DesignPoint, central: float) -> ReliabilityResult:
    """The probability that lies beyond the plane through a design point."""
    design = dict(zip(factor.keys, values_at(factor.variables, mixing @ found.point).tolist(), strict=True))
    text = "reliability: FORM follows one mechanism, and understates the probability where several compete"
    importance = shares(factor.keys, np.linalg.solve(mixing.T, found.slope).astype(float))
    return ReliabilityResult(
        "form", factor.method, float(ndtr(-found.index)), found.index, central, importance=importance,
        design_point=design, warnings=(Finding("method-limit", text, "note"),),
    )  # fmt: skip
