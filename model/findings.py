"""A finding: a warning or a note, with a code that scripts and the verdict can act on."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Self

# A code is released: it keeps its meaning, whatever becomes of the text. docs/findings.md explains each.
Code = Literal[
    "geometry-adjusted", "geometry-doubt", "unit-doubt", "input-doubt", "no-part", "default-taken", "design-values",
    "import", "water-doubt", "water-assumed", "seepage-singular", "not-converged", "surface-slide", "local-failure",
    "reaches-side", "reaches-base", "search-limit", "minimum-too-high", "minimum-too-low", "surface-adjusted",
    "given-surfaces-only", "not-admissible", "crest-tension", "method-limit", "no-answer", "no-lower-bound",
    "outside-bounds", "dilation", "cross-check", "drawdown-failure", "flow-slide", "deformation-limit", "record-doubt",
    "outside-range", "no-effect", "other-value", "other-search", "samples-doubt", "earlier-release", "uncoded",
    "uplift", "tension", "water-twice", "circles-only", "drawdown-doubt",
]  # fmt: skip
Severity = Literal["warning", "note"]

_PLACE = re.compile(r"([a-z_-]+(?:\.[^:]+)?): ")
# Stored results without codes are judged as fresh ones are, so the text of each code that the verdict reads is known.
_UNCODED_SIDE = re.compile(r"the mechanism reaches the model's (left|right) edge")


class Finding(str):
    """The text of a warning, which is a string like any other, with its `code`, `severity` and `place`.

    `place` is the key of the model, or else the part of the analysis, that the text begins with; "" if there is none.
    """

    __slots__ = ("code", "place", "severity")
    code: Code
    severity: Severity
    place: str

    def __new__(cls, code: Code, text: str, severity: Severity = "warning", place: str = "") -> Self:
        finding = super().__new__(cls, text)
        named = _PLACE.match(text)
        finding.code, finding.severity, finding.place = code, severity, place or (named[1] if named else "")
        return finding

    def __reduce__(self) -> tuple[Any, ...]:
        return Finding, (self.code, self.text, self.severity, self.place)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> Any:
        from pydantic_core import core_schema

        as_text = core_schema.plain_serializer_function_ser_schema(str)
        return core_schema.no_info_plain_validator_function(stored_finding, serialization=as_text)

    @property
    def text(self) -> str:
        """The whole message, as a plain string."""
        return str(self)

    def to_dict(self) -> dict[str, str]:
        """The `code`, `severity`, `place` and `text`, as in the `findings` of JSON."""
        return {"code": self.code, "severity": self.severity, "place": self.place, "text": self.text}


def reworded(finding: Finding, text: str) -> Finding:
    """The same finding in other words."""
    return Finding(finding.code, text, finding.severity, finding.place)


def headed(part: str, findings: Iterable[Finding]) -> list[Finding]:
    """The findings of a part of a larger analysis, each with the part's name before it."""
    return [reworded(finding, f"{part}: {finding}") for finding in findings]


def grouped(parts: Iterable[tuple[str, Iterable[Finding]]], start: str = "") -> list[Finding]:
    """The findings of named parts, each said once, after `start` and the names of all the parts that have it."""
    names: dict[Finding, list[str]] = {}
    for name, findings in parts:
        for finding in findings:
            names.setdefault(finding, []).append(name)
    return [reworded(finding, f"{start}{', '.join(who)}: {finding}") for finding, who in names.items()]


def warning_keys(findings: Sequence[Finding]) -> dict[str, Any]:
    """The `warnings` and `findings` of a JSON object."""
    return {"warnings": list(map(str, findings)), "findings": [finding.to_dict() for finding in findings]}


def stored_finding(stored: str | Mapping[str, Any]) -> Finding:
    """A finding from its `to_dict()`, or from a bare text, such as one stored before findings had codes."""
    if isinstance(stored, Finding):
        return stored
    if isinstance(stored, str):
        return Finding("reaches-side" if _UNCODED_SIDE.search(stored) else "uncoded", stored)
    return Finding(stored["code"], stored["text"], stored["severity"], stored["place"])
