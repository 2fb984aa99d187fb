"""What every command does: read a model, work on it, print the result, and turn errors into exit statuses."""

import functools
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from ..model.errors import InputError, NoAnswerError, problem_lines
from ..model.findings import Finding, warning_keys
from ..model.inputs.dotted_keys import key_steps, parse_override
from .interrupt import stop_if_interrupted
from .options import ModelFile, Overrides, ScenarioName
from .output import Output
from .terminal import print_findings, print_json, print_messages, progress_display

if TYPE_CHECKING:
    from ..model.model import Model
    from ..model.result import Result

WRONG_INPUT = 2
NO_ANSWER = 3


@dataclass(frozen=True)
class Job:
    """A model, the callback for the `progress` of its analysis, and how the result is to be shown."""

    file: Path
    model: "Model"
    progress: Callable[[str], None]
    output: Output
    display: ExitStack
    scenario: str | None = None

    def show(self, result: "Result", values: Mapping[str, Any] | None = None) -> None:
        """End the display of progress, print the result (or else `values` as JSON) and its warnings, and save it."""
        self.display.close()
        if self.scenario is not None and self.output.as_json:
            values = {"scenario": self.scenario, **(values or result.to_dict())}
        self.output.show(result, values=values)

    def fall_short(self, problems: Sequence[str], status: int) -> NoReturn:
        """End a job whose result was shown but is not whole."""
        print_messages("error", [f"{self.file}: {problem}" for problem in problems])
        raise SystemExit(status)


def command(function: Callable[..., None]) -> Callable[..., None]:
    """The function as Typer takes it, with each dataclass among its parameters spread out into that group's options.

    A parameter `job` stands for MODEL, `--set`, an `Output`, and `--scenario` unless the function takes that itself.
    The output is made ready first, sparing every path that was given as an input. An error is shown, and ends the
    process.
    """
    kinds = {name: part.annotation for name, part in inspect.signature(function).parameters.items() if name != "job"}
    groups = {name: kind for name, kind in kinds.items() if inspect.isclass(kind) and is_dataclass(kind)}
    on_model = "job" in inspect.signature(function).parameters

    @functools.wraps(function)
    def run(**given: Any) -> None:
        output = Output(given["as_json"], given.get("out"), given.get("figures"))
        listed = (value if isinstance(value, list) else [value] for name, value in given.items() if name != "out")
        paths = [item for items in listed for item in items if isinstance(item, Path)]
        values = {name: given[name] for name in kinds if name not in groups}
        values |= {name: kind(*(given[part.name] for part in fields(kind))) for name, kind in groups.items()}
        with exit_on_error(output.as_json):
            output.prepare([path / "result.json" if path.is_dir() else path for path in paths])
            if not on_model:
                return function(**values)
        scenario = None if "scenario" in kinds else given["scenario"]
        with job_on(given["file"], given["overrides"], output, scenario) as job:
            return function(job, **values)

    own = [part for name, part in inspect.signature(function).parameters.items() if name in kinds]
    spread = [each for part in own for each in (_parameters(groups[part.name]) if part.name in groups else [part])]
    common = [*_parameters(_ModelOptions), *_parameters(Output)] if on_model else []
    common = [part for part in common if part.name not in kinds]
    keywords = [part.replace(kind=part.KEYWORD_ONLY) for part in (*spread, *common)]
    run.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    run.__annotations__ = {part.name: part.annotation for part in keywords}
    return run


@dataclass(frozen=True)
class _ModelOptions:
    file: ModelFile
    overrides: Overrides = None
    scenario: ScenarioName = None


def _parameters(group: type) -> list[inspect.Parameter]:
    return list(inspect.signature(group).parameters.values())


@contextmanager
def job_on(file: Path, overrides: Sequence[str] | None, output: Output, scenario: str | None = None) -> Iterator[Job]:
    """The job on a model file. An error in the block is shown with the file's name, and ends the process."""
    warnings: list[Finding] = []
    with exit_on_error(output.as_json, warnings, file), ExitStack() as display:
        model = read_model(file, overrides, scenario)
        warnings += model.warnings  # a slip of unit is often why there is no answer
        try:
            yield Job(file, model, display.enter_context(progress_display()), output, display, scenario)
        except NoAnswerError as error:
            if not str(error).startswith("seepage"):
                warnings += [finding for finding in _water_findings(model) if finding not in warnings]
            raise


def read_model(file: Path, overrides: Sequence[str] | None, scenario: str | None) -> "Model":
    """The model, named after any scenario. `--set` has the last word, so it comes after the scenario's changes."""
    from ..model.changes.scenarios import with_scenario
    from ..model.inputs.part import relative_to
    from ..model.model_file.reading import load

    values = dict(map(parse_override, overrides or ()))
    if scenario is None:
        return load(file, values)
    first = {key: values.pop(key) for key in list(values) if key_steps(key)[0] in ("scenarios", "load_cases")}
    whole = load(file, first)
    kind = "scenario" if scenario in (each.name for each in whole.scenarios) else "load case"
    model = with_scenario(whole, scenario)
    title = str(values.get("title", model.title))
    values["title"] = f"{title}, {kind}: {scenario}" if title else f"{kind.capitalize()}: {scenario}"
    with relative_to(file.parent, model.unit_names):
        return model.replace(values)


def _water_findings(model: "Model") -> Sequence[Finding]:
    """Water that lifts the ground is often why no solver finds an answer."""
    from ..analyses.stability import site_of
    from ..model.types import silent

    try:
        return site_of(model, silent)[1]
    except (InputError, NoAnswerError):
        return ()


@contextmanager
def exit_on_error(as_json: bool, warnings: Sequence[Finding] = (), file: Path | None = None) -> Iterator[None]:
    """An error in the block is shown, after the `warnings` that there are by then, and ends the process."""
    start = f"{file}: " if file else ""
    try:
        yield
    except InputError as error:
        fail(problem_lines(error, file), WRONG_INPUT, as_json, warnings)
    except NoAnswerError as error:
        fail([f"{start}{error}"], NO_ANSWER, as_json, warnings)
    except MemoryError:
        fail([f"{start}the analysis ran out of memory"], NO_ANSWER, as_json, warnings)


def fail(problems: Sequence[str], status: int, as_json: bool, warnings: Sequence[Finding] = ()) -> NoReturn:
    """End a command that has no result."""
    stop_if_interrupted()
    if as_json:
        print_json({"ok": False, "errors": list(problems), **warning_keys(warnings)})
    print_findings(warnings)
    print_messages("error", problems)
    raise SystemExit(status)
