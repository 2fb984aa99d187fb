"""Keeping a library's own words from the user."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

# Streams and warning filters belong to the process: blocks that overlapped would put the wrong ones back.
_turn = threading.RLock()


@contextmanager
def silence_library(said: io.StringIO | None = None) -> Iterator[None]:
    """A block whose warnings are dropped, and whose printing goes to `said` if that is given."""
    with _turn, warnings.catch_warnings(action="ignore"):
        if said is None:
            yield
        else:
            with redirect_stdout(said), redirect_stderr(said):
                yield
