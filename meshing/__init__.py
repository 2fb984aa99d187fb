"""Triangular meshes of a section. This is the only folder that touches gmsh."""
