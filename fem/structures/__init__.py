"""Interfaces, walls, piles and bars as further stress points, for displacements and stress fields alike."""

__all__: list[str] = []
