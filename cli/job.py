"""What every command on a model does: read it, work on it, print the result, and turn errors into exit statuses."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from ..model.errors import InputError, NoAnswerError, problem_lines
from ..model.inputs.dotted_keys import parse_override
from .interrupt import stop_if_interrupted
from .output import NOWHERE, Output
from .terminal import print_json, print_messages, print_rows

if TYPE_CHECKING:
    from ..model.model import Model
    from ..model.result import Presentable

WRONG_INPUT = 2
NO_ANSWER = 3


@dataclass(frozen=True)
class Job:
    """A model, and how its results are to be shown."""

    file: Path
    model: "Model"
    as_json: bool
    output: Output

    def show(
        self, result: Mapping[str, Any], rows: Sequence[Sequence[str]], found: "Presentable | None" = None
    ) -> None:
        """Print the result as JSON or its rows as a table, then its warnings. Save what was `found`."""
        stop_if_interrupted()
        if self.as_json:
            print_json(result)
        elif rows:
            print_rows(self.model.title, rows)
        print_messages("warning", result["warnings"])
        if found is not None:
            self.output.write(found, result)

    def fall_short(self, problems: Sequence[str], status: int) -> NoReturn:
        """End a job whose result was shown but is not whole."""
        print_messages("error", [f"{self.file}: {problem}" for problem in problems])
        raise SystemExit(status)


@contextmanager
def job_on(file: Path, overrides: Sequence[str] | None, *, as_json: bool, output: Output = NOWHERE) -> Iterator[Job]:
    """The job on a model file. An error in the block is shown with the file's name, and ends the process."""
    from ..model.model_file.reading import load

    warnings: Sequence[str] = ()
    try:
        output.prepare([file])
        model = load(file, dict(map(parse_override, overrides or ())))
        warnings = model.warnings  # a slip of unit is often why there is no answer
        yield Job(file, model, as_json, output)
    except InputError as error:
        fail(problem_lines(error, file), WRONG_INPUT, as_json, warnings)
    except NoAnswerError as error:
        fail([f"{file}: {error}"], NO_ANSWER, as_json, warnings)
    except MemoryError:
        fail([f"{file}: the analysis ran out of memory"], NO_ANSWER, as_json, warnings)


def fail(problems: Sequence[str], status: int, as_json: bool, warnings: Sequence[str] = ()) -> NoReturn:
    """End a command that has no result."""
    stop_if_interrupted()
    if as_json:
        print_json({"ok": False, "errors": list(problems), "warnings": list(warnings)})
    print_messages("warning", warnings)
    print_messages("error", problems)
    raise SystemExit(status)
