"""The verdict against a required factor, as results hold it."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Requirement:
    """The `factor` of safety that is required, whether it is met, and why."""

    factor: float
    verdict: Literal["pass", "fail", "undecided"]
    reason: str


@dataclass(frozen=True, eq=False)
class Judged:
    """A result with its verdict. `required` is None if the model requires no factor, and in the parts of a run."""

    required: Requirement | None = field(default=None, kw_only=True, compare=False)
