"""Putting the page together: the answer, the input, each analysis, and how to repeat them."""

import base64
import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2

from ...model import Result
from ...model.model_file.writing import to_toml
from ..kind import Shown, Table
from ..rendering import Figure
from ..saved import SavedResult, restored
from .inputs import input_assumptions, input_tables, value_text

_MEDIA = {"png": "image/png", "svg": "image/svg+xml"}


@dataclass(frozen=True)
class Section:
    """`part` is the dotted path, in the result's values, whose figures stand here."""

    title: str
    tables: Sequence[Table]
    part: str
    assumptions: Sequence[str]


def page(saved: SavedResult, images: Sequence[tuple[Figure, bytes]], format: str) -> str:  # noqa: A002
    """The whole report. `images` are figures already rendered in `format`, "png" or "svg"."""
    model, shown = saved.model, restored(saved)
    body = list(_sections(shown))
    if model:
        given = list(input_assumptions(model))
        body.insert(0, Section("Section, materials and loads", input_tables(model), "model", given))
    # An SVG goes in as an image too, so that nothing in it can act on the page.
    sources = [(figure, f"data:{_MEDIA[format]};base64,{base64.b64encode(data).decode()}") for figure, data in images]
    placed: dict[str, list[tuple[Figure, str]]] = {}
    for figure, source in sources:
        placed.setdefault(_home(figure.part, body), []).append((figure, source))
    body = [each for each in body if each.tables or each.assumptions or placed.get(each.part)]
    settings = [(name, value_text(value)) for name, value in saved.settings.items()]
    repeat = Table([("Program", f"slipline {saved.version}"), ("Analysis", saved.kind), *settings])
    template = _templates().get_template("page.html")
    return template.render(
        **_answer(shown),
        lesser=_lesser_warnings(saved.values),
        sections=body,
        figures=placed,
        leading=[] if any(each.part == "" for each in body) else placed.get("", []),
        repeat=repeat,
        toml=to_toml(model) if model else None,
        version=saved.version,
    )


def summary_table(saved: SavedResult) -> str:
    """The answer and its warnings, as a fragment with no style of its own."""
    return _templates().get_template("summary.html").render(_answer(restored(saved)))


def _answer(shown: Shown[Result]) -> dict[str, Any]:
    kind, findings = shown.kind, dict.fromkeys([*shown.result.warnings, *getattr(shown.result, "notes", ())])
    return {
        "title": kind.heading(shown) or kind.title,
        "kind": kind.title,
        "required": kind.verdict(shown),
        "answer": shown.answer(),
        "incomplete": kind.is_incomplete(shown.result),
        "warnings": [finding for finding in findings if finding.severity != "note"],
        "notes": [finding for finding in findings if finding.severity == "note"],
    }


def _sections(shown: Shown[Result], path: str = "", prefix: str = "") -> Iterator[Section]:
    """A section for each analysis in the result. The answer of the whole is at the top of the page already."""
    kind = shown.kind
    if kind.parts is None:
        tables = [*(shown.answer() if path else ()), *kind.details(shown)]
        yield Section(prefix + kind.title, tables, path, list(kind.assumptions(shown)))
        return
    for key, result in kind.parts(shown.result).items():
        part = shown.part(key, result)
        before = f"{kind.part_titles[key]}: " if part.kind.parts else prefix
        yield from _sections(part, f"{path}.{key}".lstrip("."), before)


def _lesser_warnings(values: Mapping[str, Any]) -> list[str]:
    """Those that a result does not pass up from its parts, such as of a yield coefficient that was not the least."""
    places: dict[str, str] = {}
    said = [*values["warnings"], *(note["text"] for note in values.get("notes", ()))]
    for place, text in _warnings_within(values, ""):
        if not any(text in told for told in said):
            places.setdefault(text, place)
    return [f"{place}: {text}" for text, place in places.items()]


def _warnings_within(values: Any, place: str) -> Iterator[tuple[str, str]]:
    if isinstance(values, Mapping):
        yield from ((place, text) for text in values.get("warnings", ()))
        for key, value in values.items():
            yield from _warnings_within(value, f"{place}.{key}".lstrip("."))
    elif isinstance(values, list) and values and isinstance(values[0], Mapping):
        for index, value in enumerate(values):
            yield from _warnings_within(value, f"{place}.{index}")


def _home(part: str, body: Sequence[Section]) -> str:
    """The innermost section that holds a figure's part, or else the first within that part. "" is the page's top."""
    around = [each.part for each in body if f"{part}.".startswith(f"{each.part}.")]
    within = (each.part for each in body if each.part.startswith(f"{part}."))
    return max(around, key=len) if around else next(within, "")


@functools.cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
