"""Every analysis that a model allows, cross-checked, with the verdict."""
