"""What the tests share: the published cases in tests/cases, and the ranges that their answers must fall in."""

import os
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

import pytest

# The matrices are small, and test processes run side by side.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

FOLDER = Path(__file__).parent / "cases"


@dataclass(frozen=True)
class Check:
    """One entry of a *.checks.toml file: `slipline *args --json` must give a value at `key` within `range`."""

    name: str
    args: list[str]
    key: str
    range: list[float]
    source: str = ""
    published: float | None = None

    def value(self, result):
        """What `key`, such as "results.0.factor_of_safety", names in a result's `to_dict()`."""
        for step in self.key.split("."):
            result = result[int(step)] if isinstance(result, list) else result[step]
        return result

    def verify(self, result):
        low, high = self.range
        assert low <= self.value(result) <= high, self.source


class Cases:
    """The published cases."""

    folder = FOLDER

    def path(self, name):
        return FOLDER / f"{name.removesuffix('.toml')}.toml"

    def load(self, name, overrides=None):
        from slipline.model.model_file.reading import load

        return load(self.path(name), overrides)

    def checks(self, group):
        """The checks of GROUP.checks.toml, by name."""
        entries = tomllib.loads((FOLDER / f"{group}.checks.toml").read_text(encoding="utf-8"))["check"]
        return {entry["name"]: Check(**entry) for entry in entries}


@pytest.fixture(scope="session")
def cases():
    return Cases()


@pytest.fixture
def mangled():
    """Damage a text in a place or two: cut, repeat or replace a stretch of it, or swap a number for an awkward one."""
    junk = [*"[]{}\"'=,.-#\n\t\\é0", "", "nan", "1e999", "[[", '"""']
    awkward = ["0", "-1", "1e15", "1e-300", "1e308", "nan", "9" * 30, "true", "[]", "{}", '""']

    def damage(text, chance):
        for _ in range(chance.randint(1, 2)):
            start = chance.randrange(len(text))
            stop = start + chance.choice([0, 1, 1, 5, 40])
            new = chance.choice([*junk, text[start:stop] * 2])
            if chance.random() < 0.5 and (numbers := list(re.finditer(r"\d[\d.]*", text))):
                (start, stop), new = chance.choice(numbers).span(), chance.choice(awkward)
            text = text[:start] + new + text[stop:] or " "
        return text

    return damage
