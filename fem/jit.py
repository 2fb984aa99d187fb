"""Compiling small kernels with Numba."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.misc.appdirs import AppDirs

from ..model.files.atomic_writing import try_writing

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def kernel(function: Kernel) -> Kernel:
    """The function compiled, and cached on disk where anything is writable.

    The cache misses edits to a callee in another file, so a kernel may call only kernels of its own file.
    """
    options: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp"}, "nogil": True}
    settings: Any = numba.config
    chosen, beside = settings.CACHE_DIR, str(Path(inspect.getfile(function)).with_name("__pycache__"))
    # Numba tries the same places in the same order, but with `tempfile`, which hangs on one that Windows protects.
    for place in filter(None, (chosen, beside, AppDirs("numba", appauthor=False).user_cache_dir)):
        with suppress(OSError, RuntimeError):
            try_writing(Path(place))
            settings.CACHE_DIR = "" if place == beside else place
            try:
                return cast(Kernel, numba.njit(cache=True, **options)(function))
            finally:
                settings.CACHE_DIR = chosen
    return cast(Kernel, numba.njit(**options)(function))
