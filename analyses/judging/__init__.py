"""Judging results: what a factor rests on, whether two methods agree, and the verdict."""
