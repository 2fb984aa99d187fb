"""Limit equilibrium: methods of slices on given surfaces, and the search for the critical one."""

from .analysis import analyse_slices

__all__ = ["analyse_slices"]
