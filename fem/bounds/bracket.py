"""Both bounds, each on a run of meshes of its own. Nothing here is proven yet."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...meshing.fans import generate_with_fans, with_small_fans
from ...meshing.generate import SizeField, generate
from ...meshing.layout import Layout
from ...meshing.mesh import Mesh
from ...model import NoAnswerError, Site
from ..plastic.boundary_lining import with_boundary_lining
from ..plastic.elements import Elements
from ..plastic.mesh_lines import layout_for
from ..plastic.problem import Problem
from ..plastic.sizing import band_density, first_mesh, hinges_of, next_sizes, shares, tips_of
from ..plastic.slabs import slab_lines
from ..plastic.trials import Collapse, find_collapse
from ..strength.yield_conditions import Flow
from .fan_centres import fan_centres
from .lower_bound import static_problem
from .result import relative_gap
from .upper_bound import kinematic_problem
from .worst_fields import WorstSite

UPPER_BUDGET, LOWER_BUDGET = 20_000, 10_000
"""The most elements of a mesh. A lower bound has twice the unknowns for each."""

_FIRST = 300

_FINE_GAP = 0.01
_USEFUL_GAP = 0.05
"""Bounds nearer than this are refined no further once it is plain that the wanted gap is out of reach."""

_SLAB_MARGIN = 1e-3
"""The share by which a lower bound is set back where a slab can topple. Tension that is mere rounding holds up a thin
one: 1e-7 of a typical stress was seen to raise the factor by 0.07%."""


@dataclass(frozen=True, eq=False)
class Solved:
    """One bound's problem on one mesh, and its solution. `sign` is 1 for an upper bound and -1 for a lower."""

    problem: Problem
    collapse: Collapse
    sign: int
    polished: bool = False

    @property
    def factor(self) -> float:
        """The factor at collapse."""
        return self.collapse.factor


def _still_to_come(run: list[Solved]) -> float:
    """How far finer meshes may yet move a bound, if each moves it half as far as the one before."""
    if len(run) < 3:
        return math.inf
    before, last = np.abs(np.diff([solved.factor for solved in run[-3:]]))
    return float(max(last, before / 2))


