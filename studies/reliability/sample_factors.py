"""The factors of safety of many samples of one model."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...analyses.factor import Evaluator, Factor
from ...analyses.method import Method
from ...model import Floats, InputError, Model, NoAnswerError, StrengthField, with_values

if TYPE_CHECKING:
    from ...lem.search.circular.resampling import Resampler

_KEYS = ("cohesion", "friction_angle", "unit_weight")
_AGREEMENT = 0.003


def factors_of(
    evaluator: Evaluator,
    mean_model: Model,
    changes: Sequence[Mapping[str, float]],
    fields: Sequence[Sequence[StrengthField]] | None = None,
) -> list[Factor]:
    """A factor for each sample, which is the model with some dotted keys changed and, perhaps, fields of strength.

    Circular searches in which only cohesions, friction angles and unit weights vary are made side by side, and carry no
    warnings. Any other sample is an analysis of its own. No answer depends on which samples come together.
    """
    fields = fields or [()] * len(changes)
    found: list[Factor | None] = [None] * len(changes)
    for keys in {tuple(sorted(change)) for change in changes}:
        if resampler := _resampler(evaluator.method, mean_model, keys):
            rows = [i for i, change in enumerate(changes) if tuple(sorted(change)) == keys]
            values = np.array([_values(resampler, changes[i]) for i in rows])
            for i, (factor, surface) in zip(rows, resampler.search(values, [fields[i] for i in rows]), strict=True):
                found[i] = None if factor is None else Factor(factor, surface=surface)
    return [f or _alone(evaluator, mean_model, c, own) for f, c, own in zip(found, changes, fields, strict=True)]


def _alone(evaluator: Evaluator, mean: Model, change: Mapping[str, float], fields: Sequence[StrengthField]) -> Factor:
    try:
        model = with_values(mean, change)
    except InputError as error:
        return Factor(None, str(error))
    return evaluator(model, fields)


def _values(resampler: "Resampler", change: Mapping[str, float]) -> Floats:
    """The cohesion, friction angle and unit weight of each material."""
    values = resampler.mean.copy()
    for key, value in change.items():
        name, _, last = key.removeprefix("materials.").rpartition(".")
        values[_KEYS.index(last), resampler.site.names.index(name)] = value
    return values


@lru_cache(maxsize=2)
def _resampler(method: Method, model: Model, keys: tuple[str, ...]) -> "Resampler | None":
    """The side-by-side search, if it suits the model and gives what a whole search gives on a trial sample."""
    from ...lem.search.circular.resampling import Resampler

    plain = {
        f"materials.{name}.{key}": value
        for name, material in model.materials.items()
        for key in _KEYS
        if (value := getattr(material, key)) is not None
    }
    circles = method.shape_sought(model) == "circular" and method.slices is None
    if not circles or model.partial_factors or not set(keys) <= set(plain):
        return None
    evaluator = Evaluator(method)
    try:
        resampler = Resampler(evaluator.site(model)[0], method.name, [key.rpartition(".")[2] for key in keys])
    except NoAnswerError:
        return None
    if not resampler.serves:
        return None
    trial = {key: plain[key] * (1.1 if key.endswith("weight") else 0.8) for key in keys}
    whole = _alone(evaluator, model, trial, ()).value
    quick, _ = resampler.search(_values(resampler, trial)[None], [()])[0]
    return resampler if whole and quick and abs(quick / whole - 1) <= _AGREEMENT else None
