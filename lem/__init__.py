"""Limit equilibrium: methods of slices on given surfaces, and the search for the critical one."""

from .analysis import analyse_slices
from .methods.definitions import METHODS
from .results import Admissibility, FactorCurves, LemResult, SliceTable, SlipSurface, SurfaceResult

__all__ = [
    "METHODS",
    "Admissibility",
    "FactorCurves",
    "LemResult",
    "SliceTable",
    "SlipSurface",
    "SurfaceResult",
    "analyse_slices",
]
