"""The parts of a run that gave no answer, and why."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ...model import InputError, NoAnswerError


@dataclass(frozen=True)
class Omission:
    """Why a `part` is missing: it `refused` an input, or failed.

    The parts are "seepage", "srf", "bounds", "lem", "drawdown", "seismic", "after_earthquake" and "load_cases".
    """

    part: str
    reason: str
    refused: bool = False


@contextmanager
def omit_on_failure(part: str, omissions: list[Omission]) -> Iterator[None]:
    """A refusal or a failure in the block ends it, and is added to `omissions`."""
    try:
        yield
    except (InputError, NoAnswerError) as error:
        omissions.append(Omission(part, str(error), refused=isinstance(error, InputError)))
