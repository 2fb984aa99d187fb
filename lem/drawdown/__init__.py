"""Rapid drawdown, in three stages."""
