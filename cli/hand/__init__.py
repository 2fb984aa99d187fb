"""`slipline hand`. Each module adds its commands to `app` as it is imported."""

from . import charts, forms, repairs, slices  # noqa: F401
from .command import app

__all__ = ["app"]
