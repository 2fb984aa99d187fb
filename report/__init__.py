"""Figures, the HTML report and result files. The public names are those of the top-level `slipline` package."""
