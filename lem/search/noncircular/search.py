"""The least value of an objective over polylines: a survey, then descents with ever more nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....model import Floats
from ...slices import Circles, Polylines
from ..circular.circles import CircleFamily
from ..circular.descent import survey
from .descent import Objective, descend, evaluate
from .space import PolylineSpace
from .starts import on_arcs, renoded, resampled, wedges

STAGES = ((7, 8, 0.05, 6e-3, 12), (12, 3, 0.02, 2e-3, 14), (20, 1, 0.008, 5e-4, 20))
"""For each stage: nodes on a polyline, polylines kept, the first and last step, and the most rounds."""


@dataclass(frozen=True, eq=False)
class LeastPolyline:
    """The least value found, and the trial that has it."""

    space: PolylineSpace
    nodes: Floats
    value: float

    @property
    def polyline(self) -> Polylines:
        """The polyline, as a batch of one in the frame of `space`."""
        return self.space.polylines(self.nodes[None])


def least_polyline(
    families: Sequence[CircleFamily], objectives: Sequence[Objective], *, starts: Sequence[Floats] = ()
) -> LeastPolyline | None:
    """The least of each family's objective over admissible polylines, or None if it is nowhere finite.

    `starts` are further lines to descend from, as points in the model's coordinates, running either way.
    """
    searches = {
        PolylineSpace(family): objective
        for family, objective in zip(families, objectives, strict=True)
        if not np.isnan(family.ranges).any()
    }
    found = [each for space, objective in searches.items() for each in _survey(space, objective)]
    for count, kept, step, finest, rounds in STAGES:
        leaders, found = _leaders(found, kept), []
        for space, objective in searches.items():
            trials = [each.nodes for each in leaders if each.space is space]
            if count == STAGES[1][0]:  # with fewer nodes a given line would lose its shape
                trials += _trials_from(space, starts)
            if trials:
                nodes = np.array([each if len(each) == count else renoded(space, each, count) for each in trials])
                nodes, values = descend(space, objective, nodes, step=step, finest=finest, rounds=rounds)
                found += [LeastPolyline(space, *pair) for pair in zip(nodes, values.tolist(), strict=True)]
    return next((each for each in _leaders(found, 1) if np.isfinite(each.value)), None)


def least_over_humps(space: PolylineSpace, objective: Objective) -> float:
    """The least value among wedges that keep to a floor where no concave line can. These are not refined."""
    least = np.inf
    for nodes in wedges(space, STAGES[-1][0], only_humped=True):
        if len(fit := nodes[space.allows_but_for_shape(nodes)]):
            best = np.argsort(objective(space.polylines(fit), True), kind="stable")[:24]
            least = min(least, objective(space.polylines(fit[best]), False).min())
    return float(least)


def _survey(space: PolylineSpace, objective: Objective) -> list[LeastPolyline]:
    """The best arcs that differ from one another, and the best wedges on each floor."""
    count, family = STAGES[0][0], space.family

    def on_circles(circles: Circles, rough: bool) -> Floats:
        return evaluate(space, objective, space.nodes(on_arcs(circles, count)), rough=rough)[1]

    toe, head, sag = survey(family, on_circles)[1].T
    trials = [space.nodes(on_arcs(family.chords(toe, head).circles(np.arange(len(toe)), sag), count))]
    for batch in wedges(space, count):
        nodes, values = evaluate(space, objective, batch, rough=True)
        best = np.argsort(values, kind="stable")[:12]
        trials.append(nodes[best[np.isfinite(values[best])]])
    nodes, values = evaluate(space, objective, np.concatenate(trials))
    return [LeastPolyline(space, *pair) for pair in zip(nodes, values.tolist(), strict=True)]


def _leaders(found: list[LeastPolyline], count: int) -> list[LeastPolyline]:
    """The best trials that differ from one another."""
    chosen: list[LeastPolyline] = []
    # The rounding lets a symmetrical section face the same way on every machine.
    for each in sorted(found, key=lambda each: float(f"{each.value:.6g}")):
        if len(chosen) == count or (chosen and each.value - chosen[0].value > 0.6 * max(abs(chosen[0].value), 0.2)):
            break
        if not any(_alike(each, other) for other in chosen):
            chosen.append(each)
    return chosen


def _alike(one: LeastPolyline, other: LeastPolyline) -> bool:
    """Whether two trials have nearly the same ends and path, and run mostly through the same soil."""
    if one.space is not other.space:
        return False
    frame, lines = one.space.frame, [each.space.points(each.nodes) for each in (one, other)]
    x = np.array([np.linspace(line[0, 0], line[-1, 0], 22)[1:-1] for line in lines])
    y = np.array([np.interp(at, *line.T) for at, line in zip(x, lines, strict=True)])
    soil = np.sort(frame.site.columns.material_at(*frame.world(x, y)))
    near = np.hypot(x[0] - x[1], y[0] - y[1]).max() < 0.12 * np.hypot(*(lines[0][-1] - lines[0][0]))
    return bool(near and np.mean(soil[0] != soil[1]) < 0.25)


def _trials_from(space: PolylineSpace, starts: Sequence[Floats]) -> list[Floats]:
    trials = []
    for line in starts:
        points = space.frame.local(np.asarray(line, dtype=float))
        points = points[np.unique(points[:, 0], return_index=True)[1]]
        if len(points) > 1:
            trials.append(space.nodes(resampled(points, STAGES[1][0])))
    return trials
