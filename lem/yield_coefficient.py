"""The horizontal coefficient at which the factor of safety is 1: on one surface, and the least of all.

The factor on every surface falls as kh grows. So if a search at kh finds no factor below 1, no surface yields sooner;
and if it finds one, that surface's own coefficient is a lower kh to search at. This is Newton's method on the least
factor, and takes three or four searches. Each keeps all the guards of the search for a factor.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..model import Code, Finding, NoAnswerError, Progress, SearchShape, Site, headed, silent, with_kh
from .analysis import analyse_slices, slice_given_surface
from .methods.surface_result import shape_in_frame, solve_surface
from .results import SlipSurface, SurfaceResult
from .slices import FACINGS, SLICES, Frame, cut_slices

GREATEST = 3.0
"""No coefficient above this is sought."""

_STRIDE = 0.5
_OF_THE_SEARCH: set[Code] = {
    "surface-slide", "local-failure", "reaches-side", "reaches-base", "search-limit", "minimum-too-high",
    "minimum-too-low",
}  # fmt: skip


class StaticFailureError(NoAnswerError):
    """The slope does not stand with no horizontal force, so it has no yield coefficient."""

    def __init__(self, evidence: str) -> None:
        super().__init__(evidence)

    def __str__(self) -> str:
        return f"the slope fails statically, so it has no yield coefficient: {self.args[0]}"


@dataclass(frozen=True)
class SurfaceYield:
    """A surface's yield coefficient, and the solution on it at that kh."""

    kh: float
    result: SurfaceResult


def yield_of_given_surfaces(
    site: Site, method: str, count: int | None = None
) -> tuple[list[SurfaceYield], list[Finding]]:
    """The yield coefficient of each of the model's surfaces that has one, and warnings. The site's own kh is unused."""
    static = analyse_slices(_at(site, 0.0), methods=[method], slices=count)
    found, warnings = [], _of_the_model(static.warnings, method)

    def on(index: int, name: str | None, kh: float) -> SurfaceResult:
        shaken = _at(site, kh)
        frames = [Frame(shaken, facing) for facing in FACINGS]
        frame, slices, notes = slice_given_surface(
            frames, site.model.surfaces[index], f"surfaces.{index}", count or SLICES
        )
        return solve_surface(frame, slices, method, name, notes)

    missing = []
    for index, row in enumerate(static.results):
        if root := _root(partial(on, index, row.surface.name), 0.0):
            found.append(root)
            warnings += headed(f"{method} on {row.surface.name!r}", root.result.warnings)
        else:
            reason = row.reason or f"the method has no solution with a factor of 1, for kh up to {GREATEST:g}"
            missing.append(f"{method} on {row.surface.name!r}: no yield coefficient: {reason}")
    if not found:
        raise NoAnswerError("; ".join(missing))
    return found, warnings + [Finding("no-answer", f"{text}; it may yield sooner than the others") for text in missing]


def least_yield(
    site: Site,
    method: str,
    shape: SearchShape,
    count: int | None = None,
    progress: Progress = silent,
) -> tuple[SurfaceYield, list[Finding]]:
    """The least yield coefficient among surfaces of a shape, within `[search]`, and warnings."""
    best: SurfaceYield | None = None
    kh = stands = 0.0
    failures: list[str] = []
    for _ in range(16):
        progress(f"Searching for the least yield coefficient ({method}), at kh = {kh:.3f}")
        try:
            search = analyse_slices(_at(site, kh), methods=[method], slices=count, search=shape, deep_seated=False)
            if (critical := search.results[0]).factor_of_safety is None:
                raise NoAnswerError(f"{method}: {critical.reason}")
        except NoAnswerError as error:
            # Nothing drives level ground at rest, and a method may fail far beyond yield though it holds at it.
            failures.append(f"at kh = {kh:.3g}, {error}")
            if len(failures) > 3:
                raise NoAnswerError(failures[0]) from None
            kh = (stands + kh) / 2 if kh else 0.1
            continue
        if critical.factor_of_safety >= 1:
            stands = kh
        elif not kh:
            raise _static_failure(critical)
        root = _root(partial(_on_surface, site, critical.solved_by or method, critical.surface, count or SLICES), kh)
        if root and (best is None or root.kh < best.kh + 1e-5):
            best = root
        if best and abs(best.kh - kh) <= 3e-3 * kh + 2e-4 and critical.factor_of_safety > 0.99:
            notes = [text for text in critical.warnings if text.code in _OF_THE_SEARCH]
            own = headed(method, (*notes, *best.result.warnings))
            return best, _of_the_model(search.warnings, method) + own
        if stands >= GREATEST:
            raise NoAnswerError(f"{method}: no surface yields at any kh up to {GREATEST:g}")
        unsolved = root is None and critical.factor_of_safety < 1
        kh = (stands + kh) / 2 if unsolved else min(best.kh if best else GREATEST, stands + _STRIDE)
    raise NoAnswerError(failures[-1] if failures else f"{method}: the search for the least coefficient did not settle")


def _at(site: Site, kh: float) -> Site:
    return Site(with_kh(site.model, kh), site.water)


def _of_the_model(warnings: tuple[Finding, ...], method: str) -> list[Finding]:
    """Those of an analysis's warnings that are not about one solution."""
    return [text for text in warnings if not text.startswith(method)]


def _static_failure(result: SurfaceResult) -> StaticFailureError:
    where = repr(result.surface.name) if result.surface.name else "the critical surface"
    return StaticFailureError(f"{result.method} gives F = {result.factor_of_safety:.3f} on {where} at kh = 0")


def _on_surface(site: Site, method: str, surface: SlipSurface, count: int, kh: float) -> SurfaceResult:
    """The result on a surface that a search has found, under another kh."""
    frame = Frame(_at(site, kh), surface.facing)
    return solve_surface(frame, cut_slices(frame, shape_in_frame(frame, surface), count), method, None, ())


def _root(solve: Callable[[float], SurfaceResult], kh: float) -> SurfaceYield | None:
    """Where 1 / F, which is nearly linear in kh, rises through 1: secant steps from `kh`, kept inside a bracket."""
    low, high = -np.inf, np.inf
    last: tuple[float, float] | None = None
    for _ in range(40):
        with np.errstate(all="ignore"):
            result = solve(kh)
        step = np.nan
        if result.factor_of_safety is None:
            # A kh without a solution is taken to lie on the far side of the root from the last one that had one.
            low, high = (low, kh) if last and last[0] < kh else (kh, high)
        else:
            excess = 1 / result.factor_of_safety - 1
            if abs(excess) < 1e-6:
                return SurfaceYield(float(kh), result)
            if excess > 0 and not kh:
                raise _static_failure(result)
            low, high = (low, kh) if excess > 0 else (kh, high)
            slope = (excess - last[1]) / (kh - last[0]) if last else 2.0
            step, last = max(kh - excess / slope, 0.0) if slope > 0 else np.nan, (kh, excess)
        if low >= GREATEST or high - max(low, 0.0) < 1e-9:
            break
        halfway = low + 0.1 + low / 2 if np.isinf(high) else 0.0 if np.isinf(low) else (low + high) / 2
        kh = min(step if low < step < high else halfway, GREATEST)
    return None
