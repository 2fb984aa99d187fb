"""The least value of an objective over polylines: a survey, then descents with ever more nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....model import Floats
from ...slices import Circles, Polylines
from ..circular.descent import survey
from .descent import Objective, descend, evaluate
from .space import PolylineSpace
from .starts import along_bedding, kinked, on_arcs, renoded, resampled, wedges


class Stage(NamedTuple):
    """One descent of a search. Its steps are shares of a surface's length."""

    nodes: int
    kept: int
    """How many distinct polylines descend."""
    step: float
    finest: float
    rounds: int


STAGES = Stage(7, 8, 0.05, 6e-3, 12), Stage(12, 3, 0.02, 2e-3, 14), Stage(20, 1, 0.008, 5e-4, 20)

Objectives = Mapping[PolylineSpace, Objective]


@dataclass(frozen=True, eq=False)
class Trial:
    """A polyline and its value."""

    space: PolylineSpace
    nodes: Floats
    value: float

    @property
    def polyline(self) -> Polylines:
        """The polyline, as a batch of one in the frame of `space`."""
        return self.space.polylines(self.nodes[None])


def surveyed(objectives: Objectives) -> list[Trial]:
    """The trials from which a search starts."""
    return [each for space, objective in objectives.items() for each in _survey(space, objective)]


def least_polyline(objectives: Objectives, found: list[Trial], starts: Sequence[Floats] = ()) -> Trial | None:
    """The least value of any space's objective that descents from some trials reach, or None if none is finite.

    `starts` are further lines to descend from, as points in the model's coordinates, running either way.
    """
    for stage in STAGES:
        found = leaders(found, stage.kept)
        if stage is STAGES[1]:  # with fewer nodes a given line would lose its shape
            found += given_trials(objectives, starts, stage.nodes)
        found = descended(objectives, found, stage)
    return next((each for each in leaders(found, 1) if np.isfinite(each.value)), None)


def descended(objectives: Objectives, trials: Sequence[Trial], stage: Stage, enough: float = -np.inf) -> list[Trial]:
    """Each trial after a descent with the stage's number of nodes."""
    found: list[Trial] = []
    for space in dict.fromkeys(each.space for each in sorted(trials, key=lambda each: each.value)):
        own = [each.nodes for each in trials if each.space is space]
        nodes = np.array([each if len(each) == stage.nodes else renoded(space, each, stage.nodes) for each in own])
        nodes, values = descend(
            space, objectives[space], nodes, step=stage.step, finest=stage.finest, rounds=stage.rounds,
            enough=enough, rival=min((each.value for each in found), default=np.inf),
        )  # fmt: skip
        found += [Trial(space, *pair) for pair in zip(nodes, values.tolist(), strict=True)]
    return found


def given_trials(objectives: Objectives, lines: Sequence[Floats], count: int) -> list[Trial]:
    """Lines in the model's coordinates as trials of `count` nodes, each in the space in which its value is least."""
    found = []
    for line in lines:
        options = []
        for space, objective in objectives.items():
            points = space.frame.local(np.asarray(line, dtype=float))
            points = points[np.unique(points[:, 0], return_index=True)[1]]
            if len(points) > 1:
                nodes, value = evaluate(space, objective, space.nodes(resampled(points, count)))
                options.append(Trial(space, nodes, float(value)))
        # A line that has no value as it stands may gain one in any space.
        found += [each for each in leaders(options, 1) if np.isfinite(each.value)] or options
    return found


def _survey(space: PolylineSpace, objective: Objective) -> list[Trial]:
    """The best arcs that differ from one another, and the best wedges of each kind."""
    count, family = STAGES[0].nodes, space.family

    def on_circles(circles: Circles, rough: bool) -> Floats:
        return evaluate(space, objective, space.nodes(on_arcs(circles, count)), rough=rough)[1]

    trials, batches = [], list(wedges(space, count))
    if space.ridden is None:
        toe, head, sag = survey(family, on_circles)[1].T
        trials.append(space.nodes(on_arcs(family.chords(toe, head).circles(np.arange(len(toe)), sag), count)))
        batches += [*kinked(space, count), *along_bedding(space, count)]
    for batch in batches:
        nodes, values = evaluate(space, objective, batch, rough=True)
        best = np.argsort(values, kind="stable")[:12]
        trials.append(nodes[best[np.isfinite(values[best])]])
    nodes, values = evaluate(space, objective, np.concatenate(trials))
    return [Trial(space, *pair) for pair in zip(nodes, values.tolist(), strict=True)]


def leaders(found: list[Trial], count: int) -> list[Trial]:
    """The best trials that differ from one another."""
    chosen: list[Trial] = []
    # The rounding lets a symmetrical section face the same way on every machine.
    for each in sorted(found, key=lambda each: float(f"{each.value:.6g}")):
        if len(chosen) == count or (chosen and each.value - chosen[0].value > 0.6 * max(abs(chosen[0].value), 0.2)):
            break
        if not any(_alike(each, other) for other in chosen):
            chosen.append(each)
    return chosen


def _alike(one: Trial, other: Trial) -> bool:
    """Whether two trials have nearly the same ends and path, and run mostly through the same soil."""
    if one.space.plain is not other.space.plain:
        return False
    frame, lines = one.space.frame, [each.space.points(each.nodes) for each in (one, other)]
    x = np.array([np.linspace(line[0, 0], line[-1, 0], 22)[1:-1] for line in lines])
    y = np.array([np.interp(at, *line.T) for at, line in zip(x, lines, strict=True)])
    y = np.maximum(y, [each.space.frame.floor.at(at) for each, at in zip((one, other), x, strict=True)])
    soil = np.sort(frame.site.columns.material_at(*frame.world(x, y)))
    near = np.hypot(x[0] - x[1], y[0] - y[1]).max() < 0.12 * np.hypot(*(lines[0][-1] - lines[0][0]))
    return bool(near and np.mean(soil[0] != soil[1]) < 0.25)
