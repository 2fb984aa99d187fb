"""The `slipline` command: arguments, progress, and tables for the terminal."""

import atexit
import gc
import os

__all__ = ["main"]


def main() -> None:
    """Run the command line, and leave with its exit status."""
    # The matrices are too small for threads to pay, and a BLAS reads these only as it loads.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Loading the libraries makes many objects and no garbage. Search them seldom, and not at all on the way out.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)

    from .interrupt import clean_interrupt

    with clean_interrupt():
        from .app import start

        start()
