"""What a search among polylines minimises: a method's factor of safety, or that of the mass as rigid blocks."""

import numpy as np

from ....model import Floats
from ...methods.definitions import SLICE_METHODS, SliceMethod
from ...methods.rigid_blocks import RigidBlocks
from ...methods.solution import LEAST_M_ALPHA, Solution, solve
from ...slices import Fault, Frame, Polylines, Shapes, cut_slices, load_slices
from ..circular.circles import CircleFamily
from ..circular.critical import CircleFactor
from .search import STAGES

ROUGH_SLICES = 8
BLOCK_SLICES = 6


class PolylineFactor(CircleFactor):
    """The factor of safety as the objective of a search among polylines.

    Janbu's simplified factor, which every mass has, is the rough value of the methods that also balance moments.
    """

    def __init__(self, frame: Frame, method: SliceMethod, count: int) -> None:
        super().__init__(frame, method, count, stand_in=False)
        self.unsolved = np.inf
        """The least simplified factor among the trials on which the method had no sound solution."""
        self.floor = 0.0
        """A factor under this is penalised."""
        self.confirmed = np.inf
        """A factor that other means have found for the slope. Above it, no root is too low for its negative lambda."""

    def __call__(self, shapes: Shapes, rough: bool) -> Floats:
        early = isinstance(shapes, Polylines) and shapes.x.shape[1] < STAGES[-1].nodes and not self.floor
        slices = cut_slices(self.frame, shapes, min(self.count, ROUGH_SLICES if rough else 16 if early else self.count))
        method = SLICE_METHODS["janbu-corrected"] if rough and self.method.balances_all else self.method
        solution = solve(self.frame, slices, load_slices(self.frame, slices), method)
        self._require_strength(slices, solution.equations)
        # Where the factor does not depend on size, as in sand, the largest mass is the one to report.
        values = solution.factor * (1 - 2e-5 * np.log(slices.length.sum(axis=1) / self.frame.size))
        sound = np.isfinite(values) & (solution.m_alpha() >= LEAST_M_ALPHA)
        allowed = (slices.fault == Fault.NONE) & ~self._beyond_limits(slices)
        simple = without_shear(solution)
        self.unsolved = float(np.fmin.reduce(simple[~sound & allowed], initial=self.unsolved))
        # A penalty, unlike a refusal, leads a descent back to the sound roots.
        shortfall = np.fmax(side_shear_drop(solution, np.minimum(simple, self.confirmed)), self.floor - values)
        return np.where(sound & allowed, values + 2 * shortfall, np.inf)


class BlockFactor(CircleFactor):
    """The factor of the mass as rigid blocks, which owes nothing to an assumed side force."""

    def __init__(self, family: CircleFamily) -> None:
        super().__init__(family.frame, SLICE_METHODS["janbu"], BLOCK_SLICES, stand_in=False)
        self.blocks = RigidBlocks(family.frame, family.ground, family.marks)

    def __call__(self, shapes: Shapes, _rough: bool) -> Floats:
        slices = cut_slices(self.frame, shapes, self.count)
        loading = load_slices(self.frame, slices)
        simple = solve(self.frame, slices, loading, self.method)
        values = self.blocks.factor(slices, loading, simple.equations, 0.9 * simple.k)
        return np.where(np.isfinite(values) & ~self._beyond_limits(slices), values, np.inf)


def without_shear(solution: Solution) -> Floats:
    """Janbu's simplified factor on each mass, if the method is one that also balances moments; otherwise NaN."""
    if not solution.method.balances_all:
        return np.full_like(solution.k, np.nan)
    return 1 / solution.equations.by_force(np.arange(len(solution.k)), None)


def side_shear_drop(solution: Solution, simple: Floats) -> Floats:
    """How far a negative lambda takes each factor below the one with no side shear.

    On a concave surface each slice sinks past its neighbour towards the toe. Shear of the other sign drives that
    movement instead of resisting it, and a search would go on to the notch where it drives the most.
    """
    return np.where(solution.ratio < 0, np.fmax(simple - solution.factor, 0.0), 0.0)
