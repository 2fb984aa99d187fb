"""Strict lower and upper bounds on the factor of safety, by finite-element limit analysis."""

from .analysis import find_bounds
from .result import BoundsResult

__all__ = ["BoundsResult", "find_bounds"]
