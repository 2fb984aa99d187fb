"""The factor of safety by strength reduction."""

from .analysis import reduce_strength
from .result import MeshPass, SrfResult

__all__ = ["MeshPass", "SrfResult", "reduce_strength"]
