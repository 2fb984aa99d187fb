"""The ways in which slipline declines to give a number."""

import difflib
from collections.abc import Mapping, Sequence


class SliplineError(Exception):
    """Base of every error that slipline raises on purpose. Its text is written for the user."""


class InputError(SliplineError):
    """The input is wrong, or asks a solver for what it cannot honour. Exit status 2.

    Each of `problems` reads "place: cause"; when it is shown, `file` and its entry in `lines` are put before it.
    """

    def __init__(
        self, problems: str | Sequence[str], file: str | None = None, *, lines: Mapping[str, int] | None = None
    ) -> None:
        super().__init__(problems, file)
        self.problems = (problems,) if isinstance(problems, str) else tuple(problems)
        self.file = file
        self.lines = dict(lines or {})

    def __str__(self) -> str:
        return "\n".join(problem_lines(self))


class NoAnswerError(SliplineError):
    """The analysis ran and found no answer that can be trusted. Exit status 3."""


def problem_lines(error: InputError, file: object = None) -> list[str]:
    """Each problem after its file, which is `file` unless the error names one, and its line where that is known."""
    prefix = f"{error.file or file}: " if error.file or file else ""
    return [prefix + (f"line {error.lines[p]}: " if p in error.lines else "") + p for p in error.problems]


def nearest(word: str, known: Sequence[str]) -> str:
    """The known word that is most like `word`."""
    return difflib.get_close_matches(word.lower(), known, n=1, cutoff=0)[0]
