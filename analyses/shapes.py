"""Whether a non-circular surface governs a study, which every study checks by itself.

A study first searches circles. Some of its cases are then searched for polylines too, which takes several times as
long. If one of those gives clearly less, every case takes the lower of the two shapes, to stand on one footing.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..model import Finding, Floats, InputError, Model, NoAnswerError, Progress, has_supports, silent
from .factor import Factor
from .method import Method

MARGIN = 0.03
"""A polyline governs where it gives this share less than the circle. In uniform ground it gives 1 or 2% less."""


def is_one_soil(model: Model) -> bool:
    """Whether the section is of one soil, as strong in every direction, with no load or structure."""
    soils = list(model.materials.values())
    used = [soils[index] for index in {zone.material for zone in model.section.zones}]
    uneven = len(used) > 1 or used[0].bedding or used[0].anisotropy or (used[0].cohesion_gradient or 0) < 0
    return not (uneven or model.loads or has_supports(model) or model.interfaces or model.water.grid)


def is_in_doubt(circle: Factor, *, one_soil: bool) -> bool:
    """Whether a polyline could give clearly less. In one soil it can only if the base holds the circle back."""
    if circle.search != "circular" or circle.value is None:
        return False
    return not one_soil or any(finding.code in ("reaches-base", "uncoded") for finding in circle.warnings)


def lower(circle: Factor, polyline: Factor) -> Factor:
    """The factor of a case, in a study where polylines govern. The circle's alone could be far too high."""
    if circle.value is None:
        return circle
    if polyline.value is None:
        reason = f"circles give {circle.value:.3f}, but a non-circular surface may govern, and {polyline.reason}"
        return replace(polyline, reason=reason, search="noncircular")
    return polyline if polyline.value < circle.value else circle


class Case:
    """One model of a study, named by its `place`. `solve` gives its factor by any method, and none is sought twice."""

    def __init__(
        self, place: str, model: Model, method: Method, solve: Callable[[Method], Factor], first: Factor | None = None
    ) -> None:
        self.place, self.model, self.method, self._solve = place, model, method, solve
        self._first = first

    @cached_property
    def first(self) -> Factor:
        """By the method as it was asked for."""
        return self._first or self._solve(self.method)

    @cached_property
    def in_doubt(self) -> bool:
        """Whether polylines are worth a search."""
        circles = self.method.shape_sought(self.model) == "circular"
        return circles and is_in_doubt(self.first, one_soil=is_one_soil(self.model))

    @cached_property
    def polyline(self) -> Factor:
        """On the critical polyline."""
        try:
            return self._solve(self.method.for_polylines)
        except InputError as error:
            return Factor(None, "; ".join(error.problems))

    @cached_property
    def gap(self) -> float:
        """The share by which the polyline gives less than the circle. A difference between two methods is no gap."""
        if not self.in_doubt or not (circle := self.first.value) or not (polyline := self.polyline.value):
            return 0.0
        alike = replace(self.method.for_polylines, search="circular")
        if alike.name != self.method.name and polyline < (1 - MARGIN) * circle:
            circle = min(circle, self._solve(alike).value or circle)
        return 1 - polyline / circle

    @property
    def is_kept(self) -> bool:
        """Whether the user has kept it to circles."""
        return self.method.keeps_to_circles(self.model)

    @property
    def lower(self) -> Factor:
        """Its factor in a study where polylines govern."""
        return lower(self.first, self.polyline) if self.in_doubt and not self.is_kept else self.first

    @property
    def comparison(self) -> str:
        """Both factors, in words."""
        return f"F = {self.polyline.value:.3f} {self.place}, where circles give {self.first.value:.3f}"


@dataclass(frozen=True)
class ShapeCheck:
    """Whether the study must take `polylines` too, and what the user is told."""

    polylines: bool
    findings: tuple[Finding, ...]

    def factor(self, case: Case) -> Factor:
        """That which the study gives for a case."""
        return case.lower if self.polylines else case.first

    def explained(self, error: NoAnswerError) -> NoAnswerError:
        """The study's failure, with any warning of what it missed, which may be the reason."""
        return NoAnswerError(". ".join([str(error), *(note for note in self.findings if note.severity == "warning")]))


def check_shapes(cases: Iterable[Case], progress: Progress = silent) -> ShapeCheck:
    """Search polylines in the cases until one governs. Those that are kept to circles are all searched."""
    governing: Case | None = None
    checked = []
    for case in cases:
        if (case.is_kept or not governing) and case.in_doubt:
            progress(f"Checking the critical circle against polylines, {case.place}")
            checked.append(case)
            if case.gap > MARGIN and not case.is_kept:
                governing = case
    findings = [polylines_taken(governing.method, governing.comparison)] if governing else []
    if missed := [case for case in checked if case.is_kept and case.gap > MARGIN]:
        widest = max(missed, key=lambda case: case.gap)
        findings.append(circles_only("; and ".join(case.comparison for case in dict.fromkeys((missed[0], widest)))))
    elif unsolved := [case for case in checked if case.polyline.value is None and (case.is_kept or not governing)]:
        findings.append(unchecked(unsolved[0].place))
    return ShapeCheck(governing is not None, tuple(findings))


def polylines_taken(method: Method, comparison: str) -> Finding:
    """The note that a study has chosen the shape, and perhaps the method."""
    text = f"search.shape: a non-circular surface governs, so the lower of both shapes is used. It gives {comparison}"
    if (name := method.for_polylines.name) != method.name:
        text += f". Since {method.name} takes only circles, it is solved by {name}"
    return Finding("default-taken", text, "note")


def circles_only(comparison: str) -> Finding:
    """The warning of what a study misses that is kept to circles."""
    text = (
        f"search.shape: only circles were asked for, and they miss a non-circular surface. It gives {comparison}. "
        "Leave out --search circular and search.shape, and the study will use it"
    )
    return Finding("circles-only", text)


def unchecked(place: str) -> Finding:
    """The warning that circles could not be checked."""
    text = f"circles may miss a weak layer, and no polyline could be solved to check them {place}; try --method fem"
    return Finding("minimum-too-high", text)


def spread(points: Floats, count: int) -> list[int]:
    """The rows with the least and greatest of each column; then, up to `count`, each that is farthest from those."""
    if not points.size:
        return list(range(min(count, len(points))))
    points = (points - points.min(axis=0)) / np.where((extent := np.ptp(points, axis=0)) > 0, extent, 1.0)
    away = np.full(len(points), np.inf)
    chosen: dict[int, None] = {}

    def take(rows: Sequence[int]) -> None:
        row = int(rows[int(np.argmax(away[rows]))])
        chosen[row] = None
        np.minimum(away, np.linalg.norm(points - points[row], axis=1), out=away)

    for column in points.T:
        for end in (column.min(), column.max()):
            take(np.flatnonzero(column == end).tolist())
    while len(chosen) < count and away.max() > 0:
        take([int(away.argmax())])
    return list(chosen)
