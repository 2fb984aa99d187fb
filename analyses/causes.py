"""The findings of a study's many cases, with each cause said once."""

import re
from collections.abc import Iterable, Sequence

from ..model import Code, Finding, reworded
from .factor import Factor

_ONE_CAUSE: set[Code] = {
    "surface-slide", "local-failure", "reaches-side", "reaches-base", "minimum-too-high", "minimum-too-low",
    "not-admissible", "crest-tension", "not-converged", "uplift", "tension", "dilation",
}  # fmt: skip
"""Each has one remedy, however its words differ from case to case."""
_MOST_NAMES = 4


def _cause(finding: Finding) -> tuple[str, str]:
    """Findings of one cause differ in their numbers, the shape of the slide, and the method that heads them."""
    if finding.code in _ONE_CAUSE:
        return finding.code, ""
    text = re.sub(r"^[a-z-]+ \(non-circular\)|^(bishop|ordinary|spencer)\b", "", finding).replace("circle", "surface")
    return finding.code, re.sub(r"(?<![\w.])-?\d[\d.,e+-]*", "#", text)


def once_each(cases: Sequence[tuple[str, Factor]], told: Iterable[Finding] = (), start: str = "") -> list[Finding]:
    """A finding for each cause in the named cases, but for causes that were `told` as gravely already.

    It is that of the weakest case among those where it is gravest, and follows `start` and that case's name.
    One that every case has, word for word, needs no name.
    """
    told = list(told)
    warned = {_cause(finding) for finding in told if finding.severity == "warning"}
    noted = {_cause(finding) for finding in told}
    causes: dict[tuple[str, str], list[tuple[str, Factor, Finding]]] = {}
    for name, found in cases:
        for finding in found.warnings:
            if (cause := _cause(finding)) not in (warned if finding.severity == "warning" else noted):
                causes.setdefault(cause, []).append((name, found, finding))
    said = []
    for everywhere in causes.values():
        gravest = [each for each in everywhere if each[2].severity == "warning"] or everywhere
        finding = min(gravest, key=lambda each: (each[1].uplift if each[2].code == "uplift" else each[1].value) or 0.0)[
            2
        ]
        same = list(dict.fromkeys(name for name, _, own in gravest if own == finding))
        if len(same) == len(cases) > 1:
            said.append(finding)
        else:
            said.append(reworded(finding, f"{start}{_names(same, [name for name, _, _ in gravest])}: {finding}"))
    return said


def _names(same: Sequence[str], alike: Sequence[str]) -> str:
    """A few of the cases that have the very words, and then the others."""
    named = same[:_MOST_NAMES]
    others = [name for name in dict.fromkeys(alike) if name not in named]
    rest = f"and {len(others)} more alike" if len(others) > _MOST_NAMES else f"likewise {', '.join(others)}"
    return ", ".join(named) + f" ({rest})" * bool(others)
