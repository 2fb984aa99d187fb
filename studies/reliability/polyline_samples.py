"""The factors of samples on polylines: on the critical surfaces of a few, where that is shown to be enough."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...analyses.known_polylines import KnownPolylines
from ...model import InputError, Model, Progress, StrengthField, with_values
from ..parallel.workers import Row
from .sampler import Sampler

AGREEMENT = 0.01
"""The share by which the known surfaces may give more than a sample's own search."""
_BELOW = 0.05
"""And that by which they may give less, which is on the safe side."""
_AGREED = 3
MOST_TRIED = 16


@dataclass(frozen=True)
class PolylineSampler:
    """The task that gives [why there is no factor, factor] for each sample. Its indices follow those of `sampler`."""

    sampler: Sampler
    known: KnownPolylines
    searches: bool
    """Whether each sample has a search of its own."""

    def __call__(self, indices: range) -> list[Row]:
        return [self._row(index - self.sampler.count) for index in indices]

    def _row(self, index: int) -> Row:
        try:
            found = (self.known.search if self.searches else self.known)(*_sample(self.sampler, index))
        except InputError as error:
            return [str(error), None]
        return [found.reason, found.value]


def polyline_sampler(
    sampler: Sampler, known: KnownPolylines, trials: Iterable[tuple[int, float]], progress: Progress
) -> PolylineSampler:
    """Search some samples, given with their circles' factors, until three in a row show that the `known` are enough."""
    agreed = 0
    for index, circle in trials:
        model, fields = _sample(sampler, index)
        if not known.fits(model):
            break
        progress(f"Searching for the critical polyline of sample {index + 1}")
        least, found = known.least(model, fields), known.search(model, fields)
        least = min(least or found.value or circle, circle)  # with no answer from the known, a sample is searched
        known.add(model, found, fields)
        agreed = agreed + 1 if -_BELOW <= least / min(found.value or least, circle) - 1 <= AGREEMENT else 0
        if agreed == min(_AGREED, sampler.count):
            return PolylineSampler(sampler, known, searches=False)
    return PolylineSampler(sampler, known, searches=True)


def _sample(sampler: Sampler, index: int) -> tuple[Model, list[StrengthField]]:
    changes, fields, _ = sampler.draw(index)
    return with_values(sampler.model, changes), fields
