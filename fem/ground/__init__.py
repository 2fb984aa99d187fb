"""A site on a mesh: its fields, its boundary, and the lines that structures follow."""

__all__: list[str] = []
