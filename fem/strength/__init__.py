"""Yield conditions, as the cones of the programme."""

__all__: list[str] = []
