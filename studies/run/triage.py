"""The findings of a run's parts, sorted into warnings and notes so that one cause is told once."""

from collections.abc import Iterable, Sequence

from ...model import Code, Finding, reworded

_ONE_CAUSE: set[Code] = {"surface-slide", "local-failure", "reaches-side", "reaches-base", "uplift"}
"""Each solver has its own words for these."""
_ONE_REMEDY: set[Code] = {"dilation", "tension", "reaches-side", "reaches-base", "surface-slide"}
"""One change to the model settles these for every load case."""
_OF_THE_METHOD: set[Code] = {
    "not-admissible", "crest-tension", "method-limit", "minimum-too-high", "minimum-too-low", "no-answer",
    "reaches-side", "reaches-base", "search-limit", "surface-slide",
}  # fmt: skip
"""Doubts of one solver's own factor, as opposed to doubts of the model."""


def as_note(finding: Finding) -> Finding:
    """The same finding, as one that casts no doubt on the answer."""
    return Finding(finding.code, finding.text, "note", finding.place)


def as_warning(finding: Finding) -> Finding:
    """The same finding, as one that needs attention."""
    return Finding(finding.code, finding.text, "warning", finding.place)


def set_apart(findings: Iterable[Finding], told: Sequence[Finding]) -> list[Finding]:
    """Those whose words have not been told."""
    return [finding for finding in findings if finding not in told]


def of_a_check(findings: Iterable[Finding]) -> list[Finding]:
    """The findings of a solver that only checks the answer. If it lies far off, the cross-check warns of that."""
    return [as_note(finding) if finding.code in _OF_THE_METHOD else finding for finding in findings]


def once_each(leading: Sequence[Finding], others: Iterable[Finding]) -> list[Finding]:
    """The findings of the solver that governs, and then those of others that tell of something else."""
    told = {(finding.code, severity) for finding in leading for severity in (finding.severity, "note")}
    return [
        *leading,
        *(each for each in others if each.code not in _ONE_CAUSE or (each.code, each.severity) not in told),
    ]


def across_load_cases(own: Iterable[Finding], cases: Iterable[tuple[str, Iterable[Finding]]]) -> list[Finding]:
    """The model's `own` findings and those of its named load cases. What several have is told of the first alone."""
    first: dict[object, list[Finding]] = {}
    others: dict[object, list[str]] = {}
    for name, findings in (("", own), *cases):
        earlier = set(first)
        for finding in dict.fromkeys(findings):
            is_alike = finding.severity == "note" or finding.code in _ONE_REMEDY
            key = (finding.code, finding.severity, finding.place if is_alike else finding.text)
            if key not in earlier:
                first.setdefault(key, []).append(reworded(finding, f"load case {name!r}: " * bool(name) + finding))
            elif finding not in first[key]:
                others.setdefault(key, []).append(repr(name))
    return [
        reworded(each, f"{each} (likewise in {', '.join(dict.fromkeys(others[key]))})") if key in others else each
        for key, findings in first.items()
        for each in findings
    ]


def warnings_and_notes(findings: Iterable[Finding]) -> tuple[tuple[Finding, ...], tuple[Finding, ...]]:
    """The warnings, and the notes that do not repeat one of them."""
    findings = list(findings)
    warnings = tuple(dict.fromkeys(each for each in findings if each.severity == "warning"))
    return warnings, tuple(dict.fromkeys(each for each in findings if each not in warnings))
