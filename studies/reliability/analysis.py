"""From a model to its probability of failure."""

import os

from ...analyses.factor import Evaluator
from ...analyses.method import SAMPLING_METHOD, Method
from ...analyses.stability import require_model
from ...model import Finding, InputError, Model, NoAnswerError, Progress, SearchShape, recorded, silent, with_warnings
from ..parallel.tasks import Parallelism
from .approaches import Study
from .result import ReliabilityResult
from .variables import correlations, variables_of

MOST_SAMPLES = 10_000_000


@recorded
def reliability(
    model: Model, *, method: str = SAMPLING_METHOD, slices: int | None = None, search: SearchShape | None = None,
    approach: str = "monte-carlo", samples: int | None = None, seed: int = 0, workers: int | None = None,
    scheduler: str | None = None, checkpoint: str | os.PathLike[str] | None = None, progress: Progress = silent,
) -> ReliabilityResult:  # fmt: skip
    """Probabilistic analysis, from the model's `[[uncertain]]` values.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    method
        The name of a method of slices, or "fem" for finite elements.
    slices
        The number of slices, before they are split at corners and boundaries; 50 when absent.
    search
        "circular" or "noncircular": search for that shape, even where the model gives surfaces.
    approach
        "monte-carlo", "taylor" or "form".
    samples
        The number for Monte Carlo; 1,000 when absent, or 100 by "fem".
    seed
        The same seed gives the same samples.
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
    ReliabilityResult
        The probability that F < 1, the reliability index, and the scatter of F.
    """
    if approach not in ("monte-carlo", "taylor", "form"):
        raise InputError(f"approach: should be monte-carlo, taylor or form, not {approach!r}")
    variables, sampled = variables_of(require_model(model)), approach == "monte-carlo"
    correlation, mixing = correlations(model, variables)
    if not sampled and any(variable.lengths for variable in variables):
        raise InputError("correlation_length: a random field needs the monte-carlo approach")
    if not sampled and (samples, workers, scheduler, checkpoint) != (None,) * 4:
        raise InputError("approach: samples, workers, scheduler and checkpoint are for monte-carlo alone")
    chosen = Method(method, search, slices)
    count = (100 if chosen.is_fem else 1000) if samples is None else samples
    if type(count) is not int or not 2 <= count <= MOST_SAMPLES:
        raise InputError(f"samples: should be a whole number from 2 to {MOST_SAMPLES:,}, not {count!r}")
    if type(seed) is not int or seed < 0:
        raise InputError(f"seed: should be a whole number, 0 or more, not {seed!r}")
    running, evaluator = Parallelism(workers, scheduler, checkpoint), Evaluator(chosen)
    central = evaluator(model)
    if central.value is None:
        raise NoAnswerError(f"there is no factor at the mean values: {central.reason}")
    notes = []
    if chosen.takes_given_surfaces(model):
        text = "reliability: only the given surfaces are analysed; with --search each sample is searched"
        notes.append(Finding("given-surfaces-only", text))
    study = Study(model, evaluator, variables, mixing, central, progress)
    if sampled:
        return with_warnings(study.monte_carlo(count, seed, running), notes)
    return with_warnings(study.taylor(correlation) if approach == "taylor" else study.form(), notes)
