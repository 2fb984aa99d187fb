"""Checks that need the whole model."""
