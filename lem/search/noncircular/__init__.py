"""The search for a critical slip surface of any admissible shape."""
