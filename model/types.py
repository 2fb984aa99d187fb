"""Type names and the progress callback that every folder shares."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray

_NULL = np.array(None)


class _AsLists:
    """Tells pydantic that an array stands in JSON as lists, with null for NaN."""

    def __get_pydantic_core_schema__(self, *_: object) -> Any:
        from pydantic_core import core_schema

        lists = core_schema.plain_serializer_function_ser_schema(lambda a: np.where(np.isnan(a), _NULL, a).tolist())
        return core_schema.no_info_plain_validator_function(lambda v: np.array(v, dtype=float), serialization=lists)


Floats = Annotated[NDArray[np.float64], _AsLists()]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Progress = Callable[[str], None]
"""Called with one short line that says what a solver is doing now."""


def silent(message: str) -> None:
    """The progress callback that shows nothing."""


Facing = Literal["left", "right"]
"""The way in which a mass slides."""

SearchShape = Literal["circular", "noncircular"]
