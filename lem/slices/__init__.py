"""From a slip surface to its slices, with the known forces on each."""

from .frame import FACINGS, Frame
from .loading import Loading, load_slices
from .shapes import Circles, Polylines, Shapes
from .slicing import SLICES, Fault, Slices, cut_slices

__all__ = [
    "FACINGS", "SLICES", "Circles", "Fault", "Frame", "Loading", "Polylines", "Shapes", "Slices", "cut_slices",
    "load_slices",
]  # fmt: skip
