"""Finite elements: steady seepage, and the collapse of elastoplastic ground."""
