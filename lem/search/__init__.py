"""The searches for the critical slip surface."""
