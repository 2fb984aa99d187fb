"""Elastoplastic displacements and stresses at working strength, and their growth as strength is reduced."""

from .analysis import deform
from .result import DeformationResult

__all__ = ["DeformationResult", "deform"]
