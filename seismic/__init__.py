"""Earthquakes: pseudostatic and yield analyses, records, and sliding blocks."""
