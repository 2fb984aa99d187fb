"""The value of one key at which the factor of safety meets a target: bracketed first, then found by Brent's method."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..model import Finding, NoAnswerError
from .factor import Factor

_CLOSE = 1e-5
"""The miss, as a share of the target, at which a factor by slices is taken to meet it."""

_SCATTER = 2e-3
"""The miss that a search's own scatter may leave. A wider one at the end is a jump."""

_POLYLINE_CLOSE, _POLYLINE_SCATTER = 1e-3, 1.5e-2
"""The same for a search among polylines, which is less exact."""

_HALVINGS = 8


@dataclass(frozen=True)
class Root:
    """A `value` with its `factor`. `error` is in the value's own unit; only finite elements have one."""

    value: float
    factor: Factor
    error: float | None
    warnings: tuple[Finding, ...]


class Inversion:
    """Finds where `factor_at` gives `target`, between the first and last of `steps`. `trials` keeps every analysis."""

    def __init__(self, key: str, factor_at: Callable[[float], Factor], target: float, steps: Sequence[float]) -> None:
        self.key, self.target, self.steps = key, target, steps
        self.trials: dict[float, Factor] = {}
        self._factor_at = factor_at

    def solve(self, start: float | None, trend: int) -> Root:
        """The root nearest to `start`. Where the `trend` of the factor is known (1 or -1), fewer steps are tried."""
        origin = self.steps[len(self.steps) // 2] if start is None else start
        if trend:
            self._walk(origin, trend)
        for look in (self._scan, self._near_failures, self._near_turn):
            if not self._brackets():
                look()
        if not (brackets := self._brackets()):
            raise NoAnswerError(self._nothing_in_range())
        brackets.sort(key=lambda ends: max(ends[0] - origin, origin - ends[1]))
        value = self._find_root(*brackets[0])
        others = [ends for ends in brackets[1:] if not ends[0] <= value <= ends[1]]
        notes = list(self._other_roots(others))
        error = self._error(value, brackets[0], notes)
        return Root(value, self.trials[value], error, tuple(notes))

    def _miss(self, value: float) -> float | None:
        """The factor less the target, and exactly 0 where coming closer would only chase noise."""
        if value not in self.trials:
            self.trials[value] = self._factor_at(value)
        found = self.trials[value]
        if found.value is None:
            return None
        miss = found.value - self.target
        close = _POLYLINE_CLOSE if found.search == "noncircular" else _CLOSE
        return 0.0 if abs(miss) <= max(close * self.target, 0.25 * (found.error_estimate or 0.0)) else miss

    def _misses(self) -> list[tuple[float, float]]:
        return [(value, miss) for value in sorted(self.trials) if (miss := self._miss(value)) is not None]

    def _brackets(self) -> list[tuple[float, float]]:
        solved = self._misses()
        crossed = [(a, b) for (a, at_a), (b, at_b) in itertools.pairwise(solved) if at_a * at_b < 0]
        return [*((value, value) for value, miss in solved if miss == 0), *crossed]

    def _walk(self, origin: float, trend: int) -> None:
        index = min(range(len(self.steps)), key=lambda i: abs(self.steps[i] - origin))
        while 0 <= index < len(self.steps) and (miss := self._miss(self.steps[index])) and not self._brackets():
            index += -trend if miss > 0 else trend

    def _scan(self) -> None:
        for value in self.steps:
            self._miss(value)

    def _near_failures(self) -> None:
        """The root may lie between a value that has a factor and one that has none."""
        for a, b in itertools.pairwise(sorted(self.trials)):
            if (self._miss(a) is None) != (self._miss(b) is None):
                good, bad = (b, a) if self._miss(a) is None else (a, b)
                for _ in range(_HALVINGS):
                    middle = (good + bad) / 2
                    good, bad = (good, middle) if self._miss(middle) is None else (middle, bad)
                    if self._brackets():
                        return

    def _near_turn(self) -> None:
        """The factor may dip through the target and back between two steps, as it does with a pool's level."""
        for _ in range(_HALVINGS // 2):
            solved = self._misses()
            best = min(range(len(solved)), key=lambda i: abs(solved[i][1]), default=0)
            if not 0 < best < len(solved) - 1 or self._brackets():
                return
            for side in (-1, 1):
                self._miss((solved[best][0] + solved[best + side][0]) / 2)

    def _find_root(self, low: float, high: float) -> float:
        from scipy.optimize import brentq

        def miss(value: float) -> float:
            if (found := self._miss(value)) is None:
                raise NoAnswerError(
                    f"{self.key}: the factor passes {self.target:g} between {low:.5g} and {high:.5g}, "
                    f"but at {value:.5g} there is none: {self.trials[value].reason}"
                )
            return found

        if low == high:
            return low
        rough = any(self.trials[end].search == "noncircular" for end in (low, high))
        value = float(brentq(miss, low, high, xtol=(1e-3 if rough else 1e-6) * (high - low), disp=False))
        scatter = _POLYLINE_SCATTER if rough else _SCATTER
        if abs(miss(value)) > max(scatter * self.target, self.trials[value].error_estimate or 0.0):
            across = min((x for x, m in self._misses() if m * miss(value) < 0), key=lambda x: abs(x - value))
            before, after = (self.trials[x].value for x in sorted((value, across)))
            raise NoAnswerError(
                f"{self.key}: no value gives F = {self.target:g}; "
                f"the factor jumps from {before:.3f} to {after:.3f} at {value:.5g}"
            )
        return value

    def _error(self, value: float, bracket: tuple[float, float], notes: list[Finding]) -> float | None:
        """(error of the factor + its miss) / |dF/dvalue|, with the lesser slope of the two sides.

        Each slope is taken over a step long enough for the change in the factor to stand clear of the mesh's noise.
        """
        found = self.trials[value]
        if found.error_estimate is None or found.value is None:
            return None
        noise = found.error_estimate + abs(found.value - self.target)
        rise = abs((self._miss(bracket[1]) or 0.0) - (self._miss(bracket[0]) or 0.0))
        first = 4 * noise * (bracket[1] - bracket[0]) / rise if rise else (self.steps[-1] - self.steps[0]) / 64
        reaches = []
        for side, end in ((-1, self.steps[0]), (1, self.steps[-1])):
            reach = 0.0
            for growth in (1, 4, 16):
                probe = value + side * first * growth
                probe = end if side * (probe - end) > 0 else probe
                if self._miss(probe) is None:
                    break
                change, reach = abs((self.trials[probe].value or 0.0) - found.value), abs(probe - value)
                if change > 2 * noise:
                    reach *= noise / change
                    break
            else:
                text = (
                    f"{self.key}: the factor stays within twice its error of the target as far as {probe:.5g}, "
                    "so the value is poorly fixed on that side"
                )
                notes.append(Finding("other-value", text))
            reaches.append(reach)
        return max(reaches) or first

    def _other_roots(self, brackets: Sequence[tuple[float, float]]) -> Iterator[Finding]:
        for low, high in sorted(brackets):
            where = f"at {low:.5g}" if low == high else f"between {low:.5g} and {high:.5g}"
            text = f"{self.key}: the factor is also {self.target:g} {where}; give a range to choose that value"
            yield Finding("other-value", text)

    def _nothing_in_range(self) -> str:
        text = f"{self.key}: no value from {self.steps[0]:.5g} to {self.steps[-1]:.5g} gives F = {self.target:g}"
        if factors := sorted((miss + self.target, value) for value, miss in self._misses()):
            (least, at_least), (most, at_most) = factors[0], factors[-1]
            text += f"; the factor runs from {least:.3f} (at {at_least:.5g}) to {most:.3f} (at {at_most:.5g})"
        if failed := [value for value, found in self.trials.items() if found.value is None]:
            text += f"; {len(failed)} of {len(self.trials)} trials had no factor"
            text += f", as at {failed[0]:.5g}: {self.trials[failed[0]].reason}"
        return text
