"""The uncertain values of a model, as functions of standard normal scores (Nataf's model)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from ...model import Floats, InputError, Model, own_value, with_values
from ...model.changes.varying import expand_key, require_distinct
from ...model.inputs.dotted_keys import key_steps, value_at
from ...model.inputs.settings import Uncertain
from ...model.inputs.water_level import LEVEL, RISE

_NOT_NEGATIVE = ("cohesion", "unit_weight", "saturated_unit_weight", "tensile_strength", "tensile_capacity", "kh")
_LIMITS = dict.fromkeys(_NOT_NEGATIVE, (0.0, math.inf)) | {"friction_angle": (0.0, 89.0), "ru": (0.0, 1.0)}


@dataclass(frozen=True)
class Variable:
    """One `[[uncertain]]` entry. `path` is its key in parts, and `lengths` make it a random field."""

    key: str
    path: tuple[str, ...]
    distribution: str
    mean: float
    std: float
    lengths: tuple[float, float] | None

    def at(self, score: Floats) -> Floats:
        """The value with the same probability below it as a standard normal score."""
        if self.distribution == "lognormal":
            spread = math.sqrt(math.log1p((self.std / self.mean) ** 2))
            return np.asarray(self.mean * np.exp(spread * score - spread**2 / 2))
        unit = math.sqrt(3) * (2 * ndtr(score) - 1) if self.distribution == "uniform" else score
        return np.asarray(self.mean + self.std * unit)

    def possible(self, value: Floats) -> Floats:
        """The nearest value that the quantity can have."""
        return np.asarray(np.clip(value, *_LIMITS.get(self.path[-1], (-math.inf, math.inf))))


def variables_of(model: Model) -> list[Variable]:
    """The model's uncertain values."""
    if not model.uncertain:
        raise InputError("uncertain: the model has no [[uncertain]] value, so there is no scatter to analyse")
    found = [_variable(model, entry, f"uncertain.{i}") for i, entry in enumerate(model.uncertain)]
    for i, variable in enumerate(found):
        if any(variable.path == other.path for other in found[:i]):
            raise InputError(f"uncertain.{i}.parameter: {variable.key} is given twice")
    try:
        require_distinct(model, [variable.key for variable in found])
    except InputError as error:
        raise InputError(f"uncertain: {error}") from None
    return found


def _variable(model: Model, entry: Uncertain, place: str) -> Variable:
    path = tuple(key_steps(entry.parameter))
    try:
        mean = _mean(model, entry.parameter)
    except InputError as error:
        raise InputError([f"{place}.parameter: {problem}" for problem in error.problems]) from None
    std = entry.std or (entry.cov or 0.0) * abs(mean)
    if not std or (mean <= 0 and (entry.distribution == "lognormal" or entry.correlation_length)):
        raise InputError(f"{place}: a cov, a lognormal value or a field cannot have a mean of {mean:g}")
    if entry.correlation_length:
        if "*" in path:
            raise InputError(f"{place}.correlation_length: a field is of one material; give each an entry of its own")
        if len(path) != 3 or path[0] != "materials" or path[2] not in ("cohesion", "friction_angle"):
            raise InputError(f"{place}.correlation_length: only a material's cohesion or friction_angle can be a field")
        if model.partial_factors and path[2] == "friction_angle":
            raise InputError(f"{place}.correlation_length: a field of friction cannot go with partial_factors")
        soil = model.materials[path[1]]
        if soil.shaking and model.seismic.kh:
            raise InputError(f"{place}.correlation_length: a field cannot go with a strength for shaking")
    return Variable(entry.parameter, path, entry.distribution, mean, std, entry.correlation_length)


def _mean(model: Model, key: str) -> float:
    """The model's own value. All that a `*` stands for share one sample, so they must share their mean."""
    mean = own_value(model, key)
    if key in (LEVEL, RISE):
        with_values(model, {key: mean or 0.0})  # it says why the table cannot be moved
    else:
        held = [value_at(model.model_dump(), key_steps(place)) for place in expand_key(model, key)]
        if all(value is None for value in held):
            _require_known(model, key)
        is_pair = key_steps(key)[-1] in ("pressure", "permeability")  # the model holds one number as a pair
        if not all(isinstance(value, tuple if is_pair else float) for value in held):
            mean = None
    if mean is None:
        alike = "; all that * stands for must have the same value" * ("*" in key_steps(key))
        raise InputError(f"the model gives no single number at {key} to be the mean{alike}")
    return mean


def _require_known(model: Model, key: str) -> None:
    """Refuse a key that no model has, with the one that was likely meant."""
    try:
        with_values(model, {key: 1.0})
    except InputError as error:
        if unknown := [problem for problem in error.problems if "unknown key" in problem]:
            raise InputError(unknown) from None


def correlations(model: Model, variables: list[Variable]) -> tuple[Floats, Floats]:
    """The correlation matrix of the values, and the Cholesky factor of that of their normal scores."""
    given, scores = np.eye(len(variables)), np.eye(len(variables))
    paths, seen = [variable.path for variable in variables], set()
    for i, entry in enumerate(model.uncertain):
        place = f"uncertain.{i}.correlated_with"
        for key, value in entry.correlated_with:
            if (path := tuple(key_steps(key))) not in paths or (j := paths.index(path)) == i:
                raise InputError(f"{place}: {key} is not the parameter of another [[uncertain]] entry")
            if frozenset((i, j)) in seen:
                raise InputError(f"{place}: the correlation with {key} is given twice")
            if variables[i].lengths != variables[j].lengths:
                raise InputError(f"{place}: {key} must have the same correlation_length, or both none")
            seen.add(frozenset((i, j)))
            given[i, j] = given[j, i] = value
            scores[i, j] = scores[j, i] = _of_scores(variables[i], variables[j], value, place)
    try:
        return given, np.linalg.cholesky(scores).astype(float)
    except np.linalg.LinAlgError:
        raise InputError("uncertain: the correlations contradict one another") from None


def _of_scores(first: Variable, second: Variable, wanted: float, place: str) -> float:
    """The correlation of two scores that gives their values the one wanted, by Gauss-Hermite quadrature."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)

    def excess(rho: float) -> float:
        other = second.at(rho * nodes[:, None] + math.sqrt(1 - rho**2) * nodes) - second.mean
        covariance = (weights * (first.at(nodes) - first.mean)) @ other @ weights / (2 * math.pi)
        return float(covariance / (first.std * second.std) - wanted)

    if not excess(-1) < 0 < excess(1):
        raise InputError(f"{place}: these two distributions cannot have a correlation of {wanted:g}")
    return float(brentq(excess, -1, 1))
