"""The methods of slices: from loaded slices to a factor of safety and its interslice forces."""
