"""The factor of safety by strength reduction."""

from .analysis import reduce_strength
from .result import DeepSeated, MeshPass, SrfResult

__all__ = ["DeepSeated", "MeshPass", "SrfResult", "reduce_strength"]
