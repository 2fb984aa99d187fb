"""`slipline check`."""

from typing import TYPE_CHECKING

from ..model.findings import warning_keys
from .job import job_on
from .options import AsJson, ModelFile, Overrides, ScenarioName
from .output import Output
from .terminal import print_findings, print_json, print_rows

if TYPE_CHECKING:
    from ..model.model import Model


def check(file: ModelFile, overrides: Overrides = None, scenario: ScenarioName = None, as_json: AsJson = False) -> None:
    """Refuse whatever `run` would refuse, without any analysis of stability."""
    from ..studies.run.checking import require_data

    with job_on(file, overrides, Output(as_json), scenario) as job:
        model, section = job.model, job.model.section
        warnings = require_data(model)
        _check_studies(model)
        width, height = section.upper_right - section.lower_left
        rows = [
            ("Model", f"{file} is valid"),
            ("Section", f"{width:g} {model.unit_names.length} wide, {height:g} {model.unit_names.length} high"),
            ("Materials", ", ".join(model.materials)),
        ]
        job.display.close()
        if as_json:
            print_json({"ok": True, **warning_keys(warnings)})
        else:
            print_rows(model.title, rows)
        print_findings(warnings)


def _check_studies(model: "Model") -> None:
    """The load cases, and the tables that only `compare` and `reliability` read."""
    from ..model.changes.scenarios import all_scenarios
    from ..studies.run.load_cases import check_load_cases

    if model.load_cases:
        check_load_cases(model)
    all_scenarios(model)
    if model.uncertain:
        from ..studies.reliability.variables import correlations, variables_of

        correlations(model, variables_of(model))
