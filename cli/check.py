"""`slipline check`."""

from typing import TYPE_CHECKING

from .job import job_on
from .options import AsJson, ModelFile, Overrides

if TYPE_CHECKING:
    from ..model.model import Model


def check(file: ModelFile, overrides: Overrides = None, as_json: AsJson = False) -> None:
    """Validate a model without solving it."""
    from ..studies.run.analysis import require_data

    with job_on(file, overrides, as_json=as_json) as job:
        model, section = job.model, job.model.section
        warnings = require_data(model)
        _check_studies(model)
        width, height = section.upper_right - section.lower_left
        rows = [
            ("Model", f"{file} is valid"),
            ("Section", f"{width:g} {model.unit_names.length} wide, {height:g} {model.unit_names.length} high"),
            ("Materials", ", ".join(model.materials)),
        ]
        job.show({"ok": True, "warnings": list(warnings)}, rows)


def _check_studies(model: "Model") -> None:
    """The tables that only `compare` and `reliability` read."""
    from ..model.changes.scenarios import all_scenarios

    all_scenarios(model)
    if model.uncertain:
        from ..studies.reliability.variables import correlations, variables_of

        correlations(model, variables_of(model))
