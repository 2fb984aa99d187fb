"""What a file says of one channel, and the parsing that the formats share."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Finding, Floats, InputError

NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_FUSED = re.compile(r"(?<=[\d.])-")
_VERTICAL = re.compile(
    r"(?<![a-z\d])(up|down|dwn|u-?d[12]?|v|z|ver|vrt|vert|vertical|[bhe][nlhg]z)(?![a-z\d])", re.IGNORECASE
)


@dataclass(frozen=True)
class Channel:
    """Values in the file's own unit. `unit`, `step`, `time` and `peak` are None where the file does not give them."""

    values: Floats
    label: str
    unit: str | None
    step: float | None = None
    time: Floats | None = None
    peak: float | None = None
    peak_rounding: float = 0.0
    warnings: tuple[Finding, ...] = ()

    @property
    def vertical(self) -> bool:
        return bool(_VERTICAL.search(self.label))


def numbers(lines: Sequence[str], start: int, stop: int | None = None, *, width: int | None = None) -> Floats:
    """The values on lines[start:stop], in fields of `width` characters, or else parted by spaces or a minus sign."""
    values = array("d")
    for n, line in enumerate(lines[start:stop], start + 1):
        line = line.rstrip()  # noqa: PLW2901
        if width and len(line) % width:
            raise InputError(f"line {n}: it is not made of fields of {width} characters; it is cut short or altered")
        cells = [line[i : i + width] for i in range(0, len(line), width)] if width else _FUSED.sub(" -", line).split()
        try:
            values.extend(map(float, cells))
        except ValueError:
            raise InputError(f"line {n}: expected numbers, not {line.strip()[:80]!r}") from None
    return np.array(values)


def counted(values: Floats, expected: float) -> Floats:
    """The values, if there are as many as the header says."""
    if len(values) != expected:
        cause = "it is truncated" if len(values) < expected else "it is altered, or holds more than one record"
        raise InputError(f"the header promises {expected:.0f} samples and the file has {len(values)}: {cause}")
    return values


def number_in(text: str, what: str) -> float:
    """The first number in a header's value."""
    if not (found := re.search(NUMBER, text)) or re.search(r"\d,\d", text):
        raise InputError(f"header: expected a number for {what}, not {text.strip()!r}")
    return float(found[0])


def last_digit(text: str) -> float:
    """The size of the last decimal place of a printed number."""
    found = re.search(r"\.(\d*)", text)
    return 10.0 ** -len(found[1]) if found else 1.0


def not_acceleration(said: str) -> InputError:
    """The refusal of a file of velocities, displacements or spectra."""
    return InputError(f"the header says {said.strip()[:80]!r}: a record of acceleration against time is needed")
