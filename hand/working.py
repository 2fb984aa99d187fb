"""A hand calculation: its answers, and each step that led to them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, model_serializer, model_validator

from ..model import Code, Finding, IfGiven, InputError, NoAnswerError, Result, Unlisted
from ..model.units import UNITS

if TYPE_CHECKING:
    from ..model import Model


@dataclass(frozen=True)
class Step:
    """One line of the working: what it is, its formula (empty for a given value), its value and its unit."""

    name: str
    formula: str
    value: float | str
    unit: str


Curves = Mapping[str, Sequence[tuple[float, float]]]


@dataclass(frozen=True)
class Graph:
    """What a working can be drawn as. `curves` gives lines of (x, y) by name, and is called only to draw them."""

    title: str
    caption: str
    axes: tuple[str, str]
    curves: Unlisted[Callable[[], Curves]]
    mark: tuple[float, float] | None = None
    mark_label: str = ""
    y_scale: Literal["linear", "log", "downwards"] = "linear"


@dataclass(frozen=True, eq=False)
class Working(Result, kind="hand"):
    """`answers` are also attributes, such as `factor_of_safety`. `tables` hold columns by their headings."""

    title: str
    answers: Mapping[str, Any]
    steps: tuple[Step, ...]
    tables: Mapping[str, Mapping[str, list[Any]]] = field(default_factory=dict, repr=False)
    warnings: tuple[Finding, ...] = ()
    _graph: Annotated[IfGiven[Graph], Field(alias="graph")] = field(default=None, repr=False)

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("answers", ()):
            return self.answers[name]
        raise AttributeError(f"this working has no answer {name!r}")

    def __str__(self) -> str:
        """The working as text, to be followed on paper."""
        tables = (f"{name}\n{_align(table_rows(columns), str.rjust)}" for name, columns in self.tables.items())
        return "\n\n".join([self.title, *tables, _align(step_rows(self), str.ljust)])

    @model_serializer(mode="wrap")
    def _answers_first(self, handler: Any) -> Any:
        values = handler(self)
        return {**values.pop("answers"), **values}

    @model_validator(mode="before")
    @classmethod
    def _answers_apart(cls, values: Any) -> Any:
        own = ("title", "steps", "tables", "warnings", "findings", "graph")
        return {**values, "answers": {key: value for key, value in values.items() if key not in own}}


class Sheet:
    """The paper on which a calculation is written. `units` gives the unit of each quantity."""

    def __init__(self, title: str, units: str = "SI") -> None:
        if units.upper() not in UNITS:
            raise InputError(f'units: should be "SI" or "US", not {units!r}')
        self.title, self.system, self.units = title, units.upper(), UNITS[units.upper()]
        self.steps: list[Step] = []
        self.tables: dict[str, dict[str, list[Any]]] = {}
        self.warnings: list[Finding] = []
        self.graph: Graph | None = None
        self.model: Model | None = None

    def given(
        self, name: str, value: float, unit: str = "", *, above: float | None = None, least: float | None = None,
        below: float = 1e15,
    ) -> float:  # fmt: skip
        """Note an argument, by its own name. It must be greater than `above`, at `least` that, and under `below`."""
        if not (abs(value) < 1e15 and value < below):
            raise InputError(f"{name}: should be a number less than {below:g}, not {value:g}")
        if above is not None and not value > above:
            raise InputError(f"{name}: should be greater than {above:g}, not {value:g}")
        if least is not None and not value >= least:
            raise InputError(f"{name}: should be {least:g} or more, not {value:g}")
        return self.step(name, "", value, unit)

    def water_weight(self, given: float | None) -> float:
        """Note the unit weight of water: the one given, or that of the system of units."""
        value = self.units.water_unit_weight if given is None else given
        return self.given("water_unit_weight", value, self.units.unit_weight, above=0)

    def step(self, name: str, formula: str, value: float, unit: str = "") -> float:
        """Note a computed value, and give it back."""
        if not math.isfinite(value):
            raise NoAnswerError(f"{name}: it has no finite value for these inputs")
        self.steps.append(Step(name, formula, float(value), unit))
        return float(value)

    def define(self, symbol: str, formula: str) -> None:
        """Note what a symbol in a table stands for."""
        self.steps.append(Step(symbol, formula, "", ""))

    def remark(self, name: str, words: str) -> str:
        """Note a finding in words, and give it back."""
        self.steps.append(Step(name, "", words, ""))
        return words

    def warn(self, code: Code, text: str) -> None:
        """Note a doubt."""
        self.warnings.append(Finding(code, text))

    def done(self, **answers: Any) -> Working:
        """The finished calculation."""
        steps, warnings = tuple(self.steps), tuple(self.warnings)
        return Working(self.title, answers, steps, self.tables, warnings, self.graph, model=self.model)


def step_rows(working: Working) -> list[tuple[str, ...]]:
    """Each step as its name, its formula, and its value with its unit."""
    return [(step.name, step.formula, _with_unit(step)) for step in working.steps]


def _with_unit(step: Step) -> str:
    """A given value is shown to all its figures."""
    value = step.value
    text = f"{value:z.10g}" if isinstance(value, float) and not step.formula else _text(value, "#")
    return f"{text} {step.unit}".replace(" °", "°").strip()


def table_rows(columns: Mapping[str, Sequence[Any]]) -> list[tuple[str, ...]]:
    """The headings, then each row, as text."""
    return [tuple(columns), *(tuple(map(_text, row)) for row in zip(*columns.values(), strict=True))]


def _text(value: Any, zeros: str = "") -> str:
    if isinstance(value, float):
        return f"{value:z,.0f}" if abs(value) >= 9999.5 else f"{round(value, 9):z{zeros}.4g}".rstrip(".")
    return "" if value is None else str(value)


def _align(rows: list[Any], pad: Any) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(pad, row, widths)).rstrip() for row in rows)