class Bracket:
    """The upper and lower bound's solutions so far, for one direction of the seismic force."""

    def __init__(self, site: Site, layout: Layout, first: Mesh, direction: int, flow: Flow, gap: float) -> None:
        self._site, self._layout, self.direction, self._flow, self._gap = site, layout, direction, flow, gap
        self.uppers: list[Solved] = []
        self.lowers: list[Solved] = []
        self._upper_size = self._lower_size = _FIRST
        self._solve_upper(first, 1.3, reach=0.15)
        self._static_layout, self.setback = layout, 0.0
        if slab_lines(site):
            self._static_layout = layout = layout_for(site, slabs=False)
            first, self.setback = first_mesh(site, layout), _SLAB_MARGIN
        self._solve_lower(with_small_fans(first, layout.points), 0.93 * self.upper, reach=0.15)

    @property
    def kinematic(self) -> Solved:
        """The solution with the least upper factor."""
        return min(self.uppers, key=lambda solved: solved.factor)

    @property
    def static(self) -> Solved | None:
        """The solution with the greatest lower factor; None if no stress field carries the loads."""
        return max(self.lowers, key=lambda solved: solved.factor, default=None)

    @property
    def upper(self) -> float:
        """The least upper factor."""
        return self.kinematic.factor

    @property
    def lower(self) -> float:
        """The greatest lower factor, or 0."""
        return self.static.factor / (1 + self.setback) if self.static else 0.0

    def refine(self, *, rough: bool = False) -> bool:
        """Solve one bound on a finer mesh: the one that seems farther from the truth. False if nothing more will help.

        The upper bound's error about halves with each mesh, so it is about as large as its last fall. But a false
        mechanism converges too, so the lower bound's meshes never get far ahead. If `rough` bounds will do,
        the finest meshes are solved only to make them useful.
        """
        factors = [solved.factor for solved in self.uppers]
        fall = abs(factors[-2] - factors[-1]) if len(factors) > 1 else math.inf
        spread = self.upper - self.lower
        gap = relative_gap(self.lower, self.upper)
        # The finest meshes cost as much as all before them. They are spared when a rough gap is nearly met.
        nearly = 0.9 * _USEFUL_GAP if rough else min(2 * self._gap, _USEFUL_GAP)
        growth = 4 if self._gap > _FINE_GAP and gap < nearly else 2
        can_upper, can_lower = growth * self._upper_size <= UPPER_BUDGET, growth * self._lower_size <= LOWER_BUDGET
        hopeless = self._lower_size >= 4 * _FIRST and self.lower < 0.6 * self.upper
        if hopeless or (not can_lower and (not can_upper or fall < 0.1 * spread)):
            return False
        to_fall, to_rise = _still_to_come(self.uppers), _still_to_come(self.lowers)
        if gap < _USEFUL_GAP and to_fall + to_rise < spread * max((1 - self._gap / gap) / 3, 0.1):
            return False
        farther = fall > 0.4 * spread or to_fall > max(1.5 * to_rise, 0.1 * spread)
        reach = min(0.2 * gap, 0.1)
        if can_upper and (farther or self._lower_size > self._upper_size or not can_lower):
            self._upper_size *= 2
            mesh = generate(self._layout, self._sizes(self.uppers, self.lowers, self._upper_size))
            mesh = with_boundary_lining(mesh, self.uppers[-1].problem, self.uppers[-1].collapse)
            self._solve_upper(mesh, self.upper - 0.4 * min(fall, spread, 0.1 * self.upper), reach)
        else:
            self._lower_size *= 2
            sizes = self._sizes(self.lowers or self.uppers, self.uppers, self._lower_size)
            angle = max(7 / self._lower_size**0.5, 0.1)
            centres = fan_centres(self.kinematic.problem.ground, self._static_layout)
            for at, length in hinges_of(self.kinematic.problem, self.kinematic.collapse):  # a fan has long edges
                centres = centres[np.linalg.norm(centres - at, axis=1) > 0.05 * length]
            mesh = generate_with_fans(self._static_layout, sizes, centres, angle)
            self._solve_lower(mesh, max(self.lower + 0.2 * spread, self.upper - 3 * fall, 0.5 * self.upper), reach)
        return True

    def polish(self, share: float) -> bool:
        """Solve the two best meshes again, if their factors are more uncertain than this share. False if neither is."""
        changed = False
        for run, best in ((self.uppers, self.kinematic), (self.lowers, self.static)):
            if best and not best.polished and best.collapse.uncertainty > share * best.collapse.factor:
                collapse = find_collapse(best.problem, best.collapse.factor, 0.4 * share, 2 * share)
                run[run.index(best)] = Solved(best.problem, collapse, best.sign, polished=True)
                changed = True
        return changed

    def _collapse(self, problem: Problem, guess: float, reach: float, sign: int) -> Solved:
        return Solved(problem, find_collapse(problem, guess, 0.02 * max(self._gap, reach), reach), sign)

    def _solve_upper(self, mesh: Mesh, guess: float, reach: float) -> None:
        elements = Elements(WorstSite(self._site, mesh, self.direction, bound=1))
        self.uppers.append(self._collapse(kinematic_problem(elements, self._flow), guess, reach, 1))

    def _solve_lower(self, mesh: Mesh, guess: float, reach: float) -> None:
        problem = static_problem(WorstSite(self._site, mesh, self.direction, bound=-1), self._flow)
        with suppress(NoAnswerError):  # the best so far, or 0, is still a lower bound
            self.lowers.append(self._collapse(problem, guess, reach, -1))

    def _sizes(self, own: list[Solved], other: list[Solved], elements: int) -> SizeField:
        """Mostly for a bound's own band; partly for the other's, which may have found a weaker mechanism."""
        mesh = own[-1].problem.ground.mesh
        density = band_density(own[-1].problem, own[-1].collapse)
        if other:
            centres = other[-1].problem.ground.mesh.corners.mean(axis=1)
            nearest = KDTree(centres).query(mesh.corners.mean(axis=1))[1]
            theirs = band_density(other[-1].problem, other[-1].collapse)[nearest]
            density = 0.75 * density + 0.25 * shares(theirs, mesh.areas)
        tips = (
            tips_of(own[-1].problem.ground, elements) if other is self.lowers else []
        )  # a stress field has fans there
        hinges = [*hinges_of(own[-1].problem, own[-1].collapse), *tips]
        return next_sizes(self._site, mesh, density, elements, hinges=hinges)
