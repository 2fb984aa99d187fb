"""The factor of safety by strength reduction."""

from ..mechanism import DeepSeated
from .analysis import reduce_strength
from .result import MeshPass, SrfResult

__all__ = ["DeepSeated", "MeshPass", "SrfResult", "reduce_strength"]
