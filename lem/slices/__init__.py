"""From a slip surface to its slices, with the known forces on each."""
