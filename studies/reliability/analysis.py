"""From a model to its probability of failure."""

import dataclasses
import os

from ...analyses.factor import Evaluator
from ...analyses.stability import require_model
from ...model.errors import InputError, NoAnswerError
from ...model.model import Model
from ...model.result import recorded
from ...model.types import Progress, silent
from ..parallel.checkpoint import identity_of
from ..parallel.tasks import Parallelism
from .first_order import Response, form, taylor
from .result import ReliabilityResult
from .sampling import Sampler, monte_carlo
from .variables import correlations, variables_of

MOST_SAMPLES = 10_000_000
_SAMPLE_TOLERANCE = 0.03
"""For the mesh of each sample by finite elements."""


@recorded
def reliability(
    model: Model,
    *,
    method: str = "bishop",
    approach: str = "monte-carlo",
    samples: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
) -> ReliabilityResult:
    """The probability that F < 1 by "monte-carlo", "taylor" or "form". `method` is a method of slices, or "fem"."""
    if approach not in ("monte-carlo", "taylor", "form"):
        raise InputError(f"approach: should be monte-carlo, taylor or form, not {approach!r}")
    variables, sampled = variables_of(require_model(model)), approach == "monte-carlo"
    correlation, mixing = correlations(model, variables)
    if not sampled and any(variable.lengths for variable in variables):
        raise InputError("correlation_length: a random field needs the monte-carlo approach")
    if not sampled and (samples, workers, scheduler, checkpoint) != (None,) * 4:
        raise InputError("approach: samples, workers, scheduler and checkpoint are for monte-carlo alone")
    count = (100 if method == "fem" else 1000) if samples is None else samples
    if type(count) is not int or not 2 <= count <= MOST_SAMPLES:
        raise InputError(f"samples: should be a whole number from 2 to {MOST_SAMPLES:,}, not {count!r}")
    if type(seed) is not int or seed < 0:
        raise InputError(f"seed: should be a whole number, 0 or more, not {seed!r}")
    running, evaluator = Parallelism(workers, scheduler, checkpoint), Evaluator(method)
    central = evaluator(model)
    if central.value is None:
        raise NoAnswerError(f"there is no factor at the mean values: {central.reason}")
    notes = list(central.warnings)
    if model.surfaces and method != "fem":
        notes.append("reliability: only the given surfaces are analysed; without [[surfaces]] each sample is searched")
    if sampled:
        identity = identity_of(model, "reliability", method, count, seed)
        task = Sampler(model, Evaluator(method, tolerance=_SAMPLE_TOLERANCE), variables, mixing, seed, count)
        found = monte_carlo(task, central.value, identity, running, progress)
    else:
        factor = Response(model, evaluator, variables, progress)
        found = (
            taylor(factor, correlation, central.value) if approach == "taylor" else form(factor, mixing, central.value)
        )
    return dataclasses.replace(found, warnings=(*notes, *found.warnings))
