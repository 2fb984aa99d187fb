"""Strength reduction on one mesh, with mechanisms shallower than `min_depth` passed over."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model import Floats, NoAnswerError
from ..mechanism import Mechanism
from ..plastic.elements import Elements
from ..plastic.mechanism import trace_mechanism
from ..plastic.meshed_site import MeshedSite
from ..plastic.problem import Problem, displacement_problem
from ..plastic.trials import Collapse, NoCollapseError, NoEquilibriumError, Trial, find_collapse
from ..plastic.yield_conditions import Flow
from .result import MeshPass

Finder = Callable[[Problem, float, float, float], Collapse]
"""Finds collapse on one mesh, with the arguments of `find_collapse`."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Collapse on one mesh. `skin_gain` is what `skin_cohesion` added to the factor, and is taken off it again."""

    elements: Elements
    problem: Problem
    collapse: Collapse
    skin_cohesion: float = 0.0
    skin_gain: float = 0.0

    @cached_property
    def mechanism(self) -> Mechanism:
        """The mechanism at collapse."""
        return trace_mechanism(self.elements, self.problem, self.collapse.state)

    @property
    def summary(self) -> MeshPass:
        """What is kept of this mesh."""
        count = len(self.problem.ground.mesh.triangles)
        return MeshPass(count, self.elements.unknowns, self.collapse.factor - self.skin_gain, self.collapse.trials)


def solve_mesh(
    ground: MeshedSite,
    flow: Flow,
    guess: float,
    *,
    precision: float,
    reach: float,
    skin_cohesion: float = 0.0,
    find: Finder = find_collapse,
) -> Solution:
    """Find collapse. While the mechanism is shallower than `min_depth`, the skin of that depth is given more cohesion.

    The cohesion only steers the mechanism: the work done against it is left out of the factor.
    """
    elements = Elements(ground)
    plain = displacement_problem(elements, flow)
    min_depth = ground.site.model.search.min_depth
    if not min_depth:
        return Solution(elements, plain, find(plain, guess, precision, reach))
    skin = _skin(plain, min_depth)
    least = 0.01 * min_depth * ground.unit_weight.max() or 0.01 * ground.stress_scale
    trials: tuple[Trial, ...] = ()
    for _ in range(16):
        problem = plain.with_cohesion(skin_cohesion * skin)
        try:
            collapse = find(problem, guess, precision, reach)
        except NoEquilibriumError:
            pass  # the skin itself cannot stand yet
        except NoCollapseError:
            break
        else:
            trials, guess = trials + collapse.trials, collapse.factor
            added = problem.cones.at(collapse.reduction)[0] - plain.cones.at(collapse.reduction)[0]
            lent = collapse.state.z[:, 0] @ added
            gain = float(guess * min(float(lent) / collapse.slope, 0.9))
            solution = Solution(elements, problem, replace(collapse, trials=trials), skin_cohesion, gain)
            if solution.mechanism.depth >= 0.97 * min_depth:
                return solution
        skin_cohesion = max(2 * skin_cohesion, least)
    raise NoAnswerError(f"search.min_depth: finite elements find no mechanism as deep as {min_depth:g}")


def _skin(problem: Problem, depth: float) -> Floats:
    """For each cone, its share of the skin's cohesion: all of it near the surface, fading to none at `depth`."""
    ground = problem.ground
    x, y = (problem.rule @ ground.mesh.corners).reshape(-1, 2).T
    share = np.clip(3 * (1 - (ground.site.columns.top(x) - y) / depth), 0, 1)
    return np.append(share, np.zeros(problem.operator.points - len(share)))[problem.cones.owner]
