"""Strength reduction on one mesh, for the slides within a scope."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ...model import Floats, NoAnswerError
from ..ground.meshed_site import MeshedSite
from ..mechanism import Mechanism
from ..plastic.elements import Elements
from ..plastic.mechanism import trace_mechanism
from ..plastic.problem import Problem, displacement_problem
from ..plastic.trials import Collapse, NoCollapseError, NoEquilibriumError, Trial, find_collapse
from ..plastic.windows import at_cones, confined, patch_gain, strength_gain
from ..strength.yield_conditions import Flow
from .result import MeshPass

Finder = Callable[[Problem, float, float, float], Collapse]
"""Finds collapse on one mesh, with the arguments of `find_collapse`."""


class TooShallowError(NoAnswerError):
    """No mechanism is as deep as was asked."""


@dataclass(frozen=True, eq=False)
class Scope:
    """The slides that count: those within a `window`, if there is one, and at least `min_depth` deep."""

    window: shapely.Geometry | None = None
    min_depth: float = 0.0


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

    @cached_property
    def gain(self) -> float:
        """What all lent cohesion added to the factor: that of the skin, and that of the patches of local failures."""
        return min(self.skin_gain + patch_gain(self.problem, self.collapse), 0.9 * self.collapse.factor)

    @property
    def doubt(self) -> float:
        """The gain is taken off to first order only, and the cohesion has steered the slide: half stays in doubt."""
        return 0.5 * self.gain

    @property
    def summary(self) -> MeshPass:
        """What is kept of this mesh."""
        factor = self.collapse.factor - self.gain
        return MeshPass(len(self.problem.ground.mesh.triangles), self.elements.unknowns, factor, self.collapse.trials)


def solve_mesh(
    ground: MeshedSite,
    flow: Flow,
    guess: float,
    *,
    precision: float,
    reach: float,
    scope: Scope,
    skin_cohesion: float = 0.0,
    find: Finder = find_collapse,
) -> Solution:
    """Find collapse. While the mechanism is shallower than `min_depth`, the skin of that depth is given more cohesion.

    The cohesion only steers the mechanism: the work done against it is left out of the factor.
    """
    elements = Elements(ground)
    plain = displacement_problem(elements, flow)
    if ground.site.firm_ground is not None:
        plain = confined(plain, ground.site.section.outline - ground.site.firm_ground)
    if scope.window is not None:
        plain = confined(plain, scope.window)
    if not scope.min_depth:
        return Solution(elements, plain, find(plain, guess, precision, reach))
    skin = _skin(plain, scope.min_depth)
    least = 0.01 * scope.min_depth * ground.unit_weight.max() or 0.01 * ground.stress_scale
    trials: tuple[Trial, ...] = ()
    for _ in range(16):
        problem = plain.with_cohesion(skin_cohesion * skin)
        try:
            collapse = find(problem, guess, precision, reach)
        except NoEquilibriumError:
            pass  # the skin itself cannot stand yet
        except NoCollapseError:
            if not skin_cohesion:
                raise
            break
        else:
            trials, guess = trials + collapse.trials, collapse.factor
            gain = strength_gain(problem, collapse, skin_cohesion * skin)
            solution = Solution(elements, problem, replace(collapse, trials=trials), skin_cohesion, gain)
            if solution.mechanism.depth >= 0.97 * scope.min_depth:
                return solution
        skin_cohesion = max(2 * skin_cohesion, least)
    raise TooShallowError(f"search.min_depth: finite elements find no mechanism as deep as {scope.min_depth:g}")


def _skin(problem: Problem, depth: float) -> Floats:
    """For each cone, its share of the skin's cohesion: all of it near the surface, fading to none at `depth`."""
    ground = problem.ground
    x, y = np.moveaxis(problem.rule @ ground.mesh.corners, 2, 0)
    return at_cones(problem, np.clip(3 * (1 - (ground.site.columns.top(x) - y) / depth), 0, 1))
