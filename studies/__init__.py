"""Whatever runs more than one solver. The public names are those of the top-level `slipline` package."""
