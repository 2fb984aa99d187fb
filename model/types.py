"""Type names and the progress callback that every folder shares."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Progress = Callable[[str], None]
"""Called with one short line that says what a solver is doing now."""


def silent(message: str) -> None:
    """The progress callback that shows nothing."""


Facing = Literal["left", "right"]
"""The way in which a mass slides."""

SearchShape = Literal["circular", "noncircular"]
